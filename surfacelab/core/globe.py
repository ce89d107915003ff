"""Longitude and latitude as `Coordinates`.

Lesson: notebooks/18_a_map_to_hand_in.ipynb
"""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.coordinates import Coordinates
from surfacelab.geometry.globe import RADIUS, Stereographic, require_latitudes, unit_vectors
from surfacelab.geometry.masks import near_by_blocks
from surfacelab.geometry.precision import bounding_box

_TURN = 360.0  # degrees
_POLE = 90.0
_CHORD_ROUNDING = 1e-7  # metres, so that a node at exactly the distance counts as near
_DEGREE_ROUNDING = 1e-9  # a tenth of a millimetre


class Degrees(Coordinates):
    """Longitude and latitude on the ground: where grids lie, and how long and large things are.

    How schemes see them is left to `Globe` and to `surfacelab.core.sphere.Sphere`.
    """

    is_flat = False
    x_period = _TURN
    length_unit = "m"

    def working_axes(self, axes: tuple[Array, ...]) -> tuple[Array, ...]:
        raise TypeError("Meridians and parallels are curved on the map; use working_nodes.")

    def increasing(self, bounds: Array) -> Array:
        require_latitudes(bounds[1])
        bounds = bounds.copy()
        west, east = bounds[0]
        if east < west:  # (170, −170) runs east across 180°
            bounds[0, 1] += _TURN
        return bounds

    def confined(self, axes: tuple[Array, ...]) -> tuple[Array, ...]:
        longitude, latitude, *height = axes
        if latitude[-1] - latitude[0] > 2 * _POLE + _DEGREE_ROUNDING:
            # The cells do not fit between the poles. With one fewer, in the middle, each pole is
            # within half a cell of a node.
            if len(latitude) > 2:
                latitude = latitude[:-1]
            latitude = latitude - (latitude[0] + latitude[-1]) / 2
        elif latitude[-1] > _POLE:  # a whole number of cells has passed the pole
            latitude = latitude - latitude[-1] + _POLE
        return longitude, latitude.clip(-_POLE, _POLE), *height

    def confined_points(self, points: Array) -> Array:
        points = points.copy()
        points[:, 1] = points[:, 1].clip(-_POLE, _POLE)
        return points

    def steps_between(self, starts: Array, ends: Array) -> Array:
        steps = ends - starts
        steps[:, :2] = RADIUS * np.radians(steps[:, :2])
        steps[:, 0] *= np.cos(np.radians(starts[:, 1]))
        return steps

    def placed(self, ring: Array, data_box: Array) -> Array:
        """Carry a ring across 180° in one piece, and close it over a pole that it goes round."""
        require_latitudes(ring[:, 1])
        longitude = _unwrapped(ring)
        if np.ptp(longitude) > 0:  # or its only sides run from −180 to 180 in one stroke
            ring = np.column_stack([longitude, ring[:, 1]])
        start, end = ring[[0, -1], 0]
        if abs(end - start) > _TURN / 2:
            pole = np.copysign(_POLE, data_box[1].mean())
            ring = np.vstack([ring, (end, pole), (start, pole), ring[0]])
        ring = np.vstack([ring[:-1], ring[0]])  # unwrapping rounds
        middle = (ring[:, 0].min() + ring[:, 0].max()) / 2
        turns = np.round((data_box[0].mean() - middle) / _TURN)
        return ring + np.array([turns * _TURN, 0])

    def near(self, points: Array, distance: float, axes: tuple[Array, ...]) -> Array:
        """Measure chords through the Earth, which grow with the distance over it."""
        angle = min(distance / RADIUS, np.pi)
        chord = 2 * RADIUS * np.sin(angle / 2)
        steps = np.array([axis[1] - axis[0] for axis in axes])
        longest_parallel = np.cos(np.radians(axes[1])).max()
        steps[:2] = RADIUS * np.radians(steps[:2]) * (longest_parallel, 1)
        return near_by_blocks(points, chord + _CHORD_ROUNDING, axes, steps, _in_space)

    def cell_widths(self, edges: Sequence[Array]) -> list[Array]:
        longitude, latitude, *height = edges
        once_round = np.minimum(longitude, longitude[0] + _TURN)
        # Between two parallels, a sphere has the area of the cylinder around it (Archimedes).
        around = RADIUS * np.radians(once_round)
        along_axis = RADIUS * np.sin(np.radians(latitude))
        return super().cell_widths([around, along_axis, *height])

    def equal_area_y(self, start: Array, end: Array) -> Array:
        """Average the sine of the latitude: over m ± d, that gives sin(m) · sin(d) / d."""
        middle = np.radians(start + end) / 2
        half = np.radians(end - start) / 2
        return np.sin(middle) * np.sinc(half / np.pi)

    def x_scale(self, y: float) -> float:
        return float(np.cos(np.radians(y)))

    def area_factors(self, names: Sequence[str]) -> list[str]:
        return ["m²"]


