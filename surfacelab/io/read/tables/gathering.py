"""Gather batches of rows into columns, holding in full only those that are wanted."""

from array import array
from collections import Counter
from collections.abc import Collection

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.sheet import FIRST_ROWS, FIRST_WORDS, Column, Counts, Sheet
from surfacelab.io.read.tables.batches import Batch
from surfacelab.io.read.tables.boundaries import BoundaryFinder
from surfacelab.io.read.tables.structure import Structure
from surfacelab.io.read.text.numbers import doubt_about
from surfacelab.io.read.text.rows import Row

# Reasons for which a line is set aside, as in "Left out 2 rows with ...".
RAGGED = "too few or too many cells"
COMMENTED = "a comment mark"


class SheetBuilder:
    """A sheet in the making, with room for `capacity` rows of the `wanted` columns.

    Attributes
    ----------
    count : int
        The rows so far.
    comment_lines : array of int
        The lines of the comments so far.
    """

    def __init__(
        self, structure: Structure, finder: BoundaryFinder, capacity: int, wanted: Collection[int]
    ) -> None:
        self.count = 0
        self.comment_lines = array("i")
        self._structure = structure
        self._finder = finder
        self._wanted = sorted(wanted)

        unnamed = structure.width - len(structure.names)
        self._columns = [Column(name) for name in structure.names + [""] * unnamed]
        self._lines = np.empty(capacity, np.int32)
        self._values = np.empty((len(wanted), capacity))
        self._set_aside: dict[str, list[int]] = {RAGGED: [], COMMENTED: []}

        # Of the other columns, only the first rows and some counts are kept.
        first_rows = min(capacity, FIRST_ROWS) if len(wanted) < structure.width else 0
        self._first_values = np.empty((structure.width, first_rows))
        self._number_counts = np.zeros(structure.width, int)
        self._word_counts = np.zeros(structure.width, int)
        self._summary_counts: Counter[str] = Counter()

        # The rows with numbers, as opposed to lines of words that have the table's width.
        self._numeric_rows = 0
        self._last_numeric_line = 0

    def add(self, batch: Batch) -> None:
        """Take in the rows of a batch, as far as they belong to the table."""
        self._look_for_boundary(batch)
        boundary = self._finder.boundary or np.inf
        size = int(np.searchsorted(batch.lines, boundary))
        self._add_numbers(batch, size)
        for index in batch.cells:
            self._add_words(batch, index, size)
        for line, index, cell in batch.doubts:
            column = self._columns[index]
            if line < boundary and not column.doubt:
                column.doubt = doubt_about(cell, line)
        self._set_aside[RAGGED] += [row.line for row in batch.ragged]
        for line, cells in batch.comments:
            self.comment_lines.append(line)
            if self._structure.fits(cells):
                self._set_aside[COMMENTED].append(line)
        self.count += size

    def sheet(self) -> Sheet:
        """Return what has been gathered."""
        complete = dict(zip(self._wanted, self._values, strict=True))
        for index, column in enumerate(self._columns):
            if index in complete:
                column.values = complete[index][: self.count]
            else:
                column.values = self._first_values[index][: self.count]
                column.counts = Counts(
                    numbers=int(self._number_counts[index]), words=int(self._word_counts[index])
                )
        return Sheet(
            self._columns,
            named=bool(self._structure.names),
            lines=self._lines[: self.count],
            set_aside=self._set_aside,
        )

    def _add_numbers(self, batch: Batch, size: int) -> None:
        values = batch.values[:, :size]
        new_rows = slice(self.count, self.count + size)
        self._lines[new_rows] = batch.lines[:size]
        self._values[:, new_rows] = values[self._wanted]
        room = self._first_values[:, new_rows]  # empty, once the first rows are past
        room[:] = values[:, : room.shape[1]]
        self._number_counts += np.isfinite(values).sum(axis=1)
        self._word_counts += batch.words[:, :size].sum(axis=1)

    def _add_words(self, batch: Batch, index: int, size: int) -> None:
        cells = batch.cells[index]
        text = self._columns[index].text
        rows = np.flatnonzero(batch.words[index, :size])
        room = len(rows) if index in self._wanted else max(FIRST_WORDS - len(text), 0)
        copies: dict[str, str] = {}  # one copy of "<0.01" serves every row
        for row in rows[:room].tolist():
            cell = cells[row]
            text[self.count + row] = copies.setdefault(cell, cell.strip())
        if batch.summaries:
            self._add_summaries(text, cells, rows[room:], batch.summaries)

    def _add_summaries(
        self, text: dict[int, str], cells: list[str], rows: Array, summaries: set[str]
    ) -> None:
        """Of the words for which there is no room, keep those that `Sheet.totals` needs."""
        for row in rows.tolist():
            cell = cells[row]
            if cell not in summaries:
                continue
            self._summary_counts[cell] += 1
            # A second use of a label is enough to show that it recurs.
            if self._summary_counts[cell] <= 2 or "total" in cell.lower():
                text[self.count + row] = cell.strip()

    def _look_for_boundary(self, batch: Batch) -> None:
        """Show the finder every line that is not a row of numbers."""
        leading = self._structure.numeric[:2]  # most often, the coordinates
        lacks_numbers = np.isnan(batch.values[leading]).all(axis=0)
        is_text = lacks_numbers & batch.words.any(axis=0)
        text_rows = [batch.row(index) for index in np.flatnonzero(is_text).tolist()]
        numeric_lines = batch.lines[~is_text]
        comment_lines = {row.line for row in batch.comments}

        others: list[Row] = sorted(text_rows + batch.ragged + batch.comments)
        for row in others:
            above = int(numeric_lines.searchsorted(row.line))  # in this batch
            self._finder.see_other(
                row,
                is_comment=row.line in comment_lines,
                rows_above=self._numeric_rows + above,
                last_line=numeric_lines[above - 1] if above else self._last_numeric_line,
            )
            if self._finder.boundary:
                return
        if len(numeric_lines):
            self._numeric_rows += len(numeric_lines)
            self._last_numeric_line = numeric_lines[-1]
        self._finder.see_rows(self._numeric_rows)
