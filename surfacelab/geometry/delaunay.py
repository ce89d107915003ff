"""Qhull's Delaunay triangulation, guarded against the ways in which rounding spoils it."""

import numpy as np

from surfacelab.arrays import EPSILON, Array
from surfacelab.compiled import Delaunay, KDTree, QhullError
from surfacelab.errors import DataError
from surfacelab.geometry.precision import bounding_box
from surfacelab.geometry.ties import flip_flat_triangles, middle_corners, settle_ties
from surfacelab.messages import Argument, Message, Remedy

_FLAT = Message(
    "The points lie on one line, or so nearly that no triangle can be drawn",
    Remedy(
        "add points off that line, or pass ",
        Argument("rescale", True),
        " if the axes have different units",
        key="flat_triangles",
    ),
)
_FITS_THE_CACHE = 30_000  # points, roughly
_NO_HEIGHT = 2 * EPSILON  # of the extent: below it, an area has no sure sign


def delaunay(points: Array, tolerance: float) -> tuple[Array, Array]:
    """Return counter-clockwise triangles, and the neighbour opposite each corner (or -1).

    Sites that are too close for Qhull to tell apart may be in no triangle.
    """
    box = bounding_box(points)
    size = np.ptp(box, axis=1).max()
    if size == 0:
        raise DataError(_FLAT)
    # Qhull lifts each point to x² + y², which at map offsets has no digits left for the data.
    centred = (points - box.mean(axis=1)) / size
    kept = np.arange(len(points))
    while True:
        try:
            triangles, neighbors = _qhull(centred[kept])
        except QhullError:
            raise DataError(_FLAT) from None
        triangles, neighbors = _without_flat_rim(points, kept[triangles], neighbors, tolerance)
        folded = flip_flat_triangles(points, triangles, neighbors, tolerance, _NO_HEIGHT * size)
        if not len(folded):
            break
        # Qhull works with squares, so it has half the digits. Try again without the sites at fault.
        at_fault = triangles[folded, middle_corners(points, triangles[folded])]
        kept = np.setdiff1d(triangles, at_fault)
    settle_ties(points, triangles, neighbors, tolerance)
    return triangles, neighbors


def _qhull(points: Array) -> tuple[Array, Array]:
    order = np.arange(len(points))
    options = "Qbb Qc Qz Q12"  # SciPy's own
    if len(points) > _FITS_THE_CACHE:
        # Qhull now waits mostly for memory. With near points stored together, and one region
        # finished before the next (Q7), a million points take half as long. Q5 skips a last pass
        # over them all, for an error bound that is not used.
        order = KDTree(points, balanced_tree=False, compact_nodes=False).indices
        options += " Q7 Q5"
    mesh = Delaunay(points[order], qhull_options=options)
    return order[mesh.simplices], mesh.neighbors.astype(np.intp)


def _without_flat_rim(
    points: Array, triangles: Array, neighbors: Array, tolerance: float
) -> tuple[Array, Array]:
    """Peel off hull triangles whose height is only rounding.

    The straight side of a rotated lattice is not quite straight in floating point. The triangles
    that fill the difference have planes of arbitrary slope, and would spoil every estimate nearby.
    """
    keep = np.ones(len(triangles), dtype=bool)
    rim, corner = np.nonzero(neighbors < 0)
    while len(rim):
        apex, start, end = (points[triangles[rim, (corner + k) % 3]] for k in range(3))
        base = end - start
        side = apex - start
        length = np.hypot(*base.T)
        height = (base[:, 0] * side[:, 1] - base[:, 1] * side[:, 0]) / length
        along = (base * side).sum(axis=1) / length
        flat = rim[(height < tolerance) & (along > 0) & (along < length)]
        keep[flat] = False
        exposed = np.unique(neighbors[flat])
        exposed = exposed[(exposed >= 0) & keep[exposed]]
        row, corner = np.nonzero((neighbors[exposed] >= 0) & ~keep[neighbors[exposed]])
        rim = exposed[row]
        neighbors[rim, corner] = -1
    if keep.all():
        return triangles, neighbors
    if not keep.any():
        raise DataError(_FLAT)
    renumbered = np.append(np.cumsum(keep) - 1, -1)
    return triangles[keep], renumbered[neighbors[keep]]
