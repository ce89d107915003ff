"""Squares or cubes of one size that tile the data's surroundings."""

import numpy as np

from surfacelab.arrays import Array, lattice
from surfacelab.geometry.skew import SKEW

_REACH = 3  # blocks


class Blocks:
    """About 2^level blocks along the box's longest side, each named by one whole number.

    The centre of a block is also the centre of one at every finer level.
    """

    def __init__(self, box: Array, level: int) -> None:
        size, dimension = float(np.ptp(box, axis=1).max()), len(box)
        # The odd size and origin keep the sites of a lattice off the blocks' edges.
        self.side = 0.98649 * size / 2**level
        self._origin = box[:, 0] + 0.0731 * size * SKEW[:dimension]
        self._first = 2**level // 8 + 2 * _REACH + 2  # a margin
        self._shape = (2**level + 2 * self._first,) * dimension

    @staticmethod
    def finest_level(dimension: int) -> int:
        """Return the last level whose names fit in an integer."""
        return 60 // dimension - 2

    def names(self, points: Array) -> Array:
        """Return the block that holds each point."""
        steps = np.rint((points - self._origin) / self.side).astype(np.intp) + self._first
        steps = steps.clip(_REACH, self._shape[0] - _REACH - 1)  # a coarse node may be far outside
        return np.ravel_multi_index(tuple(steps.T), self._shape)

    def centres(self, names: Array) -> Array:
        """Return the middle of each block, shape (m, d)."""
        steps = np.column_stack(np.unravel_index(names, self._shape)) - self._first
        return self._origin + steps * self.side

    def around(self, names: Array) -> Array:
        """List the blocks within three sides of any of these."""
        steps = lattice((np.arange(-_REACH, _REACH + 1),) * len(self._shape))
        steps = steps[(steps**2).sum(axis=1) <= _REACH**2 + (len(self._shape) == 2)]
        strides = self._shape[0] ** np.arange(len(self._shape))[::-1]
        return self._count((names[:, None] + steps @ strides).ravel())[0]

    def census(self, points: Array) -> tuple[Array, Array]:
        """Return the blocks that hold points, and how many each holds."""
        return self._count(self.names(points))

    def _count(self, names: Array) -> tuple[Array, Array]:
        if self._shape[0] ** len(self._shape) > 10 * len(names):
            return np.unique(names, return_counts=True)
        counts = np.bincount(names)  # which needs no sorting
        return np.flatnonzero(counts), counts[counts > 0]
