"""Stations all over the Earth, which no single map can hold.

Schemes see them as points in space, on a sphere. The straight chord between two of them grows with
the distance over the ground, and differs from it by 0.1 % at 1,000 km. Neither 180° nor a pole is
special there.
"""

from collections.abc import Callable

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.globe import Degrees, Globe
from surfacelab.errors import DataError
from surfacelab.geometry.globe import (
    RADIUS,
    BeyondAHemisphere,
    east_and_north,
    require_latitudes,
    unit_vectors,
)
from surfacelab.messages import Remedy

_TURN = 360.0  # degrees
_POLE = 90.0


class Sphere(Degrees):
    """Longitude and latitude, which schemes see as metres from the Earth's centre along three axes.

    Parameters
    ----------
    points : ndarray, shape (n, 2)
        The data. Grids run from 0° to 360° if their longitudes do, and else from −180° to 180°.
    """

    is_closed = True
    surrounds_pole = True

    def __init__(self, points: Array) -> None:
        longitude = points[:, 0]
        counts_from_zero = longitude.min() >= 0 and longitude.max() > _TURN / 2
        self._west = 0.0 if counts_from_zero else -_TURN / 2

    def to_working(self, points: Array) -> Array:
        require_latitudes(points[:, 1])
        with np.errstate(invalid="ignore"):  # an infinite query has no place
            return RADIUS * unit_vectors(points)

    def canonical(self, points: Array) -> Array:
        longitude, latitude = points.T
        turns = np.floor((longitude - self._west) / _TURN)
        longitude = np.where(np.abs(latitude) < _POLE, longitude - _TURN * turns, self._west)
        return np.column_stack([longitude, latitude])

    def gradient_to_working(self, points: Array, gradients: Array) -> Array:
        return np.einsum("mij,mj->mi", east_and_north(points), gradients)

    def gradient_from_working(self, points: Array, gradients: Array) -> Array:
        return np.einsum("mij,mi->mj", east_and_north(points), gradients)

    def hessian_from_working(
        self, points: Array, hessians: Array, gradients: Callable[[], Array]
    ) -> Array:
        """Add the bend of a great circle, which turns towards the centre by 1 / R a metre."""
        steps = east_and_north(points)
        upward_slope = np.einsum("mi,mi->m", self.to_working(points), gradients()) / RADIUS
        along_tangents = steps.swapaxes(1, 2) @ hessians @ steps
        return along_tangents - upward_slope[:, None, None] / RADIUS * np.eye(2)

    def may_mix_units(self, dimension: int) -> bool:
        return False

    def extent(self, points: Array) -> Array:
        return np.array([(self._west, self._west + _TURN), (-_POLE, _POLE)])


def globe_for(points: Array) -> Degrees:
    """Return a flat map if one can hold these points, and else the sphere itself."""
    try:
        return Globe(points)
    except BeyondAHemisphere:
        if points.shape[1] == 2:
            return Sphere(points)
    raise DataError(
        "The points span more than a hemisphere, where a third coordinate cannot be used",
        remedy=Remedy("fit each region or each level on its own", key="globe_in_3d"),
    )
