"""Find the triangle under each query point: guess by rasterising, then walk until it is right."""

from functools import cached_property

import numpy as np

from surfacelab.arrays import EPSILON, Array, chunks, ranges
from surfacelab.compiled import KDTree
from surfacelab.geometry.precision import bounding_box
from surfacelab.geometry.triangulation import Triangulation

_PATIENCE = 12  # steps after which a walk starts again from the nearest vertex
_INNER_SLACK = 8 * EPSILON  # of a triangle's longest side: a point less far beyond a side is on it
_OUTER_SLACK = 4  # the same for a side on the hull, in units of the coordinates' rounding
_LEAST_WIDTH = 1e-100  # in place of zero, for a side that is parallel to the lines of a grid


class Locator:
    """Point location in a triangulation. Points beyond the hull get triangle -1."""

    def __init__(self, mesh: Triangulation) -> None:
        self.mesh = mesh

    def locate(self, queries: Array) -> tuple[Array, Array]:
        """Return each point's triangle, and its barycentric coordinates there, shape (3, m)."""
        box, guesses = self._coarse_raster
        cell = (queries - box[:, 0]) / (box[:, 1] - box[:, 0]) * len(guesses)
        row, column = np.clip(cell, 0, len(guesses) - 1).astype(np.intp).T
        return self.walk(guesses[row, column], *queries.T)

    def walk(self, start: Array, x: Array, y: Array) -> tuple[Array, Array]:
        """Step from triangle to triangle towards each point.

        A negative barycentric coordinate means that the point lies beyond the opposite side. In a
        Delaunay triangulation, crossing such sides never leads in a circle.
        """
        mesh = self.mesh
        triangle = start.copy()
        weights = mesh._barycentric(triangle, x, y)
        walking = np.flatnonzero(weights.min(axis=0) < 0)
        for step in range(len(mesh.triangles) + _PATIENCE + 1):
            if not len(walking):
                break
            here = triangle[walking]
            neighbors = mesh.neighbors[here].T
            lengths = mesh.lengths.T[:, here]
            distance = mesh._twice_areas(here, x[walking], y[walking]) / lengths
            inner = np.where(neighbors >= 0, distance, np.inf)
            moves = inner.min(axis=0) < -_INNER_SLACK * lengths.max(axis=0)
            outside = distance.min(axis=0) < -_OUTER_SLACK * mesh._tolerance
            triangle[walking[outside & ~moves]] = -1
            walking = walking[moves]
            if step == _PATIENCE:  # in a tight cluster one raster cell holds many triangles
                triangle[walking] = self._beside_nearest_vertex(x[walking], y[walking])
            else:
                triangle[walking] = mesh.neighbors[here[moves], inner[:, moves].argmin(axis=0)]
            weights[:, walking] = mesh._barycentric(triangle[walking], x[walking], y[walking])
        self._rescue_sites(triangle, weights, x, y)
        return triangle, weights

    def _rescue_sites(self, triangle: Array, weights: Array, x: Array, y: Array) -> None:
        """Put at a vertex, in place, the points that were not found although they are sites.

        The triangles may have left a site out, or rounding may have put a dent in their rim.
        """
        lost = np.flatnonzero(triangle < 0)
        if not len(lost):
            return
        tree, vertices = self._exposed_sites
        reach = _OUTER_SLACK * self.mesh._tolerance
        distance, site = tree.query(np.column_stack([x[lost], y[lost]]), distance_upper_bound=reach)
        is_site = np.isfinite(distance)
        if is_site.any():
            rescued = lost[is_site]
            vertex = vertices[site[is_site]]
            triangle[rescued] = self._owners[vertex]
            weights[:, rescued] = self.mesh._corners[:, triangle[rescued]] == vertex

    def rasterize(self, axes: tuple[Array, ...]) -> Array:
        """Guess the triangle at each node of an evenly spaced grid, as a graphics card would.

        Each triangle marks the first node it covers on each grid line, and the mark is carried
        along the line up to the next one.
        """
        rows = len(axes[0])
        columns = len(axes[1])
        x = _in_steps(self.mesh.points[:, 0], axes[0])
        y = _in_steps(self.mesh.points[:, 1], axes[1])
        marks = np.full(rows * columns, -1)
        for part in chunks(len(self.mesh.triangles), 64):
            corners = self.mesh._corners[:, part]
            corners = np.take_along_axis(corners, x[corners].argsort(axis=0), axis=0)
            triangle, row, first, beyond = _spans(x[corners], y[corners], rows)
            first = np.clip(first, 0, columns)
            beyond = np.clip(beyond, 0, columns)
            covers = np.flatnonzero(first < beyond)
            node = row[covers] * columns + first[covers].astype(np.intp)
            marks[node] = triangle[covers] + part.start
        marked = np.flatnonzero(marks >= 0)
        if not len(marked):
            return np.zeros((rows, columns), dtype=np.intp)
        runs = np.diff(marked[1:], prepend=0, append=len(marks))
        return np.repeat(marks[marked], runs).reshape(rows, columns)

    @cached_property
    def _coarse_raster(self) -> tuple[Array, Array]:
        box = bounding_box(self.mesh.points)
        cells = int(2 * np.sqrt(len(self.mesh.triangles))) + 2
        centres = (np.arange(cells) + 0.5) / cells
        return box, self.rasterize(tuple(low + (high - low) * centres for low, high in box))

    @cached_property
    def _exposed_sites(self) -> tuple[KDTree, Array]:
        """A tree of the sites that are on the rim or in no triangle, and the vertex for each."""
        mesh = self.mesh
        exposed = mesh.boundary | (mesh._stand_in != np.arange(len(mesh.points)))
        return KDTree(mesh.points[exposed]), mesh._stand_in[exposed]

    @cached_property
    def _owners(self) -> Array:
        """A triangle at each site."""
        owner = np.zeros(len(self.mesh.points), dtype=np.intp)
        owner[self.mesh._corners] = np.arange(len(self.mesh.triangles))
        return owner[self.mesh._stand_in]

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.mesh.points, balanced_tree=False)

    def _beside_nearest_vertex(self, x: Array, y: Array) -> Array:
        tree = self._tree
        places = np.clip(np.column_stack([x, y]), tree.mins, tree.maxes)
        _, vertex = tree.query(places)
        return self._owners[vertex]


def _in_steps(coordinates: Array, axis: Array) -> Array:
    """Measure coordinates in steps of an evenly spaced axis, from its first node."""
    steps_per_unit = (len(axis) - 1) / (axis[-1] - axis[0])
    return (coordinates - axis[0]) * steps_per_unit


def _spans(x: Array, y: Array, rows: int) -> tuple[Array, Array, Array, Array]:
    """Cut triangles, their corners sorted by x, along the lines x = 0, 1, ..., rows - 1."""
    lines = np.clip(np.ceil(x), 0, rows).astype(np.intp)
    count = lines[2] - lines[0]
    triangle = np.repeat(np.arange(x.shape[1]), count)
    row = ranges(lines[0], count)

    def slope(start: int, end: int) -> Array:
        width = np.maximum(x[end] - x[start], _LEAST_WIDTH)
        return ((y[end] - y[start]) / width).take(triangle)

    long_side = y[0].take(triangle) + (row - x[0].take(triangle)) * slope(0, 2)
    past_middle = row - x[1].take(triangle)
    short_side = y[1].take(triangle) + past_middle * np.where(
        past_middle < 0, slope(0, 1), slope(1, 2)
    )
    first = np.minimum(long_side, short_side)
    beyond = np.maximum(long_side, short_side)
    return triangle, row, np.ceil(first), np.ceil(beyond)
