"""The convex hull of the sites, in two or three dimensions."""

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from surfacelab.arrays import Array, chunks, lattice
from surfacelab.geometry.precision import bounding_box, resolution

_SLACK = 4  # a point that is outside by so many times the coordinates' rounding is on the hull
_LEAST_SLOPE = 1e-100  # in place of zero, for a face that is parallel to the lines of a grid

FlatHullError = QhullError  # what `Hull` raises for points on one line, or in 3-D on one plane


class Hull:
    """The region that the data cover, as an intersection of half-spaces.

    Convexity survives stretching, so the hull is found in the unit box, where neither map offsets
    nor mixed units trouble Qhull.
    """

    def __init__(self, points: Array) -> None:
        box = bounding_box(points)
        self._low = box[:, 0]
        self._extent = box[:, 1] - box[:, 0]
        hull = ConvexHull((points - self._low) / self._extent)
        self.corners = hull.vertices  # counter-clockwise in the plane
        # A point is inside if normal · point ≤ limit for every face.
        self._normals = hull.equations[:, :-1]
        rounding = (resolution(box) / self._extent).max()
        self._limits = _SLACK * rounding - hull.equations[:, -1]

    def contains(self, queries: Array) -> Array:
        """Tell which points lie in the hull or on it."""
        unit = (queries - self._low) / self._extent
        inside = np.empty(len(queries), dtype=bool)
        for part in chunks(len(queries), len(self._limits)):
            inside[part] = (unit[part] @ self._normals.T <= self._limits).all(axis=1)
        return inside

    def contains_grid(self, axes: tuple[Array, ...]) -> Array:
        """Tell which nodes of a grid lie in the hull. Each line meets it in a single interval."""
        unit = [(axis - self._low[i]) / self._extent[i] for i, axis in enumerate(axes)]
        lines = lattice(tuple(unit[:-1]))
        slope = self._normals[:, -1]
        slope = np.where(np.abs(slope) < _LEAST_SLOPE, _LEAST_SLOPE, slope)
        inside = np.empty((len(lines), len(axes[-1])), dtype=bool)
        for part in chunks(len(lines), len(slope)):
            crossing = (self._limits - lines[part] @ self._normals[:, :-1].T) / slope
            enter = crossing[:, slope < 0].max(axis=1, keepdims=True)
            leave = crossing[:, slope > 0].min(axis=1, keepdims=True)
            inside[part] = (enter <= unit[-1]) & (unit[-1] <= leave)
        return inside.reshape([len(axis) for axis in axes])


def nearest_on_segments(queries: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
    """Return the segment nearest to each point in the plane, and the fraction along it."""
    x0, y0 = starts.T
    dx, dy = (ends - starts).T
    segment = np.empty(len(queries), dtype=np.intp)
    fraction = np.empty(len(queries))
    for part in chunks(len(queries), 8 * len(starts)):
        x = queries[part, :1] - x0
        y = queries[part, 1:] - y0
        along = np.clip((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1)
        squared_distances = (x - along * dx) ** 2 + (y - along * dy) ** 2
        segment[part] = squared_distances.argmin(axis=1)
        fraction[part] = along[np.arange(len(along)), segment[part]]
    return segment, fraction
