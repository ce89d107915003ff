"""Give values to the nodes in the gaps, from coarse to fine.

Each round's values come from a surface through the data, thinned to the round's own spacing, and
through the nodes of earlier rounds. At that spacing the gap is small, and ordinary patches span it.
"""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from surfacelab.arrays import Array
from surfacelab.core.interpolant import in_chunks
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.monomial import monomials
from surfacelab.schemes.partition.cells import GROWTH, GROWTH_IN_GAPS, Cells
from surfacelab.schemes.splines.blocks import Blocks
from surfacelab.schemes.splines.choice import fit_patches, possible_orders, typical
from surfacelab.schemes.splines.evaluation import SplineBlend
from surfacelab.schemes.splines.gaps import Gaps
from surfacelab.schemes.splines.stencils import FEW, NEAREST, Patches
from surfacelab.schemes.splines.systems import Systems

_SUPPORT = 8  # how far from a node the data matter to it, in sides of a block
_ONE_SPLINE = 1000  # points
_TRIALS = 60


def fill(gaps: Gaps, systems: Systems, order: int) -> Array:
    """Return a value for each node, by splines of an order."""
    sites, filled, smooth = gaps.sites, np.empty(0), order >= 3
    # Smooth data repay a wide patch, and rough data a fine thinning.
    count = FEW if smooth else NEAREST[sites.dimension]
    rounds = gaps.rounds
    if rounds and not smooth:
        # One spline can serve all the rounds that are coarser than the data that it can hold.
        level = _finest_thinning(sites, rounds[-1].level + 2)
        served = [each.nodes for each in rounds if each.level < level]
        if served:
            points, values, counts = _thinned(sites, systems.values, level, smooth)
            known = replace(systems, values=values, counts=counts)
            filled = _predict(Sites(points), known, order, len(points), np.vstack(served))
        rounds = rounds[len(served) :]
    for level, side, nodes in rounds:
        points, values, counts = _thinned(sites, systems.values, level + (not smooth), smooth)
        points = np.vstack([points, gaps.nodes[: len(filled)]])
        values, counts = np.r_[values, filled], np.r_[counts, np.full(len(filled), np.inf)]
        distance = KDTree(nodes).query(points, distance_upper_bound=_SUPPORT * side)[0]
        near = np.isfinite(distance) | (np.isfinite(distance).sum() < 30)
        known = replace(systems, values=values[near], counts=counts[near])
        filled = np.r_[filled, _predict(Sites(points[near]), known, order, count, nodes)]
    return filled


def _finest_thinning(sites: Sites, finest: int) -> int:
    """Return the last level that leaves few enough points for one spline."""
    for level in range(2, finest):
        if len(Blocks(sites.box, level + 1).census(sites.points)[0]) > _ONE_SPLINE:
            return level
    return finest


def _predict(sites: Sites, systems: Systems, order: int, count: int, nodes: Array) -> Array:
    """Blend patches of `count` points, and evaluate them at the nodes."""
    cells = Cells(sites, count + 1, GROWTH if order >= 3 else GROWTH_IN_GAPS)
    patches = Patches.around(sites, cells.centres, count)
    orders = [lower for lower in (5, 3, 2) if lower <= order] or [1]
    splines = fit_patches(systems, cells, patches, orders, np.full(len(cells), order))
    predicted = in_chunks(SplineBlend(cells, splines).value, nodes)
    return predicted if order >= 3 else np.clip(predicted, *_band(sites, systems.values, nodes))


def _band(sites: Sites, values: Array, nodes: Array) -> tuple[Array, Array]:
    """Return limits a little wider than the data's own spread about their best plane.

    Even the lowest order carries a steep step, as between two close contours, far into a gap.
    """
    middle, size = sites.points.mean(axis=0), np.ptp(sites.box, axis=1).max()
    at_sites, at_nodes = (monomials((each - middle) / size, 1) for each in (sites.points, nodes))
    plane = np.linalg.lstsq(at_sites, values)[0]
    rest = values - at_sites @ plane
    margin = 0.1 * np.ptp(rest)
    return at_nodes @ plane + rest.min() - margin, at_nodes @ plane + rest.max() + margin


def orders_across(gaps: Gaps, values: Array) -> list[int]:
    """Rank the orders by how they predict a site once a hole, as deep as the gaps, is cut round it.

    Leaving out the site alone would only tell what is best along its track.
    """
    if not gaps.rounds:
        return [5, 3, 2, 1]
    sites, depth = gaps.sites, gaps.depth()
    level = int(np.log2(np.ptp(sites.box, axis=1).max() / depth) + 1.5)
    points, known, _ = _thinned(sites, values, min(level, gaps.rounds[-1].level + 1), True)
    if len(points) < 20:
        return [2, 1]
    coarse = Sites(points)
    centres, count = coarse.sample(_TRIALS), min(len(points) // 2, 48)
    distance, index = coarse.tree.query(coarse._nudged(centres), min(len(points), 120))
    # Each trial holds its own site, and the nearest beyond the hole.
    first = (distance < depth).sum(axis=1).clip(1, index.shape[1] - count)
    columns = np.column_stack([0 * first, first[:, None] + np.arange(count)])
    index, distance = (np.take_along_axis(each, columns, axis=1) for each in (index, distance))
    trials, systems = Patches(points, centres, index, distance[:, -1]), Systems(known, 0, depth)

    def risk(order: int) -> float:
        """Where nothing was measured, a higher order must be clearly better."""
        return typical(np.abs(systems.misses(trials, order)[:, 0]), values) * 1.25**order

    return sorted({1, *possible_orders(coarse)}, key=risk)


def _thinned(sites: Sites, values: Array, level: int, smooth: bool) -> tuple[Array, Array, Array]:
    """Return one point and value for each block, and how many readings that is the mean of."""
    blocks = Blocks(sites.box, level)
    names, block, counts = np.unique(
        blocks.names(sites.points), return_inverse=True, return_counts=True
    )
    centres = blocks.centres(names)
    offsets = sites.points - centres[block]
    if smooth:  # a mean would cut the corners, so take the site nearest the middle
        rows = np.lexsort([(offsets**2).sum(axis=1), block])[counts.cumsum() - counts]
        points, values, counts = sites.points[rows], values[rows], np.ones_like(counts)
    else:  # a mean evens out noise
        *mean_offset, values = (np.bincount(block, each) / counts for each in (*offsets.T, values))
        points = centres + np.column_stack(mean_offset)
    # Two that meet at a block's edge may disagree, and would tilt the whole gap.
    pairs = KDTree(points).query_pairs(0.3 * blocks.side, output_type="ndarray")
    kept = np.ones(len(points), dtype=bool)
    kept[np.where(counts[pairs[:, 0]] < counts[pairs[:, 1]], *pairs.T)] = False
    return points[kept], values[kept], counts[kept]
