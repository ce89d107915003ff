"""The square cells of each level. Level k has 2ᵏ of them along the longer side of the data."""

import math

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.skew import SKEW
from surfacelab.schemes.bspline.basis import EXTRA

MOST_LEVELS = 15  # a cell's number must fit in 32 bits, on one level more than this
MOST_COEFFICIENTS = 2051**2  # those of 2048² cells, whose fit needs about 1 GB

# The cells reach beyond the data by this share of the longer side, and unevenly. Sites in regular
# rows then lie on no edge of a cell, where rounding would decide which cell they are in.
_MARGIN = 1e-3


class Lattice:
    """The cells over a box, shape (2, 2).

    Attributes
    ----------
    side : float
        The width of the one cell of level 0. Places are measured in this unit.
    """

    def __init__(self, box: Array) -> None:
        longer = np.ptp(box, axis=1).max()
        self.side = float((1 + _MARGIN) * longer)
        self._low = box[:, 0]
        self._start = _MARGIN * SKEW[:2] / (1 + _MARGIN)
        self._end = self.places(box[:, 1:].T)[:, 0]

    def along(self, axis: int, coordinates: Array) -> Array:
        """Convert the coordinates along one axis. Those of the data come between 0 and 1."""
        return (coordinates - self._low[axis]) / self.side + self._start[axis]

    def places(self, points: Array) -> Array:
        """Convert points of shape (m, 2) to places of shape (2, m)."""
        return np.stack([self.along(axis, points[:, axis]) for axis in range(2)])

    def shape(self, level: int) -> tuple[int, ...]:
        """Return the shape of a level's coefficients."""
        return tuple(int(end * 2**level) + 1 + EXTRA for end in self._end)

    def finest_within(self, coefficients: float) -> int:
        """Return the finest level that has no more than so many coefficients."""
        levels = range(MOST_LEVELS + 1)
        return max(level for level in levels if math.prod(self.shape(level)) <= coefficients)
