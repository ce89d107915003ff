"""Local least squares: the operators L and Q of Barnhill & Stead (1984, section 2D).

Lesson: notebooks/11_multistage.ipynb
"""

from dataclasses import dataclass
from math import comb

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.errors import require_integer
from surfacelab.polynomials.local_fit import LocalFits, LocalFitter
from surfacelab.polynomials.monomial import monomial_slopes, monomials


@dataclass(frozen=True, repr=False)
class LocalPolynomial(Scheme):
    """At each query, the polynomial that best fits the nearest values, in 2-D or 3-D.

    It is exact for polynomials of its degree, but it does not pass through other data, and it
    jumps wherever the set of nearest points changes. It is meant for `boolean_sum`. Awkward
    neighbourhoods are treated as in `LeastSquares`. Given gradients are not used.

    Parameters
    ----------
    degree : int
        From 1 to 5. The paper's L is 1, and its Q is 2.
    neighbors : int, optional
        The number of points in each fit: by default twice the number of coefficients.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.whelan()
    >>> round(float(sl.interpolate(points, points.prod(axis=1), LocalPolynomial(2))((0.3, 0.5))), 9)
    0.15
    """

    degree: int = 1
    neighbors: int | None = None

    def __post_init__(self) -> None:
        require_integer("degree", self.degree, 1, 5)
        if self.neighbors is not None:
            require_integer("neighbors", self.neighbors, 2)

    def fit_observations(self, observations: Observations) -> Interpolant:
        sites = observations.sites
        count = self.neighbors or 2 * comb(self.degree + sites.dimension, self.degree)
        fitter = LocalFitter(sites, observations.values)
        return _NearestFit(fitter, self.degree, min(count, len(sites)))


class _NearestFit(Interpolant):
    def __init__(self, fitter: LocalFitter, degree: int, count: int) -> None:
        self.fitter, self.degree, self.count = fitter, degree, count

    def value(self, queries: Array) -> Array:
        fits, table = self._fits(queries)
        return (table * fits.coefficients).sum(axis=1)

    def gradient(self, queries: Array) -> Array:
        fits, table = self._fits(queries)
        slopes = monomial_slopes(table, self.degree, queries.shape[1])
        return np.column_stack([(s * fits.coefficients).sum(axis=1) / fits.radius for s in slopes])

    def _fits(self, queries: Array) -> tuple[LocalFits, Array]:
        fits = self.fitter.fit(queries, self.degree, self.count, anchored=False)
        return fits, monomials((queries - fits.origin) / fits.radius[:, None], self.degree)
