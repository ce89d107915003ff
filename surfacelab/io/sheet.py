"""A file's columns as numbers, with a record of every cell that was not one."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted, require_choice
from surfacelab.io.decoding import decode
from surfacelab.io.heading import Heading, count_axes, find_heading
from surfacelab.io.names import clean
from surfacelab.io.numbers import is_twofold, read_column, settle_marks
from surfacelab.io.rows import SPACES, Row, Rows, count_numbers, split_text
from surfacelab.io.workbook import split_workbook

_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|"
    r"st\w*\W*dev\w*)\W*",
    re.IGNORECASE,
)
_READING = re.compile(
    r"[<>~≤≥]\s*-?[\d.]|[-+]?\d+([.,]\d+\s*[^\d.,\s/-]|°| [a-zµ%]{1,3}$)"
)  # <0.01, 51.1N, 3 m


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
        some = list(islice(self.text.values(), 200))
        readings = sum(bool(_READING.match(cell)) for cell in some)
        return bool(4 * np.isfinite(self.values).sum() > len(self.text) or 2 * readings > len(some))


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
    """

    columns: list[Column]
    named: bool
    lines: Array
    set_aside: dict[str, list[int]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def totals(self) -> list[int]:
        """List the rows labelled as summaries. A label that recurs, like Max, is a name."""
        found = [
            (r, c)
            for column in self.columns
            for r, c in column.text.items()
            if _SUMMARY.fullmatch(c)
        ]
        uses = Counter(cell for _, cell in found)
        return sorted({row for row, cell in found if uses[cell] == 1 or "total" in cell.lower()})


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
    above = [row for row in rows.sample if row[0] < heading.line]
    set_aside = {
        "too few or too many cells": misshapen,
        "a comment mark": _like_data([r for r in rows.comments if r[0] > heading.line], heading),
        "a place above the header": _like_data(above, heading),
    }
    cautions = _doubts_about_names(rows, heading)
    return Sheet(columns, bool(heading.names), np.array(lines, int), set_aside, notes, cautions)


def _like_data(rows: list[Row], heading: Heading) -> list[int]:
    return [n for n, cells in rows if len(cells) == heading.width and count_numbers(cells) >= 3]


def _doubts_about_names(rows: Rows, heading: Heading) -> list[str]:
    if heading.names[:3] == ["0", "1", "2"]:
        return [
            f"Took 0, 1, 2 on line {heading.line} as names; if it is data, put a header above it."
        ]
    return [
        f"Line {line} names other columns, but its rows were read with the rest; split the file."
        for line, cells in rows.comments
        if line > heading.start and len(cells) == heading.width and count_axes(cells) == 2
        if heading.names and [*map(clean, cells)] != heading.names
    ][:1]


def list_lines(lines: Iterable[int]) -> str:
    """Write "line 4", or "lines 4, 9, 12 and 30 more"."""
    numbers = list(map(str, lines))
    more = f" and {counted(len(numbers) - 8, 'other')}" if len(numbers) > 8 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(numbers[:8])}{more}"


def _decimal_marks(rows: Rows, heading: Heading) -> list[str]:
    data = [cells for line, cells in rows.sample if line >= heading.start]
    columns = [[row[i] for row in data if i < len(row)] for i in range(heading.width)]
    return settle_marks(columns, semicolons=rows.delimiter == ";")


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
    if len(cells) == heading.width:
        return cells
    extra = cells[heading.width :]
    if len(cells) <= max(heading.numeric, default=0):
        return []
    if delimiter == SPACES:
        # A missing cell shifts the rest, but words at the end are only a remark, as in GMT.
        numbers = [i for i, cell in enumerate(cells) if count_numbers([cell])]
        if numbers[: len(heading.numeric)] != heading.numeric or count_numbers(extra[:1]):
            return []
    elif "".join(extra).strip():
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
