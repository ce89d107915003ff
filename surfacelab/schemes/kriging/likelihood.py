"""How well a model predicts each value from those before it, which is its likelihood.

The probability of all the values is that of the first, times that of the second given the first,
and so on. Each factor is a normal density. It needs only the residual of one value from its kriged
prediction, called an innovation, and the variance of that residual.

Only the differences zᵢ − z₀ are used, so the unknown mean drops out: this is the restricted
likelihood (Patterson & Thompson 1971). If their covariance matrix is L Lᵀ, then Lᵢᵢ is the standard
deviation of the i-th innovation, and L⁻¹ turns the differences into the innovations over Lᵢᵢ.

With many sites, each is predicted from a few near ones among those before it (Vecchia 1988), and a
sample of the sites stands for all (Stein, Chi & Welty 2004).
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import solve_lower
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.drift import recursive_residuals
from surfacelab.schemes.kriging.neighborhoods import with_earlier_neighbors
from surfacelab.schemes.kriging.readings import Readings
from surfacelab.schemes.kriging.unknowns import LEAST_NUGGET

# The groups hold 1000 · 21 · 20 / 2 = 210,000 pairs of sites, and ρ is computed for each. 450 sites
# have half as many pairs, so up to there the exact likelihood is cheap too.
_NEIGHBORS = 20
_MOST_GROUPS = 1000
_MOST_FOR_EXACT = 450  # sites, up to which each is predicted from all before it

# In place of zero, for the coefficients of a trend, about which nothing is assumed.
_LEAST_PRECISION = 1e-8


@dataclass(frozen=True)
class Innovations:
    """Residuals, and their variances in units of the sill.

    The last `at_sites` of them are predictions of a site. Any before are contrasts among repeats.
    """

    residuals: Array
    variances: Array
    at_sites: int


class Likelihood:
    """Groups of sites, laid out once so that many models can be tried on them.

    For the exact likelihood there is one group, of all the sites. Otherwise there are up to `most`
    small ones, and only the last site of each is predicted.
    """

    def __init__(self, readings: Readings, order: Array, most: int = _MOST_GROUPS) -> None:
        sites = readings.observations.sites
        self.dimension = sites.dimension
        self._exact = len(sites) <= _MOST_FOR_EXACT
        if self._exact:
            groups = order[None]
        else:
            groups = with_earlier_neighbors(sites, order, _NEIGHBORS, most)
        if readings.observations.errors is not None:
            groups = _best_first(groups, readings.observations.errors)
        points = readings.rows[groups]

        # The contrasts come from the sites that are predicted, to keep the two in proportion.
        self._predicted = readings if self._exact else readings.at(groups[:, -1])
        used, places = np.unique(groups, return_inverse=True)
        self._used = readings if self._exact else readings.at(used)
        self._groups = places.reshape(groups.shape)
        self.terms = readings.terms

        # Each pair (i, j) in a group is listed once, and `_pair[i, j]` is its place in that list.
        k = groups.shape[1]
        i, j = np.tril_indices(k, -1)
        self._pair = np.zeros((k, k), dtype=np.intp)
        self._pair[i, j] = np.arange(len(i))
        self._pair[j, i] = np.arange(len(i))

        steps = (points[:, i] - points[:, j]).reshape(-1, points.shape[-1])
        self._steps = np.ascontiguousarray(steps.T)  # (d + c, groups · pairs)
        self._lengths = np.linalg.norm(self._steps[: self.dimension], axis=0)

    def innovations(self, model: Model, with_contrasts: bool) -> Innovations:
        """Return the residual of each prediction, with its variance."""
        white, variances, at_sites = self.whitened(model, with_contrasts)
        std = np.sqrt(variances)
        if not self.terms.count:
            return Innovations(white[:, 0] * std, variances, at_sites)

        precisions = model.precisions(self.terms.trend_terms).clip(min=_LEAST_PRECISION)
        standardized, inflation = recursive_residuals(white, precisions)
        # The first predictions only settle the trend, as the very first site settles the constant.
        spent = len(white) - at_sites + np.arange(self.terms.trend_terms)
        return Innovations(
            np.delete(standardized * std, spent),
            np.delete(inflation * variances, spent),
            at_sites - len(spent),
        )

    def whitened(self, model: Model, with_contrasts: bool) -> tuple[Array, Array, int]:
        """Return independent rows of (z, f), their former variances, and how many are sites."""
        pooled = self._used.pooled(model)
        columns = pooled.columns[self._groups]  # (groups, k, 1 + terms)
        differences = columns[:, 1:] - columns[:, :1]
        L = np.linalg.cholesky(self._covariance_of_differences(model, pooled.noise[self._groups]))
        stds = L.diagonal(axis1=1, axis2=2)  # (groups, k − 1)
        if self._exact:
            variances = stds[0] ** 2
            white = solve_lower(L[0], differences[0])
        else:
            variances = stds[:, -1] ** 2
            white = _forward_substitution(L, differences)[:, -1]

        at_sites = len(white)
        if with_contrasts:
            own = pooled if self._exact else self._predicted.pooled(model)
            white = np.vstack([own.contrasts, white])
            variances = np.concatenate([own.contrast_variances, variances])
        return white, variances, at_sites

    def _covariance_of_differences(self, model: Model, noise: Array) -> Array:
        """Return Cov(zᵢ − z₀, zⱼ − z₀) over the sill, for i and j from 1 up.

        The field gives γᵢ₀ + γⱼ₀ − γᵢⱼ. The noise (groups, k) of z₀ is in every entry, and that of
        zᵢ on the diagonal.
        """
        gamma = 1 - model.correlation(self._distances_in_ranges(model))
        gamma = gamma.reshape(len(self._groups), -1)  # (groups, pairs)
        noise = np.maximum(noise, LEAST_NUGGET)
        to_first = gamma[:, self._pair[0, 1:]] + noise[:, :1] / 2  # γᵢ₀, and half the noise of z₀

        matrix = to_first[:, :, None] - gamma.take(self._pair[1:, 1:], axis=1)
        matrix += to_first[:, None, :]
        i = np.arange(to_first.shape[1])
        matrix[:, i, i] = 2 * to_first + noise[:, 1:]  # since γᵢᵢ = 0
        return matrix

    def _distances_in_ranges(self, model: Model) -> Array:
        if model.anisotropy is None and not model.measures_covariates:
            return self._lengths / model.range
        steps = model.metric(self.dimension).T @ self._steps
        return np.sqrt(np.einsum("dp,dp->p", steps, steps))


def _best_first(groups: Array, errors: Array) -> Array:
    """Make z₀ the best value before the last. A huge noise in every entry would hide the rest."""
    groups = groups.copy()
    row = np.arange(len(groups))
    best = errors[groups[:, :-1]].argmin(axis=1)
    first = groups[:, 0].copy()
    groups[:, 0] = groups[row, best]
    groups[row, best] = first
    return groups


def _forward_substitution(L: Array, b: Array) -> Array:
    """Solve L x = b for many small lower triangular matrices at once, one row at a time."""
    x = np.empty_like(b)  # (groups, rows, columns)
    for i in range(b.shape[1]):
        known = np.einsum("gj,gjc->gc", L[:, i, :i], x[:, :i])
        x[:, i] = (b[:, i] - known) / L[:, i, i, None]
    return x
