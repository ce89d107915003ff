"""The equations of ordinary kriging, for one model and one set of sites.

Sections 4 to 6 of notebooks/17_kriging.ipynb write them with the variogram. With correlations in
its place, the matrix is positive definite and has a Cholesky factor, K = L Lᵀ. Let

    K hold the correlations among the sites, plus each one's noise / sill on the diagonal,
    ρ hold the correlations between the sites and a query, and
    1 be a vector of ones.

Then the unknown mean is estimated by μ = 1ᵀK⁻¹z / 1ᵀK⁻¹1, and the prediction is

    s = μ + ρᵀc,    where c = K⁻¹(z − μ).

A site's noise is the nugget, unless it has repeats or a known error; see `readings`. The variance
of the prediction's error, to which a new reading adds the nugget, is

    V = sill · (1 − ρᵀK⁻¹ρ + (1 − 1ᵀK⁻¹ρ)² / 1ᵀK⁻¹1).

The last term is the price of not knowing the mean. Each product uᵀK⁻¹v is computed as the dot
product of L⁻¹u and L⁻¹v, which are called the whitened u and v.
"""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.compiled import cholesky, invert_lower, solve_cholesky, solve_lower
from surfacelab.geometry.distances import cdist, pdist, squareform
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.predictor import Predictor

# A smooth model with no nugget can make K singular to rounding. The least of these that mends it
# is added to the diagonal.
_JITTERS = (0, *np.logspace(-14, 0, 15))


def factorised(K: Array, diagonal: Array) -> Array:
    """Write a diagonal into the correlations K, and return their factor L."""
    for jitter in _JITTERS:
        np.fill_diagonal(K, diagonal + jitter)
        L, failed = cholesky(K)
        if not failed:
            break
    return L


class System:
    """The factorised matrix K = L Lᵀ of some sites (k, d), whose noise / sill is given (k,)."""

    def __init__(self, model: Model, sites: Array, noise: Array) -> None:
        self.model = model
        self.sites = model.in_ranges(sites)

        K = squareform(model.correlation(pdist(self.sites)))
        self.L = factorised(K, 1 + noise)

        self.white_ones = self._whiten(np.ones(len(sites)))
        self.precision_of_mean = self.white_ones @ self.white_ones  # 1ᵀK⁻¹1

    def _whiten(self, columns: Array) -> Array:
        return solve_lower(self.L, columns)

    def solve(self, z: Array) -> Predictor:
        """Return μ and c for the values z, shape (k,) or (k, columns)."""
        # Measured from one of the values, a large common offset costs no digits.
        base = z[0]
        white_z = self._whiten(z - base)
        mean = base + self.white_ones @ white_z / self.precision_of_mean
        c = solve_cholesky(self.L, z - mean)
        return Predictor(self.model, mean, c)

    def variance(self, queries: Array) -> Array:
        """Return the kriging variance V at the queries, shape (m,)."""
        unexplained = np.empty(len(queries))  # in units of the sill
        for part in chunks(len(queries), cost=len(self.sites)):
            unexplained[part] = self._unexplained(queries[part])
        unexplained = unexplained.clip(min=0)  # at a site, rounding can make it negative
        return self.model.sill * unexplained

    def _unexplained(self, queries: Array) -> Array:
        rho = self.model.correlation(cdist(self.model.in_ranges(queries), self.sites))
        white_rho = self._whiten(rho.T)  # (k, m)
        explained = np.einsum("km,km->m", white_rho, white_rho)  # ρᵀK⁻¹ρ
        weight_of_mean = 1 - self.white_ones @ white_rho
        return 1 - explained + weight_of_mean**2 / self.precision_of_mean

    def weights_of_sum(self, queries: Array, weights: Array) -> Array:
        """Return each site's weight in a weighted sum of the predictions at queries, shape (k,)."""
        rho = np.zeros(len(self.sites))
        for part in chunks(len(queries), cost=len(self.sites)):
            r = cdist(self.model.in_ranges(queries[part]), self.sites)
            rho += weights[part] @ self.model.correlation(r)
        weight_of_mean = weights.sum() - self.white_ones @ self._whiten(rho)
        return solve_cholesky(self.L, rho + weight_of_mean / self.precision_of_mean)

    def without_the_mean(self, columns: Array) -> Array:
        """Whiten columns (k, ...), and take from each the part that a constant explains."""
        white = self._whiten(columns - columns[0])
        return white - np.outer(self.white_ones, self.white_ones @ white / self.precision_of_mean)

    def leave_one_out(self, z: Array) -> tuple[Array, Array]:
        """Return each zᵢ minus its prediction from the other sites, and the variance of that.

        They are cᵢ / Qᵢᵢ and sill / Qᵢᵢ, where Q = K⁻¹ − K⁻¹1 1ᵀK⁻¹ / 1ᵀK⁻¹1 (Dubrule 1983).
        """
        # Q = MᵀM, where M is L⁻¹ without the part of each column that lies along the whitened 1.
        M = invert_lower(self.L)
        along_ones = self.white_ones @ M / self.precision_of_mean
        M -= np.outer(self.white_ones, along_ones)
        Q_diagonal = np.einsum("ij,ij->j", M, M)

        residuals = self.solve(z).c / Q_diagonal
        variances = self.model.sill / Q_diagonal
        return residuals, variances
