"""How well a model predicts each value from those before it, which is its likelihood.

Only differences between values are used, so the unknown mean drops out: this is the restricted
likelihood (Patterson & Thompson 1971). With many sites, each is predicted from a few near ones
among those before it (Vecchia 1988), and a sample of the sites stands for all (Stein, Chi & Welty
2004).
"""

import numpy as np
from scipy.linalg import solve_triangular

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.neighborhoods import earlier

EXACT = 450  # sites, up to which each is predicted from all before it
_NEIGHBORS, _MOST = 20, 1000


class Likelihood:
    """Groups of sites, laid out once so that many models can be tried on them."""

    def __init__(self, sites: Sites, order: Array, values: Array) -> None:
        self.exact = len(sites) <= EXACT
        groups = order[None] if self.exact else earlier(sites, order, _NEIGHBORS, _MOST)
        size = groups.shape[1]
        first, second = np.tril_indices(size, -1)
        steps = sites.points[groups[:, first]] - sites.points[groups[:, second]]
        self.steps = np.ascontiguousarray(steps.reshape(-1, sites.dimension).T)
        self.lengths = np.linalg.norm(self.steps, axis=0)
        self.pair = np.zeros((size, size), dtype=np.intp)  # where each entry is among the steps
        self.pair[first, second] = self.pair[second, first] = np.arange(len(first))
        self.rises = values[groups[:, 1:]] - values[groups[:, :1]]

    def innovations(self, model: Model) -> tuple[Array, Array]:
        """Return the error of each prediction, and its variance in units of the sill."""
        if model.anisotropy is None:
            r = self.lengths / model.range
        else:
            steps = model.metric(len(self.steps)).T @ self.steps
            r = np.sqrt(np.einsum("dp,dp->p", steps, steps))
        gamma = (1 + model.nugget / model.sill - model.correlation(r)).reshape(len(self.rises), -1)
        # The covariance of zᵢ − z₀ and zⱼ − z₀ is γᵢ₀ + γⱼ₀ − γᵢⱼ, with γᵢᵢ = 0.
        to_first, diagonal = gamma[:, self.pair[0, 1:]], np.arange(self.rises.shape[1])
        matrix = to_first[:, :, None] - gamma.take(self.pair[1:, 1:], axis=1)
        matrix += to_first[:, None]
        matrix[:, diagonal, diagonal] = 2 * to_first
        factor = np.linalg.cholesky(matrix)
        spread = factor[:, diagonal, diagonal]
        if self.exact:
            scores = solve_triangular(factor[0], self.rises[0], lower=True, check_finite=False)
            return scores * spread[0], spread[0] ** 2
        scores = np.empty_like(self.rises)
        for i in diagonal:
            known = np.einsum("gk,gk->g", factor[:, i, :i], scores[:, :i])
            scores[:, i] = (self.rises[:, i] - known) / spread[:, i]
        return scores[:, -1] * spread[:, -1], spread[:, -1] ** 2
