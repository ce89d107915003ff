"""The careful way from rows of cells to numbers, which defines what `bulk` must give."""

from dataclasses import dataclass, field
from math import isnan

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.tables.degrees import Degrees
from surfacelab.io.read.tables.structure import Structure
from surfacelab.io.read.text.conversion import read_labels, read_numbers
from surfacelab.io.read.text.numbers import count_numbers, has_ambiguous_mark, is_number
from surfacelab.io.read.text.rows import SPACES, Row


@dataclass(frozen=True)
class Dialect:
    """How to read the rows. A column's decimal mark is "" if the file leaves it in doubt."""

    structure: Structure
    delimiter: str
    marks: list[str]
    degrees: Degrees = field(default_factory=Degrees)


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
    ragged : list of Row
        The rows with too few or too many cells, which are not among the `lines`.
    comments : list of Row
    """

    lines: Array
    values: Array
    words: Array
    cells: dict[int, list[str]] = field(default_factory=dict)
    summaries: set[str] = field(default_factory=set)
    doubts: list[tuple[int, int, str]] = field(default_factory=list)
    ragged: list[Row] = field(default_factory=list)
    comments: list[Row] = field(default_factory=list)

    @classmethod
    def blank(cls, lines: Array, width: int) -> "Batch":
        """Begin with a gap in every cell."""
        shape = (width, len(lines))
        return cls(lines, values=np.full(shape, np.nan), words=np.zeros(shape, bool))

    def read(self, index: int, cells: list[str], dialect: Dialect) -> None:
        """Fill one column from its text."""
        mark = dialect.marks[index]
        read_column = read_numbers if index in dialect.structure.numeric else read_labels
        values, words, summaries = read_column(cells, mark or ".")
        self.values[index] = values
        self.words[index] = words
        self.summaries |= summaries
        if words.any():
            self.cells[index] = cells
        if mark:
            return
        for line, cell in zip(self.lines.tolist(), cells, strict=True):
            if has_ambiguous_mark(cell):
                self.doubts.append((line, index, cell.strip()))
                break

    def row(self, index: int) -> Row:
        """Write one row as cells again."""
        cells = []
        for column, value in enumerate(self.values[:, index]):
            if self.words[column, index]:
                cells.append(self.cells[column][index].strip())
            elif isnan(value):
                cells.append("")
            else:
                cells.append(f"{value:g}")
        return Row(int(self.lines[index]), cells)

    def add(self, other: "Batch") -> None:
        """Take in the rows of another batch, in the order of their lines."""
        self.ragged += other.ragged
        self.comments += other.comments
        if not len(other.lines):
            return
        lines = np.concatenate([self.lines, other.lines])
        order = np.argsort(lines, kind="stable")
        for index in self.cells.keys() | other.cells.keys():
            cells = _cells_or_blanks(self, index) + _cells_or_blanks(other, index)
            self.cells[index] = np.array(cells, object)[order].tolist()
        self.lines = lines[order]
        self.values = np.hstack([self.values, other.values])[:, order]
        self.words = np.hstack([self.words, other.words])[:, order]
        self.summaries |= other.summaries
        self.doubts = sorted(self.doubts + other.doubts)


def convert(rows: list[Row], dialect: Dialect) -> Batch:
    """Read the rows that have one cell for each column, and set the others aside."""
    width = dialect.structure.width
    lines = []
    table = []
    ragged = []
    for row in rows:
        if len(row.cells) == width:
            table.append(row.cells)
        elif _can_be_trusted(row.cells, dialect):
            padded = row.cells + [""] * width
            table.append(padded[:width])
        else:
            ragged.append(row)
            continue
        lines.append(row.line)

    batch = Batch.blank(np.array(lines, int), width)
    batch.ragged = ragged
    for index, cells in enumerate(zip(*table, strict=True)):
        batch.read(index, list(cells), dialect)
    return batch


def _can_be_trusted(cells: list[str], dialect: Dialect) -> bool:
    """Tell whether a row of another width still has its numbers in the right columns."""
    numeric = dialect.structure.numeric
    if len(cells) <= max(numeric, default=0):
        return False
    extra = cells[dialect.structure.width :]
    if dialect.delimiter != SPACES:
        return not "".join(extra).strip()
    # A missing cell shifts the rest, but words at the end are only a remark, as in GMT.
    with_numbers = [i for i, cell in enumerate(cells) if is_number(cell)]
    return with_numbers[: len(numeric)] == numeric and count_numbers(extra[:1]) == 0


def _cells_or_blanks(batch: Batch, index: int) -> list[str]:
    return batch.cells.get(index, [""] * len(batch.lines))
