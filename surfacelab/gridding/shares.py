"""The exact share of each cell of a grid that lies within an outline."""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array, chunks, ranges
from surfacelab.core.coordinates import Coordinates
from surfacelab.geometry.trapezoids import Lids, Shape, trapezoids


def cell_shares(shapes: Sequence[Shape], x: Array, y: Array, ground: Coordinates) -> Array:
    """Return the share, by area on the ground, of each cell that is within all the shapes.

    `x` and `y` are the edges of the cells. A trapezoid is all that lies above its floor, less all
    that lies above its ceiling. So each floor adds, and each ceiling takes away, a part of the cell
    that it passes through, and its whole width in every cell above.
    """
    # Each cell holds its difference from the cell below. A row is added at either end.
    steps = np.zeros((len(x) - 1, len(y) + 2))
    for lids in trapezoids(shapes, x):
        for part in chunks(len(lids.sign), _rows_passed(lids, y)):
            _add(steps, Lids(*(array[part] for array in lids)), x, y, ground)
    return steps.cumsum(axis=1, out=steps)[:, 1 : len(y)]


def _rows_passed(lids: Lids, y: Array) -> int:
    """Return how many rows of cells the lids pass through on average, rounded up."""
    passed = np.abs(np.searchsorted(y, lids.y_left) - np.searchsorted(y, lids.y_right)) + 1
    return int(passed.sum() // max(len(passed), 1)) + 1


def _add(steps: Array, lids: Lids, x: Array, y: Array, ground: Coordinates) -> None:
    """Cut the lids at the edges of the rows, and note what each piece adds to its column."""
    low = np.minimum(lids.y_left, lids.y_right)
    high = np.maximum(lids.y_left, lids.y_right)
    first = np.searchsorted(y, low, side="right")
    counts = np.searchsorted(y, high, side="right") - first + 1
    lid = np.repeat(np.arange(len(low)), counts)
    row = ranges(first, counts)

    edges = np.concatenate([[-np.inf], y, [np.inf]])
    start = np.maximum(low[lid], edges[row])
    end = np.minimum(high[lid], edges[row + 1])
    part_of_lid = _ratio(end - start, (high - low)[lid])
    column = np.searchsorted(x, lids.left, side="right") - 1
    widths = lids.sign * (lids.right - lids.left) / np.diff(x)[column]
    width = widths[lid] * part_of_lid

    bottom = edges[row].clip(y[0], y[-1])
    top = edges[row + 1].clip(y[0], y[-1])
    top_level = ground.equal_area_y(top, top)
    room_above = top_level - ground.equal_area_y(start, end)
    above = _ratio(room_above, top_level - ground.equal_area_y(bottom, bottom))
    np.add.at(steps, (column[lid], row), width * above)
    np.add.at(steps, (column[lid], row + 1), width * (1 - above))


def _ratio(part: Array, whole: Array) -> Array:
    """Divide, and take any part of nothing for all of it."""
    return np.divide(part, whole, out=np.ones(len(part)), where=whole > 0)
