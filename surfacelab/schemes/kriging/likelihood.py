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

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import solve_lower
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.neighborhoods import with_earlier_neighbors

# The groups hold 1000 · 21 · 20 / 2 = 210,000 pairs of sites, and ρ is computed for each. 450 sites
# have half as many pairs, so up to there the exact likelihood is cheap too.
_NEIGHBORS = 20
_MOST_GROUPS = 1000
_MOST_FOR_EXACT = 450  # sites, up to which each is predicted from all before it


class Likelihood:
    """Groups of sites, laid out once so that many models can be tried on them.

    For the exact likelihood there is one group, of all the sites. Otherwise there are many small
    ones, and only the last site of each is predicted.
    """

    def __init__(self, sites: Sites, order: Array, values: Array) -> None:
        self.dimension = sites.dimension
        self._exact = len(sites) <= _MOST_FOR_EXACT
        if self._exact:
            groups = order[None]
        else:
            groups = with_earlier_neighbors(sites, order, _NEIGHBORS, _MOST_GROUPS)
        z = values[groups]  # (groups, k)
        self._differences = z[:, 1:] - z[:, :1]

        # Each pair (i, j) in a group is listed once, and `_pair[i, j]` is its place in that list.
        k = groups.shape[1]
        i, j = np.tril_indices(k, -1)
        self._pair = np.zeros((k, k), dtype=np.intp)
        self._pair[i, j] = np.arange(len(i))
        self._pair[j, i] = np.arange(len(i))

        points = sites.points[groups]
        steps = (points[:, i] - points[:, j]).reshape(-1, self.dimension)
        self._steps = np.ascontiguousarray(steps.T)  # (d, groups · pairs)
        self._lengths = np.linalg.norm(self._steps, axis=0)

    def innovations(self, model: Model) -> tuple[Array, Array]:
        """Return the residual of each prediction, and its variance in units of the sill."""
        L = np.linalg.cholesky(self._covariance_of_differences(model))
        stds = L.diagonal(axis1=1, axis2=2)  # (groups, k − 1)
        if self._exact:
            std = stds[0]
            z = self._differences[0]
            standardized = solve_lower(L[0], z)
        else:
            std = stds[:, -1]
            standardized = _forward_substitution(L, self._differences)[:, -1]
        return standardized * std, std**2

    def _covariance_of_differences(self, model: Model) -> Array:
        """Return Cov(zᵢ − z₀, zⱼ − z₀) = γᵢ₀ + γⱼ₀ − γᵢⱼ over the sill, for i and j from 1 up."""
        rho = model.correlation(self._distances_in_ranges(model))
        gamma = 1 + model.nugget / model.sill - rho
        gamma = gamma.reshape(len(self._differences), -1)  # (groups, pairs)
        to_first = gamma[:, self._pair[0, 1:]]  # γᵢ₀

        matrix = to_first[:, :, None] - gamma.take(self._pair[1:, 1:], axis=1)
        matrix += to_first[:, None, :]
        i = np.arange(to_first.shape[1])
        matrix[:, i, i] = 2 * to_first  # since γᵢᵢ = 0
        return matrix

    def _distances_in_ranges(self, model: Model) -> Array:
        if model.anisotropy is None:
            return self._lengths / model.range
        steps = model.metric(self.dimension).T @ self._steps
        return np.sqrt(np.einsum("dp,dp->p", steps, steps))


def _forward_substitution(L: Array, b: Array) -> Array:
    """Solve L x = b for many small lower triangular matrices at once, one row at a time."""
    x = np.empty_like(b)  # (groups, rows)
    for i in range(b.shape[1]):
        known = np.einsum("gj,gj->g", L[:, i, :i], x[:, :i])
        x[:, i] = (b[:, i] - known) / L[:, i, i]
    return x
