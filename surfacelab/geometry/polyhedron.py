"""The nearest point of a convex hull in space."""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.compiled import ConvexHull
from surfacelab.geometry.sites import Sites


class Polyhedron:
    """The faces and edges of the hull of sites in space."""

    def __init__(self, sites: Sites) -> None:
        self._hull = sites._hull
        corners = sites.points[sites.hull_corners]
        self._origin = sites.box[:, 0]
        extent = np.ptp(sites.box, axis=1)
        hull = ConvexHull((corners - self._origin) / extent)

        # The planes of the faces, brought back from the unit box, with normals of length one.
        normals = hull.equations[:, :3] / extent
        lengths = np.linalg.norm(normals, axis=1)
        self._normals = normals / lengths[:, None]
        self._offsets = hull.equations[:, 3] / lengths

        sides = hull.simplices[:, [(0, 1), (1, 2), (2, 0)]].reshape(-1, 2)
        first, second = np.unique(np.sort(sides, axis=1), axis=0).T
        self._starts = corners[first]
        self._edges = corners[second] - corners[first]

    def nearest(self, queries: Array) -> tuple[Array, Array]:
        """Return the hull's nearest point p to each point q outside, and ∂p/∂q, shape (m, 3, 3).

        As q moves, p slides in a face, slides along an edge, or stays at a corner. So ∂p/∂q is the
        projection onto that face, onto that edge, or zero.
        """
        feet = np.empty_like(queries)
        sliding = np.empty((len(queries), 3, 3))
        for part in chunks(len(queries), len(self._normals)):
            feet[part], sliding[part] = self._on_faces(queries[part])
        beside = np.flatnonzero(~self._hull.contains(feet))
        for part in chunks(len(beside), 8 * len(self._edges)):
            rows = beside[part]
            feet[rows], sliding[rows] = self._on_edges(queries[rows])
        return feet, sliding

    def _on_faces(self, queries: Array) -> tuple[Array, Array]:
        """Drop each point onto the plane that it is highest above. No other face can be nearest."""
        heights = (queries - self._origin) @ self._normals.T + self._offsets
        normal = self._normals[heights.argmax(axis=1)]
        feet = queries - heights.max(axis=1, keepdims=True) * normal
        return feet, np.eye(3) - normal[:, :, None] * normal[:, None]

    def _on_edges(self, queries: Array) -> tuple[Array, Array]:
        offsets = queries[:, None] - self._starts
        along = (offsets * self._edges).sum(axis=2) / (self._edges**2).sum(axis=1)
        along = along.clip(0, 1)
        gaps = offsets - along[:, :, None] * self._edges
        nearest = (gaps**2).sum(axis=2).argmin(axis=1)

        edge = self._edges[nearest]
        fraction = np.take_along_axis(along, nearest[:, None], axis=1)
        is_between = (fraction > 0) & (fraction < 1)
        tangent = is_between * edge / np.linalg.norm(edge, axis=1, keepdims=True)
        return self._starts[nearest] + fraction * edge, tangent[:, :, None] * tangent[:, None]
