"""What kriging refuses: numbers beyond its arithmetic, and a model that does not suit the data."""

from dataclasses import replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant, in_chunks
from surfacelab.core.observations import Observations
from surfacelab.errors import DataError
from surfacelab.geometry.sites import Sites
from surfacelab.messages import Remedy
from surfacelab.schemes.kriging.covariance import Given

# The spread of the values must lie between these, so that their squares, and a tiny share of those,
# neither underflow nor overflow.
_LEAST_SPREAD = 1e-70
_MOST_SPREAD = 1e100
# Likewise for a model's own numbers.
_EXTREME = 1e250  # of a sill, a nugget, or their ratio
_SHORTEST_RANGE = 1e-100  # of the data's longest side

# With no nugget, the surface is checked against the data at the last sites from coarse to fine.
# They are the nearest to others, and so the hardest to meet.
_CHECKED_SITES = 200
_TOLERANCE_OF_SPREAD = 1e-3
_TOLERANCE_OF_SIZE = 1e-12  # for the rounding of values that are large and hardly vary


def with_same_covariates(observations: Observations, names: tuple[str, ...]) -> Observations:
    """Put the covariates in the order in which a model was fitted to them."""
    if set(observations.covariates) != set(names):
        raise DataError(
            f"This model was fitted with the covariates {', '.join(names)}",
            remedy=Remedy("give the same ones, or fit afresh with Kriging()", key="fit_afresh"),
        )
    return replace(observations, covariates={name: observations.covariates[name] for name in names})


def require_moderate_spread(values: Array) -> None:
    """Refuse values whose variance cannot be computed."""
    spread = np.ptp(values)
    if spread != 0 and not _LEAST_SPREAD < spread < _MOST_SPREAD:
        raise DataError(
            f"The values span {spread:.3g}, too extreme for their variance to be computed",
            remedy="give them in other units",
        )


def require_moderate_model(given: Given, sites: Sites) -> None:
    """Refuse numbers with which the arithmetic would overflow."""
    sill = given.sill or 1
    nugget = given.nugget or 0
    if not 1 / _EXTREME < sill < _EXTREME or nugget > _EXTREME * min(sill, 1):
        raise DataError(
            "The sill or the nugget is too extreme for a variance to be computed",
            remedy=Remedy("give them in the squared units of the values", key="fit_afresh"),
        )
    longest = float(np.ptp(sites.box, axis=1).max())
    if given.range is not None and given.range < _SHORTEST_RANGE * longest:
        raise DataError(
            f"range={given.range!r} is too short for a distance to be computed",
            remedy=Remedy("give it in the units of the coordinates", key="fit_afresh"),
        )


def require_interpolation(fitted: Interpolant, observations: Observations, order: Array) -> None:
    """Refuse a surface with no nugget that misses its data. The `order` is from coarse to fine."""
    rows = order[-_CHECKED_SITES:]
    points = observations._as_queries()[rows]
    values = observations.values[rows]
    residuals = values - in_chunks(fitted.value, points)
    tolerance = _TOLERANCE_OF_SPREAD * np.ptp(observations.values)
    tolerance += _TOLERANCE_OF_SIZE * np.abs(values).max()
    if np.abs(residuals).max() > tolerance:
        raise DataError(
            "This covariance is too smooth to pass through these data within rounding",
            remedy=Remedy(
                'give a nugget, a shorter range, or covariance="exponential"', key="fit_afresh"
            ),
        )
