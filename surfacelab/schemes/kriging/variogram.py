"""The empirical variogram (Matheron 1963): half the mean squared difference, by distance."""

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites

_MOST_SITES = 2000  # which make two million pairs


class Variogram(NamedTuple):
    """The mean distance and the semivariance in each bin that holds a pair."""

    distances: Array
    semivariances: Array


def empirical(sites: Sites, values: Array, metric: Array, bins: int) -> Variogram:
    """Bin the pairs up to half the greatest distance, with steps measured as ``step @ metric``."""
    index = sites.tree.query(sites.sample(_MOST_SITES))[1]
    distances = pdist((sites.points[index] - sites.box[:, 0]) @ metric)
    halves = pdist(values[index, None], "sqeuclidean") / 2
    reach = 1.0001 * max(distances.max() / 2, np.quantile(distances, 0.3))
    near = distances < reach
    which = (distances[near] / reach * bins).astype(int)
    counts = np.bincount(which)
    sums = (np.bincount(which, each[near]) for each in (distances, halves))
    return Variogram(*(total[counts > 0] / counts[counts > 0] for total in sums))
