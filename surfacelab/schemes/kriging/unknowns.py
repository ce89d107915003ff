"""The numbers that a fit searches for, with their limits and their prior.

They have no units, so the search is the same in metres as in miles. Most are logarithms, so that
whatever step is taken, a range or a nugget stays above zero.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

LEAST_NUGGET = 1e-12  # of the sill: with less, rounding decides whether a matrix can be factorised

Name: TypeAlias = str | int  # of an unknown: a field of `Unknowns`, or a place in its `log_weights`


@dataclass(frozen=True)
class Unknowns:
    """A point of the search.

    The anisotropy makes the range longer by a factor, the stretch, along some angle θ, and shorter
    by the same factor across it. It is written as a vector of length log(stretch), at the angle 2θ.
    Then θ and θ + 180° are the same point, and no anisotropy is the origin, whatever θ.

    Attributes
    ----------
    log_range : float
        log(range / the diagonal of the data's box), before any stretch.
    log_nugget : float
        log(nugget / sill).
    stretch_cos, stretch_sin : float
        log(stretch) cos 2θ and log(stretch) sin 2θ.
    log_vertical : float
        In 3-D, log(the range along z / the range before any stretch).
    log_sill : float
        log(sill / the values' variance), where the sill has no formula.
    log_repeat_share : float
        Of the share of the nugget by which repeats differ.
    log_weights : tuple of float
        If covariates serve as coordinates: for each, log(its weight in a distance / the usual one).
    """

    log_range: float
    log_nugget: float
    stretch_cos: float = 0
    stretch_sin: float = 0
    log_vertical: float = 0
    log_sill: float = 0
    log_repeat_share: float = 0
    log_weights: tuple[float, ...] = ()

    def __getitem__(self, name: Name) -> float:
        return self.log_weights[name] if isinstance(name, int) else getattr(self, name)

    def changed(self, changes: Mapping[Name, float]) -> "Unknowns":
        """Return the point at which some unknowns have other values."""
        weights = tuple(changes.get(place, old) for place, old in enumerate(self.log_weights))
        named = {name: value for name, value in changes.items() if isinstance(name, str)}
        return replace(self, log_weights=weights, **named)

    def further_terms(self) -> int:
        """Count the numbers that a model has beyond those of an isotropic one."""
        return self.anisotropy_terms() + len(self.log_weights)

    def anisotropy_terms(self) -> int:
        """Count the numbers of the anisotropy that are not zero."""
        terms = [self.stretch_cos, self.stretch_sin, self.log_vertical]
        return int(np.count_nonzero(terms))

    def stretch(self) -> float:
        """Return the factor by which the longest horizontal range is stretched."""
        return float(np.exp(np.hypot(self.stretch_cos, self.stretch_sin)))

    def anisotropy(self, dimension: int) -> tuple[float, ...]:
        """Return the angle and the ratios, as a `Model` takes them."""
        double_angle = np.degrees(np.arctan2(self.stretch_sin, self.stretch_cos))
        angle = float(double_angle / 2 % 180)
        stretch = self.stretch()
        ratio = stretch**-2
        if dimension == 2:
            return angle, ratio
        vertical_ratio = float(np.exp(self.log_vertical) / stretch)
        return angle, ratio, vertical_ratio

    def penalty(self) -> float:
        """Return minus the logarithm of the prior's density, but for a constant."""
        total = 0.0
        for name in [*LIMITS, *range(len(self.log_weights))]:
            total += limits_of(name).precision * self[name] ** 2
        return total / 2


@dataclass(frozen=True)
class Limits:
    """What keeps one unknown within reason.

    Attributes
    ----------
    low, high : float
    longest_step : float
        A step comes from a quadratic approximation, which holds only nearby.
    precision : float
        1 / variance of a weak normal prior about zero, which settles what the data leave open.
    """

    low: float
    high: float
    longest_step: float
    precision: float


LIMITS = {
    # Up to 4.5 diagonals. Over the data, a longer range with a higher sill looks much the same.
    "log_range": Limits(low=-12, high=1.5, longest_step=1.5, precision=0.05),
    # From exact values to nearly pure noise, with hardly a preference.
    "log_nugget": Limits(low=np.log(LEAST_NUGGET), high=8, longest_step=3, precision=0.002),
    # The strongest prior: one standard deviation is a ratio of about 1 to 4.
    "stretch_cos": Limits(low=-2, high=2, longest_step=0.5, precision=2),
    "stretch_sin": Limits(low=-2, high=2, longest_step=0.5, precision=2),
    # Up to 3,000 times either way, as depth often has another scale than the map.
    "log_vertical": Limits(low=-8, high=8, longest_step=1.5, precision=0.1),
    # Far below the variance if covariates explain nearly all, and far above it at a long range.
    "log_sill": Limits(low=-25, high=-np.log(LEAST_NUGGET), longest_step=3, precision=0.002),
    # A textbook nugget is all noise. It takes some evidence to find that repeats agree better.
    "log_repeat_share": Limits(low=np.log(LEAST_NUGGET), high=0, longest_step=3, precision=0.5),
}
# From a covariate that does not count, to one that counts for far more than the position.
_WEIGHT_LIMITS = Limits(low=-10, high=5, longest_step=1.5, precision=0.1)


def limits_of(name: Name) -> Limits:
    """Return the limits of any unknown."""
    return _WEIGHT_LIMITS if isinstance(name, int) else LIMITS[name]


# The unknowns of the anisotropy, by dimension.
ANISOTROPY = {
    2: ["stretch_cos", "stretch_sin"],
    3: ["stretch_cos", "stretch_sin", "log_vertical"],
}
