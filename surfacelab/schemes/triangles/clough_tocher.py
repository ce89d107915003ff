"""The Clough–Tocher split: three cubics on each triangle, joined with continuous slope.

Lesson: notebooks/06_joining_patches.ipynb
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.estimator import Estimator, require_estimator
from surfacelab.errors import require_choice
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.triangulation import LAST, NEXT, Triangulation
from surfacelab.schemes.triangles.bezier_surface import BezierSurface, SplitBezierSurface
from surfacelab.schemes.triangles.columns import CornerColumns, PatchColumns
from surfacelab.schemes.triangles.farin import middle_gradients, middles_of_columns
from surfacelab.schemes.triangles.scheme import PatchScheme


@dataclass(frozen=True, repr=False)
class CloughTocher(PatchScheme):
    """A C¹ surface of cubic patches through values and gradients, in 2-D.

    Parameters
    ----------
    derivatives : Estimator
        Supplies the gradients at the sites, unless they are given to `interpolate`.
    variant : {"classic", "farin"}
        With exact gradients the first is exact for quadratics. The second consults the
        neighbouring triangles for the slope across each edge, and is exact for cubics.
    extrapolate : bool
        Continue linearly beyond the hull, rather than give NaN.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.whelan()
    >>> bowl = sl.interpolate(points, (points**2).sum(1), CloughTocher(), gradients=2 * points)
    >>> round(float(bowl((0.3, 0.4))), 12)
    0.25
    """

    derivatives: Estimator = Akima1984()
    variant: str = "classic"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_choice("variant", self.variant, ("classic", "farin"))
        require_estimator("derivatives", self.derivatives)

    def _estimates(self) -> tuple[Estimator, int]:
        return self.derivatives, 1

    def _patches(self, sites: Sites, values: Array, gradients: Array | None) -> BezierSurface:
        mesh = sites.triangulation
        if gradients is None:
            gradients = self.derivatives._estimate(sites, values, 1, None).gradient
        middles = middle_gradients(mesh, values, gradients) if self.variant == "farin" else None
        partials = np.vstack([values, gradients.T]).T
        return SplitBezierSurface(sites, _local_nets(mesh, mesh._corners, partials, middles))

    def _patch_columns(self, sites: Sites, partials: Array) -> PatchColumns:
        local_nets = partial(_local_nets, sites.triangulation)
        if self.variant == "classic":
            return CornerColumns(SplitBezierSurface, sites, partials, local_nets)
        middles = middles_of_columns(sites.triangulation, np.moveaxis(partials, 0, -1))
        return CornerColumns(SplitBezierSurface, sites, partials, local_nets, middles)


def _local_nets(
    mesh: Triangulation, corners: Array, partials: Array, middles: Array | None = None
) -> Array:
    """Build the nets from the rows of `partials`, the value and the gradient, at the corners."""
    by_term = np.ascontiguousarray(partials.T)
    nets = np.empty((10, 3, len(mesh.triangles)))
    for part in chunks(len(mesh.triangles), 128):
        at_corners = by_term.take(corners[:, part], axis=1)
        middle = None if middles is None else middles[:, :, part]
        nets[:, :, part] = _nets(mesh._sides[:, :, part], at_corners[0], at_corners[1:], middle)
    return nets.reshape(10, -1)


def _dot(first: Array, second: Array) -> Array:
    return first[0] * second[0] + first[1] * second[1]


def _nets(sides: Array, values: Array, slopes: Array, middles: Array | None) -> list[Array]:
    """Return the ten control points, each of shape (3, t), of the cubic on each side.

    The side runs from 300 to 030, and 003 stands over the centroid::

                003
              102 012
            201 111 021
          300 210 120 030
    """
    inward = (sides[:, LAST] - sides[:, NEXT]) / 3  # from each corner to the centroid
    start_slope, end_slope = slopes[:, NEXT], slopes[:, LAST]

    # The ring around each corner lies in that corner's tangent plane.
    b300, b030 = values[NEXT], values[LAST]
    b210, b120 = b300 + _dot(start_slope, sides) / 3, b030 - _dot(end_slope, sides) / 3
    first_ring = values + _dot(slopes, inward) / 3

    # The slope at right angles to the side is a quadratic along it, and its middle control value
    # is free. Both triangles on the side make the same choice, which is what makes the surface
    # C¹. The classic choice is the mean of the ends, so that this slope is linear.
    between = (start_slope + end_slope) / 2
    if middles is not None:
        between = 2 * middles - between
    foot = _dot(inward[:, NEXT], sides) / _dot(sides, sides)
    normal = inward[:, NEXT] - foot * sides
    b111 = b210 + foot * (b120 - b210) + _dot(between, normal) / 3

    # C¹ across the three inner edges leaves no more freedom.
    second_ring = (first_ring + b111[NEXT] + b111[LAST]) / 3
    b003 = np.broadcast_to(second_ring.mean(axis=0), values.shape)
    b201, b021, b102, b012 = (
        first_ring[NEXT],
        first_ring[LAST],
        second_ring[NEXT],
        second_ring[LAST],
    )
    return [b300, b210, b201, b120, b111, b102, b030, b021, b012, b003]
