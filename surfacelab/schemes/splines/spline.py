"""The value of a spline, and its derivatives.

    s(p) = Σ cᵢ φ(|p − pᵢ|) + Σ aⱼ Pⱼ(p),

where the Pⱼ are the monomials 1, x, y, ... Each derivative of s is the same sum over that
derivative of the kernels and of the monomials.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from surfacelab.arrays import Array, squared_distances
from surfacelab.polynomials.monomial import differentiation, monomials
from surfacelab.schemes.splines import kernels


@dataclass(frozen=True)
class Spline:
    """A spline's sites and coefficients. The coefficients are columns, ready for ``@``."""

    order: int
    sites: Array  # (..., k, d)
    c: Array  # (..., k, 1)
    a: Array  # (..., terms, 1)


class SplineAtPoints:
    """A spline at points (..., m, d), whose squared distances to its sites are r2 (..., m, k)."""

    def __init__(self, spline: Spline, points: Array, r2: Array) -> None:
        self.spline = spline
        self.points = points
        self.r2 = r2
        self.dimension = points.shape[-1]
        self.degree = kernels.POLYNOMIAL_DEGREE[spline.order]
        self.P = monomials(points, self.degree)  # (..., m, terms)

    def value(self) -> Array:
        """Return s, shape (..., m)."""
        phi = kernels.kernel(self.r2, self.spline.order)
        return self._sum(phi, along=[])

    def columns(self) -> Array:
        """Return s for each column of the coefficients, shape (..., m, columns)."""
        phi = kernels.kernel(self.r2, self.spline.order)
        values = phi @ self.spline.c
        values += self.P @ self.spline.a
        return values

    def gradient(self) -> Array:
        """Return ∇s, shape (..., m, d), by ∇φ = rate · v."""
        result = np.empty(self.points.shape)
        for i in range(self.dimension):
            result[..., i] = self._sum(self._rate * self._v[i], along=[i])
        return result

    def hessian(self) -> Array:
        """Return the second derivatives of s, shape (..., m, d, d), by Hφ = rate I + bend v vᵀ."""
        bend = kernels.bend(self.r2, self.spline.order)
        phi_ij = np.empty_like(bend)  # used again and again, since fresh memory is slow
        result = np.empty((*self.points.shape, self.dimension))
        for i, j in combinations_with_replacement(range(self.dimension), 2):
            np.multiply(bend, self._v[i], out=phi_ij)
            phi_ij *= self._v[j]
            if i == j:
                phi_ij += self._rate
            result[..., i, j] = self._sum(phi_ij, along=[i, j])
            result[..., j, i] = result[..., i, j]
        return result

    def _sum(self, of_kernels: Array, along: list[int]) -> Array:
        """Return the derivative of s along some axes, given that of the kernels (..., m, k)."""
        counts = tuple(along.count(axis) for axis in range(self.dimension))
        a = differentiation(self.degree, counts) @ self.spline.a  # of the polynomial's derivative
        column = of_kernels @ self.spline.c + self.P @ a
        return column[..., 0]

    @cached_property
    def _rate(self) -> Array:
        return kernels.rate(self.r2, self.spline.order)

    @cached_property
    def _v(self) -> Array:
        """The offsets p − pᵢ, one coordinate after another, shape (d, ..., m, k)."""
        points = _by_coordinate(self.points)
        sites = _by_coordinate(self.spline.sites)
        return points[..., :, None] - sites[..., None, :]


def squared_radii(points: Array, sites: Array) -> Array:
    """Return r² = |p − pᵢ|², shape (..., m, k), for points (..., m, d) and sites (..., k, d)."""
    return squared_distances(_by_coordinate(points), _by_coordinate(sites))


def quick_squared_radii(points: Array, sites: Array) -> Array:
    """Return r² as |p|² − 2 p·pᵢ + |pᵢ|², in one matrix product, which is several times as quick.

    Near zero only 16 decimals of r² are right, and so only 8 of r. That will not do for the kernel
    r itself, nor for derivatives.
    """
    p = _by_coordinate(points)
    p_i = _by_coordinate(sites)
    # Row (x, y, |p|², 1) times column (−2xᵢ, −2yᵢ, 1, |pᵢ|²).
    rows = np.stack([*p, _squared_norms(p), np.ones_like(p[0])], axis=-1)
    columns = np.stack([*(-2 * p_i), np.ones_like(p_i[0]), _squared_norms(p_i)], axis=-2)
    r2 = rows @ columns
    return np.abs(r2, out=r2)  # rounding can make it negative


def _by_coordinate(points: Array) -> Array:
    """View shape (..., d) as (d, ...): all the x, then all the y."""
    return np.moveaxis(points, -1, 0)


def _squared_norms(coordinates: Array) -> Array:
    return (coordinates * coordinates).sum(axis=0)
