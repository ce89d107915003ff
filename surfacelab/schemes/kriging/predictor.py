"""The kriged surface of one model and one set of sites, and its gradient.

    s(p) = μ + Σ cᵢ ρ(rᵢ),    where rᵢ is the distance from p to the site pᵢ, in ranges.

It is a sum of radial kernels, as section 6 of notebooks/17_kriging.ipynb shows. So once `system`
has found μ and c, no more equations need be solved for a value.
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.distances import cdist
from surfacelab.schemes.kriging.covariance import Model

_AT_THE_SITE = 1e-14  # ranges, within which the cusp of a rough model counts as level
_FITS_THE_CACHE = 2**15  # pairs of a query and a site


@dataclass(frozen=True, slots=True)
class Predictor:
    """A model with its coefficients. To save memory, it keeps no copy of the sites."""

    model: Model
    mean: Array | float
    c: Array  # (k,), or (k, columns) for several sets of values, which then have no gradient

    def evaluate(self, sites: Array, queries: Array, with_gradient: bool) -> list[Array]:
        """Return s (m,), followed if asked by ∇s (m, d), for the sites (k, d) that c belongs to."""
        metric = self.model.metric(sites.shape[1] - len(self.model.covariate_ranges))
        sites = sites @ metric
        queries = queries @ metric

        values = np.empty((len(queries), *self.c.shape[1:]))
        gradients = np.empty(queries.shape)
        for part in chunks(len(queries), cost=len(sites), budget=_FITS_THE_CACHE):
            r = cdist(queries[part], sites)
            values[part] = self.mean + self.model.correlation(r) @ self.c
            if with_gradient:
                gradients[part] = self._gradient(sites, queries[part], r)

        if with_gradient:
            return [values, gradients @ metric.T]  # by the chain rule, back from ranges
        return [values]

    def _gradient(self, sites: Array, queries: Array, r: Array) -> Array:
        """Return Σ cᵢ rate(rᵢ) (p − pᵢ), shape (m, d), with all lengths in ranges."""
        rate = self.model.rate(r)
        rate[r <= _AT_THE_SITE] = 0
        gradients = np.empty(queries.shape)
        for axis in range(queries.shape[1]):
            steps = queries[:, axis, None] - sites[:, axis]
            gradients[:, axis] = (rate * steps) @ self.c
        return gradients
