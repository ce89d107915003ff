"""The convex hull in two or three dimensions, with the attributes of SciPy's."""

import numpy as np

from surfacelab.arrays import EPSILON, Array

from .quickhull import as_integers, hull_facets

_STRAIGHT = 4 * EPSILON  # a corner that stands out by this share of the coordinates is none


class ConvexHull:
    """The hull of points (n, d).

    Attributes
    ----------
    simplices : ndarray of int, shape (f, d)
        The corners of each face.
    equations : ndarray, shape (f, d + 1)
        Each face's outward unit normal and its offset: normal · point + offset ≤ 0 inside.
    vertices : ndarray of int
        The corners, counter-clockwise in the plane. In space, some may lie within a flat side.
    """

    def __init__(self, points: Array) -> None:
        facets = hull_facets(as_integers(points))
        self.simplices = np.array([facet.corners for facet in facets])
        normals = np.array([facet.plane[1:] for facet in facets], dtype=float)
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        offsets = -(normals * points[self.simplices[:, 0]]).sum(axis=1)
        self.equations = np.column_stack([normals, offsets])
        if points.shape[1] == 2:
            self.vertices = _true_corners(points, _ring(points, self.simplices, normals))
        else:
            self.vertices = np.unique(self.simplices)


def _ring(points: Array, sides: Array, normals: Array) -> list[int]:
    """List the ends of the sides counter-clockwise, so with each outward normal on the right."""
    steps = points[sides[:, 1]] - points[sides[:, 0]]
    is_forward = normals[:, 0] * steps[:, 1] > normals[:, 1] * steps[:, 0]
    following = dict(np.where(is_forward[:, None], sides, sides[:, ::-1]).tolist())
    ring = [min(following)]
    for _ in range(len(following) - 1):
        ring.append(following[ring[-1]])
    return ring


def _true_corners(points: Array, ring: list[int]) -> Array:
    """Leave out, as Qhull does, the points that lie between their neighbours to within rounding."""
    z = points[:, 0] + 1j * points[:, 1]
    rounding = _STRAIGHT * np.abs(points).max()
    for k in reversed(range(len(ring))):
        before = z[ring[k - 1]]
        chord = z[ring[(k + 1) % len(ring)]] - before
        place = (z[ring[k]] - before) / chord  # along the chord and across it, in chords
        is_between = 0 <= place.real <= 1 and abs(place.imag * chord) <= rounding
        if is_between and len(ring) > 3:
            del ring[k]
    return np.array(ring)
