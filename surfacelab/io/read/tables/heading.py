"""Find where a table's data begin, and the names above them."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from surfacelab.errors import DataError
from surfacelab.io.read.columns.names import clean, count_axes, is_prose
from surfacelab.io.read.tables import spaced
from surfacelab.io.read.tables.numbered import (
    is_numbered_header,
    is_pandas_header,
    is_series_header,
)
from surfacelab.io.read.text.numbers import count_numbers, is_word, number
from surfacelab.io.read.text.rows import SPACES, Row, Rows


@dataclass(frozen=True)
class Heading:
    """The shape of a table.

    Attributes
    ----------
    names : list of str
        Empty if there is no header.
    line, start, first : int
        The line of the header (0 for none), of the first data, and of the first sound row.
    numeric : list of int
        The columns that mostly hold numbers.
    usual, width : int
        The cells in most rows, and the columns, of which a header may name more.
    caution : str
        What is doubtful about the names.
    """

    names: list[str]
    line: int
    start: int
    first: int
    numeric: list[int]
    usual: int
    width: int
    caution: str = ""

    def fits(self, cells: list[str]) -> bool:
        """Tell whether these cells could be a row of the table."""
        return len(cells) == self.width and count_numbers(cells) >= 3


def is_preamble(rows: int, later_rows: int) -> bool:
    """Tell whether a table is only a few lines of settings above the one that matters."""
    return later_rows > rows and (rows < 3 or (rows < 10 and later_rows > 5 * rows))


def find_heading(rows: Rows, header: Row | None = None) -> Heading:
    """Take the commonest kind of row in the first table as data, and look above it for names."""
    data = [row for row in rows.sample if count_numbers(row[1]) >= 2]
    if not data:
        raise DataError(
            "The file holds no table of numbers; give one row for each point, with its "
            "coordinates and its value."
        )
    width, commonest = _first_width(data), _commonest_width(data)
    headers = {len(cells) for n, cells in rows.sample if n < data[0][0] and count_axes(cells) == 2}
    if commonest in headers and width not in headers:  # the first rows only lack a cell
        width = commonest
    usual = [cells for _, cells in rows.sample if len(cells) == width]
    numeric = [i for i in range(width) if 2 * count_numbers(c[i] for c in usual) >= len(usual)]
    sound = [r for r in data if len(r[1]) == width and not _count_words(r[1], numeric)] or data
    first = sound[0][0]
    above = [row for row in rows.sample if row[0] < first]

    line, names, caution = 0, rows.names, ""
    if header:
        line, names = header
    elif not names and is_pandas_header(data):
        line, names = data[0]
    elif not names:
        line, names = _header(above, rows, first, numeric, usual)
    if not names:  # perhaps a title that looks like data stands above them
        below = (r for r in rows.sample[:5] if len(r[1]) == width and count_axes(r[1]) == 2)
        line, names = next(below, (0, []))
    if not names and is_series_header(data):
        line, names = data[0]
    if not names and not rows.delimiter and is_numbered_header(data):
        line, names = data[0]
        caution = f"Took the numbers on line {line} as names; if they are data, add a header."
    if line and rows.delimiter == SPACES:
        body = [row for row in sound[:50] if line < row[0] <= len(rows.top)]
        names, caution = _checked(names, line, body, rows.top)
    if [*map(clean, names[:3])] == ["0", "1", "2"]:
        caution = f"Took 0, 1, 2 on line {line} as names; if it is data, put a header above it."
    # Below a header, a row with any number is data. Others, such as units, are passed over.
    start = next(
        (n for n, cells in rows.sample if n > line and count_numbers(cells) >= (1 if line else 2)),
        first,
    )
    start = min(start, max(rows.seen, line) + 1)  # or rows that the sample lacks would be lost
    names = [*map(clean, names)]
    return Heading(names, line, start, first, numeric, width, max(width, len(names)), caution)


def _commonest_width(data: list[Row]) -> int:
    return Counter(len(cells) for _, cells in data).most_common(1)[0][0]


def _first_width(data: list[Row]) -> int:
    """Return the commonest width, unless a table of another shape stands above those rows."""
    width = _commonest_width(data)
    places = [i for i, (_, cells) in enumerate(data) if len(cells) == width]
    # A lone row of this width may be a line of counts above the earlier table.
    begin = next((i for i, j in pairwise(places) if j == i + 1), places[0])
    if not (earlier := [row for row in data[:begin] if len(row[1]) != width]):
        return width
    other = _first_width(earlier)
    rows = [cells for _, cells in earlier if len(cells) == other]
    if len(rows) < 3 or is_preamble(len(rows), len(places)):
        return width
    # Rows that differ only by a remark at the end are of one table.
    return other if _last_number(rows[-1]) != _last_number(data[begin][1]) else width


def _last_number(cells: list[str]) -> int:
    return max(i for i, cell in enumerate(cells) if number(cell) is not None)


def _count_words(cells: list[str], columns: list[int]) -> int:
    return sum(is_word(cells[i]) for i in columns if i < len(cells))


def _header(
    above: list[Row], rows: Rows, first: int, numeric: list[int], usual: list[list[str]]
) -> Row:
    width = len(usual[0])
    filled = [i for i in range(width) if any(cells[i].strip() for cells in usual)]
    # A comment can be the header, as NumPy writes it, unless it reads like a phrase.
    commented = [
        (line, cells)
        for line, cells in rows.comments[:1000]
        if (line < first and count_axes(cells))
        or (line == first - 1 and not above and not is_prose(cells))
    ]
    fitting, misfits = [], []
    for line, cells in above + commented:
        is_above = (line, cells) in above
        if rows.delimiter == SPACES and line <= len(rows.top):
            cells = spaced.rejoined(cells, rows.top[line - 1], width)
        if len(cells) == width - 1 == filled[-1] and _are_labels([row[0] for row in usual[1:]]):
            cells = ["", *cells]  # R gives its row names no heading
        named = sum(bool(cell.strip()) for cell in cells)
        is_setting = any(re.search(r"\w\s*=", cell) for cell in cells) and not count_axes(cells)
        if _count_words(cells, numeric) < 2 or (is_setting and rows.delimiter == SPACES):
            continue
        if len(cells) == width or (rows.delimiter != SPACES and len(cells) > filled[-1]):
            if 2 * named > len(filled) or count_axes(cells) == 2:  # else a title, padded out
                fitting.append((is_above, line, cells))
        elif count_axes(cells) >= 2 and is_above:
            misfits.append((line, cells))
    if misfits and not fitting:
        raise DataError(
            f"Line {misfits[-1][0]} has {len(misfits[-1][1])} names but the rows have {width} "
            "cells; give each column one name, and quote names or numbers that hold the delimiter."
        )
    # Names beat a title above them and units below: they name axes, and differ from each other.
    return max(
        fitting,
        key=lambda row: (count_axes(row[2]), row[0], min(len(set(row[2])), width), row[1]),
        default=(False, 0, []),
    )[1:]


def _checked(names: list[str], line: int, body: list[Row], top: list[str]) -> tuple[list[str], str]:
    """Hold names that only spaces separate against the rows, and say what remains in doubt."""
    rows = [cells for _, cells in body if len(cells) == len(names)]
    if not rows or line > len(top) or '"' in top[line - 1]:
        return names, ""
    remedy = "quote names of two words, or choose the columns by their positions."
    placed = spaced.aligned(names, top[line - 1], [top[n - 1] for n, _ in body])
    unnamed = [row[i] for row in rows for i, name in enumerate(placed) if not name]
    if placed != names and not any((number(cell) or 0) % 1 for cell in unnamed):
        return placed, ""
    if spaced.contradicted(names, rows):
        return [], f"Did not use the names on line {line}, which do not fit their columns; {remedy}"
    if placed != names or spaced.suspect(names, rows):
        return names, f"Took each word on line {line} as one column's name; if it is not, {remedy}"
    return names, ""


def _are_labels(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) and all(c.isdigit() or number(c) is None for c in cells)
