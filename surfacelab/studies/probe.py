"""Measure what a scheme interpolates, what it reproduces, and how smooth it is."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.scheme import Scheme
from surfacelab.datasets import KnownFunction, grid_points, random_points, random_polynomial
from surfacelab.errors import require_choice
from surfacelab.fitting import interpolate
from surfacelab.results.surface import Surface

_WAVES = KnownFunction("waves", lambda x, y, z=0: np.sin(4 * x + 1) * np.cos(3 * y - 2 * z) + x * y)
_DEGREES = ("none", "constant", "linear", "quadratic", "cubic or more")
_CLASSES = ("C⁻¹", "C⁰", "C¹", "C² or more")


@dataclass(frozen=True, repr=False)
class Properties:
    """What `probe` measured.

    Attributes
    ----------
    values, gradients : bool
        Whether the surface meets those data at the sites.
    precision : int
        The degree up to which polynomials are reproduced: −1 for none, and at most 3.
    smoothness : int
        −1 for jumps, 0 for creases, 1 for jumps in curvature, and 2 if none of these was found.

    Examples
    --------
    >>> import surfacelab as sl
    >>> found = probe(sl.Linear())
    >>> found.precision, found.smoothness
    (1, 0)
    >>> found.words()
    {'interpolates': 'values', 'precision': 'linear', 'smoothness': 'C⁰'}
    """

    values: bool
    gradients: bool
    precision: int
    smoothness: int

    def words(self) -> dict[str, str]:
        """Describe each property in the terms of Barnhill & Stead's table."""
        met = "values and gradients" if self.gradients else "values"
        return {
            "interpolates": met if self.values else "no",
            "precision": _DEGREES[self.precision + 1],
            "smoothness": _CLASSES[self.smoothness + 1],
        }

    def __repr__(self) -> str:
        return "; ".join(f"{name}: {word}" for name, word in self.words().items())


def probe(scheme: Scheme, *, dimension: int = 2, jitter: float = 0.35) -> Properties:
    """Test a scheme numerically, on values and exact gradients at 36 sites (in 3-D, 64).

    A measurement can find a fault but cannot prove that there is none.

    Parameters
    ----------
    scheme : Scheme
    dimension : {2, 3}
    jitter : float
        How far the sites stray from a lattice. Zero suits a scheme that needs gridded data.

    Returns
    -------
    Properties

    Examples
    --------
    >>> import surfacelab as sl
    >>> probe(sl.CloughTocher())
    interpolates: values and gradients; precision: quadratic; smoothness: C¹
    """
    require_choice("dimension", dimension, (2, 3))
    points = grid_points(6 if dimension == 2 else 4, jitter=jitter, dimension=dimension)
    values, gradients = _WAVES(points), _WAVES.gradient(points)
    surface = interpolate(points, values, scheme, gradients=gradients)
    inner = ((points > 0) & (points < 1)).all(axis=1)
    return Properties(
        bool(np.abs(surface(points) - values).max() < 1e-6),
        bool(np.abs(surface.gradient(points[inner]) - gradients[inner]).max() < 1e-5),
        _precision(surface),
        _smoothness(surface, points[inner]),
    )


def _precision(surface: Surface) -> int:
    queries = random_points(50, dimension=surface.dimension)
    for degree in range(4):
        f = random_polynomial(degree, dimension=surface.dimension)
        fitted = surface.with_values(f(surface.points), gradients=f.gradient(surface.points))
        if not np.abs(fitted(queries) - f(queries)).max() < 1e-10:
            return degree - 1
    return 3


def _smoothness(surface: Surface, inner_sites: Array) -> int:
    # Lines through sites, because some schemes have their only fault there.
    through = inner_sites[:: len(inner_sites) // 3][:3]
    ways = np.random.default_rng(0).normal(size=through.shape)
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)

    def heights(line: Array, t: Array) -> Array:
        return surface(through[line, None] + t[..., None] * ways[line, None])

    def slopes(line: Array, t: Array) -> Array:
        gradients = surface.gradient(through[line, None] + t[..., None] * ways[line, None])
        return (gradients * ways[line, None]).sum(axis=-1)

    in_value = _roughness(heights, 6)
    if in_value[5][0] > 1e-6:  # a step of 3·10⁻⁹ that still differs: a jump
        return -1
    for smoothness, roughness in enumerate([in_value, _roughness(slopes, 2)]):
        difference, step = roughness[1]
        if difference / step > 2e-3:  # a corner's difference is in proportion to the step
            return smoothness
    return 2


def _roughness(along: Callable[[Array, Array], Array], zooms: int) -> list[tuple[float, float]]:
    """Zoom in on the roughest places, and list the largest fourth difference with each step.

    On a smooth curve it falls as the step's fourth power, and is soon lost in rounding.
    """
    step, line = 8e-4, np.arange(3)
    t = np.tile(np.arange(-250, 251) * step, (3, 1))
    differences = np.nan_to_num(np.abs(np.diff(along(line, t), 4)))
    line, place = np.unravel_index(differences.argsort(axis=None)[-24::2], differences.shape)
    centre, found = t[line, place + 2], []
    for _ in range(zooms):
        step /= 8
        t = centre[:, None] + np.arange(-20, 21) * step
        differences = np.nan_to_num(np.abs(np.diff(along(line, t), 4)))
        centre = t[np.arange(len(t)), differences.argmax(axis=1) + 2]
        found.append((float(differences.max()), step))
    return found
