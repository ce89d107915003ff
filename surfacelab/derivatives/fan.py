"""Weighted means over the fan of triangles around each site.

Arrays here have one entry for each corner of each triangle, shape (3, t). Weights arrive as
logarithms, so that no power of any length overflows.
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.triangulation import Triangulation


def fan_shares(mesh: Triangulation, log_weights: Array) -> Array:
    """Scale the weights so that those around each site sum to one."""
    largest = np.full(len(mesh.points), -np.inf)
    np.maximum.at(largest, mesh._corners.ravel(), log_weights.ravel())
    weights = np.exp(log_weights - largest.take(mesh._corners))
    return weights / np.bincount(mesh._corners.ravel(), weights.ravel()).take(mesh._corners)


def fan_sum(mesh: Triangulation, shares: Array, slopes: Array) -> Array:
    """Add up share × slope around each site, for slopes of shape (2, t) or (2, 3, t)."""
    site, count = mesh._corners.ravel(), len(mesh.points)
    sums = [np.bincount(site, (shares * part).ravel(), count) for part in slopes]
    return np.column_stack(sums).take(mesh._stand_in, axis=0)
