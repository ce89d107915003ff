r"""Tell a matrix from a list of points, by its first row and its first column.

::

    a matrix                     a list of points

    y\x   10    20    30         BM1   10.2  20.7  30.1
    0     1.5   1.7   1.6        2     10.9  21.3  30.0
    5     1.4   1.9   2.2        3     11.4  21.8  29.8

In a matrix the *top* (10, 20, 30) and the *side* (0, 5) each run one way from the *corner*. By
chance those of a list may do so too, and most of the rules here are to notice that.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.names import clean, count_axes, names_both_axes, part_of
from surfacelab.io.read.text.numbers import is_word, number
from surfacelab.io.read.text.rows import SPACES, Row, Rows

_FEWEST_BELOW = 2  # rows below the top
_FEWEST_COLUMNS = 3  # any two numbers run one way, so they show nothing
_LONGEST_POINT = 4  # three coordinates and a value: a top that is no longer could be a point
_STEP_TOLERANCE = 0.02  # steps are even if they are within this share of the first
_RANGE_PARTS = 10  # a row is like the top if no cell differs by over one such part of its range


@dataclass(frozen=True)
class MatrixTop:
    """The first row of a matrix.

    Attributes
    ----------
    line : int
    corner : str
        The word in the corner, if there is one.
    cells : list of str
        The cells of the line, after its first.
    doubtful : bool
        Whether the rows could well be points instead.
    header : Row or None
        The line as the header of such points, unless it could be one of them.
    """

    line: int
    corner: str
    cells: list[str]
    doubtful: bool
    header: Row | None

    def is_declined(self, columns: Sequence[str | int] | None) -> bool:
        """Tell whether the user asks for columns that only the table as it stands has."""
        if not isinstance(columns, Sequence | np.ndarray) or len(columns) == 0:
            return False
        if all(isinstance(key, str) and key in self.cells for key in columns):
            return True
        # A matrix gives three columns, at the positions 0, 1 and 2.
        positions = [number(str(key)) for key in columns]
        return any(position not in (None, 0, 1, 2) for position in positions)


@dataclass(frozen=True)
class _Candidate:
    """Rows of numbers, cut into the parts of a matrix. `first` is the whole first row."""

    first: Row
    corner: str
    top: list[str]
    side: list[str]
    first_values: list[str]  # the cells just below the top
    lacks_corner: bool

    @property
    def name(self) -> str:
        """The word in the corner, or "" if it holds a number or nothing."""
        return self.corner if is_word(self.corner) else ""

    def accepted(self, *, doubtful: bool) -> MatrixTop:
        could_be_point = number(self.corner) is not None
        header = None if could_be_point else self.first
        return MatrixTop(self.first.line, self.name, self.first.cells[1:], doubtful, header)


def find_matrix_top(rows: Rows) -> MatrixTop | None:
    """Return the top of the matrix that these rows make, or None if they make none."""
    if rows.names:  # the format declares its columns
        return None
    candidate = _cut_into_parts(rows)
    if candidate is None:
        return None
    corner_names_axes = names_both_axes(corner_names(candidate.name))
    if len(candidate.top) < (2 if corner_names_axes else _FEWEST_COLUMNS):
        return None
    if corner_names_axes and "\\" in candidate.name:  # whatever the order, or the gaps
        return candidate.accepted(doubtful=False)

    along = _as_axis(candidate.top)
    down = _as_axis(candidate.side)
    if along is None or down is None:
        return None
    if candidate.name and part_of(candidate.name) == "label":  # as in "site, 2019, 2020, 2021"
        return None
    if _has_header_above(rows, candidate):  # so the first row is a point
        return None
    if number(candidate.corner) is not None:
        return _judge_with_number_in_corner(candidate, along)
    return _judge_without_number_in_corner(candidate, along, down)


def corner_names(corner: str) -> list[str]:
    r"""Name the side and the top from a corner such as "lat\lon", but not "mg/l"."""
    parts = [clean(part) for part in re.split(r"[\\/]", corner)]
    if len(parts) == 2 and ("\\" in corner or names_both_axes(parts)):
        return parts
    return [clean(corner), ""]


def _cut_into_parts(rows: Rows) -> _Candidate | None:
    """Take the first row of numbers as the top, if enough rows of its width follow it."""
    data = rows.data()
    if len(data) < 1 + _FEWEST_BELOW:
        return None
    line, first = data[0]
    width = len(data[1].cells)
    lacks_corner = len(first) == width - 1  # an empty cell between spaces leaves no trace
    if lacks_corner:
        first = ["", *first]
    elif rows.delimiter == SPACES and len(first) > width:  # a corner of several words: "y / x"
        corner_words = len(first) - width + 1
        first = [" ".join(first[:corner_words]), *first[corner_words:]]
    if len(first) != width:
        return None

    # A workbook's table may begin in any column, and a line of text may end in a delimiter.
    body = [row.cells for row in data[1:] if len(row.cells) == width]
    filled = [i for i in range(width) if any(cells[i].strip() for cells in [first, *body])]
    side_column = filled[0]
    value_columns = slice(side_column + 1, filled[-1] + 1)
    body = [cells for cells in body if not is_word(cells[side_column])]  # not a row like "Mean"
    if len(body) < max(_FEWEST_BELOW, len(data) // 2):
        return None
    return _Candidate(
        first=Row(line, first),
        corner=first[side_column].strip(),
        top=[cell.strip() for cell in first[value_columns]],
        side=[cells[side_column] for cells in body],
        first_values=body[0][value_columns],
        lacks_corner=lacks_corner,
    )


def _has_header_above(rows: Rows, candidate: _Candidate) -> bool:
    """Tell whether a line above the first row of numbers names the columns."""
    width = len(candidate.first.cells)
    could_be_point = number(candidate.corner) is not None
    for line, cells in rows.sample + rows.comments:
        if line >= candidate.first.line:
            continue
        fills_columns = len(cells) == width and all(cells)
        if fills_columns and all(map(is_word, cells)):
            return True
        if names_both_axes(cells) and (fills_columns or could_be_point):
            return True
    return False


def _judge_with_number_in_corner(candidate: _Candidate, along: Array) -> MatrixTop | None:
    """Take a row of nothing but numbers as a top only if every sign agrees, and still doubt it."""
    columns = len(candidate.top)
    # gnuplot puts the number of columns in the corner, and MATLAB's users 0.
    if number(candidate.corner) not in (0, columns):
        return None
    if columns < _LONGEST_POINT:  # with its corner, the row is no longer than a point
        return None
    if not _is_evenly_spaced(along):
        return None
    if _is_like(along, candidate.first_values):
        return None
    return candidate.accepted(doubtful=True)


def _judge_without_number_in_corner(
    candidate: _Candidate, along: Array, down: Array
) -> MatrixTop | None:
    """Take the first row as a top, unless it is better explained as a header or a point."""
    columns = len(candidate.top)
    is_short = columns <= _LONGEST_POINT

    # pandas writes 0, 1, 2 over unnamed columns, and 0, 1, 2 beside unnamed rows.
    has_pandas_header = not candidate.name and candidate.top == [str(i) for i in range(columns)]
    if has_pandas_header and is_short:
        return None
    if has_pandas_header and np.array_equal(down[:2], [0, 1]):
        return candidate.accepted(doubtful=True)

    corner_names_an_axis = count_axes([candidate.name]) > 0
    if not is_short or _is_evenly_spaced(along) or corner_names_an_axis:
        return candidate.accepted(doubtful=False)
    # A few uneven numbers may be the first point, with an odd label or none.
    if candidate.lacks_corner or _is_like(along, candidate.first_values):
        return None
    return candidate.accepted(doubtful=True)


def _as_axis(cells: list[str]) -> Array | None:
    """Read the cells as numbers that only rise or only fall, by either decimal mark."""
    for mark in ",.":
        values = np.array([number(cell, mark) for cell in cells], float)
        if not np.isfinite(values).all():
            continue
        steps = np.diff(values)
        if (steps > 0).all() or (steps < 0).all():
            return values
    return None


def _is_evenly_spaced(axis: Array) -> bool:
    steps = np.diff(axis)
    return np.allclose(steps, steps[0], rtol=_STEP_TOLERANCE)


def _is_like(along: Array, cells: list[str]) -> bool:
    """Tell whether the top is much like the cells below it, and so is only the first row."""
    below = np.array([number(cell) for cell in cells], float)
    return bool(np.abs(below - along).max() <= np.ptp(along) / _RANGE_PARTS)
