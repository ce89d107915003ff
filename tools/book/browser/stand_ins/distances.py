"""Tables of distances, as in `scipy.spatial.distance`."""

from collections.abc import Callable
from math import isqrt

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array, chunks, squared_distances

_FROM_SQUARES: dict[str, Callable[[Array], Array]] = {
    "euclidean": np.sqrt,
    "sqeuclidean": np.asarray,
}


def cdist(first: ArrayLike, second: ArrayLike, metric: str = "euclidean") -> Array:
    """Return the distance from each of m points to each of n others, shape (m, n)."""
    ours = np.asarray(first, dtype=float).T
    theirs = np.asarray(second, dtype=float).T
    return _FROM_SQUARES[metric](squared_distances(ours, theirs))


def pdist(points: Array, metric: str = "euclidean") -> Array:
    """List the distance from each point to each later one."""
    rows = np.arange(len(points))
    pieces = [np.empty(0)]
    for part in chunks(len(points), len(points)):
        table = cdist(points[part], points[part.start :], metric)
        pieces.append(table[rows[part, None] < rows[part.start :]])
    return np.concatenate(pieces)


def squareform(pairs: Array) -> Array:
    """Turn a list like that of `pdist` into a symmetric matrix, with zeros on its diagonal."""
    count = isqrt(2 * len(pairs)) + 1  # as n points make n (n − 1) / 2 pairs
    upper = np.zeros((count, count))
    upper[~np.tri(count, dtype=bool)] = pairs
    return upper + upper.T
