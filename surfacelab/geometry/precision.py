"""How finely a set of coordinates can be told apart."""

import numpy as np

from surfacelab.arrays import EPSILON, Array

_OF_THE_SIZE = 8 * EPSILON  # a few steps between floats: about 10⁻⁸ m on a UTM map
_OF_THE_EXTENT = 1e-13  # the larger part for data that lie about the origin


def bounding_box(points: Array) -> Array:
    """Return the (low, high) pair of each axis, shape (d, 2)."""
    return np.array([(column.min(), column.max()) for column in points.T])


def resolution(box: Array) -> Array:
    """Return, for each axis, the distance below which a difference is only rounding."""
    size = np.abs(box).max(axis=1)
    extent = box[:, 1] - box[:, 0]
    return _OF_THE_SIZE * size + _OF_THE_EXTENT * extent


def position_ranks(points: Array, tolerance: float) -> Array:
    """Return each point's place in the order of x, then y, then z: the order that settles ties.

    Coordinates that differ only by rounding count as equal.
    """
    levels = np.empty(points.T.shape, dtype=np.intp)
    for level, column in zip(levels, points.T, strict=True):
        order = column.argsort()
        steps_up = np.diff(column[order]) > tolerance
        level[order] = np.append(0, steps_up).cumsum()
    ranks = np.empty(len(points), dtype=np.intp)
    ranks[np.lexsort(levels[::-1])] = np.arange(len(points))
    return ranks
