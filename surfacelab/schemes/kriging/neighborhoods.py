"""The sites that a place is predicted from, when there are too many to use them all.

Near sites take almost all the weight, and screen those behind them; section 4 of
notebooks/17_kriging.ipynb shows it. In both functions, `order` lists the sites from coarse to fine.
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.trees import kd_tree

NEAREST = {2: 128, 3: 200}  # sites that a cell takes in full, by dimension

# A cell also takes the nearest sites of ever thinner subsets. They reach across a gap to the next
# track, where the nearest sites of all lie on one track.
_THINNING = 6  # each subset has so many times fewer sites than the one before
_FINE_SUBSETS = 2
_FROM_FINE_SUBSET = 48  # sites
_FROM_COARSE_SUBSET = 12

_TREE_LIFE = 1.1  # one tree of the earlier sites serves until a tenth more have come


def around(sites: Sites, order: Array, centres: Array) -> list[Array]:
    """List the sites for each centre: the near ones, and fewer and fewer of those farther off."""
    places = sites._nudged(centres)
    _, nearest = sites.tree.query(places, NEAREST[sites.dimension])

    from_subsets: list[Array] = []
    subset = order[: len(sites) // _THINNING]
    while len(subset) >= _FROM_COARSE_SUBSET:
        if len(from_subsets) < _FINE_SUBSETS:
            wanted = min(len(subset), _FROM_FINE_SUBSET)
        else:
            wanted = _FROM_COARSE_SUBSET
        _, index = kd_tree(sites.points[subset]).query(places, wanted)
        from_subsets.append(subset[index])
        subset = subset[: len(subset) // _THINNING]

    # Each site once, and from coarse to fine.
    rank_of_site = order.argsort()
    neighborhoods = []
    for found in np.hstack([nearest, *from_subsets]):
        ranks = np.unique(rank_of_site[found])
        neighborhoods.append(order[ranks])
    return neighborhoods


def with_earlier_neighbors(sites: Sites, order: Array, neighbors: int, most: int) -> Array:
    """Return up to `most` groups of sites, shape (groups, neighbors + 1).

    The last site of each group is one of a sample that is spread evenly through the order. The
    others are near it, and come before it in the order.
    """
    evenly_spread = np.linspace(neighbors, len(sites) - 1, most)
    ranks = np.unique(evenly_spread.astype(int))
    groups = []
    while len(ranks):
        earlier = order[: ranks[0]]
        tree = kd_tree(sites.points[earlier], balanced=False)
        served = ranks < _TREE_LIFE * ranks[0]
        targets = order[ranks[served]]
        _, index = tree.query(sites._nudged(sites.points[targets]), neighbors)
        groups.append(np.column_stack([earlier[index], targets]))
        ranks = ranks[~served]
    return np.vstack(groups)
