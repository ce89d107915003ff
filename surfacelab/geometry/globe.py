"""Longitude and latitude, laid flat by a stereographic projection about the data's centre.

It keeps angles, so a method that treats all directions alike still does, and it has no seam at
180° or at a pole. The Earth is taken as a sphere. A third coordinate passes through unchanged.
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import nonnegative_least_squares
from surfacelab.errors import DataError, counted
from surfacelab.messages import Argument, Remedy

RADIUS = 6_371_008.8  # the Earth's mean, in metres

# With this added, as UTM adds its own, the sites' tolerance covers the rounding of their degrees.
_FALSE_ORIGIN = 2.0**25
_GEOGRAPHIC = Argument("geographic", True)


class BeyondAHemisphere(Exception):
    """The points are spread too widely for one map."""


class Stereographic:
    """The projection that suits some points, given in degrees.

    Attributes
    ----------
    west : float
        The longitude from which the points run east in one piece.
    pole : float or None
        The latitude of the pole that they surround, if they do.
    """

    def __init__(self, points: Array) -> None:
        require_latitudes(points[:, 1])
        if (farthest := np.abs(points[:, 0]).max()) > 720:
            raise DataError(
                f"A longitude of {farthest:.12g} is not in degrees",
                remedy=Remedy("for metres on a map, leave out ", _GEOGRAPHIC, key="not_degrees"),
            )
        x, y, z = _centre(unit_vectors(points))
        self._longitude, self._latitude = np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))
        off_pole = np.abs(points[:, 1]) < 90
        self.west, gap = _western_edge(points[off_pole if off_pole.any() else slice(None), 0])
        self.pole = float(np.copysign(90, z)) if gap < 180 else None

    def unwrapped(self, points: Array) -> Array:
        """Return the points with whole turns added, so that their longitudes are in one piece."""
        points = points.copy()
        turns = np.floor((points[:, 0] - self.west + 1e-9) / 360)
        points[:, 0] = np.where(np.abs(points[:, 1]) < 90, points[:, 0] - 360 * turns, self.west)
        return points

    def flatten(self, longitude: Array, latitude: Array) -> Array:
        """Return metres on the plane, shape (..., 2), for arrays that broadcast together."""
        require_latitudes(latitude)
        with np.errstate(divide="ignore", invalid="ignore"):  # at the antipode, or infinity
            turn, sin, cos, scale = self._terms(longitude, latitude)
            x = cos * np.sin(turn)
            y = np.cos(self._latitude) * sin - np.sin(self._latitude) * cos * np.cos(turn)
            return np.stack([RADIUS * scale * x, RADIUS * scale * y], axis=-1) + _FALSE_ORIGIN

    def project(self, points: Array) -> Array:
        """Return metres on the plane for rows of points, with any third coordinate after them."""
        return np.column_stack([self.flatten(points[:, 0], points[:, 1]), points[:, 2:]])

    def jacobian(self, points: Array) -> Array:
        """Return as columns the steps on the plane for a metre east and north, shape (m, d, d)."""
        with np.errstate(divide="ignore", invalid="ignore"):
            turn, sin, cos, scale = self._terms(points[:, 0], points[:, 1])
            sin0, cos0 = np.sin(self._latitude), np.cos(self._latitude)
            along = scale**2 / 2 * (cos0 * cos + (1 + sin0 * sin) * np.cos(turn))
            across = scale**2 / 2 * (sin0 + sin) * np.sin(turn)
        steps = np.tile(np.eye(points.shape[1]), (len(points), 1, 1))
        steps[:, :2, :2] = np.array([[along, -across], [across, along]]).transpose(2, 0, 1)
        return steps

    def gradient(self, points: Array, flat: Array) -> Array:
        """Turn gradients on the plane into slopes per metre east and north."""
        return np.einsum("mi,mij->mj", flat, self.jacobian(points))

    def flat_gradient(self, points: Array, slopes: Array) -> Array:
        """Turn slopes per metre east and north into gradients on the plane."""
        return np.linalg.solve(self.jacobian(points).swapaxes(1, 2), slopes[..., None])[..., 0]

    def hessian(self, points: Array, flat: Array, flat_gradient: Array) -> Array:
        """Turn second derivatives on the plane into those along great circles."""
        # The plane's scale is k = 1 + r²/4R². Great circles bend by the gradient of log k.
        place = self.flatten(points[:, 0], points[:, 1]) - _FALSE_ORIGIN
        bend = 2 * place / (4 * RADIUS**2 + (place**2).sum(axis=1, keepdims=True))
        mixed = bend[:, :, None] * flat_gradient[:, None, :2]
        trace = np.einsum("mii->m", mixed)[:, None, None]
        second, steps = flat.copy(), self.jacobian(points)
        second[:, :2, :2] += mixed + mixed.swapaxes(1, 2) - trace * np.eye(2)
        return steps.swapaxes(1, 2) @ second @ steps

    def _terms(self, longitude: Array, latitude: Array) -> tuple[Array, Array, Array, Array]:
        turn = np.radians(longitude % 360) - self._longitude
        sin, cos = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
        nearness = np.sin(self._latitude) * sin + np.cos(self._latitude) * cos * np.cos(turn)
        return turn, sin, cos, 2 / (1 + nearness)


def unit_vectors(points: Array) -> Array:
    """Return the directions from the Earth's centre, shape (m, 3)."""
    longitude, latitude = np.radians(points[:, :2].T)
    cos = np.cos(latitude)
    return np.column_stack([cos * np.cos(longitude), cos * np.sin(longitude), np.sin(latitude)])


