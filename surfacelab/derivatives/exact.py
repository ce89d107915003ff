"""True derivatives in an estimator's place, to see what a patch does when nothing is guessed.

Lesson: notebooks/06_joining_patches.ipynb
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.result import Derivatives
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.indices import exponents


@dataclass(frozen=True, repr=False)
class ExactDerivatives(Estimator):
    """Take the derivatives from the function that was sampled. Not for use with ``rescale=True``.

    Parameters
    ----------
    function : KnownFunction or Polynomial

    Examples
    --------
    >>> import surfacelab as sl
    >>> points, f = sl.datasets.whelan(), sl.datasets.KnownFunction("x³y", lambda x, y: x**3 * y)
    >>> surface = sl.interpolate(points, f(points), sl.AkimaQuintic(ExactDerivatives(f)))
    >>> round(float(surface((0.5, 0.4))), 12)
    0.05
    """

    function: Any

    def gradient(self, sites: Sites, values: Array) -> Array:
        return self.function.gradient(sites.points)

    def _estimate(
        self, sites: Sites, values: Array, order: int, gradients: Array | None
    ) -> Derivatives:
        terms = exponents(order, sites.dimension)[1:]
        partials = [self.function.partial(sites.points, *counts) for counts in terms]
        return Derivatives(np.column_stack([values, *partials]), order, sites.dimension)
