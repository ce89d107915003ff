"""Squares or cubes of one size that tile the data's surroundings."""

import numpy as np

from surfacelab.arrays import Array, lattice
from surfacelab.geometry.skew import SKEW

_REACH = 3  # how far `Blocks.around` looks, in sides of a block
# The squared distance that counts as within that reach, by dimension. In the plane it takes in the
# steps (3, 1) too, which makes a rounder disc.
_SQUARED_REACH = {2: _REACH**2 + 1, 3: _REACH**2}

# The size of the coarsest block, and the shift of its centre, as shares of the box's longest side.
# They are not round numbers, so that the sites of a lattice do not fall on the blocks' edges.
_SIZE = 0.98649
_SHIFT = 0.0731

_BITS = 60  # of a 64-bit integer, that a block's number may use
_BLOCKS_PER_POINT = 10  # up to which a counter for every block is quicker than sorting


class Blocks:
    """About 2^level blocks along the box's longest side, each known by one whole number.

    The centre of a block is also the centre of one at every finer level.
    """

    def __init__(self, box: Array, level: int) -> None:
        self._dimension = len(box)
        longest = float(np.ptp(box, axis=1).max())
        across = 2**level
        self.side = _SIZE * longest / across
        self._origin = box[:, 0] + _SHIFT * longest * SKEW[: self._dimension]
        # Spare blocks on each side: for the shift, for nodes beyond the box, and for those around.
        self._margin = across // 8 + 2 * _REACH + 2
        self._per_axis = across + 2 * self._margin
        # What one step along each axis adds to a block's number. In a browser, NumPy's own
        # integers have only 32 bits, and so has `ravel_multi_index`.
        self._strides = self._per_axis ** np.arange(self._dimension, dtype=np.int64)[::-1]

    @staticmethod
    def finest_level(dimension: int) -> int:
        """Return the last level whose numbers fit in an integer, with room for the margins."""
        return _BITS // dimension - 2

    def holding(self, points: Array) -> Array:
        """Return the number of the block that holds each point, shape (m,)."""
        steps = np.rint((points - self._origin) / self.side).astype(np.int64)
        place = steps + self._margin
        # A node of a coarser level may lie far outside.
        place = place.clip(_REACH, self._per_axis - _REACH - 1)
        return place @ self._strides

    def centres(self, numbers: Array) -> Array:
        """Return the middle of each block, shape (m, d)."""
        place = numbers[:, None] // self._strides % self._per_axis
        steps = place - self._margin
        return self._origin + steps * self.side

    def around(self, numbers: Array) -> Array:
        """List the blocks within about three sides of any of these."""
        along_axis = np.arange(-_REACH, _REACH + 1)
        steps = lattice((along_axis,) * self._dimension)
        within_reach = (steps**2).sum(axis=1) <= _SQUARED_REACH[self._dimension]
        neighbors = numbers[:, None] + steps[within_reach] @ self._strides
        distinct, _ = self._count(neighbors.ravel())
        return distinct

    def occupied(self, points: Array) -> tuple[Array, Array]:
        """Return the blocks that hold points, and how many each holds."""
        return self._count(self.holding(points))

    def _count(self, numbers: Array) -> tuple[Array, Array]:
        """Return the distinct numbers, and how often each occurs."""
        if self._per_axis**self._dimension > _BLOCKS_PER_POINT * len(numbers):
            return np.unique(numbers, return_counts=True)
        counts = np.bincount(numbers.astype(np.intp, copy=False))
        distinct = np.flatnonzero(counts)
        return distinct, counts[distinct]
