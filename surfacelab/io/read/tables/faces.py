"""Tell the faces of a mesh from its vertices, so that they are not read as more points.

::

    0.5  10.2  3.5      vertices
    2.0  11.0  4.1
    3.2   9.5  3.9
    0    1     2        a face: whole numbers that index the rows above
"""

import re

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.text.numbers import are_counts, count_numbers, is_word
from surfacelab.io.read.text.rows import Rows

_CORNERS = 3  # the fewest of a face
_SMALLEST_MESH = 5  # rows: three vertices and two faces
_MOST_WHOLE_VERTICES = 20  # the last few vertices may happen to be whole numbers too
# Faces use nearly every vertex, and hardly ever the same one twice.
_LEAST_SHARE_USED = 0.9
_LEAST_SHARE_DISTINCT = 0.98


def may_be_face(cells: list[str]) -> bool:
    """Tell whether a row holds three or more whole numbers, and at most keywords besides."""
    pieces = " ".join(cells).split()  # faces may have spaces where the points had commas
    if count_numbers(pieces) < _CORNERS:
        return False
    return are_counts(piece for piece in pieces if not piece.isalpha())


def holds_only_faces(rows: Rows) -> bool:
    """Tell whether these rows hold keywords and whole numbers, but no further measurements."""
    text = " ".join(cell for row in rows.sample for cell in row.cells)
    comments = " ".join(cell for row in rows.comments for cell in row.cells)
    if re.search("data|zone", f"{text} {comments}".casefold()):  # keywords that announce values
        return False
    return are_counts(piece for piece in text.split() if not is_word(piece))


def count_vertices(sheet: Sheet, declared: set[int], preamble: str) -> int:
    """Return how many rows are vertices, if the rest are faces of the same width; otherwise 0.

    Either the `preamble` above the table has `declared` where the faces begin, or they use nearly
    every one of the rows above them.
    """
    total = len(sheet.lines)
    if total < _SMALLEST_MESH:
        return 0
    columns = [column.values for column in sheet.columns if column.is_complete]
    columns = [values for values in columns if np.isfinite(values[-1])]
    last_row = np.array([values[-1] for values in columns])
    if len(columns) < _CORNERS or (last_row % 1).any() or (last_row < 0).any():
        return 0
    first_whole = _first_of_whole_rows(columns)

    for count in sorted(declared):
        if not first_whole <= count < total:
            continue
        indices = [values for values in columns if values[count:].max() <= count]
        # If the vertices are whole numbers too, one number in the preamble is too weak a sign.
        declares_faces = re.search(rf"\b{total - count}\b", preamble)
        if len(indices) >= _CORNERS and (first_whole > 0 or declares_faces):
            return count

    if first_whole < _CORNERS:
        return 0
    for count in range(first_whole, min(first_whole + _MOST_WHOLE_VERTICES, total - 1)):
        if _are_faces([values[count:] for values in columns], count):
            return count
    return 0


def _first_of_whole_rows(columns: list[Array]) -> int:
    """Return the row from which on there is no fraction."""
    is_whole = np.ones(len(columns[0]), bool)
    for values in columns:
        is_whole &= (values == np.rint(values)) | np.isnan(values)
    if is_whole.all():
        return 0
    rows_below_last_fraction = int(is_whole[::-1].argmin())
    return len(is_whole) - rows_below_last_fraction


def _are_faces(columns: list[Array], vertices: int) -> bool:
    """Tell whether three of these columns index so many vertices, counted from 0 or from 1."""
    indices = [values for values in columns if values.min() >= 0 and values.max() <= vertices]
    if len(indices) < _CORNERS:
        return False
    is_used = np.zeros(vertices + 1, bool)
    for values in indices:
        is_used[values.astype(int)] = True
    if is_used.sum() < _LEAST_SHARE_USED * vertices:
        return False
    first, second, third = indices[-_CORNERS:]
    are_distinct = (first != second) & (second != third) & (third != first)
    return bool(are_distinct.mean() > _LEAST_SHARE_DISTINCT)
