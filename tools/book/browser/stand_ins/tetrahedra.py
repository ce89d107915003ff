"""Delaunay tetrahedra: the underside of the hull of the points, lifted to x² + y² + z²."""

import numpy as np

from surfacelab.arrays import EPSILON, Array, chunks

from .neighbors import KDTree
from .quickhull import QhullError, as_integers, hull_facets

_FACES = np.array([(1, 2, 3), (0, 2, 3), (0, 1, 3), (0, 1, 2)])  # opposite each corner
_FLAT = 4 * EPSILON  # a height of this share of the coordinates is only rounding
_SLACK = 100 * EPSILON  # by which a barycentric coordinate may be negative, as in SciPy
_LONGEST_WALK = 200  # steps; only rounding can lead a walk in a circle


class Tetrahedra:
    """The tetrahedra of `points` (n, 3), whose corners are `simplices`. None of them is flat."""

    def __init__(self, points: Array) -> None:
        self.points = points
        corners = _underside(points)
        edges = points[corners[:, 1:]] - points[corners[:, :1]]
        faces = np.cross(edges, np.roll(edges, 1, axis=1))
        largest_face = np.linalg.norm(faces, axis=2).max(axis=1)
        is_solid = np.abs(np.linalg.det(edges)) > _FLAT * np.abs(points).max() * largest_face
        if not is_solid.any():
            raise QhullError("The points are flat")
        self.simplices = corners[is_solid]
        self._inverses = np.linalg.inv(edges[is_solid])
        self._neighbors = _neighbors(self.simplices)
        self._centres = KDTree(points[self.simplices].mean(axis=1))

    def find_simplex(self, places: Array) -> Array:
        """Return the tetrahedron that holds each place (m, 3), or -1.

        Each walk starts at the nearest centre, and crosses the face that the place is most beyond.
        """
        found = np.full(len(places), -1)
        rows = np.arange(len(places))
        _, current = self._centres.query(places)
        for _ in range(_LONGEST_WALK):
            shares = self._barycentric(current, places[rows])
            has_arrived = shares.min(axis=1) >= -_SLACK
            found[rows[has_arrived]] = current[has_arrived]
            beyond = self._neighbors[current, shares.argmin(axis=1)]
            goes_on = ~has_arrived & (beyond >= 0)
            rows = rows[goes_on]
            current = beyond[goes_on]
            if not len(rows):
                break
        lost = np.flatnonzero(found < 0)  # outside, or cut off by a flat tetrahedron's gap
        found[lost] = self._try_all(places[lost])
        return found

    def _try_all(self, places: Array) -> Array:
        """Test each place against every tetrahedron whose box holds it."""
        corners = self.points[self.simplices]
        low = corners.min(axis=1)
        high = corners.max(axis=1)
        found = np.full(len(places), -1)
        for part in chunks(len(places), len(corners)):
            some = places[part, None]
            row, tetrahedron = np.nonzero(((low <= some) & (some <= high)).all(axis=2))
            holds = self._barycentric(tetrahedron, places[part][row]).min(axis=1) >= -_SLACK
            found[part][row[holds]] = tetrahedron[holds]
        return found

    def _barycentric(self, tetrahedra: Array, places: Array) -> Array:
        """Return each place's coordinates, shape (m, 4), in its tetrahedron."""
        offsets = places - self.points[self.simplices[tetrahedra, 0]]
        shares = np.einsum("mi,mij->mj", offsets, self._inverses[tetrahedra])
        return np.column_stack([1 - shares.sum(axis=1), shares])


def _underside(points: Array) -> Array:
    """Return the corners, shape (t, 4), of the facets of the lifted hull that face down."""
    lifted = [[1, x, y, z, x * x + y * y + z * z] for _, x, y, z in as_integers(points)]
    # Points on one sphere lift to one plane. Another, above them all, gives their hull a volume.
    top = max(point[-1] for point in lifted)
    lifted.append([*lifted[0][:-1], 2 * top])
    return np.array([facet.corners for facet in hull_facets(lifted) if facet.plane[-1] < 0])


def _neighbors(corners: Array) -> Array:
    """Return the tetrahedron opposite each corner, or -1. Each row of corners is in order."""
    faces = corners[:, _FACES].reshape(-1, 3)
    order = np.lexsort(faces.T)
    twin = np.flatnonzero((faces[order[:-1]] == faces[order[1:]]).all(axis=1))
    neighbors = np.full(len(faces), -1)
    neighbors[order[twin]] = order[twin + 1] // 4
    neighbors[order[twin + 1]] = order[twin] // 4
    return neighbors.reshape(-1, 4)
