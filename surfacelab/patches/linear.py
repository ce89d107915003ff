"""The faceted surface."""

from dataclasses import dataclass

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.scheme import Scheme
from surfacelab.geometry.sites import Sites
from surfacelab.patches.bezier_surface import BezierSurface


@dataclass(frozen=True, repr=False)
class Linear(Scheme):
    """A plane on each Delaunay triangle, in 2-D: creased, but never beyond the data's range.

    Given gradients are not used.

    Examples
    --------
    >>> import surfacelab as sl
    >>> float(sl.interpolate([(0, 0), (2, 0), (0, 2)], [0, 4, 8], Linear())((0.5, 0.5)))
    3.0
    """

    def fit(self, sites: Sites, values: Array, gradients: Array | None) -> Interpolant:
        # The three corner values are already a Bézier net, of degree one.
        return BezierSurface(sites, values.take(sites.triangulation._corners))
