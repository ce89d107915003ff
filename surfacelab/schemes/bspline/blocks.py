"""The means of the data within the cells of each level.

The sites are sorted once, in Z-order (Morton order). That puts the four quarters of any cell side
by side, so each level's blocks come from summing runs of the next finer level's.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.schemes.bspline.lattice import MOST_LEVELS

_DEEPEST = MOST_LEVELS + 1  # the level on which the sites are sorted
_KEY_BITS = 2 * _DEEPEST
_UNWEIGHTED_SUMS = 4


@dataclass(frozen=True)
class Blocks:
    """The cells of one level that hold sites, in Z-order.

    Attributes
    ----------
    level : int
    keys : ndarray, shape (m,)
        Each cell's number. Without its last two bits, it is that of the cell one level coarser.
    sums : ndarray, shape (4, m) or (5, m)
        The sums over each cell's sites of x, y, the value, and 1. If the sites have weights, these
        four are weighted, and the plain count follows them.
    """

    level: int
    keys: Array
    sums: Array

    def __len__(self) -> int:
        return len(self.keys)

    def counts(self) -> Array:
        """Return the number of sites in each block."""
        return self.sums[-1]

    def noise(self) -> Array | None:
        """Return the variance of each mean, up to a factor, if the sites have weights."""
        return None if len(self.sums) == _UNWEIGHTED_SUMS else 1 / self.sums[3]

    def places_in_cells(self, level: int) -> Array:
        """Return the centroids, shape (2, m), measured in the cells of some level."""
        return self.sums[:2] * (2**level / self.sums[3])

    def means(self) -> Array:
        """Return the mean value in each block."""
        return self.sums[2] / self.sums[3]

    def subset(self, wanted: Array) -> "Blocks":
        """Keep the blocks that are marked."""
        return Blocks(self.level, self.keys[wanted], self.sums.compress(wanted, axis=1))

    def coarser(self) -> "Blocks":
        """Merge the blocks in fours."""
        keys, block = _runs(self.keys >> 2)
        sums = np.empty((len(self.sums), len(keys)))
        for total, terms in zip(sums, self.sums, strict=True):
            total[:] = np.bincount(block, terms)
        return Blocks(self.level - 1, keys, sums)


class SortedSites:
    """Places of shape (2, n), each coordinate between 0 and 1, in Z-order."""

    def __init__(self, places: Array) -> None:
        self._places = places
        # Sorting numbers is twice as quick as argsort, so each carries its row in its low bits.
        numbers = np.arange(places.shape[1], dtype=np.uint64)
        for part in chunks(len(numbers), 8):
            i, j = (places[:, part] * 2**_DEEPEST).astype(np.intp)
            numbers[part] |= (_spread()[i] << 1 | _spread()[j]) << _KEY_BITS
        numbers.sort()
        self._rows = numbers.astype(np.uint32)
        self._keys = (numbers >> _KEY_BITS).astype(np.uint32)

    def __len__(self) -> int:
        return len(self._keys)

    def occupied(self, level: int) -> int:
        """Count the cells of a level that hold sites."""
        keys = self._keys_on(level)
        return 1 + int(np.count_nonzero(keys[1:] != keys[:-1]))

    def blocks(self, values: Array, level: int, weights: Array | None = None) -> Blocks:
        """Sum the sites and their values within the cells of a level."""
        keys, block = _runs(self._keys_on(level))
        rows = self._rows.astype(np.intp)
        columns = [*self._places, values]
        if weights is not None:
            columns = [*(weights * column for column in columns), weights]
        sums = np.empty((len(columns) + 1, len(keys)))
        for total, terms in zip(sums, columns, strict=False):
            total[:] = np.bincount(block, terms[rows])
        sums[-1] = np.bincount(block)
        return Blocks(level, keys, sums)

    def _keys_on(self, level: int) -> Array:
        return self._keys >> 2 * (_DEEPEST - level)


@cache
def _spread() -> Array:
    """Tabulate each whole number with a zero put before each of its bits: 0b111 → 0b10101."""
    table = np.zeros(1, dtype=np.uint64)
    for bit in range(_DEEPEST):
        table = np.concatenate([table, table + 4**bit])
    return table


def _runs(keys: Array) -> tuple[Array, Array]:
    """Return the distinct ones among sorted keys, and for each key its index among those."""
    is_first = np.ones(len(keys), dtype=bool)
    is_first[1:] = keys[1:] != keys[:-1]
    index = np.cumsum(is_first)
    index -= 1
    return keys.compress(is_first), index
