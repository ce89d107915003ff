"""Order the sites so that the first few, however many, are spread evenly over them all.

Ever finer lattices of boxes are laid over the sites. Each box that holds no chosen site yet gives
the one nearest to its middle. The order depends on the positions alone, and not on the rows.
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.skew import SKEW

# Sides of a box, as shares of the data's longest side.
_FIRST_SIDE = 0.7390851  # not a round number, so that no site of a lattice is on a box's edge
_LEAST_SIDE = 1e-15  # smaller boxes would part sites only by their rounding

# A multiplicative hash: the factor is 2⁶⁴ over the golden ratio, and the shift mixes the high bits
# into the low ones.
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
_HASH_SHIFT = np.uint64(29)


def coarse_to_fine(sites: Sites) -> Array:
    """Return the rows of the sites in that order, shape (n,)."""
    longest = np.ptp(sites.box, axis=1).max()
    points = (sites.points - sites.box[:, 0]) / longest
    points = points + np.resize(SKEW, sites.dimension)  # off the boxes' corner at the origin

    chosen = np.full(len(sites), False)
    rounds = []
    side = _FIRST_SIDE
    while not chosen.all() and side > _LEAST_SIDE:
        rows = _one_from_each_free_box(points / side, chosen)
        rounds.append(rows)
        chosen[rows] = True
        side /= 2
    rounds.append(np.flatnonzero(~chosen))
    return np.concatenate(rounds)


def _one_from_each_free_box(points: Array, chosen: Array) -> Array:
    """Return the row nearest to the middle of each unit box that holds no chosen point."""
    corners, within_box = np.divmod(points, 1)
    box = _hashed(corners)
    rows = np.flatnonzero(~np.isin(box, box[chosen]))

    from_middle = within_box[rows] - 0.5
    squared_distances = (from_middle**2).sum(axis=1)
    rows = rows[squared_distances.argsort()]
    _, first_in_box = np.unique(box[rows], return_index=True)
    return rows[first_in_box]


def _hashed(corners: Array) -> Array:
    """Return one number for each box. Sorting by it shuffles the boxes, so no side comes first."""
    number = np.zeros(len(corners), dtype=np.uint64)
    for coordinate in corners.astype(np.uint64).T:
        number = (number + coordinate) * _HASH_FACTOR
        number ^= number >> _HASH_SHIFT
    return number
