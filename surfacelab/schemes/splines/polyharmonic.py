"""The default method: polyharmonic splines on overlapping patches."""

from dataclasses import dataclass, replace

import numpy as np

from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import WITHIN_RANGE, Scheme
from surfacelab.errors import DataError, require_choice, require_number
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.partition.cells import GROWTH_IN_GAPS, Cells
from surfacelab.schemes.splines.choice import consensus, fit_patches, possible_orders
from surfacelab.schemes.splines.evaluation import SplineBlend
from surfacelab.schemes.splines.filling import fill, orders_across
from surfacelab.schemes.splines.gaps import Gaps
from surfacelab.schemes.splines.kernels import POLYNOMIAL_DEGREE
from surfacelab.schemes.splines.stencils import NEAREST, NEAREST_IN_GAPS, Patches
from surfacelab.schemes.splines.systems import Systems


@dataclass(frozen=True, repr=False)
class Polyharmonic(Scheme):
    """Splines fitted on small overlapping patches and blended smoothly, in 2-D or 3-D.

    This is what ``method=None`` means. It uses no triangles, has no length to tune, and takes time
    and memory in proportion to the data. It has a value everywhere, but far outside the data that
    value means little, so grids are masked by the hull. Given gradients are not used.

    Parameters
    ----------
    order : {"auto", 1, 2, 3, 5}
        The kernel r, r² log r (the thin-plate spline), r³ or r⁵. Low orders suit rough data, and
        order 1 has a cusp at each site. Planes are reproduced, and by order 5 quadratics too.
        "auto" takes the order with the least leave-one-out error, and another in any patch where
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
                raise DataError('smoothing cannot be negative; give zero or more, or "auto".')

    def fit_observations(self, observations: Observations) -> Interpolant:
        sites = observations.sites
        values = observations.values
        gaps, cells, patches = sites._remember("patches", None, lambda: _lay_out(sites))

        # 1. The order and the smoothing that suit most places. Along a track a high order does
        # well, and then swings wildly beside it, so a patch in a gap has the gaps' own limit.
        across = orders_across(gaps, values)
        highest = np.where(patches.index.max(axis=1) >= len(sites), across[0], 5)
        orders = possible_orders(sites) if self.order == "auto" else [int(self.order)]
        orders = [order for order in orders if order <= np.quantile(highest, 0.25)] or orders
        usual, smoothing = consensus(sites, values, orders, self.smoothing)

        # 2. Values in the gaps, which from here on count as data.
        spanning = next(order for order in across if order <= usual)
        measured = Systems(values, smoothing, sites.spacing, usual=usual)
        systems = replace(measured, values=np.r_[values, fill(gaps, measured, spanning)])

        # 3. A spline for each cell.
        orders.sort(key=lambda order: order != usual)
        splines = fit_patches(systems, cells, patches, orders, highest)

        # 4. Their blend.
        fitted = SplineBlend(cells, splines)
        all_alike = [each.order for each in splines] == [usual]
        fitted.chosen = Polyharmonic(usual if all_alike else "auto", smoothing)
        return fitted

    def _against_overshoot(self, dimension: int) -> str:
        remedies = []
        if self.smoothing == 0:
            remedies.append('smoothing="auto" if readings disagree')
        if self.order != 1:
            remedies.append("order=1")
        return "try " + ", or ".join([*remedies, WITHIN_RANGE[dimension]])


def _lay_out(sites: Sites) -> tuple[Gaps, Cells, Patches]:
    """Work out all that depends on the sites alone."""
    gaps = Gaps(sites)
    if not gaps.rounds:
        cells = Cells(sites, NEAREST[sites.dimension])
        return gaps, cells, Patches.around(sites, cells.centres)
    filled, count = Sites(np.vstack([sites.points, gaps.nodes])), NEAREST_IN_GAPS[sites.dimension]
    cells = Cells(filled, count, GROWTH_IN_GAPS)
    return gaps, cells, Patches.around(filled, cells.centres, count)
