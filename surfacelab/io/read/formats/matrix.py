"""Read a table with x along the top and y down the side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.read.columns.names import clean, count_axes, part_of
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.tables.first_table import lay_out, read_rows
from surfacelab.io.read.tables.heading import Heading
from surfacelab.io.read.text.numbers import count_numbers, doubt_about, is_twofold, is_word, number
from surfacelab.io.read.text.rows import SPACES, Row, Rows


@dataclass(frozen=True)
class Matrix:
    """The top of a matrix.

    Attributes
    ----------
    line : int
    corner : str
    top : list of str
        The cells of the line, after its first.
    doubtful : bool
        Whether the rows could well be points instead.
    header : Row or None
        The line as the header of such points, unless it could be one of them.
    """

    line: int
    corner: str
    top: list[str]
    doubtful: bool
    header: Row | None = None

    def is_declined(self, columns: Sequence[str | int] | None) -> bool:
        """Tell whether the user asks for columns that only the table as it stands has."""
        asked = columns if isinstance(columns, Sequence | np.ndarray) else ()
        if all(isinstance(key, str) and key in self.top for key in asked):
            return len(asked) > 0
        # A matrix gives three columns, at the positions 0, 1 and 2.
        return any(number(str(key)) not in (None, 0, 1, 2) for key in asked)


def find_matrix(rows: Rows) -> Matrix | None:
    """Recognise a first row and a first column that each run one way, around a corner."""
    data = [row for row in rows.sample if count_numbers(row[1]) >= 2]
    if len(data) < 3 or rows.names:
        return None
    (line, first), body = data[0], [cells for _, cells in data[1:]]
    width = len(body[0])
    if cornerless := len(first) == width - 1:  # as between spaces
        first = ["", *first]
    elif rows.delimiter == SPACES and len(first) > width:  # as in "y / x"
        first = [" ".join(first[: 1 - width]), *first[1 - width :]]
    body = [cells for cells in body if len(cells) == width]
    if len(first) != width:
        return None
    # A workbook's table may begin in any column, and a line of text may end in a delimiter.
    side, *_, last = [i for i in range(width) if any(cells[i].strip() for cells in [first, *body])]
    body = [cells[side : last + 1] for cells in body if not is_word(cells[side])]
    corner, *top = (cell.strip() for cell in first[side : last + 1])
    name = corner * is_word(corner)
    if len(body) < max(2, len(data) // 2) or len(top) < 3 - (count_axes(_names(name)) == 2):
        return None
    if "\\" in name and count_axes(_names(name)) == 2:  # whatever the order, or the gaps
        return Matrix(line, name, first[1:], False, (line, first))
    along, down = _axis(top), _axis([cells[0] for cells in body])
    if along is None or down is None or (name and part_of(name) == "label"):
        return None
    count = number(corner)
    above = [cells for n, cells in rows.sample + rows.comments if n < line]
    headers = [c for c in above if count_axes(c) == 2 or sum(map(is_word, c)) == len(c) == width]
    if any(count is not None or (len(c) == width and all(c)) for c in headers):
        return None  # the columns have names, so this row is a point

    even = np.allclose(np.diff(along), along[1] - along[0], rtol=0.02)
    if count is not None:  # gnuplot puts a count there, and MATLAB's users 0
        is_top = even and len(top) > 3 and count in (0, len(top)) and not _is_like(along, body[0])
        return Matrix(line, "", first[1:], True) if is_top else None
    numbered = top == [str(i) for i in range(len(top))]  # as pandas heads unnamed columns
    if numbered and len(top) <= 4 and not name:
        return None
    short = not even and len(top) < 5 and not count_axes([name])
    if short and (cornerless or _is_like(along, body[0])):
        return None
    indexed = numbered and not name and np.array_equal(down[:2], [0, 1])
    return Matrix(line, name, first[1:], short or indexed, (line, first))


def _axis(cells: list[str]) -> Array | None:
    values = np.array([number(cell, ",") for cell in cells], float)
    for reading in (values, np.array([number(cell) for cell in cells], float)):
        if np.isfinite(reading).all() and abs(np.sign(np.diff(reading)).sum()) == len(cells) - 1:
            return reading
    return None


def _is_like(along: Array, row: list[str]) -> bool:
    """Tell whether the top is much like the row below it, and so is only the first row."""
    below = np.array([number(cell) for cell in row[1:]], float)
    return bool(np.abs(below - along).max() <= np.ptp(along) / 10)


def read_matrix(rows: Rows, matrix: Matrix, decimal: str | None) -> Sheet:
    """List the cells as points."""
    width, line = len(matrix.top) + 1, matrix.line
    below = [cells for n, cells in rows.sample if n > line and len(cells) == width]
    filled = [i for i in range(width) if count_numbers(cells[i] for cells in below)]
    numeric = list(range(filled[0], filled[-1] + 1))
    heading = Heading([], line, line, line + 1, numeric, width, width)
    layout = lay_out(rows, heading, decimal)
    layout = replace(layout, heading=replace(heading, start=line + 1))
    sheet, _ = read_rows(rows, layout, None)

    side, *columns = [sheet.columns[i] for i in numeric]
    heads = [(matrix.top[i - 1].strip(), layout.marks[i]) for i in numeric[1:]]
    for cell, mark in heads:
        if not mark and (is_twofold(cell, ",") or is_twofold(cell, ".")):
            raise DataError(doubt_about(cell, line))
    along = np.array([number(cell, mark or ".") for cell, mark in heads], float)
    values = np.column_stack([column.values for column in columns])
    present = ~np.isnan(values)
    words = {(r, i): cell for i, column in enumerate(columns) for r, cell in column.text.items()}
    for cell_place in words:  # they stay, to be reported like any other text among numbers
        present[cell_place] = True
    row, place = (index.astype(np.int32) for index in np.nonzero(present))
    values = values[present]
    places = np.flatnonzero(np.isnan(values)).tolist()
    text = dict(zip(places, map(words.__getitem__, sorted(words)), strict=True))
    doubt = next((column.doubt for column in columns if column.doubt), "")

    side_name, top_name = _names(matrix.corner)
    turned = part_of(side_name) == "x" or part_of(top_name) == "y"
    top = Column(top_name or "xy"[turned], along[place])
    left = Column(side_name or "yx"[turned], side.values[row], {}, side.doubt)
    value = Column("value" if "z" in (side_name, top_name) else "z", values, text, doubt)
    sheet.columns = [left, top, value] if turned else [top, left, value]
    sheet.lines, sheet.named, sheet.settled = sheet.lines[row], True, True
    sheet.is_matrix = True
    said = f"Read a matrix, with {top.name} along line {line} and {left.name} down the side"
    if matrix.doubtful:
        sheet.cautions.append(
            f"{said}; if its rows are points, choose their columns, as in columns=[1, 2, 3]."
        )
    else:
        sheet.notes.append(f"{said}.")
    if gaps := present.size - len(row):
        sheet.notes.append(f"Passed over {counted(gaps, 'empty cell')}.")
    return sheet


def _names(corner: str) -> list[str]:
    r"""Name the side and the top from a corner such as "lat\lon", but not "mg/l"."""
    parts = [clean(part) for part in re.split(r"[\\/]", corner)]
    if len(parts) == 2 and ("\\" in corner or count_axes(parts) == 2):
        return parts
    return [clean(corner), ""]
