"""The steps by which splines are fitted to sites, with distance measured alike along every axis."""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.splines.choice import Weights, best_overall, possible_orders, weigh
from surfacelab.schemes.splines.dense_holes import level_for_dense_holes, with_detail
from surfacelab.schemes.splines.evaluation import SplineBlend
from surfacelab.schemes.splines.filling import SMOOTH_ORDERS, fill
from surfacelab.schemes.splines.gap_order import orders_across
from surfacelab.schemes.splines.gaps import Gaps
from surfacelab.schemes.splines.kernels import HIGHEST_ORDER
from surfacelab.schemes.splines.local_choice import fit_cells
from surfacelab.schemes.splines.stencils import (
    GROWTH,
    GROWTH_IN_GAPS,
    STENCIL_SIZE,
    STENCIL_SIZE_IN_GAPS,
    Stencils,
)
from surfacelab.schemes.splines.systems import Systems
from surfacelab.schemes.splines.thinning import block_means, central_sites

# The usual order may be above the limit of at most this share of the cells. Each of those must be
# judged and fitted again.
_MOST_CELLS_BARRED = 0.25


@dataclass(frozen=True)
class Fit:
    """A surface, with the order and the smoothing that rebuild it."""

    interpolant: Interpolant
    order: int | str  # "auto" if the cells differ
    smoothing: float


def fit_splines(observations: Observations, order: int | str, smoothing: float | str) -> Fit:
    """Fit the data. The order and the smoothing may each be "auto"."""
    sites = observations.sites
    values = observations.values
    weights = weigh(sites, values, observations._weights() if smoothing else None)
    level = dense_level(sites)
    if level is None:
        return _fit_all(sites, values, order, smoothing, weights)

    if smoothing == "auto":
        smoothing = best_overall(sites, values, _orders(sites, order), smoothing, weights).smoothing
    if smoothing:
        return _fit_all(sites, values, order, smoothing, weights)
    return _fit_thinned(sites, values, order, level)


def _fit_all(
    sites: Sites,
    values: Array,
    order: int | str,
    smoothing: float | str,
    weights: Weights,
) -> Fit:
    layout = layout_of(sites)

    # 1. The order and the smoothing that suit most places. Along a track a high order does well,
    # and then swings wildly beside it. So a cell in a gap has the gaps' own limit.
    gap_orders = orders_across(layout.gaps, values, weights.readings)
    highest = np.where(layout.in_gap(), gap_orders[0], HIGHEST_ORDER)
    orders = _orders(sites, order, limit=np.quantile(highest, _MOST_CELLS_BARRED))
    usual = best_overall(sites, values, orders, smoothing, weights)

    # 2. Values for the nodes in the gaps, which from here on count as data.
    gap_order = next(each for each in gap_orders if each <= usual.order)
    systems = Systems(
        values, usual.smoothing, sites.spacing, weights.readings, usual.order, weights.trust
    )
    at_nodes = fill(layout.gaps, systems, gap_order)
    systems = systems.with_nodes(at_nodes)

    # 3. A spline for each cell.
    others = [each for each in orders if each != usual.order]
    groups = fit_cells(systems, layout.cells, layout.stencils, [usual.order, *others], highest)

    # 4. Their blend.
    all_usual = all(group.order == usual.order for group in groups)
    blend = SplineBlend(layout.cells, groups)
    return Fit(blend, usual.order if all_usual else "auto", usual.smoothing)


def _fit_thinned(sites: Sites, values: Array, order: int | str, level: int) -> Fit:
    """Fit one point for each block of a level, and then add the detail that this leaves out."""
    thinned = central_sites(sites, values, level)
    coarse_sites = Sites(thinned.points)
    likely = best_overall(coarse_sites, thinned.values, _orders(coarse_sites, order), 0)
    is_smooth = likely.order in SMOOTH_ORDERS
    if not is_smooth:  # as in `filling`, rough data repay a thinning by means
        thinned = block_means(sites, values, level)
        coarse_sites = Sites(thinned.points)

    coarse = _fit_all(coarse_sites, thinned.values, order, 0, Weights())
    # Given again, the order must lead to the same thinning.
    rebuilds = (coarse.order in SMOOTH_ORDERS) == is_smooth
    interpolant = with_detail(coarse.interpolant, sites, values, level)
    return Fit(interpolant, coarse.order if rebuilds else order, 0.0)


def _orders(sites: Sites, order: int | str, limit: float = HIGHEST_ORDER) -> list[int]:
    """List the orders to choose from, up to a limit if any is so low."""
    if order != "auto":
        return [int(order)]
    possible = possible_orders(sites)
    allowed = [each for each in possible if each <= limit]
    return allowed or possible


def dense_level(sites: Sites) -> int | None:
    """Return the level to thin the sites by, if they are dense drill holes."""
    return sites._remember("dense holes", None, lambda: level_for_dense_holes(sites))


def layout_of(sites: Sites) -> "Layout":
    """Return the same layout each time, so that later fits reuse it."""
    return sites._remember("splines", None, lambda: Layout(sites))


class Layout:
    """All that depends on the sites alone: the nodes in the gaps, the cells and their stencils."""

    def __init__(self, sites: Sites) -> None:
        self.gaps = Gaps(sites)
        if self.gaps.rounds:
            with_nodes = Sites(np.vstack([sites.points, self.gaps.nodes]))
            size = STENCIL_SIZE_IN_GAPS[sites.dimension]
            self.cells = Cells(with_nodes, size, GROWTH_IN_GAPS)
            self.stencils = Stencils.around(with_nodes, self.cells.centres, size)
        else:
            self.cells = Cells(sites, STENCIL_SIZE[sites.dimension], GROWTH)
            self.stencils = Stencils.around(sites, self.cells.centres)

    def in_gap(self) -> Array:
        """Mark the cells whose stencils hold a node. The nodes are numbered after the sites."""
        last_point = self.stencils.index.max(axis=1)
        return last_point >= len(self.gaps.sites)
