"""Put nodes in the gaps between tracks, contours, clusters and drill holes.

Beside a densely sampled track, a patch's nearest sites all lie on that track, and say nothing of
the slope across it. Patches that face a gap from different sides then disagree within it. So nodes
are put in the gap, far apart in its middle and closer towards its edge, until every patch is
surrounded. Evenly spread data get none.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.splines.blocks import Blocks
from surfacelab.schemes.splines.stencils import FEW

# Sites in one block that would fill a patch. Among evenly spread sites, so many
# are hardly ever found near an empty block.
_CROWD = 9
_ROW = 3  # the same, for sites that are known to lie on lines
_GROUP = 6  # the fewest adjoining nodes that make a gap
_CLEAR = 0.8  # how far a node stays from every site, in sides of a block


class Round(NamedTuple):
    """The nodes, shape (m, d), that are centres of the blocks of one level."""

    level: int
    side: float
    nodes: Array


class Gaps:
    """The nodes that fill the gaps among some sites, from coarse to fine."""

    def __init__(self, sites: Sites) -> None:
        self.sites = sites
        self.rounds = list(_rounds(sites)) if len(sites) > FEW else []
        self.nodes = np.vstack([sites.points[:0], *(each.nodes for each in self.rounds)])

    def depth(self) -> float:
        """Return the mean distance to a site, over the gaps within the hull."""
        sites = self.sites
        sizes = [np.full(len(each.nodes), each.side**sites.dimension) for each in self.rounds]
        step = len(self.nodes) // 20_000 + 1
        nodes, sizes_inside = self.nodes[::step], np.concatenate(sizes)[::step]
        weights = sizes_inside * (sites._hull.contains(nodes) + 1e-9)
        return float(np.average(sites.tree.query(nodes)[0], weights=weights))


def _rounds(sites: Sites) -> Iterator[Round]:
    """Halve the blocks until none is crowded. Each empty one near a crowd gets a node."""
    earlier = sites.points[:0]
    on_lines = sites._on_lines
    for level in range(2, Blocks.finest_level(sites.dimension)):
        blocks = Blocks(sites.box, level)
        held, counts = blocks.census(sites.points)
        in_rows = on_lines and counts[counts >= _ROW].sum() > len(sites) / 2
        fewest = _ROW if in_rows else _CROWD
        if counts.max() < fewest or blocks.side < 1000 * sites._tolerance:
            return
        taken = np.r_[held, blocks.names(earlier)]
        names = np.setdiff1d(blocks.around(held[counts >= _CROWD]), taken)
        if in_rows:  # a narrow gap between lines needs nodes too, if it has none yet
            more = np.setdiff1d(blocks.around(held[counts >= fewest]), taken)
            reach = 8 * blocks.side
            served = KDTree(earlier).query(blocks.centres(more), distance_upper_bound=reach)[0]
            names = np.union1d(names, more[served > reach])
        nodes, clear = blocks.centres(names), _CLEAR * blocks.side
        nodes = nodes[sites.tree.query(nodes, distance_upper_bound=clear)[0] > clear]
        inner = nodes[((sites.box[:, 0] < nodes) & (nodes < sites.box[:, 1])).all(axis=1)]
        inner = _in_groups(inner, blocks.side)
        if len(inner) and len(inner := inner[sites._hull.contains(inner)]):
            # Where a gap opens to the outside, a few nodes beyond the hull hold its mouth.
            nodes = nodes[KDTree(inner).query(nodes)[0] < 2.5 * blocks.side]
            earlier = np.vstack([earlier, nodes])
            yield Round(level, blocks.side, nodes)


def _in_groups(nodes: Array, side: float) -> Array:
    """Leave out nodes that have few others about them: random sites leave such holes by chance."""
    pairs = KDTree(nodes).query_pairs(1.5 * side, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(nodes),) * 2)
    group = connected_components(links, directed=False)[1]
    return nodes[np.bincount(group)[group] >= _GROUP]
