"""The convex hull of the sites, in two or three dimensions."""

import numpy as np

from surfacelab.arrays import Array, chunks, lattice
from surfacelab.compiled import ConvexHull, QhullError
from surfacelab.geometry.precision import bounding_box, resolution

_SLACK = 4  # a point that is outside by so many times the coordinates' rounding is on the hull
_LEAST_SLOPE = 1e-100  # in place of zero, for a face that is parallel to the lines of a grid
_MANY = 20_000  # sites, from which it pays to leave out the inner ones before Qhull
_STRIPS = 1000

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
        rows = _possible_corners(points, box)
        hull = ConvexHull((points[rows] - self._low) / self._extent)
        self.corners = rows[hull.vertices]  # counter-clockwise in the plane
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


def _possible_corners(points: Array, box: Array) -> Array:
    """Return some rows, among which are all the corners of the hull.

    In the plane, a point is no corner if it has higher ones to both its left and its right, and
    lower ones too. The highest and lowest points of upright strips show that for nearly all.
    """
    if len(points) < _MANY or points.shape[1] != 2:
        return np.arange(len(points))
    x, y = points.T
    strip = ((x - box[0, 0]) / np.ptp(box[0]) * _STRIPS).astype(np.intp)
    return np.flatnonzero(~(_is_overtopped(strip, y.copy()) & _is_overtopped(strip, -y)))


def _is_overtopped(strip: Array, heights: Array) -> Array:
    """Mark the points for which some strip on each side holds a higher one."""
    tops = np.full(_STRIPS + 1, -np.inf)
    np.maximum.at(tops, strip, heights)
    on_the_left = np.append(-np.inf, np.maximum.accumulate(tops)[:-1])
    on_the_right = np.append(-np.inf, np.maximum.accumulate(tops[::-1])[:-1])[::-1]
    return heights < np.minimum(on_the_left, on_the_right)[strip]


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
