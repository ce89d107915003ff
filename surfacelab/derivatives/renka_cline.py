"""A least-squares quadratic through each site (Renka & Cline 1984, as told by Ooi et al. 2004).

Lesson: notebooks/03_convex_combinations.ipynb
"""

from dataclasses import dataclass

from surfacelab.arrays import Array
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.derivatives.result import Derivatives
from surfacelab.errors import DataError, require_choice, require_integer
from surfacelab.geometry.sites import Sites
from surfacelab.messages import Remedy
from surfacelab.polynomials.local_fit import WEIGHTS


@dataclass(frozen=True, repr=False)
class RenkaCline(Estimator):
    """Differentiate a quadratic that passes through a point and near its neighbours, in 2-D.

    With x and y measured from the point, whose value is z, the quadratic is
    z + ax² + bxy + cy² + dx + ey. It is fitted by least squares, and the gradient is (d, e).

    Parameters
    ----------
    neighbors : int
        How many of the nearest other points to fit. Five or more, as there are five unknowns.
    weight : {"none", "inverse-distance", "gaussian"}
        What each neighbour's residual is multiplied by, as in `LeastSquares`. The last two favour
        near points, and are usually more accurate on data without noise.

    Notes
    -----
    The quadratic, its passing through the point, and the fit to a set number of neighbours are
    from the account in Ooi et al. (2004, section 1). Renka and Cline's own paper and program were
    not consulted, so expect their idea and not their digits.

    That account leaves the rest open, and these choices are ours. The neighbours are the nearest
    points, eight by default, and they count equally, since no weights are mentioned. Where they
    cannot fix a quadratic, more are taken, and then a plane is fitted. Second derivatives are the
    quadratic's own. So this is ``LeastSquares(2, neighbors + 1, weight=weight)``.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.whelan()
    >>> x, y = points.T
    >>> points[10], sl.estimate_derivatives(points, x * y, RenkaCline()).gradient[10]
    (array([0.55, 0.45]), array([0.45, 0.55]))
    """

    neighbors: int = 8
    weight: str = "none"

    def __post_init__(self) -> None:
        require_integer("neighbors", self.neighbors, 5)
        require_choice("weight", self.weight, WEIGHTS)

    def gradient(self, sites: Sites, values: Array) -> Array:
        return self._estimate(sites, values, 1, None).gradient

    def _estimate(
        self, sites: Sites, values: Array, order: int, gradients: Array | None
    ) -> Derivatives:
        if sites.dimension != 2:
            raise DataError(
                "Renka and Cline's quadratic needs points in the plane",
                remedy=Remedy("in 3-D use LeastSquares(2)", key="other_method"),
            )
        fit = LeastSquares(2, self.neighbors + 1, weight=self.weight)  # which counts the centre
        return fit._estimate(sites, values, order, gradients)
