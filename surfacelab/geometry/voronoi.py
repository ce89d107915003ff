"""Voronoi cells as polygons, for drawing a few of them."""

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array

_SLACK = 1e-9  # of a distance, so that rounding does not decide a tie
_LEAST_AREA = 1e-12  # of a piece, over the square of the cell's size: less is only rounding


def rectangle(x: tuple[float, float], y: tuple[float, float]) -> Array:
    """Return the corners of a box, counter-clockwise."""
    return np.array([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], dtype=float)


def polygon_area(corners: Array) -> float:
    """Return the area within counter-clockwise corners."""
    x, y = (corners - corners[:1]).T
    return float(x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2


def cell(site: ArrayLike, rivals: ArrayLike, frame: Array) -> Array:
    """Return the part of a convex polygon that is no nearer to any rival than to the site.

    The site itself may be among the rivals. The result may have no corners.
    """
    ways = np.subtract(rivals, site, dtype=float).reshape(-1, 2)
    limits = (ways**2).sum(axis=1) / 2
    corners = frame - site
    for _ in ways:
        beyond = corners @ ways.T - limits
        if not len(corners) or beyond.max() <= 0:
            break
        worst = beyond.max(axis=0).argmax()
        corners = _cut(corners.tolist(), beyond[:, worst].tolist())
        limits[worst] = np.inf
    return np.add(corners, site)


def pieces(query: ArrayLike, sites: Array, frame: Array) -> dict[int, Array]:
    """Return the piece that a query's cell takes from the cell of each natural neighbour."""
    own = cell(query, sites, frame)
    # Only a site as near to some corner as the query is can have lost anything.
    reach = np.linalg.norm(own - query, axis=1)
    to_corners = np.linalg.norm(sites[:, None] - own, axis=2)
    near = (to_corners <= reach * (1 + _SLACK)).any(axis=1)
    taken = {int(i): cell(sites[i], sites[near], own) for i in np.flatnonzero(near)}
    least = _LEAST_AREA * reach.min(initial=1) ** 2
    return {i: piece for i, piece in taken.items() if polygon_area(piece) > least}


def _cut(corners: list[list[float]], beyond: list[float]) -> Array:
    """Keep the part of a polygon where a linear function, given at its corners, is not positive."""
    kept = []
    for k, (x, y) in enumerate(corners):
        if (beyond[k - 1] > 0) != (beyond[k] > 0):
            back = beyond[k] / (beyond[k] - beyond[k - 1])
            last_x, last_y = corners[k - 1]
            kept.append((x + back * (last_x - x), y + back * (last_y - y)))
        if beyond[k] <= 0:
            kept.append((x, y))
    return np.reshape(kept, (-1, 2))
