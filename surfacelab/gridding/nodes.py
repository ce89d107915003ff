"""Lay a grid over the data, and decide which of its nodes get a value."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from surfacelab.arrays import Array, chunks, lattice
from surfacelab.core.floats import as_floats
from surfacelab.core.interpolant import Interpolant, where_finite
from surfacelab.core.scheme import Scheme
from surfacelab.errors import counted, require_number, warn
from surfacelab.geometry.globe import RADIUS, require_latitudes, unit_vectors
from surfacelab.geometry.masks import in_convex, near_by_blocks, near_sites
from surfacelab.geometry.precision import bounding_box
from surfacelab.gridding.outline import as_outline
from surfacelab.gridding.region import Region
from surfacelab.inputs.checked import Intake
from surfacelab.results.grid import Grid, grid_axes


class Nodes:
    """The nodes that the arguments of `Surface.grid` describe.

    Attributes
    ----------
    axes : tuple of ndarray
    wanted : ndarray of bool
        The nodes that are not blanked.
    """

    def __init__(
        self,
        data: Intake,
        fitted: Interpolant,
        shape: Any,
        spacing: float | None,
        bounds: Any,
        mask: bool | None,
        max_distance: float | None,
        outline: Any,
    ) -> None:
        self._data, self._fitted, self._max_distance = data, fitted, max_distance
        if max_distance is not None:
            require_number("max_distance", max_distance, above=0)
        box, self._region = _extent(data), None
        if outline is not None:
            self._region = Region(as_outline(outline), box, data.globe is not None)
            box[:2] = self._region.box
        make_axes = _axes_on_globe if data.globe else grid_axes
        self.axes = make_axes(shape, spacing, box if bounds is None else bounds, len(box))
        self._hull = mask or (mask is None and outline is None and not fitted.fills_grid)
        self.wanted = self._blank()

    def values(self, method: Scheme) -> Grid:
        """Evaluate the surface, and warn of a map that is not what was asked for."""
        if self._data.globe:
            values = self._at_each(self._fitted.value)
        else:
            values = self._fitted.on_grid(self._working_axes(), self.wanted)
        if self._region and (empty := int((self.wanted & np.isnan(values)).sum())):
            warn(
                f"The method has no value beyond the data's hull, at {counted(empty, 'node')} "
                f"({empty / self.wanted.sum():.0%}) inside the outline, so a volume will fall "
                "short; give it extrapolate=True, or use the default method."
            )
        if self._hull or self._region:
            _report_overshoot(values, self._data, method)
        return self._grid(values, self._data.names[-1])

    def deviations(self) -> Grid:
        """Evaluate the standard deviation."""
        return self._grid(self._at_each(self._fitted.std), f"std of {self._data.names[-1]}")

    def _grid(self, values: Array, name: str) -> Grid:
        if not self.wanted.any():
            given = "max_distance=, " * bool(self._max_distance) + "spacing= and bounds="
            warn(f"No node of the grid lies among the data; check the units of {given}.")
        return Grid(self.axes, values, (*self._data.names[:-1], name), bool(self._data.globe))

    def _blank(self) -> Array:
        data, wanted = self._data, np.ones([len(axis) for axis in self.axes], dtype=bool)
        if self._region:  # in 3-D, an upright prism
            plan = self._region.contains_grid(*self.axes[:2])
            wanted &= plan.reshape(plan.shape + (1,) * (wanted.ndim - 2))
        if self._max_distance is not None:
            near = _near_on_globe if data.globe else near_sites
            wanted &= near(data.points, float(self._max_distance), self.axes)
        if self._hull and not data.globe:
            wanted &= data.sites._hull.contains_grid(self._working_axes())
        elif self._hull:
            for rows, points in self._strips(wanted):
                wanted[rows][wanted[rows].copy()] = _in_hull(data, points)
        return wanted

    def _working_axes(self) -> tuple[Array, ...]:
        origin, scale = self._data.origin, self._data.scale
        return tuple((axis - origin[i]) / scale[i] for i, axis in enumerate(self.axes))

    def _strips(self, wanted: Array) -> Iterator[tuple[slice, Array]]:
        """Yield a few rows at a time, with their wanted nodes in working coordinates."""
        data, (x, y, *z) = self._data, self.axes
        for rows in chunks(len(x), 8 * wanted[0].size):
            if data.globe and not z:  # whole rows share their sines and cosines
                points = (data.globe.flatten(x[rows, None], y) - data.origin) / data.scale
            else:
                points = data.to_working(lattice((x[rows], y, *z)))
            yield rows, points.reshape(-1, len(self.axes)).compress(wanted[rows].ravel(), axis=0)

    def _at_each(self, function: Callable[[Array], Array]) -> Array:
        values = np.full(self.wanted.shape, np.nan)
        for rows, points in self._strips(self.wanted):
            values[rows][self.wanted[rows]] = where_finite(function, points)
        return values


def _extent(data: Intake) -> Array:
    box = bounding_box(data.points)
    if data.globe and (pole := data.globe.pole):
        box[0], box[1, int(pole > 0)] = (data.globe.west, data.globe.west + 360), pole
    return box


def _axes_on_globe(shape: Any, spacing: Any, bounds: Any, dimension: int) -> tuple[Array, ...]:
    box = as_floats(bounds, "bounds")
    if box.shape == (dimension, 2):
        require_latitudes(box[1])
        box[0, 1] += 360 * (box[0, 1] < box[0, 0])  # (170, −170) runs east across 180°
    longitude, latitude, *rest = grid_axes(shape, spacing, box, dimension)
    if latitude[-1] > 90:  # a whole number of cells has passed the pole
        latitude = latitude - latitude[-1] + 90
    return longitude, latitude.clip(-90, 90), *rest


def _near_on_globe(sites: Array, distance: float, axes: tuple[Array, ...]) -> Array:
    """Measure chords through the Earth, which grow with the distance over it."""
    chord = 2 * RADIUS * np.sin(min(distance / RADIUS, np.pi) / 2)
    steps = np.array([axis[1] - axis[0] for axis in axes])
    steps[:2] = RADIUS * np.radians(steps[:2]) * (np.cos(np.radians(axes[1])).max(), 1)

    def in_space(points: Array) -> Array:
        return np.column_stack([RADIUS * unit_vectors(points), points[:, 2:]])

    return near_by_blocks(sites, chord + 1e-7, axes, steps, in_space)


def _in_hull(data: Intake, points: Array) -> Array:
    sites = data.sites
    if sites.dimension == 3:
        return sites._hull.contains(points)
    return in_convex(sites.points[sites.hull_corners], points, sites._tolerance)


def _report_overshoot(values: Array, data: Intake, method: Scheme) -> None:
    low, high = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    least, most = data.values.min(), data.values.max()
    allowed = most - least + 1e-6 * max(abs(least), abs(most))
    if data.gradients is None and max(least - low, high - most) > allowed:
        warn(
            f"The surface runs from {low:.3g} to {high:.3g} but the data only from {least:.3g} to "
            f"{most:.3g}; {method._against_overshoot(data.sites.dimension)}."
        )
