"""The value of the nearest site: a level step on each Voronoi cell.

Lesson: notebooks/15_natural_neighbours.ipynb
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.geometry.neighbors import nearest
from surfacelab.geometry.sites import Sites

_TOO_FAR = 1e153  # beyond this, a squared distance overflows


@dataclass(frozen=True, repr=False)
class Nearest(Scheme):
    """The value of the nearest site, in 2-D or 3-D. It suits classes, such as kinds of soil.

    The surface takes no value that is not in the data, and jumps halfway between sites. Of sites
    that are equally near, the one with the least x wins, then the least y, then the least z. It has
    a value beyond the hull too. Its gradient is zero, and given gradients are not used.

    Examples
    --------
    >>> import surfacelab as sl
    >>> steps = sl.interpolate([(2, 0), (0, 0), (0, 2)], [4, 1, 8], Nearest())
    >>> steps([(1.5, 0.2), (1, 0), (-5, 9)])
    array([4., 1., 8.])
    """

    capabilities = Capabilities(sphere=True)

    def fit_observations(self, observations: Observations) -> Interpolant:
        return _Steps(observations.sites, observations.values)


class _Steps(Interpolant):
    def __init__(self, sites: Sites, values: Array) -> None:
        self.sites = sites
        self.values = values

    def value(self, queries: Array) -> Array:
        values = np.full(len(queries), np.nan)
        measurable = (np.abs(queries) < _TOO_FAR).all(axis=1)
        closest = nearest(self.sites, queries[measurable], 1)[:, 0]
        values[measurable] = self.values[closest]
        return values

    def gradient(self, queries: Array) -> Array:
        return np.zeros_like(queries)
