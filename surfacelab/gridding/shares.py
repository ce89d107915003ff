"""The exact share of each cell of a grid that lies within an outline."""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array, chunks, ranges
from surfacelab.core.coordinates import Coordinates
from surfacelab.geometry.trapezoids import Segments, Shape, trapezoids


def cell_shares(shapes: Sequence[Shape], x: Array, y: Array, ground: Coordinates) -> Array:
    """Return the share, by area on the ground, of each cell that is within all the shapes.

    `x` and `y` are the edges of the cells. A trapezoid is all that lies above its floor, less all
    that lies above its ceiling. So each floor adds, and each ceiling takes away, a part of the cell
    that it passes through, and its whole width in every cell above.
    """
    # Each cell holds its difference from the cell below. A row is added at either end.
    steps = np.zeros((len(x) - 1, len(y) + 2))
    for segments in trapezoids(shapes, x):
        for part in chunks(len(segments.sign), _rows_passed(segments, y)):
            _add(steps, Segments(*(array[part] for array in segments)), x, y, ground)
    return steps.cumsum(axis=1, out=steps)[:, 1 : len(y)]


def _rows_passed(segments: Segments, y: Array) -> int:
    """Return how many rows of cells the segments pass through on average, rounded up."""
    passed = np.abs(np.searchsorted(y, segments.y_left) - np.searchsorted(y, segments.y_right)) + 1
    return int(passed.sum() // max(len(passed), 1)) + 1


def _add(steps: Array, segments: Segments, x: Array, y: Array, ground: Coordinates) -> None:
    """Cut the segments at the edges of the rows, and note what each piece adds to its column."""
    low = np.minimum(segments.y_left, segments.y_right)
    high = np.maximum(segments.y_left, segments.y_right)
    first = np.searchsorted(y, low, side="right")
    counts = np.searchsorted(y, high, side="right") - first + 1
    segment = np.repeat(np.arange(len(low)), counts)
    row = ranges(first, counts)

    edges = np.concatenate([[-np.inf], y, [np.inf]])
    start = np.maximum(low[segment], edges[row])
    end = np.minimum(high[segment], edges[row + 1])
    part_of_segment = _ratio(end - start, (high - low)[segment])
    column = np.searchsorted(x, segments.left, side="right") - 1
    widths = segments.sign * (segments.right - segments.left) / np.diff(x)[column]
    width = widths[segment] * part_of_segment

    bottom = edges[row].clip(y[0], y[-1])
    top = edges[row + 1].clip(y[0], y[-1])
    top_level = ground.equal_area_y(top, top)
    room_above = top_level - ground.equal_area_y(start, end)
    above = _ratio(room_above, top_level - ground.equal_area_y(bottom, bottom))
    np.add.at(steps, (column[segment], row), width * above)
    np.add.at(steps, (column[segment], row + 1), width * (1 - above))


def _ratio(part: Array, whole: Array) -> Array:
    """Divide, and take any part of nothing for all of it."""
    return np.divide(part, whole, out=np.ones(len(part)), where=whole > 0)
