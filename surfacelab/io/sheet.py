"""A file's columns as numbers, with a record of every cell that was not one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted, require_choice
from surfacelab.io.decoding import decode
from surfacelab.io.heading import Heading, find_heading
from surfacelab.io.numbers import decimal_marks, is_twofold, read_column
from surfacelab.io.rows import SPACES, Row, Rows, count_numbers, split_text
from surfacelab.io.workbook import split_workbook

_SUMMARY = re.compile(r"\s*((grand |sub)?totals?|sum|mean|average|median|min|max)\W*", re.I)


@dataclass
class Column:
    """One column. `text` holds the cells that are neither numbers nor blank, by row."""

    name: str
    values: Array = field(default_factory=lambda: np.empty(0))
    text: dict[int, str] = field(default_factory=dict)
    doubt: str = ""  # why its numbers cannot be read without being told the decimal mark

    @property
    def is_numeric(self) -> bool:
        """Whether it was meant to hold numbers. A generous rule makes for questions, not errors."""
        return bool(4 * np.isfinite(self.values).sum() > len(self.text))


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
    misshapen : list of int
        Lines with too few or too many cells to tell which is which, and lines of totals.
    notes : list of str
    """

    columns: list[Column]
    named: bool
    lines: Array
    misshapen: list[int]
    notes: list[str]


def read_sheet(
    content: bytes,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Sheet:
    """Read every column of a text file or a workbook."""
    require_choice("decimal", decimal, (None, ".", ","))
    notes: list[str] = []
    if content.startswith(b"PK\x03\x04"):
        rows = split_workbook(content, sheet)
    elif sheet is not None:
        raise DataError(f"The file is not a workbook and has no sheets; leave out sheet={sheet!r}.")
    else:
        rows = split_text(decode(content, encoding, notes))
    heading = find_heading(rows)
    passed = [n for n, _ in rows.comments] + [n for n, _ in rows.sample if n < heading.start]
    if passed := sorted(set(passed) - {heading.line}):
        notes.append(f"Passed over comments, titles or units on {list_lines(passed)}.")

    names = heading.names + [""] * (heading.width - len(heading.names))
    columns = [Column(name) for name in names]
    marks = [decimal] * len(names) if decimal else _decimal_marks(rows, heading)
    lines, misshapen = _fill(columns, marks, rows, heading)
    return Sheet(columns, bool(heading.names), np.array(lines, dtype=int), misshapen, notes)


def list_lines(lines: Iterable[int]) -> str:
    """Write "line 4", or "lines 4, 9, 12 and 30 more"."""
    numbers = list(map(str, lines))
    more = f" and {counted(len(numbers) - 8, 'other')}" if len(numbers) > 8 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(numbers[:8])}{more}"


def _decimal_marks(rows: Rows, heading: Heading) -> list[str]:
    """Settle each column's mark by its own cells, then by the file's; "" where neither can."""
    data = [cells for line, cells in rows.sample if line >= heading.start]
    own = [decimal_marks(row[i] for row in data if i < len(row)) for i in range(heading.width)]
    in_file = set().union(*own)
    marks = []
    for index, found in enumerate(own):
        cells = [row[index] for row in data if index < len(row)]
        points, commas = (any(is_twofold(cell, mark) for cell in cells) for mark in ".,")
        if len(found) == 1:
            marks.append(min(found))
        elif found or (points and (commas or "," in in_file)):
            marks.append("")
        elif commas and len(in_file) != 1:
            marks.append("," if rows.delimiter == ";" and not in_file else "")
        elif commas and rows.delimiter == ";" and in_file == {"."}:
            marks.append("")
        else:
            marks.append(min(in_file, default=".") if not points else ".")
    return marks


def _fill(
    columns: list[Column], marks: list[str], rows: Rows, heading: Heading
) -> tuple[list[int], list[int]]:
    """Convert the rows a batch at a time, so that they are never all held as text."""
    lines: list[int] = []
    misshapen: list[int] = []
    parts: list[list[Array]] = [[np.empty(0)] for _ in columns]
    data = (row for row in rows.all if row[0] >= heading.start)
    while batch := list(islice(data, 20_000)):
        shaped = [(row[0], _shaped(row, heading, rows.delimiter)) for row in batch]
        misshapen += [line for line, cells in shaped if not cells]
        kept = [line for line, cells in shaped if cells]
        by_column = zip(*(cells for _, cells in shaped if cells), strict=True)
        for column, mark, part, cells in zip(columns, marks, parts, by_column, strict=False):
            values, text = read_column(cells, mark or ".")
            part.append(values)
            column.text |= {len(lines) + i: cells[i].strip() for i in text}
            if not mark and not column.doubt:
                column.doubt = _doubt(kept, cells)
        lines += kept
    for column, part in zip(columns, parts, strict=True):
        column.values = np.concatenate(part)
    return lines, misshapen


def _shaped(row: Row, heading: Heading, delimiter: str) -> list[str]:
    """Return one cell for each column, or none if the row cannot be trusted."""
    cells = row[1]
    if cells[0][:1].isalpha() and _SUMMARY.fullmatch(cells[0]):
        return []
    if len(cells) == heading.width:
        return cells
    extra = cells[heading.width :]
    # Between spaces, words at the end are a remark, as in GMT.
    overfull = count_numbers(extra[:1]) if delimiter == SPACES else "".join(extra).strip()
    if len(cells) < heading.least or overfull:
        return []
    return (cells + [""] * heading.width)[: heading.width]


def _doubt(lines: list[int], cells: Iterable[str]) -> str:
    for line, cell in zip(lines, cells, strict=True):
        if is_twofold(cell, ",") or is_twofold(cell, "."):
            return (
                f"The mark in {cell.strip()} on line {line} may be a decimal mark or may separate "
                'thousands; pass decimal="," or decimal=".".'
            )
    return ""
