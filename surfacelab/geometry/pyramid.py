"""Ever thinner, evenly spaced selections of the sites."""

from collections.abc import Iterator

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites


def thinnings(sites: Sites, finest: float) -> Iterator[tuple[float, Array]]:
    """Yield a spacing, and one site from each square of that side, as the spacing doubles.

    Each selection is part of the one before, so a dense track counts for no more than a sparse one.
    """
    span = float(np.diff(sites.box).max()) * (1 + 1e-9)
    kept = np.random.default_rng(0).permutation(len(sites))
    for halvings in range(int(np.clip(np.log2(span / finest), 0, 40)), -1, -1):
        spacing = span / 2**halvings
        squares = ((sites.points[kept] - sites.box[:, 0]) // spacing).astype(np.int64)
        order = np.lexsort(squares.T)
        first = np.append(True, np.diff(squares[order], axis=0).any(axis=1))
        kept = kept[np.sort(order[first])]
        yield spacing, kept


def evenly_spread(sites: Sites, count: int) -> Array:
    """Choose `count` sites, the coarsest selection first."""
    rank = np.zeros(len(sites))
    rank[np.random.default_rng(0).permutation(len(sites))] = np.linspace(0.5, 0, len(sites))
    for _, kept in thinnings(sites, np.diff(sites.box).max() / count):
        rank[kept] += 1
    return np.argsort(-rank)[:count]
