"""Evaluate a plane and the splines of all the levels.

Within the finest level's cells, one spline holds the sum of them all. Beyond, each level's own
part is continued with coefficients of zero. It then fades within three of its own cells, so fine
detail ends near the data, and far away only the plane is left. There is no seam.
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.interpolant import Interpolant
from surfacelab.schemes.bspline.basis import EXTRA, SUPPORT, curve_matrix, surface_matrix
from surfacelab.schemes.bspline.lattice import Lattice


@dataclass(frozen=True)
class Plane:
    """The function height + slopes · (place − centre), of places with shape (2, m)."""

    centre: Array
    height: float
    slopes: Array

    @classmethod
    def nearest_to(cls, places: Array, values: Array, weights: Array | None = None) -> "Plane":
        """Fit by least squares."""
        centre = np.average(places, axis=1, weights=weights)
        height = float(np.average(values, weights=weights))
        offsets = places - centre[:, None]
        weighted = offsets if weights is None else weights * offsets
        # lstsq, since for sites very near a line the normal equations are singular.
        slopes = np.linalg.lstsq(weighted @ offsets.T, weighted @ (values - height))[0]
        return cls(centre, height, slopes)

    def __call__(self, x: Array, y: Array) -> Array:
        rise_x = self.slopes[0] * (x - self.centre[0])
        rise_y = self.slopes[1] * (y - self.centre[1])
        return self.height + rise_x + rise_y


class Spline:
    """A bicubic spline on the cells of one level, with a border of zeros round its coefficients."""

    def __init__(self, level: int, coefficients: Array) -> None:
        self._cells_in_side = 2.0**level
        self._cells = np.array(coefficients.shape) - EXTRA
        self._padded = np.pad(coefficients, SUPPORT)

    def covers(self, axis: int, places: Array) -> Array:
        """Mark the places along one axis that are within the cells."""
        return (places >= 0) & (places <= self._cells[axis] / self._cells_in_side)

    def at(self, places: Array, orders: tuple[int, int]) -> Array:
        """Return a derivative of some orders in x and y, at places of shape (2, m)."""
        in_cells = np.stack([self._in_cells(axis, places[axis]) for axis in range(2)])
        design = surface_matrix(in_cells, self._padded.shape, orders)
        return design @ self._padded.ravel() * self._cells_in_side ** sum(orders)

    def on_grid(self, x: Array, y: Array) -> Array:
        """Return the values on a grid, by one sparse product for each axis."""
        along_x = curve_matrix(self._in_cells(0, x), self._padded.shape[0])
        along_y = curve_matrix(self._in_cells(1, y), self._padded.shape[1])
        return (along_y @ (along_x @ self._padded).T).T

    def _in_cells(self, axis: int, places: Array) -> Array:
        """Count cells from the start of the border. Farther places move to where all is zero."""
        low = -SUPPORT / self._cells_in_side
        high = (self._cells[axis] + EXTRA) / self._cells_in_side
        return (places.clip(low, high) - low) * self._cells_in_side


class MultilevelSpline(Interpolant):
    """A plane plus `parts`, one for each level. Within the cells, their sum is `whole`."""

    def __init__(self, lattice: Lattice, plane: Plane, parts: list[Spline], whole: Spline) -> None:
        self._lattice = lattice
        self._plane = plane
        self._parts = parts
        self._whole = whole

    def value(self, queries: Array) -> Array:
        places = self._lattice.places(queries)
        return self._plane(*places) + self._splines(places, (0, 0))

    def gradient(self, queries: Array) -> Array:
        places = self._lattice.places(queries)
        slopes = np.column_stack([self._splines(places, orders) for orders in [(1, 0), (0, 1)]])
        return (self._plane.slopes + slopes) / self._lattice.side

    def hessian(self, queries: Array) -> Array:
        places = self._lattice.places(queries)
        xx, xy, yy = (self._splines(places, orders) for orders in [(2, 0), (1, 1), (0, 2)])
        second = np.column_stack([xx, xy, xy, yy]).reshape(-1, 2, 2)
        return second / self._lattice.side / self._lattice.side

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Array:
        x = self._lattice.along(0, axes[0])
        y = self._lattice.along(1, axes[1])
        values = np.empty(wanted.shape)
        covers_y = self._whole.covers(1, y).all()
        for rows in chunks(len(x), max(len(y), self._lattice.shape(len(self._parts))[1])):
            is_covered = covers_y and self._whole.covers(0, x[rows]).all()
            values[rows] = self._plane(x[rows, None], y)
            for spline in [self._whole] if is_covered else self._parts:
                values[rows] += spline.on_grid(x[rows], y)
        values[~wanted] = np.nan
        return values

    def _splines(self, places: Array, orders: tuple[int, int]) -> Array:
        """Sum a derivative over the levels."""
        total = self._whole.at(places, orders)
        is_beyond = ~(self._whole.covers(0, places[0]) & self._whole.covers(1, places[1]))
        if is_beyond.any():
            beyond = places[:, is_beyond]
            total[is_beyond] = sum(part.at(beyond, orders) for part in self._parts)
        return total
