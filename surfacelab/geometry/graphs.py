"""The connected components of a graph."""

import numpy as np

from surfacelab.arrays import Array


def connected_groups(count: int, first: Array, second: Array) -> Array:
    """Give each of `count` items a group number, from 0 up.

    Item ``first[i]`` is linked to item ``second[i]``. Items that a chain of links joins share a
    group.
    """
    if not len(first):
        return np.arange(count)
    # Slow to load, and most data have no links.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    _, group = connected_components(links, directed=False)
    return group
