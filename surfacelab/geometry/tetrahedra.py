"""The Delaunay tetrahedra of sites in space, and the tetrahedron that holds each query."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import Delaunay, QhullError
from surfacelab.errors import DataError, counted, warn
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.skew import SKEW
from surfacelab.geometry.trees import within_reach
from surfacelab.messages import Argument, Remedy

# The corners of a lattice's cell lie on one sphere, as do samples at shared depths in three holes.
# Qhull cuts up each such cell in its own way, and the surface would jump between cells. A slight
# shear breaks every tie, by position alone, and keeps planes plane. Its size is far above rounding,
# and below the slope from one depth to the next in a survey 10⁴ times as wide as it is deep.
_SHEAR = 1e-6
_MOST_SHEAR = 1e-2  # across a rod, where both axes are short and so need more

# As shares of the extent. Qhull works with squares, so it has half the digits, and near-repeats can
# make it fail. Each gap is then tried in turn.
_LEAST_GAPS = (0, 1e-9, 1e-8, 1e-7, 1e-6)
_FLAT = 4  # a height of so many times the coordinates' rounding is only rounding
# Shares of the way to the middle of the sites. The least is just beyond Qhull's own rounding.
_PULLS = np.logspace(-12, 0, 13)
_FACES = np.array(
    [(1, 3, 2), (0, 2, 3), (0, 3, 1), (0, 1, 2)]
)  # opposite each corner, turning alike


class Tetrahedra:
    """The Delaunay tetrahedra of some sites. They do not depend on the order of the rows.

    Attributes
    ----------
    corners : ndarray of int, shape (t, 4)
        Indices of the sites.
    """

    def __init__(self, sites: Sites) -> None:
        self._points = sites.points
        self._tree = sites.tree
        self._tolerance = sites._tolerance
        self._centre = sites.box.mean(axis=1)
        self._to_qhull = _scale_and_shear(np.ptp(sites.box, axis=1))

        try:
            self._hull = sites._hull
        except QhullError:
            raise _too_flat() from None
        order = sites._ranks.argsort()
        self._mesh, kept = _qhull(self._for_qhull(sites.points[order]))
        self.corners = order[kept][self._mesh.simplices]
        _report_left_out(len(sites) - len(np.unique(self.corners)))

        # Uneven weights keep the middle off every plane of symmetry.
        weights = np.arange(1, len(kept) + 1) * SKEW[0] % 1
        self._middle = np.average(self._mesh.points, axis=0, weights=weights)
        if self._search(self._middle[None])[0] < 0:
            raise _too_flat()

    def contains(self, queries: Array) -> Array:
        """Tell which points (m, 3) lie in the hull or on it."""
        inside = self._hull.contains(queries)
        # Qhull merges faces that are nearly one, which can leave a site just outside them.
        inside[~inside] = within_reach(self._tree, queries[~inside], _FLAT * self._tolerance)
        return inside

    def locate(self, queries: Array) -> Array:
        """Return the corners, shape (m, 4), of the tetrahedron at each point of the hull.

        Rounding can put a point on the hull just outside, or in a flat tetrahedron whose slope
        means nothing. So the search is made a little way inwards, and farther if it fails.
        """
        places = self._for_qhull(queries)
        found = np.empty(len(queries), dtype=np.intp)
        lost = np.arange(len(queries))
        for pull in _PULLS:
            found[lost] = self._search((1 - pull) * places[lost] + pull * self._middle)
            lost = lost[found[lost] < 0]
            if not len(lost):
                break
        return self.corners[found]

    def barycentric(self, corners: Array, queries: Array) -> Array:
        """Return each point's coordinates, shape (m, 4), in the tetrahedron that holds it.

        A corner's share is that of the volume between the point and the opposite face.
        """
        spokes = self._points[corners] - queries[:, None]
        a, b, c = (spokes[:, face] for face in _FACES.T)
        volumes = (np.cross(a, b) * c).sum(axis=2)
        shares = volumes / volumes.sum(axis=1, keepdims=True)
        shares = shares.clip(min=0)  # the point may be outside by rounding
        return shares / shares.sum(axis=1, keepdims=True)

    def barycentric_gradients(self, corners: Array) -> Array:
        """Return ∇λₖ, shape (m, 4, 3): face k's normal, over the height of corner k."""
        normals, volumes = self._normals_and_volumes(corners)
        return normals / volumes[:, None, None]

    def _normals_and_volumes(self, corners: Array) -> tuple[Array, Array]:
        """Return normals as long as twice each face's area, and six times the signed volumes."""
        points = self._points[corners]
        a, b, c = (points[:, face] for face in _FACES.T)
        normals = np.cross(b - a, c - a)
        volumes = (normals[:, 0] * (points[:, 0] - points[:, 1])).sum(axis=1)
        return normals, volumes

    def _for_qhull(self, points: Array) -> Array:
        """Centre, scale and shear. At map offsets, x² + y² + z² has no digits left for the data."""
        return (points - self._centre) @ self._to_qhull

    def _search(self, places: Array) -> Array:
        """Return the tetrahedron at each of Qhull's places, or -1 if it has none or a flat one."""
        found = self._mesh.find_simplex(places)
        normals, volumes = self._normals_and_volumes(self.corners[found])
        largest_face = np.linalg.norm(normals, axis=2).max(axis=1)
        is_flat = np.abs(volumes) <= _FLAT * self._tolerance * largest_face
        return np.where(is_flat, -1, found)


def _qhull(points: Array) -> tuple[Delaunay, Array]:
    """Return Qhull's tetrahedra, and the rows that it was given: all, unless it fails on them."""
    for gap in _LEAST_GAPS:
        kept = np.arange(len(points))
        if gap:  # one point in each cube of this width
            _, first = np.unique(np.floor(points / gap), axis=0, return_index=True)
            kept = np.sort(first)
        try:
            mesh = Delaunay(points[kept])
        except QhullError:
            continue
        # Qhull adds a point above the others, which is in no tetrahedron if all went well.
        if mesh.simplices.max() < len(kept):
            return mesh, kept
    raise _too_flat()


def _scale_and_shear(extent: Array) -> Array:
    """Return the matrix that shrinks a box to a longest side of one, and shears it slightly."""
    size = extent.max()
    first, second = np.triu_indices(3, 1)
    longer = np.maximum(extent[first], extent[second])
    matrix = np.eye(3)
    matrix[first, second] = SKEW * np.minimum(_SHEAR * size / longer, _MOST_SHEAR)
    return matrix / size


def _too_flat() -> DataError:
    return DataError(
        "The points lie in one plane, or so nearly that no tetrahedron can be drawn",
        remedy=Remedy(
            "add points off that plane, or pass ",
            Argument("rescale", True),
            " if the axes have different units",
            key="flat_tetrahedra",
        ),
    )


def _report_left_out(count: int) -> None:
    if count:
        warn(
            f"The tetrahedra leave out {counted(count, 'point')} too close to others to tell apart",
            remedy=Remedy("thin the data, or use a method without tetrahedra", key="no_triangles"),
        )
