"""The faceted surface.

Lesson: notebooks/02_triangles.ipynb
"""

from dataclasses import dataclass

from surfacelab.arrays import Array
from surfacelab.core.capabilities import Capabilities
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.triangles.bezier_surface import BezierSurface
from surfacelab.schemes.triangles.extrapolation import Slopes
from surfacelab.schemes.triangles.scheme import PatchScheme


@dataclass(frozen=True, repr=False)
class Linear(PatchScheme):
    """A plane on each Delaunay triangle, in 2-D: creased, but never beyond the data's range.

    Given gradients are not used.

    Parameters
    ----------
    extrapolate : bool
        Continue linearly beyond the hull, rather than give NaN.

    Examples
    --------
    >>> import surfacelab as sl
    >>> float(sl.interpolate([(0, 0), (2, 0), (0, 2)], [0, 4, 8], Linear())((0.5, 0.5)))
    3.0
    """

    capabilities = Capabilities(three_d=False, hessian=True)

    def _patches(self, sites: Sites, values: Array, gradients: Array | None) -> BezierSurface:
        # The three corner values are already a Bézier net, of degree one.
        return BezierSurface(sites, values.take(sites.triangulation._corners))

    def _rim_slopes(self, patches: BezierSurface, values: Array) -> Slopes:
        # The planes' own slopes jump from edge to edge, and would tear the extension apart.
        x, y = Akima1984().gradient(patches.sites, values).T
        return self._patches(patches.sites, x, None), self._patches(patches.sites, y, None)
