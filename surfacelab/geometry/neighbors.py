"""Nearest neighbours, with ties settled by the order of the data rather than by rounding."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites


def nearest(sites: Sites, centres: Array, count: int) -> Array:
    """Return the `count` sites nearest to each centre, nearest first, shape (m, count).

    On a lattice many sites are equally far. The earlier of them wins, at any scale or rotation.
    """
    total = len(sites)
    chosen = np.empty((len(centres), count), dtype=np.intp)
    rows, spare = np.arange(len(centres)), 1
    while len(rows):
        asked = min(count + spare, total)
        distance, index = sites.tree.query(centres[rows], np.arange(1, asked + 1))
        farther = np.diff(distance, prepend=0) > 4 * sites._tolerance
        chosen[rows] = index[:, :count]
        tied = ~farther[:, 1:].all(axis=1)
        ranked = np.sort(farther[tied].cumsum(axis=1) * total + index[tied])
        chosen[rows[tied]] = ranked[:, :count] % total
        # Where the last tie runs past what was asked for, ask again for more.
        rows, spare = rows[~farther[:, count:].any(axis=1) & (asked < total)], 8 * spare
    return chosen
