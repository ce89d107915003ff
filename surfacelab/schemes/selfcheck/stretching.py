"""Metrics in which a long, thin layout is about as wide as it is long.

A metric is written as kriging writes its anisotropy: (angle, ratio), and in 3-D a third ratio for
z. A step of 1 at `angle` degrees anticlockwise from the x axis counts as much as a step of `ratio`
across that direction. None is the usual metric.
"""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import FieldErrors, Interpolant
from surfacelab.core.observations import Observations
from surfacelab.errors import DataError, require_number
from surfacelab.geometry.sites import Sites
from surfacelab.messages import Remedy

Anisotropy: TypeAlias = tuple[float, ...] | None

# Ratios of a box's longest side to its shortest.
_LONG = 2.9  # from which stretching is tried; not 3, which many boxes have exactly
_VERY_LONG = 15  # from which stretching half-way is tried too, on a scale of logarithms

_EXTREME_RATIO = 1e50  # that may be given: squared distances must not overflow

_TURNED_IS_THINNER = 1.9  # times, for a box along the principal axis to replace the upright one
_SAMPLE_FOR_AXIS = 2000  # sites
_DIGITS = 2  # of a ratio, so that it reads well and rounding in the data leaves no trace in it


def matrix_of(anisotropy: Anisotropy, dimension: int) -> Array:
    """Return the matrix (d, d) for which the length of ``step @ matrix`` is the step's distance."""
    rotation = np.eye(dimension)
    if anisotropy is None:
        return rotation
    angle, *ratios = anisotropy
    cos = np.cos(np.radians(angle))
    sin = np.sin(np.radians(angle))
    rotation[:2, :2] = [[cos, -sin], [sin, cos]]
    return rotation / np.array([1, *ratios])


def checked_anisotropy(anisotropy: object) -> tuple[float, ...] | str | None:
    """Return a method's parameter as "auto", None or a tuple of floats, or refuse it."""
    if anisotropy is None or (isinstance(anisotropy, str) and anisotropy == "auto"):
        return anisotropy
    if not isinstance(anisotropy, tuple | list) or len(anisotropy) not in (2, 3):
        raise DataError(
            f"anisotropy={anisotropy!r} cannot be used",
            remedy='give (angle, ratio), in 3-D (angle, ratio, vertical ratio), or None, or "auto"',
        )
    angle, *ratios = anisotropy
    require_number("angle", angle)
    for ratio in ratios:
        require_number("ratio", ratio, above=0)
        if not 1 / _EXTREME_RATIO <= ratio <= _EXTREME_RATIO:
            raise DataError(
                f"The ratio {ratio!r} is too extreme for a distance to be computed",
                remedy="give one that is nearer to 1",
            )
    return tuple(float(number) for number in anisotropy)


def require_dimension(anisotropy: Anisotropy, dimension: int, method: str) -> None:
    """Refuse an anisotropy that is meant for data of another dimension."""
    if anisotropy and len(anisotropy) != dimension:
        raise DataError(
            f"This model's anisotropy is for {len(anisotropy)}-D data",
            remedy=Remedy(
                f"give {dimension} numbers, or fit afresh with {method}()", key="other_method"
            ),
        )


def require_isotropy(anisotropy: Anisotropy) -> None:
    """Refuse an anisotropy for sites all over the globe."""
    if anisotropy:
        raise DataError(
            "On the whole globe no angle holds everywhere, so there can be no anisotropy",
            remedy=Remedy("leave it out", key="other_method"),
        )


def stretches_to_try(sites: Sites) -> list[tuple[float, ...]]:
    """List the metrics that are worth a trial, the mildest first. Most layouts have none."""
    angle, sides = _thinnest_box(sites)
    aspect = sides.max() / sides.min()
    if aspect < _LONG:
        return []
    ratios = sides[1:] / sides[0]
    powers = [0.5, 1] if aspect >= _VERY_LONG else [1]
    return [(angle, *map(_rounded, ratios**power)) for power in powers]


