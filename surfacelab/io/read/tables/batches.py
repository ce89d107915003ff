"""The careful way from rows of cells to numbers, which defines what `bulk` must give."""

from dataclasses import dataclass, field

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.tables.heading import Heading
from surfacelab.io.read.text.conversion import read_labels, read_numbers
from surfacelab.io.read.text.numbers import count_numbers, is_twofold
from surfacelab.io.read.text.rows import SPACES, Row


@dataclass(frozen=True)
class Layout:
    """How to read the rows. A column's decimal mark is "" if the file leaves it in doubt."""

    heading: Heading
    delimiter: str
    marks: list[str]


@dataclass
class Batch:
    """Some thousands of rows.

    Attributes
    ----------
    lines : ndarray of int, shape (n,)
    values, words : ndarray, shape (width, n)
        The numbers, and whether each cell is neither a number nor a gap.
    cells : dict
        The cells of each column that has words.
    summaries : set of str
        The words that are labels such as "Total".
    doubts : list of tuple
        The line, column and text of cells whose mark could mean two things.
    misshapen, comments : list of Row
    """

    lines: Array
    values: Array
    words: Array
    cells: dict[int, list[str]] = field(default_factory=dict)
    summaries: set[str] = field(default_factory=set)
    doubts: list[tuple[int, int, str]] = field(default_factory=list)
    misshapen: list[Row] = field(default_factory=list)
    comments: list[Row] = field(default_factory=list)

    @classmethod
    def blank(cls, lines: Array, width: int) -> "Batch":
        """Begin with a gap in every cell."""
        shape = (width, len(lines))
        return cls(lines, np.full(shape, np.nan), np.zeros(shape, bool))

    def read(self, index: int, cells: list[str], layout: Layout) -> None:
        """Fill one column from its text."""
        mark = layout.marks[index]
        reader = read_numbers if index in layout.heading.numeric else read_labels
        self.values[index], self.words[index], summaries = reader(cells, mark or ".")
        self.summaries |= summaries
        if self.words[index].any():
            self.cells[index] = cells
        for line, cell in () if mark else zip(self.lines.tolist(), cells, strict=True):
            if is_twofold(cell, ",") or is_twofold(cell, "."):
                self.doubts.append((line, index, cell.strip()))
                break

    def row(self, index: int) -> list[str]:
        """Write one row as cells again."""
        return [
            self.cells[i][index].strip() if is_word else "" if value != value else f"{value:g}"
            for i, (value, is_word) in enumerate(
                zip(self.values[:, index], self.words[:, index], strict=True)
            )
        ]

    def add(self, other: "Batch") -> None:
        """Take in the rows of another batch, in the order of their lines."""
        self.misshapen += other.misshapen
        self.comments += other.comments
        if not len(other.lines):
            return
        order = np.argsort(np.r_[self.lines, other.lines], kind="stable")
        for index in self.cells.keys() | other.cells.keys():
            ours, theirs = (part.cells.get(index, [""] * len(part.lines)) for part in (self, other))
            self.cells[index] = np.array(ours + theirs, object)[order].tolist()
        self.lines = np.r_[self.lines, other.lines][order]
        self.values = np.hstack([self.values, other.values])[:, order]
        self.words = np.hstack([self.words, other.words])[:, order]
        self.summaries |= other.summaries
        self.doubts = sorted(self.doubts + other.doubts)


def convert(rows: list[Row], layout: Layout) -> Batch:
    """Read the rows that have one cell for each column, and set the others aside."""
    shaped = [_shaped(cells, layout) for _, cells in rows]
    lines = np.array([row[0] for row, cells in zip(rows, shaped, strict=True) if cells], int)
    batch = Batch.blank(lines, layout.heading.width)
    batch.misshapen = [row for row, cells in zip(rows, shaped, strict=True) if not cells]
    for index, cells in enumerate(zip(*filter(None, shaped), strict=True)):
        batch.read(index, list(cells), layout)
    return batch


def _shaped(cells: list[str], layout: Layout) -> list[str]:
    """Return one cell for each column, or none if the row cannot be trusted."""
    heading = layout.heading
    if len(cells) == heading.width:
        return cells
    extra = cells[heading.width :]
    if len(cells) <= max(heading.numeric, default=0):
        return []
    if layout.delimiter == SPACES:
        # A missing cell shifts the rest, but words at the end are only a remark, as in GMT.
        numbers = [i for i, cell in enumerate(cells) if count_numbers([cell])]
        if numbers[: len(heading.numeric)] != heading.numeric or count_numbers(extra[:1]):
            return []
    elif "".join(extra).strip():
        return []
    return (cells + [""] * heading.width)[: heading.width]
