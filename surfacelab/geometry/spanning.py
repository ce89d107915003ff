"""A few sites that span the plane or space, however most of the others lie."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites

_TIE = 1 - 1e-6  # of the greatest distance: position, and not rounding, chooses among those so far


def spanning_sites(sites: Sites) -> Array:
    """Return the indices of the d + 1 corners of a large triangle or tetrahedron.

    The first is first by position. Each other is farthest from the point, line or plane so far.
    """
    by_position = sites._ranks.argsort()
    offsets = sites.points[by_position] - sites.points[by_position[0]]
    chosen = [0]
    for _ in range(sites.dimension):
        distances = np.linalg.norm(offsets, axis=1)
        farthest = int(np.argmax(distances >= _TIE * distances.max()))
        chosen.append(farthest)
        direction = offsets[farthest] / distances[farthest]
        offsets = offsets - np.outer(offsets @ direction, direction)
    return by_position[chosen]