def _thinnest_box(sites: Sites) -> tuple[float, Array]:
    """Return the angle and the sides of the upright box, or of a turned one if that is thinner."""
    upright = np.ptp(sites.box, axis=1)
    plan = sites.sample(_SAMPLE_FOR_AXIS)[:, :2]
    variances, axes = np.linalg.eigh(np.cov(plan.T))
    if variances[1] < _TURNED_IS_THINNER**2 * variances[0]:
        return 0.0, upright

    # The thinner the layout, the more decimals its angle needs.
    x, y = axes[:, 1]
    thinness = np.sqrt(max(variances[0] / variances[1], np.finfo(float).eps))
    decimals = int(-np.log10(thinness))
    angle = round(float(np.degrees(np.arctan2(y, x))) % 180, decimals)

    turn = matrix_of((angle, *[1] * (sites.dimension - 1)), sites.dimension)
    turned = np.ptp((sites.points - sites.box[:, 0]) @ turn, axis=0)
    if _TURNED_IS_THINNER * turned[:2].prod() < upright[:2].prod():
        return angle, turned
    return 0.0, upright


def _rounded(ratio: float) -> float:
    return float(f"{ratio:.{_DIGITS}g}")


class Stretch:
    """The map from some sites' coordinates to those in which a metric is the usual distance.

    Attributes
    ----------
    sites : Sites
        In the new coordinates.
    """

    def __init__(self, sites: Sites, anisotropy: Anisotropy) -> None:
        self.matrix = matrix_of(anisotropy, sites.dimension)
        self.origin = np.zeros(sites.dimension)
        self.sites = sites
        if anisotropy is not None:
            self.origin = sites.box[:, 0]
            self.sites = Sites(self.apply(sites.points))
            # The rounding in the coordinates is stretched with them.
            rounding = sites._tolerance * np.linalg.norm(self.matrix, 2)
            self.sites._tolerance = max(self.sites._tolerance, float(rounding))

    @classmethod
    def of(cls, sites: Sites, anisotropy: Anisotropy) -> "Stretch":
        """Return the same one each time, so that later fits reuse the geometry of its sites."""
        if anisotropy is None:
            return cls(sites, None)
        return sites._remember("stretch", anisotropy, lambda: cls(sites, anisotropy))

    def apply(self, points: Array) -> Array:
        """Convert points (..., d). Any covariates that follow the coordinates stay as they are."""
        dimension = len(self.matrix)
        moved = (points[..., :dimension] - self.origin) @ self.matrix
        if points.shape[-1] == dimension:
            return moved
        return np.concatenate([moved, points[..., dimension:]], axis=-1)

    def observations(self, given: Observations) -> Observations:
        """Move observations to the new sites. Splines and kriging have no use for gradients."""
        return replace(given, sites=self.sites, gradients=None)


class Stretched(Interpolant):
    """A surface that was fitted to stretched sites, in the coordinates before the stretch.

    With u = p M, the chain rule gives the gradient M ∇s and the Hessian M Hs Mᵀ.
    """

    def __init__(self, inner: Interpolant, stretch: Stretch) -> None:
        self.inner = inner
        self.stretch = stretch

    def value(self, queries: Array) -> Array:
        return self.inner.value(self.stretch.apply(queries))

    def gradient(self, queries: Array) -> Array:
        M = self.stretch.matrix
        gradients = self.inner.gradient(self.stretch.apply(queries))
        return np.hstack([gradients[:, : len(M)] @ M.T, gradients[:, len(M) :]])

    def hessian(self, queries: Array) -> Array:
        M = self.stretch.matrix
        return M @ self.inner.hessian(self.stretch.apply(queries)) @ M.T

    def std(self, queries: Array) -> Array:
        return self.inner.std(self.stretch.apply(queries))

    def _field_errors(self) -> FieldErrors:
        return _StretchedErrors(self.inner._field_errors(), self.stretch)


@dataclass(frozen=True)
class _StretchedErrors(FieldErrors):
    inner: FieldErrors
    stretch: Stretch

    def std(self, queries: Array) -> Array:
        return self.inner.std(self.stretch.apply(queries))

    def std_of_sum(self, queries: Array, weights: Array) -> float:
        return self.inner.std_of_sum(self.stretch.apply(queries), weights)

    def draw(self, queries: Array, count: int, generator: np.random.Generator) -> Array:
        return self.inner.draw(self.stretch.apply(queries), count, generator)
