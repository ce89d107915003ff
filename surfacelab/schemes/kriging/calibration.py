"""Scale the kriging variance by how large the leave-one-out residuals are at the near sites.

One variogram for the whole map makes the error bars too narrow where the ground is rough, and too
wide where it is gentle. Section 8 of notebooks/17_kriging.ipynb shows that, and this remedy.
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.sites import Sites

_NEIGHBORS = 24  # near sites whose residuals count; as their weights fade, they are worth about 15


@dataclass(frozen=True)
class Calibration:
    """Each site's residual when it is left out, and the variance that the model expected of it."""

    sites: Sites
    residuals: Array  # (n,)
    expected: Array  # (n,)

    def scaled(self, queries: Array, variances: Array) -> Array:
        """Return the variances (m,) at the queries (m, d), each times its local factor."""
        factors = np.empty(len(queries))
        for part in chunks(len(queries), cost=4 * _NEIGHBORS):
            factors[part] = self._factors(queries[part], variances[part])
        return variances * factors

    def _factors(self, queries: Array, variances: Array) -> Array:
        """Return the weighted mean of residual² / expected variance over the near sites."""
        low, high = self.sites.box.T
        count = min(_NEIGHBORS + 1, len(self.sites))
        distances, near = self.sites.tree.query(queries.clip(low, high), count)
        expected = self.expected[near]
        ratios = self.residuals[near] ** 2 / expected

        # A weight falls to zero as its site ceases to be near, so the factor has no jumps.
        farthest = distances[:, -1:]
        weights = 1 - (distances / farthest) ** 4
        # An easy prediction along a track says little of a hard one in the gap beside it.
        weights *= expected / np.maximum(expected, variances[:, None])

        # The model itself, which expects a ratio of 1, counts as one more site.
        weighted_sum = 1 + (weights * ratios).sum(axis=1)
        total_weight = 1 + weights.sum(axis=1)
        return weighted_sum / total_weight
