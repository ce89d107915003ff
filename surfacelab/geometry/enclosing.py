"""The Delaunay triangle, or tetrahedron, around one place, found without building the others.

Lift each point p to the height |p|². The Delaunay triangles are the shadows of the underside of the
lifted points' hull. So the triangle around the origin solves a linear programme:

    the least Σ wᵢ |pᵢ|²,    with Σ wᵢ pᵢ = 0,    Σ wᵢ = 1    and every wᵢ ≥ 0.

The simplex method solves it for many sets of points at once. It starts from a huge triangle. The
point that lies deepest within the circumcircle then replaces a corner, until none lies within.
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.skew import SKEW

_MOST_STEPS = 60
_HEIGHT_OF_START = 1e7  # in units of the farthest point's: so high that any real corner is better
_DEPTH = 1e-9  # within a circle, as a share of the point's height, that is more than rounding
_LEAST_WEIGHT = 1e-9
_NUDGE = 1e-5  # of the distance to the nearest point, which takes the origin off a lattice's edges
_TILT = 1e-5  # of the lifting, which settles which diagonal a rectangle has


def enclosing_weights(points: Array, usable: Array) -> tuple[Array, Array]:
    """Return the corners of the Delaunay simplex around the origin, and their barycentric weights.

    Parameters
    ----------
    points : ndarray, shape (sets, k, d)
    usable : ndarray of bool, shape (sets, k)

    Returns
    -------
    corners : ndarray of int, shape (sets, d + 1)
    weights : ndarray, shape (sets, d + 1)
        NaN where the origin is outside the hull of the usable points.
    """
    sets, _, d = points.shape
    each = np.arange(sets)
    heights = np.einsum("skd,skd->sk", points, points) + _TILT * (points @ SKEW[:d]) ** 2
    heights /= heights.max(axis=1, keepdims=True).clip(min=np.finfo(float).tiny)

    # Weights do not change with the units of the axes, so a thin set is solved in a cube.
    extent = np.array([np.abs(points[..., axis]).max(axis=1) for axis in range(d)]).T
    points = points / np.where(extent > 0, extent, 1)[:, None]
    columns = np.concatenate([points, np.ones_like(points[..., :1])], axis=2)  # (p, 1)
    heights[~usable] = np.inf
    nearest = np.linalg.norm(points[each, heights.argmin(axis=1)], axis=1)
    origin = np.column_stack([_NUDGE * nearest[:, None] * SKEW[:d], np.ones(sets)])

    corners = np.full((sets, d + 1), -1)
    start = np.vstack([np.eye(d), -np.ones(d)]) + 0.1 * SKEW[:d]
    simplex = np.tile(np.vstack([start.T, np.ones(d + 1)]), (sets, 1, 1))  # a column for a corner
    corner_heights = np.full((sets, d + 1), _HEIGHT_OF_START)

    active = each
    for _ in range(_MOST_STEPS):
        inverse = np.linalg.inv(simplex[active])
        plane = corner_heights[active, None] @ inverse  # through the lifted corners
        depths = (columns[active] @ plane.swapaxes(1, 2))[..., 0] - (1 + _DEPTH) * heights[active]
        entering = depths.argmax(axis=1)
        moves = depths[np.arange(len(active)), entering] > 0
        moves &= (corners[active] != entering[:, None]).all(axis=1)
        active = active[moves]
        if not len(active):
            break

        # As the new point gains weight, the first corner whose weight reaches zero leaves.
        entering = entering[moves]
        weights = (inverse[moves] @ origin[active, :, None])[..., 0]
        losses = (inverse[moves] @ columns[active, entering, :, None])[..., 0]
        until_zero = np.full(weights.shape, np.inf)
        np.divide(weights, losses, out=until_zero, where=losses > _LEAST_WEIGHT)
        leaving = until_zero.argmin(axis=1)
        corners[active, leaving] = entering
        simplex[active, :, leaving] = columns[active, entering]
        corner_heights[active, leaving] = heights[active, entering]

    weights = np.linalg.inv(simplex)[..., -1]
    is_start = corners < 0
    outside = (np.abs(weights) * is_start).sum(axis=1) > _LEAST_WEIGHT
    weights[is_start] = 0
    weights[outside] = np.nan
    return corners, weights
