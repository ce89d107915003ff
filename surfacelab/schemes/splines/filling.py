"""Give values to the nodes in the gaps, from coarse to fine.

Each round's values come from a surface through the data, thinned to the round's own spacing, and
through the nodes of earlier rounds. At that spacing the gap is small, and a stencil can span it.

Data that a high order predicts best are smooth, and repay wide stencils. Other data are rough, and
repay a finer thinning by means. So there are two ways to fill.
"""

from dataclasses import replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import in_chunks
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.trees import kd_tree, within_reach
from surfacelab.polynomials.monomial import monomials
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.splines.blocks import Blocks
from surfacelab.schemes.splines.evaluation import SplineBlend
from surfacelab.schemes.splines.gap_order import orders_for_columns
from surfacelab.schemes.splines.gaps import COARSEST_LEVEL, Gaps, Round
from surfacelab.schemes.splines.local_choice import fit_cells
from surfacelab.schemes.splines.shared_choice import predict_columns
from surfacelab.schemes.splines.stencils import (
    FEW_SITES,
    GROWTH,
    GROWTH_IN_GAPS,
    STENCIL_SIZE,
    Stencils,
)
from surfacelab.schemes.splines.systems import Systems
from surfacelab.schemes.splines.thinning import Thinned, block_means, central_sites

SMOOTH_ORDERS = (3, 5)
# For each order, those that a cell may choose from while it fills a gap. A lower one helps where a
# stretch of one track is wrong.
_CHOICES = {1: [1], 2: [2], 3: [3, 2], 5: [5, 3, 2]}

_SUPPORT = 8  # how far from a node the data matter to it, in sides of a block
_FEWEST_NEAR = 30  # points within that support: fewer make a poor stencil, so then all are used
_ONE_SPLINE = 1500  # points, up to which one system for them all is quick to solve
_BAND_MARGIN = 0.1  # of the data's spread about their plane, by which a node may leave it


def fill(gaps: Gaps, systems: Systems, order: int) -> Array:
    """Return a value for each node, shape (m,) or (m, columns), by splines of an order."""
    if not gaps.rounds:
        return np.empty(0)
    if order in SMOOTH_ORDERS:
        return _fill_smooth(gaps, systems, order)
    return _fill_rough(gaps, systems, order)


def fill_columns(gaps: Gaps, systems: Systems, highest: int) -> Array:
    """Fill for each column of values at its own best order, up to the highest: (m, columns)."""
    filled = np.empty((len(gaps.nodes), systems.values.shape[1]))
    if not gaps.rounds:
        return filled
    rankings = orders_for_columns(gaps, systems.values, systems.readings)
    best = np.array([next(each for each in ranking if each <= highest) for ranking in rankings])
    for order in np.unique(best).tolist():
        own = replace(systems, values=systems.values[:, best == order])
        filled[:, best == order] = fill(gaps, own, order)
    return filled


def _fill_smooth(gaps: Gaps, systems: Systems, order: int) -> Array:
    filled = systems.values[:0]
    for this_round in gaps.rounds:
        thinned = central_sites(gaps.sites, systems.values, this_round.level, systems.readings)
        known = thinned.with_nodes(gaps.nodes[: len(filled)], filled)
        known = _near(known, this_round)
        predicted = _predict(known, this_round.nodes, systems, order, FEW_SITES, GROWTH)
        filled = np.concatenate([filled, predicted])
    return filled


def _fill_rough(gaps: Gaps, systems: Systems, order: int) -> Array:
    def predict(known: Thinned, nodes: Array, size: int) -> Array:
        predicted = _predict(known, nodes, systems, order, size, GROWTH_IN_GAPS)
        low, high = _band(known, nodes)
        return np.clip(predicted, low, high)

    # One spline serves all the rounds that are coarser than the finest thinning that it can hold.
    filled = systems.values[:0]
    level = _level_for_one_spline(gaps)
    coarse_nodes = [each.nodes for each in gaps.rounds if each.level < level]
    if coarse_nodes:
        known = block_means(gaps.sites, systems.values, level, systems.readings)
        filled = predict(known, np.vstack(coarse_nodes), len(known))

    for this_round in gaps.rounds[len(coarse_nodes) :]:
        thinned = block_means(gaps.sites, systems.values, this_round.level + 1, systems.readings)
        known = thinned.with_nodes(gaps.nodes[: len(filled)], filled)
        known = _near(known, this_round)
        predicted = predict(known, this_round.nodes, STENCIL_SIZE[gaps.sites.dimension])
        filled = np.concatenate([filled, predicted])
    return filled


def _level_for_one_spline(gaps: Gaps) -> int:
    """Return the last level that leaves few enough points, at most two beyond the last round."""
    finest = gaps.rounds[-1].level + 2
    for level in range(COARSEST_LEVEL, finest):
        finer_blocks = Blocks(gaps.sites.box, level + 1)
        occupied, _ = finer_blocks.occupied(gaps.sites.points)
        if len(occupied) > _ONE_SPLINE:
            return level
    return finest


def _near(known: Thinned, this_round: Round) -> Thinned:
    """Keep the points that matter to a round's nodes."""
    near = within_reach(kd_tree(this_round.nodes), known.points, _SUPPORT * this_round.side)
    if near.sum() < _FEWEST_NEAR:
        return known
    return known[near]


def _predict(
    known: Thinned, nodes: Array, systems: Systems, order: int, size: int, growth: float
) -> Array:
    """Blend splines on stencils of `size` known points, and evaluate the blend at the nodes.

    They are smoothed as the `systems` of the data are.
    """
    sites = Sites(known.points)
    systems = replace(systems, values=known.values, readings=known.readings, trust=None)
    cells = Cells(sites, size + 1, growth)
    stencils = Stencils.around(sites, cells.centres, size)
    if known.values.ndim == 2:
        return predict_columns(systems, cells, stencils, _CHOICES[order], nodes)
    highest = np.full(len(cells), order)
    groups = fit_cells(systems, cells, stencils, _CHOICES[order], highest)
    return in_chunks(SplineBlend(cells, groups).value, nodes)


def _band(known: Thinned, nodes: Array) -> tuple[Array, Array]:
    """Return limits at the nodes, a little wider than the data's spread about their best plane.

    Even the lowest order carries a steep step, as between two close contours, far into a gap.
    """
    middle = known.points.mean(axis=0)
    longest = np.ptp(known.points, axis=0).max()
    P_known = monomials((known.points - middle) / longest, 1)
    P_nodes = monomials((nodes - middle) / longest, 1)
    a, *_ = np.linalg.lstsq(P_known, known.values)

    residuals = known.values - P_known @ a
    margin = _BAND_MARGIN * np.ptp(residuals, axis=0)
    plane = P_nodes @ a
    low = plane + residuals.min(axis=0) - margin
    high = plane + residuals.max(axis=0) + margin
    return low, high
