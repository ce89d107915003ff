"""Find where a table's data begin, and the names above them."""

import re
from collections import Counter
from dataclasses import dataclass

from surfacelab.errors import DataError
from surfacelab.io.names import clean, part_of
from surfacelab.io.numbers import is_blank, number
from surfacelab.io.rows import SPACES, Row, Rows, count_numbers

_PROSE = {"a", "the", "of", "by", "in", "on", "at", "for", "from", "and", "with", "is", "data"}


@dataclass(frozen=True)
class Heading:
    """The shape of a table.

    Attributes
    ----------
    names : list of str
        Empty if there is no header.
    line, start : int
        The line of the header (0 for none), and that of the first data.
    numeric : list of int
        The columns that mostly hold numbers.
    width : int
    """

    names: list[str]
    line: int
    start: int
    numeric: list[int]
    width: int


def find_heading(rows: Rows) -> Heading:
    """Take the commonest kind of row as data, and look above the first such row for names."""
    widths = Counter(len(cells) for _, cells in rows.sample if count_numbers(cells) >= 2)
    if not widths:
        raise DataError(
            "The file holds no table of numbers; give one row for each point, with its "
            "coordinates and its value."
        )
    width = widths.most_common(1)[0][0]
    usual = [cells for _, cells in rows.sample if len(cells) == width]
    numeric = [i for i in range(width) if 2 * count_numbers(c[i] for c in usual) >= len(usual)]
    data = [row for row in rows.sample if count_numbers(row[1]) >= 2]
    sound = (r for r in data if len(r[1]) == width and not _count_words(r[1], numeric))
    first = next(sound, data[0])[0]
    above = [row for row in rows.sample if row[0] < first]

    line, names = 0, rows.names
    if not names and _is_pandas_header(data):
        line, names = data[0]
    elif not names:
        line, names = _header(above, rows, first, numeric, usual)
    if not names:  # perhaps a title that looks like data stands above them
        below = (r for r in rows.sample[:5] if len(r[1]) == width and count_axes(r[1]) == 2)
        line, names = next(below, (0, []))
    # Below a header, a row with any number is data. Others, such as units, are passed over.
    start = next(
        (n for n, cells in rows.sample if n > line and count_numbers(cells) >= (1 if line else 2)),
        first,
    )
    return Heading([*map(clean, names)], line, start, numeric, max(width, len(names)))


def _count_words(cells: list[str], columns: list[int]) -> int:
    within = [cells[i] for i in columns if i < len(cells)]
    return sum(number(cell) is None and not is_blank(cell) for cell in within)


def _is_pandas_header(data: list[Row]) -> bool:
    """Tell whether the first row is the 0, 1, 2 with which pandas names unnamed columns."""
    first, *rest = (cells for _, cells in data)
    indexed = first[0] == ""
    counting = first[indexed:] == [str(i) for i in range(len(first) - indexed)]
    return counting and (
        indexed or any(not any(map(str.isdigit, c)) for c in zip(*rest, strict=False))
    )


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
        or (line == first - 1 and not above and not _PROSE & set(" ".join(cells).lower().split()))
    ]
    fitting, misfits = [], []
    for line, cells in above + commented:
        cells = _rejoined(cells, width) if rows.delimiter == SPACES else cells
        if len(cells) == width - 1 == filled[-1] and _are_labels([row[0] for row in usual[1:]]):
            cells = ["", *cells]  # R gives its row names no heading
        named = sum(bool(cell.strip()) for cell in cells)
        if _count_words(cells, numeric) < 2:
            continue
        if len(cells) == width or (rows.delimiter != SPACES and len(cells) > filled[-1]):
            if 2 * named > len(filled) or count_axes(cells) == 2:  # else a title, padded out
                fitting.append((line, cells))
        elif count_axes(cells) >= 2 and (line, cells) in above:
            misfits.append((line, cells))
    if misfits and not fitting:
        raise DataError(
            f"Line {misfits[-1][0]} has {len(misfits[-1][1])} names but the rows have {width} "
            "cells; give each column one name, and quote names or numbers that hold the delimiter."
        )
    # Names beat a title above them and units below: they name axes, and differ from each other.
    return max(
        fitting,
        key=lambda row: (count_axes(row[1]), row in above, min(len(set(row[1])), width), row[0]),
        default=(0, []),
    )


def count_axes(cells: list[str]) -> int:
    """Count how many of the two map coordinates these cells name."""
    return len({part_of(cell) for cell in cells} & {"x", "y"})


def _rejoined(words: list[str], width: int) -> list[str]:
    """Put units in brackets back with their names, in a header that spaces have cut up."""
    if len(words) <= width:
        return words
    return re.sub(r"\t(?=[(\[])", " ", "\t".join(words)).split("\t")


def _are_labels(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) and all(c.isdigit() or number(c) is None for c in cells)
