"""Akima's surface: one quintic on each triangle (Akima 1984, step 3), which is Bell's element.

Lesson: notebooks/06_joining_patches.ipynb
"""

from dataclasses import dataclass
from functools import partial

from surfacelab.arrays import Array
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.estimator import Estimator, require_estimator
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.triangulation import NEXT, Triangulation
from surfacelab.schemes.triangles.bezier_surface import BezierSurface
from surfacelab.schemes.triangles.columns import CornerColumns, PatchColumns
from surfacelab.schemes.triangles.scheme import PatchScheme
from surfacelab.schemes.triangles.taylor_nets import slots, taylor_nets


@dataclass(frozen=True, repr=False)
class AkimaQuintic(PatchScheme):
    """A C¹ surface of quintic patches through values, gradients and Hessians, in 2-D.

    It is exact for quartics when the derivatives are exact.

    Parameters
    ----------
    derivatives : Estimator
        Supplies first and second derivatives. It builds on any gradients that are given.
    extrapolate : bool
        Continue linearly beyond the hull, rather than give NaN.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points, f = sl.datasets.whelan(), sl.datasets.franke(4)
    >>> surface = sl.interpolate(points, f(points), AkimaQuintic(sl.Akima1978()))
    >>> bool(abs(surface((0.5, 0.5)) - f((0.5, 0.5))) < 0.01)
    True
    """

    derivatives: Estimator = Akima1984()

    def __post_init__(self) -> None:
        super().__post_init__()
        require_estimator("derivatives", self.derivatives)

    def _estimates(self) -> tuple[Estimator, int]:
        return self.derivatives, 2

    def _patches(self, sites: Sites, values: Array, gradients: Array | None) -> BezierSurface:
        mesh = sites.triangulation
        partials = self.derivatives._estimate(sites, values, 2, gradients).partials
        return BezierSurface(sites, self._local_nets(mesh, mesh._corners, partials))

    def _patch_columns(self, sites: Sites, partials: Array) -> PatchColumns:
        local_nets = partial(self._local_nets, sites.triangulation)
        return CornerColumns(BezierSurface, sites, partials, local_nets)

    @staticmethod
    def _local_nets(mesh: Triangulation, corners: Array, partials: Array) -> Array:
        # Second-order data fix 18 of the 21 control points. One beside each edge remains.
        nets = taylor_nets(mesh, partials, 5, corners)
        for corner in range(3):
            side, back = mesh._sides[:, corner], mesh._sides[:, NEXT[corner]]
            foot = 1 + (side * back).sum(axis=0) / (side * side).sum(axis=0)  # of the altitude
            # The slope across the edge is a quartic along it. Making the fourth difference of its
            # net vanish leaves a cubic, which both neighbours get from the edge's two ends alone.
            difference = 0
            for j, sign in enumerate((1, -4, 6, -4, 1)):
                labels = (1, 4 - j, j), (0, 5 - j, j), (0, 4 - j, j + 1)
                inner, start, end = (nets[slots(*label)[corner]] for label in labels)
                difference += sign * (inner - (1 - foot) * start - foot * end)
            nets[slots(1, 2, 2)[corner]] = -difference / 6
        return nets
