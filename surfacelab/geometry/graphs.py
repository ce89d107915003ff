"""The connected components of a graph."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import connected_components


def connected_groups(count: int, first: Array, second: Array) -> Array:
    """Give each of `count` items a group number, from 0 up.

    Item ``first[i]`` is linked to item ``second[i]``. Items that a chain of links joins share a
    group.
    """
    if not len(first):  # as in most data, which then need not wait for SciPy's graphs to load
        return np.arange(count)
    return connected_components(count, first, second)
