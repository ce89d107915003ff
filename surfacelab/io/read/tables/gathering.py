"""Gather batches of rows into columns, holding in full only those that are wanted."""

from array import array
from collections import Counter
from collections.abc import Collection

import numpy as np

from surfacelab.io.read.columns.sheet import FIRST_ROWS, FIRST_WORDS, Column, Sheet
from surfacelab.io.read.tables.batches import Batch, Layout
from surfacelab.io.read.tables.boundaries import Ending
from surfacelab.io.read.text.numbers import doubt_about

MISSHAPEN = "too few or too many cells"


class Filling:
    """A sheet in the making, with room for `most` rows.

    Attributes
    ----------
    count : int
        The rows so far.
    comments : array of int
        The lines of the comments so far.
    """

    def __init__(self, layout: Layout, ending: Ending, most: int, kept: Collection[int]) -> None:
        self._heading = heading = layout.heading
        self._ending, self._kept = ending, sorted(kept)
        names = heading.names + [""] * (heading.width - len(heading.names))
        self._columns = [Column(name) for name in names]
        self._lines = np.empty(most, np.int32)
        self._values = np.empty((len(kept), most))
        self._first = np.empty((heading.width, min(most, FIRST_ROWS) * (len(kept) < len(names))))
        self._tally = np.zeros((2, heading.width), int)
        self._summaries: Counter[str] = Counter()
        self._set_aside: dict[str, list[int]] = {MISSHAPEN: [], "a comment mark": []}
        self.count = self._fitted = self._last_fitted = 0
        self.comments = array("i")

    def add(self, batch: Batch) -> None:
        """Take in the rows of a batch, as far as they belong to the table."""
        self._watch(batch)
        end = self._ending.line or np.inf
        size = int(np.searchsorted(batch.lines, end))
        values, span = batch.values[:, :size], slice(self.count, self.count + size)
        self._lines[span], self._values[:, span] = batch.lines[:size], values[self._kept]
        room = self._first[:, span]
        room[:] = values[:, : room.shape[1]]
        self._tally += np.isfinite(values).sum(axis=1), batch.words[:, :size].sum(axis=1)
        for index in batch.cells:
            self._keep_words(batch, index, size)
        for line, index, cell in batch.doubts:
            if line < end and not self._columns[index].doubt:
                self._columns[index].doubt = doubt_about(cell, line)
        self.comments.extend(line for line, _ in batch.comments)
        self._set_aside[MISSHAPEN] += [line for line, _ in batch.misshapen]
        self._set_aside["a comment mark"] += [
            line for line, cells in batch.comments if self._heading.fits(cells)
        ]
        self.count += size

    def sheet(self) -> Sheet:
        """Return what has been gathered."""
        kept = dict(zip(self._kept, self._values, strict=True))
        for index, column in enumerate(self._columns):
            column.values = kept.get(index, self._first[index])[: self.count]
            if index not in kept:
                column.tally = int(self._tally[0, index]), int(self._tally[1, index])
        lines = self._lines[: self.count]
        return Sheet(self._columns, bool(self._heading.names), lines, self._set_aside)

    def _keep_words(self, batch: Batch, index: int, size: int) -> None:
        cells, text = batch.cells[index], self._columns[index].text
        rows = np.flatnonzero(batch.words[index, :size])
        room = None if index in self._kept else max(FIRST_WORDS - len(text), 0)
        alike: dict[str, str] = {}  # one copy of "<0.01" serves every row
        for row in rows[:room].tolist():
            text[self.count + row] = alike.setdefault(cells[row], cells[row].strip())
        for row in rows[room:].tolist() if batch.summaries and room is not None else ():
            if (cell := cells[row]) in batch.summaries:
                self._summaries[cell] += 1
                if self._summaries[cell] <= 2 or "total" in cell.lower():  # see Sheet.totals
                    text[self.count + row] = cell.strip()

    def _watch(self, batch: Batch) -> None:
        """Show the ending every line that is not a row of numbers."""
        leading = self._heading.numeric[:2]
        wordy = np.isnan(batch.values[leading]).all(axis=0) & batch.words.any(axis=0)
        fitted = np.r_[self._last_fitted, batch.lines[~wordy]]
        others = [
            (int(batch.lines[i]), batch.row(i), False) for i in np.flatnonzero(wordy).tolist()
        ]
        others += [(line, cells, False) for line, cells in batch.misshapen]
        others += [(line, cells, True) for line, cells in batch.comments]
        for line, cells, is_comment in sorted(others):
            before = int(fitted.searchsorted(line)) - 1
            self._ending.meet(line, cells, is_comment, self._fitted + before, fitted[before])
            if self._ending.line:
                return
        self._fitted, self._last_fitted = self._fitted + len(fitted) - 1, fitted[-1]
        self._ending.reach(self._fitted)
