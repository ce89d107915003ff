"""Put nodes in the gaps between tracks, contours, clusters and drill holes.

Beside a densely sampled track, the sites of a stencil all lie on that track, and say nothing of the
slope across it. Splines that face a gap from different sides then disagree within it. So nodes are
put in the gap, far apart in its middle and closer towards its edge, until every stencil has points
on all sides. Evenly spread data get none.

"Gaps", in section 5 of notebooks/13_your_own_data.ipynb, draws them.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.globe import RADIUS, onto_the_globe
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.trees import kd_tree, linked_groups, within_reach
from surfacelab.schemes.splines.blocks import Blocks
from surfacelab.schemes.splines.stencils import FEW_SITES

COARSEST_LEVEL = 2  # four blocks across the data

# A block with so many sites is crowded: it and its neighbours would fill a stencil. Among evenly
# spread sites, so many are hardly ever found near an empty block.
_CROWD = 9
_CROWD_ON_LINES = 3  # for sites on lines, or the narrow gaps between close lines would get no nodes
_FEWEST_NODES = 6  # that adjoin and make a gap: random sites leave smaller holes by chance

# Distances, in sides of a block.
_CLEARANCE = 0.8  # from a node to every site, so that no estimate stands close beside a reading
_CLEARANCE_OF_NODES = 0.4  # on the sphere, where one may land beside that of an earlier round
_ADJOINING = 1.5  # between nodes whose blocks share an edge, or in the plane a corner
_BEYOND_HULL = 2.5  # from a node outside the hull to one inside
_SERVED = 8  # from a narrow gap to an earlier node, within which more nodes are not worth the time

_LEAST_SIDE = 1000  # of a block, in units of the coordinates' rounding
_SAMPLE_FOR_DEPTH = 20_000  # nodes
_WEIGHT_OUTSIDE = 1e-9  # not zero, in case every node of the sample is outside the hull


@dataclass(frozen=True)
class Round:
    """The nodes that are centres of the blocks of one level."""

    level: int
    side: float  # of a block
    nodes: Array  # (m, d)


class Gaps:
    """The nodes that fill the gaps among some sites.

    Attributes
    ----------
    rounds : list of Round
        From coarse to fine. It is empty if there are no gaps.
    nodes : ndarray, shape (m, d)
        The nodes of all the rounds, in that order.
    """

    def __init__(self, sites: Sites) -> None:
        self.sites = sites
        self.rounds: list[Round] = []
        self.nodes = np.empty((0, sites.dimension))
        if len(sites) > FEW_SITES:
            self.rounds = list(_rounds(sites))
        if self.rounds:
            self.nodes = np.vstack([each.nodes for each in self.rounds])

    def depth(self) -> float:
        """Return the mean distance to a site, over the gaps within the hull."""
        block_areas = [each.side**self.sites._freedom for each in self.rounds]
        counts = [len(each.nodes) for each in self.rounds]
        step = len(self.nodes) // _SAMPLE_FOR_DEPTH + 1
        nodes = self.nodes[::step]
        areas = np.repeat(block_areas, counts)[::step]

        inside = self.sites._on_sphere or self.sites._hull.contains(nodes)
        weights = areas * (inside + _WEIGHT_OUTSIDE)
        distances, _ = self.sites.tree.query(nodes)
        return float(np.average(distances, weights=weights))


def _rounds(sites: Sites) -> Iterator[Round]:
    """Halve the blocks until none is crowded. Each empty one near a crowded one gets a node."""
    earlier = np.empty((0, sites.dimension))
    for level in range(COARSEST_LEVEL, Blocks.finest_level(sites.dimension)):
        blocks = Blocks(sites.box, level)
        occupied, counts = blocks.occupied(sites.points)
        in_rows = _are_in_rows(sites, counts)
        crowd = _CROWD_ON_LINES if in_rows else _CROWD
        if counts.max() < crowd or blocks.side < _LEAST_SIDE * sites._tolerance:
            return

        taken = np.concatenate([occupied, blocks.holding(earlier)])
        near_crowd = blocks.around(occupied[counts >= _CROWD])
        empty = np.setdiff1d(near_crowd, taken)
        if in_rows:  # a narrow gap between lines needs nodes too, if it has none yet
            near_row = blocks.around(occupied[counts >= _CROWD_ON_LINES])
            narrow = np.setdiff1d(near_row, taken)
            served = within_reach(kd_tree(earlier), blocks.centres(narrow), _SERVED * blocks.side)
            empty = np.union1d(empty, narrow[~served])

        if sites._on_sphere:
            nodes = _in_oceans(sites, blocks.centres(empty), blocks.side, earlier)
        else:
            nodes = _in_gaps(sites, blocks.centres(empty), blocks.side)
        if len(nodes):
            earlier = np.vstack([earlier, nodes])
            yield Round(level, blocks.side, nodes)


def _are_in_rows(sites: Sites, counts: Array) -> bool:
    """Tell whether the sites lie on lines, and most are in blocks that hold a row of them."""
    sites_in_rows = counts[counts >= _CROWD_ON_LINES].sum()
    return sites._on_lines and sites_in_rows > len(sites) / 2


def _in_gaps(sites: Sites, nodes: Array, side: float) -> Array:
    """Keep those centres of empty blocks that lie in a real gap, or at its mouth."""
    too_near = within_reach(sites.tree, nodes, _CLEARANCE * side)
    nodes = nodes[~too_near]

    low, high = sites.box.T
    in_box = ((low < nodes) & (nodes < high)).all(axis=1)
    inner = nodes[in_box]
    inner = _in_large_groups(inner, side)
    if len(inner):  # otherwise the hull need not be found
        inner = inner[sites._hull.contains(inner)]
    if not len(inner):
        return inner

    # Where a gap opens to the outside, a few nodes beyond the hull hold its mouth.
    return nodes[within_reach(kd_tree(inner), nodes, _BEYOND_HULL * side)]


def _in_oceans(sites: Sites, centres: Array, side: float, earlier: Array) -> Array:
    """Move the centres of empty blocks onto the sphere, and keep those that lie in a real gap."""
    heights = np.linalg.norm(centres, axis=1) - RADIUS
    nodes = onto_the_globe(centres[np.abs(heights) < side / 2])
    nodes = nodes[~within_reach(sites.tree, nodes, _CLEARANCE * side)]
    nodes = nodes[~within_reach(kd_tree(earlier), nodes, _CLEARANCE_OF_NODES * side)]
    return _in_large_groups(nodes, side)


def _in_large_groups(nodes: Array, side: float) -> Array:
    group = linked_groups(nodes, _ADJOINING * side)
    group_sizes = np.bincount(group)
    return nodes[group_sizes[group] >= _FEWEST_NODES]