def onto_the_globe(points: Array) -> Array:
    """Move points (m, 3) straight up or down, to the Earth's radius."""
    return points * (RADIUS / np.linalg.norm(points, axis=1, keepdims=True))


def east_and_north(points: Array) -> Array:
    """Return as columns the unit vectors east and north at each point, shape (m, 3, 2)."""
    with np.errstate(invalid="ignore"):  # an infinite query has no place
        sin_lon, sin_lat = np.sin(np.radians(points[:, :2].T))
        cos_lon, cos_lat = np.cos(np.radians(points[:, :2].T))
    east = np.column_stack([-sin_lon, cos_lon, np.zeros(len(points))])
    north = np.column_stack([-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat])
    return np.stack([east, north], axis=-1)


def require_latitudes(latitudes: Array) -> None:
    """Refuse what lies beyond a pole."""
    beyond = latitudes[np.isfinite(latitudes) & (np.abs(latitudes) > 90)]
    if len(beyond):
        others = f" (and {counted(len(beyond) - 1, 'other')})" if len(beyond) > 1 else ""
        raise DataError(
            f"The latitude {beyond[0]:.12g}{others} is beyond 90°",
            remedy=Remedy(
                "with ",
                _GEOGRAPHIC,
                ", give longitude first and then latitude, in degrees",
                key="beyond_a_pole",
            ),
        )


def straddles_180(points: Array) -> bool:
    """Tell whether points look like degrees on both sides of 180°, or round a pole."""
    x, y = points[:, 0], np.abs(points[:, 1])
    if not (-180 <= x.min() < -150 and 150 < x.max() <= 180 and y.max() <= 90):
        return False
    return bool(y.min() > 55 or np.diff(np.sort(x)).max() > 180)


def _centre(vectors: Array) -> Array:
    """Find the middle of the smallest cap: towards the point of the hull nearest the origin."""
    if len(vectors) == 1:
        return vectors[0]
    matrix = np.vstack([vectors.T, np.ones(len(vectors))])
    weights = nonnegative_least_squares(matrix, np.array([0, 0, 0, 1.0]))
    for centre in (weights @ vectors, vectors.mean(axis=0)):
        length = np.linalg.norm(centre)
        if length > 1e-9 and (vectors @ centre).min() >= -1e-9 * length:
            return centre / length
    # Exactly a hemisphere leaves only its rim, whose axis is the centre.
    axis = np.linalg.svd(vectors[weights > 0])[2][-1]
    for centre in (axis, -axis):
        if (vectors @ centre).min() >= -1e-9:
            return centre
    raise BeyondAHemisphere


def _western_edge(longitudes: Array) -> tuple[float, float]:
    """Return where the widest stretch without points ends, and its width."""
    ordered = longitudes[np.argsort(longitudes % 360)]
    gaps = np.diff(ordered % 360, prepend=ordered[-1] % 360 - 360)
    if gaps.max() < 180:
        return (0.0 if longitudes.min() >= 0 else -180.0), float(gaps.max())
    west = ordered[gaps.argmax()]
    if np.ptp(longitudes) > 180 + 1e-9:  # as given, they are in two pieces
        west -= 360 * np.floor((west + 180) / 360)
    else:
        west = longitudes.min()
    return float(west), float(gaps.max())
