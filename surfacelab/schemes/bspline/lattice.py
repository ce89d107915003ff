"""The square cells of each level. Level k has up to 2ᵏ along the longer side of the data."""

import math

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.skew import SKEW
from surfacelab.schemes.bspline.basis import EXTRA

MOST_LEVELS = 15  # a cell's number must fit in 32 bits, on one level more than this
MOST_COEFFICIENTS = 2051**2  # those of 2048² cells, whose fit needs half a gigabyte

# The cells reach beyond the data by this share of the longer side, and unevenly. Sites in regular
# rows then lie on no edge of a cell, where rounding would decide which cell they are in.
_MARGIN = 1e-3

# Each level has four times the cells of the last, and for many sites that is too long a step: one
# level would lose detail, and the next would be slow. So their cells are widened, until some level
# has one for each site, within these bounds.
_MANY_SITES = 250_000
_FINEST_CELLS = (1020**2, 2000**2)


class Lattice:
    """The cells over the box, shape (2, 2), of `count` sites.

    Attributes
    ----------
    side : float
        The width of the one cell of level 0. Places are measured in this unit.
    """

    def __init__(self, box: Array, count: int) -> None:
        extent = np.ptp(box, axis=1)
        margin = _MARGIN * extent.max()
        shorter, longer = sorted((extent + margin).tolist())
        self.side: float = longer
        if count > _MANY_SITES:
            cells_along = math.sqrt(np.clip(count, *_FINEST_CELLS) * longer / shorter)
            self.side *= 2 ** math.ceil(math.log2(cells_along)) / cells_along
        self._low = box[:, 0]
        self._start = margin * SKEW[:2] / self.side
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
