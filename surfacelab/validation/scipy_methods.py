"""SciPy's interpolators as schemes, so that they can be compared on the same terms."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from surfacelab.arrays import Array
from surfacelab.compiled import scipy_module
from surfacelab.core.scheme import Scheme
from surfacelab.geometry.sites import Sites

SCIPY_NAMES = {
    "scipy-nearest": "SciPy griddata, nearest",
    "scipy-linear": "SciPy griddata, linear",
    "scipy-cubic": "SciPy griddata, cubic",
    "scipy-rbf": "SciPy RBFInterpolator",
}


def scipy_interpolate() -> Any:
    """Import `scipy.interpolate`, which is slow to load."""
    return scipy_module("interpolate", "Comparing with SciPy's methods")


@dataclass(frozen=True, repr=False)
class SciPyMethod(Scheme):
    """One of `SCIPY_NAMES`. The points are centred for it, or it would suffer at map offsets."""

    name: str

    def __repr__(self) -> str:
        return SCIPY_NAMES[self.name]

    def fit(self, sites: Sites, values: Array, gradients: Array | None) -> Callable[[Array], Array]:
        interpolate = scipy_interpolate()
        centre = sites.box.mean(axis=1)
        points = sites.points - centre
        if self.name == "scipy-rbf":
            neighbors = None if len(sites) <= 1000 else 50
            fitted = interpolate.RBFInterpolator(points, values, neighbors=neighbors)
        else:
            fitted = {
                "scipy-nearest": interpolate.NearestNDInterpolator,
                "scipy-linear": interpolate.LinearNDInterpolator,
                "scipy-cubic": interpolate.CloughTocher2DInterpolator,
            }[self.name](points, values)
        return lambda queries: fitted(queries - centre)
