"""The connected components of a graph."""

import numpy as np

from surfacelab.arrays import Array


def connected_components(count: int, first: Array, second: Array) -> Array:
    """Label `count` items from 0 up, alike where links from `first` to `second` join them."""
    leader = np.arange(count)  # the least item that each is known to be joined to
    while (leader[first] != leader[second]).any():
        ends = np.stack([leader[first], leader[second]])
        np.minimum.at(leader, ends.max(axis=0), ends.min(axis=0))
        while (leader[leader] != leader).any():
            leader = leader[leader]
    _, labels = np.unique(leader, return_inverse=True)
    return labels
