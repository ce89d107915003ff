"""The equations of ordinary kriging, for one model and one set of sites.

With K the correlations among the sites plus nugget / sill on the diagonal, and k those with a
query, the prediction is μ + kᵀK⁻¹(z − μ), where μ = 1ᵀK⁻¹z / 1ᵀK⁻¹1. The variance of its error is
nugget + sill (1 − kᵀK⁻¹k + (1 − 1ᵀK⁻¹k)² / 1ᵀK⁻¹1); the last term is the price of not knowing μ.
"""

import numpy as np
from scipy.linalg import cho_solve, solve_triangular
from scipy.linalg.lapack import dpotrf, dtrtri
from scipy.spatial.distance import cdist, pdist, squareform

from surfacelab.arrays import Array, chunks
from surfacelab.schemes.kriging.covariance import Model


class System:
    """The factorised matrix K = L Lᵀ of some sites (k, d)."""

    def __init__(self, model: Model, points: Array) -> None:
        self.model, self.points = model, points
        matrix = squareform(model.correlation(pdist(points @ model.metric(points.shape[1]))))
        # A smooth model with no nugget can be singular to rounding: add the least that mends it.
        for extra in (0, *np.logspace(-14, 0, 15)):
            np.fill_diagonal(matrix, 1 + model.nugget / model.sill + extra)
            self.factor, failed = dpotrf(matrix.T, lower=True)
            if not failed:
                break
        self.ones = self._forward(np.ones(len(points)))

    def _forward(self, right: Array) -> Array:
        return solve_triangular(self.factor, right, lower=True, check_finite=False)

    def coefficients(self, values: Array) -> tuple[float, Array]:
        """Return μ and K⁻¹(z − μ)."""
        mean = values[0] + self.ones @ self._forward(values - values[0]) / (self.ones @ self.ones)
        return mean, cho_solve((self.factor, True), values - mean, check_finite=False)

    def variance(self, queries: Array) -> Array:
        """Return the variance of a new measurement's difference from the prediction, shape (m,)."""
        model, left = self.model, np.empty(len(queries))
        metric = model.metric(queries.shape[1])
        for part in chunks(len(queries), len(self.points)):
            known = self._forward(
                model.correlation(cdist(queries[part] @ metric, self.points @ metric)).T
            )
            unknown_mean = (1 - self.ones @ known) ** 2 / (self.ones @ self.ones)
            left[part] = 1 - np.einsum("km,km->m", known, known) + unknown_mean
        return model.nugget + model.sill * left.clip(0)

    def left_out(self, values: Array) -> tuple[Array, Array]:
        """Return each value less its prediction from the rest, and the variance (Dubrule 1983)."""
        inverse = dtrtri(self.factor, lower=True)[0]
        inverse -= np.outer(self.ones, self.ones @ inverse / (self.ones @ self.ones))
        precision = np.einsum("ij,ij->j", inverse, inverse)
        return self.coefficients(values)[1] / precision, self.model.sill / precision


def kernel_sum(model: Model, points: Array, weights: Array, queries: Array, slopes: bool) -> Array:
    """Return Σ weightᵢ ρ(query, pointᵢ) as a column, and if asked its gradient in d more."""
    dimension = points.shape[1]
    metric = model.metric(dimension)
    points, queries = points @ metric, queries @ metric
    result = np.empty((len(queries), 1 + slopes * dimension))
    for part in chunks(len(queries), len(points), 2**15):  # small enough to stay in the cache
        r = cdist(queries[part], points)
        result[part, 0] = model.correlation(r) @ weights
        if slopes:
            rate = model.rate(r) * (r > 1e-14)  # at its own site, a cusp counts as level
            along = [(rate * (queries[part, i, None] - points[:, i])) for i in range(dimension)]
            result[part, 1:] = (np.array(along) @ weights).T @ metric.T
    return result
