"""A sum of kernels that are zero beyond a radius ρ, so that their linear system is sparse.

    s(p) = Σ cᵢ φ(|p − pᵢ| / ρ),    where φ(r) = (1 − r)⁴ (4r + 1) up to r = 1 (Wendland 1995).

The matrix is positive definite in up to three dimensions, so no polynomial is needed. With `rate`
and `bend` defined as in `kernels`, rate = −20 (1 − r)³ and bend = 60 (1 − r)² / r.
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import solve_sparse
from surfacelab.core.interpolant import Interpolant
from surfacelab.geometry.trees import kd_tree, pairs_within

_AT_THE_SITE = 1e-100  # r, in place of zero: there bend · v vᵀ tends to zero


class WendlandSum(Interpolant):
    """Kernels of one radius at some centres (n, d), with the coefficients c (n,)."""

    def __init__(self, centres: Array, c: Array, radius: float) -> None:
        self.tree = kd_tree(centres)
        self.c = c
        self.radius = radius

    @classmethod
    def through(cls, centres: Array, z: Array, radius: float, negligible: float) -> "WendlandSum":
        """Interpolate z at the centres. Kernels with a negligible coefficient are left out."""
        row, column, distances = pairs_within(kd_tree(centres), centres, radius)
        c = solve_sparse(_kernel(distances / radius), row, column, z)
        matters = np.abs(c) > negligible
        return cls(centres[matters], c[matters], radius)

    def value(self, queries: Array) -> Array:
        row, centre, distances = pairs_within(self.tree, queries, self.radius)
        terms = self.c[centre] * _kernel(distances / self.radius)
        return _sum_by_row(row, terms, len(queries))

    def gradient(self, queries: Array) -> Array:
        row, c, r, v = self._pairs(queries)
        terms = (c * _rate(r))[:, None] * v
        return _sum_by_row(row, terms, len(queries)) / self.radius

    def hessian(self, queries: Array) -> Array:
        row, c, r, v = self._pairs(queries)
        identity = np.eye(queries.shape[1])
        outer = v[:, :, None] * v[:, None, :]
        terms = (c * _rate(r))[:, None, None] * identity + (c * _bend(r))[:, None, None] * outer
        return _sum_by_row(row, terms, len(queries)) / self.radius**2

    def _pairs(self, queries: Array) -> tuple[Array, Array, Array, Array]:
        """For each query and each centre near it, return its row, cᵢ, r and v = (p − pᵢ) / ρ."""
        row, centre, distances = pairs_within(self.tree, queries, self.radius)
        v = (queries[row] - self.tree.data[centre]) / self.radius
        return row, self.c[centre], distances / self.radius, v


def _kernel(r: Array) -> Array:
    squared = (1 - r) ** 2
    return squared * squared * (4 * r + 1)


def _rate(r: Array) -> Array:
    return -20 * (1 - r) ** 3


def _bend(r: Array) -> Array:
    return 60 * (1 - r) ** 2 / np.maximum(r, _AT_THE_SITE)


def _sum_by_row(row: Array, terms: Array, rows: int) -> Array:
    sums = np.zeros((rows, *terms.shape[1:]))
    np.add.at(sums, row, terms)
    return sums
