"""The default method: its parameters, and the steps of a fit.

notebooks/16_smoothest_surface.ipynb is the lesson on splines, and section 3 of
notebooks/13_your_own_data.ipynb is the one on blending many of them.
"""

from dataclasses import dataclass

from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme, within_range
from surfacelab.errors import DataError, require_choice, require_number
from surfacelab.messages import Remedy, joined
from surfacelab.schemes.splines.fit import fit_splines
from surfacelab.schemes.splines.kernels import POLYNOMIAL_DEGREE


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
        fit = fit_splines(observations.sites, observations.values, self.order, self.smoothing)
        fit.interpolant.chosen = Polyharmonic(fit.order, fit.smoothing)
        return fit.interpolant

    def _against_overshoot(self, dimension: int) -> Remedy:
        options = []
        if self.smoothing == 0:
            options.append(Remedy('smoothing="auto" if readings disagree', key="smooth"))
        if self.order != 1:
            options.append(Remedy("order=1", key="lowest_order"))
        options.append(within_range(dimension))
        return Remedy("try ", joined(", or ", options))
