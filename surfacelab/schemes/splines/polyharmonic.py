"""The default method: its parameters, and the steps of a fit.

notebooks/16_smoothest_surface.ipynb is the lesson on splines, and section 3 of
notebooks/13_your_own_data.ipynb is the one on blending many of them.
"""

from dataclasses import dataclass, replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme, within_range
from surfacelab.errors import DataError, require_choice, require_number
from surfacelab.geometry.sites import Sites
from surfacelab.messages import Remedy, joined
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.splines.choice import best_overall, possible_orders
from surfacelab.schemes.splines.evaluation import SplineBlend
from surfacelab.schemes.splines.filling import fill
from surfacelab.schemes.splines.gap_order import orders_across
from surfacelab.schemes.splines.gaps import Gaps
from surfacelab.schemes.splines.kernels import HIGHEST_ORDER, POLYNOMIAL_DEGREE
from surfacelab.schemes.splines.local_choice import fit_cells
from surfacelab.schemes.splines.stencils import (
    GROWTH,
    GROWTH_IN_GAPS,
    STENCIL_SIZE,
    STENCIL_SIZE_IN_GAPS,
    Stencils,
)
from surfacelab.schemes.splines.systems import Systems

# The usual order may be above the limit of at most this share of the cells. Each of those must be
# judged and fitted again.
_MOST_CELLS_BARRED = 0.25


@dataclass(frozen=True, repr=False)
class Polyharmonic(Scheme):
    """Splines fitted on small overlapping cells and blended smoothly, in 2-D or 3-D.

    This is what ``method=None`` means. It uses no triangles, has no length to tune, and takes time
    and memory in proportion to the data. It has a value everywhere, but far outside the data that
    value means little, so grids are masked by the hull. Given gradients are not used.

    Parameters
    ----------
    order : {"auto", 1, 2, 3, 5}
        The kernel r, r² log r (the thin-plate spline), r³ or r⁵. Low orders suit rough data, and
        order 1 has a cusp at each site. Planes are reproduced, and by order 5 quadratics too.
        "auto" takes the order with the least leave-one-out error, and another in any cell where
        that does far better, as beside a cliff or a bad reading. Gaps are spanned at the order that
        predicts best across them, but at none higher than this. At the sites themselves, orders 1
        and 2 have no second derivative, and ``hessian`` leaves out the site's own kernel.
    smoothing : float or "auto"
        Zero passes through the data. More trades closeness for smoothness: it is the λ added to
        the kernel matrix, with lengths in units of the median distance to a nearest neighbour.
        "auto" takes the value with the least leave-one-out error.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.random_points(1000)
    >>> sl.interpolate(points, sl.datasets.franke(1)(points)).chosen
    Polyharmonic(order=5)
    """

    order: int | str = "auto"
    smoothing: float | str = 0

    capabilities = Capabilities(hessian=True)

    def __post_init__(self) -> None:
        require_choice("order", self.order, ("auto", *POLYNOMIAL_DEGREE))
        if self.smoothing != "auto":
            require_number("smoothing", self.smoothing)
            if float(self.smoothing) < 0:
                raise DataError(
                    "smoothing cannot be negative", remedy='give zero or more, or "auto"'
                )

    def fit_observations(self, observations: Observations) -> Interpolant:
        sites = observations.sites
        values = observations.values
        layout = sites._remember("splines", None, lambda: _Layout(sites))

        # 1. The order and the smoothing that suit most places. Along a track a high order does
        # well, and then swings wildly beside it. So a cell in a gap has the gaps' own limit.
        gap_orders = orders_across(layout.gaps, values)
        highest = np.where(layout.in_gap(), gap_orders[0], HIGHEST_ORDER)
        orders = self._orders_to_try(sites, highest)
        usual = best_overall(sites, values, orders, self.smoothing)

        # 2. Values for the nodes in the gaps, which from here on count as data.
        gap_order = next(order for order in gap_orders if order <= usual.order)
        systems = Systems(values, usual.smoothing, sites.spacing, smoothing_order=usual.order)
        at_nodes = fill(layout.gaps, systems, gap_order)
        systems = replace(systems, values=np.concatenate([values, at_nodes]))

        # 3. A spline for each cell.
        others = [order for order in orders if order != usual.order]
        groups = fit_cells(systems, layout.cells, layout.stencils, [usual.order, *others], highest)

        # 4. Their blend.
        fitted = SplineBlend(layout.cells, groups)
        all_usual = all(group.order == usual.order for group in groups)
        fitted.chosen = Polyharmonic(usual.order if all_usual else "auto", usual.smoothing)
        return fitted

    def _orders_to_try(self, sites: Sites, highest: Array) -> list[int]:
        """List the orders to choose from, given the highest that each cell may take."""
        if self.order != "auto":
            return [int(self.order)]
        possible = possible_orders(sites)
        limit = np.quantile(highest, _MOST_CELLS_BARRED)
        allowed = [order for order in possible if order <= limit]
        return allowed or possible

    def _against_overshoot(self, dimension: int) -> Remedy:
        options = []
        if self.smoothing == 0:
            options.append(Remedy('smoothing="auto" if readings disagree', key="smooth"))
        if self.order != 1:
            options.append(Remedy("order=1", key="lowest_order"))
        options.append(within_range(dimension))
        return Remedy("try ", joined(", or ", options))


class _Layout:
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
