"""Akima's weighted vector sums over the triangles at a point (Akima 1984, section 5).

Lesson: notebooks/04_akima.ipynb
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.fan import fan_shares, fan_sum
from surfacelab.errors import require_number
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.triangulation import LAST, NEXT, Triangulation


@dataclass(frozen=True, repr=False)
class Akima1984(Estimator):
    """Estimate a gradient from the weighted sum of the normals around a point, in 2-D.

    A triangle with sides a and b and angle θ at the point contributes its vector product times
    (ab)^(−n1) sin(θ)^n2. The product's own length is ab sin θ, so the result is a mean of the
    planes' gradients with weights (ab)^(1 − n1) sin(θ)^(1 + n2).

    Parameters
    ----------
    n1, n2 : float
        How much large and thin triangles are discounted. (2, 1) is Akima's advice and (0, 0) the
        IMSL-8 version. (1, −1) is the plain mean, and at inner points (2, −2) is Goodman's rule.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.whelan()
    >>> sl.estimate_derivatives(points, points @ [2, -1], Akima1984(n1=3)).gradient[0]
    array([ 2., -1.])
    """

    n1: float = 2
    n2: float = 1

    def __post_init__(self) -> None:
        require_number("n1", self.n1)
        require_number("n2", self.n2)

    def gradient(self, sites: Sites, values: Array) -> Array:
        mesh = sites.triangulation
        shares = sites._remember("fan", self, lambda: self._shares(mesh))
        return fan_sum(mesh, shares, mesh.plane_gradients(values).T)

    def _shares(self, mesh: Triangulation) -> Array:
        log_lengths = np.log(mesh.lengths.T)
        log_sides = log_lengths[NEXT] + log_lengths[LAST]
        log_sine = np.log(2 * mesh.areas) - log_sides
        return fan_shares(mesh, (1 - self.n1) * log_sides + (1 + self.n2) * log_sine)
