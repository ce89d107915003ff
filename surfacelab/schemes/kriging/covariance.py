"""How alike two values are expected to be, given the step from one site to the other."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import k0, k1

from surfacelab.arrays import Array

_ROOT2, _ROOT3, _ROOT5 = np.sqrt([2, 3, 5])
_NEAR, _FAR = 1e-100, 200  # in ranges: nearer divides by zero, and farther underflows slowly


class Family(NamedTuple):
    """A correlation ρ(r), and the rate ρ′(r) / r that turns a step into a gradient."""

    correlation: Callable[[Array], Array]
    rate: Callable[[Array], Array]


FAMILIES = {
    "exponential": Family(lambda r: np.exp(-r), lambda r: -np.exp(-r) / r),
    "matern1": Family(lambda r: _ROOT2 * r * k1(_ROOT2 * r), lambda r: -2 * k0(_ROOT2 * r)),
    "matern3/2": Family(
        lambda r: (1 + _ROOT3 * r) * np.exp(-_ROOT3 * r), lambda r: -3 * np.exp(-_ROOT3 * r)
    ),
    "matern5/2": Family(
        lambda r: (1 + r * (_ROOT5 + 5 / 3 * r)) * np.exp(-_ROOT5 * r),
        lambda r: -5 / 3 * (1 + _ROOT5 * r) * np.exp(-_ROOT5 * r),
    ),
    "gaussian": Family(lambda r: np.exp(-r * r / 2), lambda r: -np.exp(-r * r / 2)),
    "spherical": Family(
        lambda r: (r < 1) * (1 - r * (1.5 - r * r / 2)), lambda r: (r < 1) * 1.5 * (r - 1 / r)
    ),
}


@dataclass(frozen=True)
class Model:
    """A covariance with all its numbers, which mean what they do in `Kriging`."""

    covariance: str
    range: float
    sill: float
    nugget: float
    anisotropy: tuple[float, ...] | None = None

    def metric(self, dimension: int) -> Array:
        """Return the matrix (d, d) for which ``steps @ matrix`` is measured in ranges."""
        if self.anisotropy is None:
            return np.eye(dimension) / self.range
        angle, *ratios = self.anisotropy
        cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        turn = np.eye(dimension)
        turn[:2, :2] = [[cos, -sin], [sin, cos]]
        return turn / (self.range * np.array([1, *ratios]))

    def correlation(self, r: Array) -> Array:
        """Return ρ at distances that are measured in ranges."""
        return FAMILIES[self.covariance].correlation(r.clip(_NEAR, _FAR))

    def rate(self, r: Array) -> Array:
        """Return ρ′(r) / r."""
        return FAMILIES[self.covariance].rate(r.clip(_NEAR, _FAR))

    def semivariance(self, distances: Array) -> Array:
        """Return half the expected squared difference of two measurements so far apart."""
        return self.nugget + self.sill * (1 - self.correlation(distances / self.range))
