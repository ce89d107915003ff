"""A file's columns as numbers, with a record of the cells that were not numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.read.text.conversion import SUMMARY
from surfacelab.io.read.text.numbers import SHOWN_CHARACTERS

# A column's part is judged by its first rows and its first words, so no more need be held.
FIRST_ROWS = 5000
FIRST_WORDS = 200
FORMULA = "=formula"  # stands for a workbook's formula that has no stored result

_READING = re.compile(  # <0.01, 51.1N, 3 m
    rf"[<>~≤≥]\s*-?[\d.]|[-+]?\d+([.,]\d+\s*[^\d.,\s/-]|°| [a-zµ%]{{1,3}}$)|{FORMULA}$"
)
_WORDS_PER_NUMBER = 4  # a column of text has at least so many
_SAME_NUMBER = 1e-12  # relative: a shapefile's table keeps 15 digits
_LINES_LISTED = 8  # in a message; the others are only counted


class Counts(NamedTuple):
    """How many cells of a column are numbers, and how many are words."""

    numbers: int
    words: int


@dataclass
class Column:
    """One column.

    Attributes
    ----------
    name : str
    values : ndarray
    text : dict
        The cells that are neither numbers nor blank, by row.
    doubt : str
        Why its numbers cannot be read without being told the decimal mark.
    counts : Counts, optional
        Of a column that was not wanted, only the first values and words are held. This then
        counts all its numbers and all its words.
    caution : str
        What is worth a warning if it is chosen.
    is_spent : bool
        Whether it went into another column, as hemisphere letters do.
    """

    name: str
    values: Array = field(default_factory=lambda: np.empty(0))
    text: dict[int, str] = field(default_factory=dict)
    doubt: str = ""
    counts: Counts | None = None
    caution: str = ""
    is_spent: bool = False

    @property
    def example(self) -> str:
        """The first cell that is neither a number nor blank, cut short for a message."""
        return self.text[min(self.text)][:SHOWN_CHARACTERS] if self.text else ""

    @property
    def is_complete(self) -> bool:
        """Whether all its rows are held."""
        return self.counts is None

    @property
    def numbers(self) -> int:
        """How many numbers it holds."""
        if self.counts:
            return self.counts.numbers
        return int(np.count_nonzero(np.isfinite(self.values)))

    @property
    def is_numeric(self) -> bool:
        """Whether it was meant to hold numbers. A generous rule makes for questions, not errors."""
        words = self.counts.words if self.counts else len(self.text)
        return _WORDS_PER_NUMBER * self.numbers > words or self.mostly(_READING)

    def repeats(self, other: "Column") -> bool:
        """Tell whether it begins with the numbers of another column, wherever that has one."""
        ours = self.values[:FIRST_ROWS]
        theirs = other.values[:FIRST_ROWS]
        is_same = np.isclose(ours, theirs, rtol=_SAME_NUMBER, atol=0)
        return bool((is_same | np.isnan(theirs)).all())

    def mostly(self, pattern: re.Pattern[str]) -> bool:
        """Tell whether most of its first words begin with this pattern."""
        words = list(islice(self.text.values(), FIRST_WORDS))
        matching = [word for word in words if pattern.match(word)]
        return len(matching) > len(words) / 2


@dataclass
class Sheet:
    """A table that has been read, before columns are chosen.

    Attributes
    ----------
    columns : list of Column
    named : bool
        Whether the file names its columns.
    lines : ndarray of int
        The line of each row.
    set_aside : dict
        The lines that look like data but are not among the rows, by reason.
    notes, cautions : list of str
        What was assumed; the second are worth a warning.
    settled : bool
        Whether the format itself says that the columns are the coordinates and then the value.
    place : str
        What `lines` counts.
    garbled : str
        A caution that matters only if a name beyond ASCII is used.
    is_matrix : bool
        Whether its rows were made from the cells of a matrix.
    axes : list of int
        The columns that the format itself gives as the position: x, y, and z if there is one.
    lettered : list of int
        The columns that hemisphere letters show to be the longitude and the latitude.
    crs : str, optional
        The coordinate reference system of the position, as a code or as WKT.
    """

    columns: list[Column]
    named: bool
    lines: Array
    set_aside: dict[str, list[int]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    settled: bool = False
    place: str = "line"
    garbled: str = ""
    is_matrix: bool = False
    axes: list[int] = field(default_factory=list)
    lettered: list[int] = field(default_factory=list)
    crs: str | None = None

    def names_of(self, chosen: Sequence[int]) -> tuple[str, ...]:
        """Return the names of the chosen columns, with x, y, z and value where they have none."""
        pairs = zip(chosen, ("x", "y", "z", "value"), strict=False)
        return tuple(self.columns[index].name or default for index, default in pairs)

    def crs_of(self, chosen: Sequence[int]) -> str | None:
        """Return the reference system, unless the chosen coordinates are not the format's own."""
        if self.crs is None:
            return None
        pairs = zip(chosen, self.axes[:2] or [0, 1], strict=False)
        are_own = all(self.columns[index].repeats(self.columns[axis]) for index, axis in pairs)
        return self.crs if are_own else None

    def totals(self) -> list[int]:
        """List the rows labelled as summaries. A label that recurs, like Max, is a name."""
        found = []
        for column in self.columns:
            words = set(column.text.values())
            labels = {word for word in words if SUMMARY.fullmatch(word)}
            if labels:
                found += [(row, cell) for row, cell in column.text.items() if cell in labels]
        uses = Counter(cell for _, cell in found)
        rows = {row for row, cell in found if uses[cell] == 1 or "total" in cell.lower()}
        return sorted(rows)

    def end_at(self, line: int) -> None:
        """Forget this line and all that follow it."""
        count = int(np.searchsorted(self.lines, line))
        self.lines = self.lines[:count]
        for column in self.columns:
            column.values = column.values[:count]
            column.text = {row: cell for row, cell in column.text.items() if row < count}
        for reason, lines in self.set_aside.items():
            self.set_aside[reason] = [n for n in lines if n < line]


def uncalculated(where: str) -> DataError:
    """Make the error for a column or a sheet of formulas that were never worked out."""
    return DataError(
        f"{where} holds formulas with no stored result",
        remedy="open the workbook in a spreadsheet program and save it again",
    )


def list_lines(lines: Sequence[int] | Array, place: str = "line") -> str:
    """Write "line 4", or "lines 4, 9, 12 and 30 others"."""
    lines = np.unique(lines)  # a line of a matrix holds many points
    noun = f"{place}s" if len(lines) > 1 else place
    listed = ", ".join(str(line) for line in lines[:_LINES_LISTED])
    if len(lines) > _LINES_LISTED:
        listed += f" and {counted(len(lines) - _LINES_LISTED, 'other')}"
    return f"{noun} {listed}"
