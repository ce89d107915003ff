"""Which sites speak for a place: the near ones, and fewer and fewer of those farther off."""

import numpy as np
from scipy.spatial import KDTree

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.skew import SKEW

NEAREST = {2: 128, 3: 200}  # sites that a cell takes in full, by dimension
_THINNING = 6  # each coarser level has this many times fewer sites
_COARSE = (48, 48, 12)  # sites taken from the first level, the second, and each of the rest


def coarse_to_fine(sites: Sites) -> Array:
    """Order the sites so that the first few, however many, are spread evenly over them all.

    Ever finer lattices are laid over the sites, and each box that holds no chosen site yet gives
    the one nearest its middle. The order depends on the positions alone.
    """
    unit = (sites.points - sites.box[:, 0]) / np.ptp(sites.box, axis=1).max()
    unit = unit + SKEW[: sites.dimension]  # so that no site of a lattice is on a box's side
    chosen, order, side = np.zeros(len(sites), dtype=bool), [], 0.7390851
    while not chosen.all() and side > 1e-15:
        corner, within = np.divmod(unit / side, 1)
        # A hash of the box both names it and shuffles the boxes of one lattice.
        name = np.zeros(len(sites), dtype=np.uint64)
        for column in corner.astype(np.uint64).T:
            name = (name + column) * np.uint64(0x9E3779B97F4A7C15)
            name ^= name >> np.uint64(29)
        free = np.flatnonzero(~np.isin(name, name[chosen]))
        free = free[((within[free] - 0.5) ** 2).sum(axis=1).argsort()]
        order.append(free[np.unique(name[free], return_index=True)[1]])
        chosen[order[-1]] = True
        side /= 2
    return np.concatenate([*order, np.flatnonzero(~chosen)])


def around(sites: Sites, order: Array, centres: Array) -> list[Array]:
    """List the sites for each centre. The coarse ones reach across a gap to the next track."""
    places = sites._nudged(centres)
    found = [sites.tree.query(places, NEAREST[sites.dimension])[1]]
    count = len(sites) // _THINNING
    while count >= _COARSE[-1]:
        wanted = min(count, _COARSE[min(len(found), len(_COARSE)) - 1])
        found.append(order[KDTree(sites.points[order[:count]]).query(places, wanted)[1]])
        count //= _THINNING
    rank = order.argsort()
    return [order[np.unique(rank[row])] for row in np.hstack(found)]


def earlier(sites: Sites, order: Array, count: int, most: int) -> Array:
    """Return up to `most` rows, each of `count` near sites that come before a site, and then it."""
    ranks = np.unique(np.linspace(count, len(sites) - 1, most).astype(int))
    rows = []
    while len(ranks):
        # One tree serves every site until a tenth more have come.
        batch, ranks = np.split(ranks, [np.searchsorted(ranks, 1.1 * ranks[0])])
        tree = KDTree(sites.points[order[: batch[0]]], balanced_tree=False)
        near = tree.query(sites._nudged(sites.points[order[batch]]), count)[1]
        rows.append(order[np.column_stack([near, batch])])
    return np.vstack(rows)
