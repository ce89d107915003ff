"""Nearest neighbours, with ties settled by position rather than by row order or rounding."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites

_TIE = 4  # distances that differ by at most so many times the coordinates' rounding are equal
_MORE_SPARE = 8  # how many times as many spare sites each further search asks for


def nearest(sites: Sites, centres: Array, count: int) -> Array:
    """Return the `count` sites nearest to each centre, nearest first, shape (m, count).

    On a lattice many sites are equally far. The least x wins, then the least y, then the least z.
    """
    total = len(sites)
    chosen = np.empty((len(centres), count), dtype=np.intp)
    rows = np.arange(len(centres))
    spare = 1
    while len(rows):
        asked = min(count + spare, total)
        distance, index = sites.tree.query(centres[rows], np.arange(1, asked + 1))
        farther = np.diff(distance, prepend=0) > _TIE * sites._tolerance  # than the one before
        chosen[rows] = index[:, :count]
        tied = ~farther[:, 1:].all(axis=1)
        if tied.any():
            # Sort by distance, and then by position.
            distance_rank = farther[tied].cumsum(axis=1)
            order = (distance_rank * total + sites._ranks[index[tied]]).argsort()
            chosen[rows[tied]] = np.take_along_axis(index[tied], order[:, :count], axis=1)
        if asked == total:
            break
        # Where the last tie runs past what was asked for, ask again for more.
        tie_ended = farther[:, count:].any(axis=1)
        rows = rows[~tie_ended]
        spare *= _MORE_SPARE
    return chosen