class Globe(Degrees):
    """Degrees on a sphere, which schemes see as metres on a map centred on the data.

    Derivatives are per metre east and north. A third coordinate passes through unchanged.

    Parameters
    ----------
    points : ndarray, shape (n, d)
        The data, which lie within a hemisphere.
    """

    def __init__(self, points: Array) -> None:
        self._map = Stereographic(points)
        self.surrounds_pole = self._map.pole is not None

    def to_working(self, points: Array) -> Array:
        return self._map.project(points)

    def canonical(self, points: Array) -> Array:
        return self._map.unwrapped(points)

    def gradient_to_working(self, points: Array, gradients: Array) -> Array:
        return self._map.flat_gradient(points, gradients)

    def gradient_from_working(self, points: Array, gradients: Array) -> Array:
        return self._map.gradient(points, gradients)

    def hessian_from_working(
        self, points: Array, hessians: Array, gradients: Callable[[], Array]
    ) -> Array:
        return self._map.hessian(points, hessians, gradients())

    def may_mix_units(self, dimension: int) -> bool:
        return dimension == 3

    def working_nodes(self, axes: tuple[Array, ...]) -> Array:
        if len(axes) == 3:
            return super().working_nodes(axes)
        longitude, latitude = axes
        # Whole rows share their sines and cosines.
        return self._map.flatten(longitude[:, None], latitude).reshape(-1, 2)

    def extent(self, points: Array) -> Array:
        box = bounding_box(points)
        pole = self._map.pole
        if pole is not None:  # the points surround it, so the grid goes all round and up to it
            box[0] = self._map.west, self._map.west + _TURN
            box[1, 1 if pole > 0 else 0] = pole
        return box


def _unwrapped(ring: Array) -> Array:
    """Return a ring's longitudes with each side going the short way round, but for a band's.

    A side from −180 to 180 usually stays where it is. If the ring comes to it along that meridian
    and then turns back along it, it is the edge of a band, and goes all the way round.
    """
    east, north = np.diff(ring, axis=0).T
    turns = np.round(east / _TURN)
    sides = np.flatnonzero((east != 0) | (north != 0))  # a corner may be given twice
    along_meridian = np.where(east == 0, north, 0)[sides]
    turns_back = np.roll(along_meridian, 1) * np.roll(along_meridian, -1) < 0
    is_whole_turn = np.abs(np.abs(east[sides]) - _TURN) < _DEGREE_ROUNDING
    turns[sides[turns_back & is_whole_turn]] = 0
    return ring[:, 0] - _TURN * np.append(0, turns).cumsum()


def _in_space(points: Array) -> Array:
    """Return metres from the Earth's centre along three axes, and any height as a fourth."""
    return np.column_stack([RADIUS * unit_vectors(points), points[:, 2:]])


class _Located(Protocol):
    @property
    def geographic(self) -> bool: ...


def ground_of(result: _Located) -> Coordinates:
    """Return the coordinates that measure distances and areas on a surface or a grid."""
    return Degrees() if result.geographic else Coordinates()
