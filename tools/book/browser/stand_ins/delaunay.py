"""The Delaunay triangulation: by Delaunator in the plane, and by `tetrahedra` in space."""

import numpy as np

from surfacelab.arrays import Array

from . import javascript
from .quickhull import QhullError
from .tetrahedra import Tetrahedra


class Triangles:
    """The triangles of points (n, 2).

    Attributes
    ----------
    simplices : ndarray of int, shape (t, 3)
        The corners, counter-clockwise.
    neighbors : ndarray of int, shape (t, 3)
        The triangle opposite each corner, or -1.
    """

    def __init__(self, points: Array) -> None:
        from pyodide.ffi import to_js

        mesh = javascript["Delaunator"].new(to_js(points.ravel()))
        corners = np.array(mesh.triangles.to_py(), dtype=np.intp).reshape(-1, 3)
        twins = np.array(mesh.halfedges.to_py(), dtype=np.intp).reshape(-1, 3)
        if not len(corners):
            raise QhullError("The points are flat")
        # Delaunator's y axis points down, so its triangles turn the other way.
        self.simplices = corners[:, [2, 1, 0]]
        # Side k runs from its corner k to the next. Its twin is side 3t + j of the triangle t
        # beyond, or else -1, which the division keeps.
        self.neighbors = twins[:, [0, 2, 1]] // 3


def Delaunay(points: Array, qhull_options: str = "") -> Triangles | Tetrahedra:
    """Triangulate points in two or three dimensions. There is no Qhull to take the options."""
    return Triangles(points) if points.shape[1] == 2 else Tetrahedra(points)
