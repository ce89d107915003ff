"""Make a Delaunay triangulation depend on where the sites lie, and on nothing else.

Where four or more sites share an empty circle, every way of cutting up their polygon is Delaunay,
and Qhull's choice follows the order of the rows and the rounding. Here each such polygon becomes a
fan from its leftmost corner (the upper, if two are), so all the diagonals of a lattice run the same
way. On a square lattice they fall to the right, which is the way that gives Clarke's (2006) errors.
"""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.graphs import connected_groups
from surfacelab.geometry.precision import position_ranks

_ROUNDS = 100  # of flips, at most; most data need none


def settle_ties(points: Array, triangles: Array, neighbors: Array, tolerance: float) -> None:
    """Redraw, in place, the triangles whose corners share a circle to within `tolerance`."""
    everywhere = np.arange(len(triangles))
    triangle, corner, wrong = _doubtful_sides(points, triangles, neighbors, everywhere, tolerance)
    for _ in range(_ROUNDS):
        # Qhull rounds relative to the whole data set, so it can misjudge a small circle that is
        # almost a tie. Lawson's flips put that right.
        if not wrong.any():
            break
        suspects = np.union1d(triangle, neighbors[triangle, corner])
        flipped = _flip(points, triangles, neighbors, triangle[wrong], corner[wrong], tolerance)
        if not len(flipped):
            break
        suspects = np.union1d(suspects, neighbors[flipped])
        triangle, corner, wrong = _doubtful_sides(
            points, triangles, neighbors, suspects[suspects >= 0], tolerance
        )
    if wrong.all():
        return

    # Triangles that meet in tied sides make up one polygon.
    ours = triangle[~wrong]
    theirs = neighbors[triangle, corner][~wrong]
    tied = np.zeros(len(triangles), dtype=bool)
    tied[ours] = True
    tied[theirs] = True
    members = np.flatnonzero(tied)
    place = tied.cumsum() - 1  # of each tied triangle among the members
    polygon = connected_groups(len(members), place[ours], place[theirs])

    # The hub of each polygon is its first corner, from left to right and then from the top down.
    sites = np.flatnonzero(np.bincount(triangles[members].ravel()))
    rank = np.empty(len(points), dtype=np.intp)
    rank[sites] = position_ranks(points[sites] * [1, -1], tolerance)
    first = np.full(polygon.max() + 1, len(sites))
    np.minimum.at(first, polygon, rank[triangles[members]].min(axis=1))
    by_rank = sites[rank[sites].argsort()]
    _fan(points, triangles, neighbors, members, polygon, by_rank[first], tolerance)


def flip_flat_triangles(
    points: Array, triangles: Array, neighbors: Array, tolerance: float, no_height: float
) -> Array:
    """Swap, in place, the longest side of each triangle that is lower than `tolerance`.

    To Qhull, close sites in a row share a circle with any other site, so it may join all three.
    Return the triangles that stay lower than `no_height`, or that turn clockwise.
    """
    flat = np.flatnonzero(least_heights(points, triangles) < tolerance)
    for least in (tolerance, no_height):  # if no swap gives sound triangles, thin ones will do
        for _ in range(_ROUNDS):
            middle = middle_corners(points, triangles[flat])
            beyond = neighbors[flat, middle]
            has_room = (beyond >= 0) & ~np.isin(beyond, flat)
            if not has_room.any():
                break
            flipped = _flip(points, triangles, neighbors, flat[has_room], middle[has_room], least)
            if not len(flipped):
                break
            flat = np.setdiff1d(flat, flipped)
        flat = flat[least_heights(points, triangles[flat]) < no_height]
    return flat


def middle_corners(points: Array, triangles: Array) -> Array:
    """Return the corner of each triangle that faces its longest side."""
    corners = points[triangles]
    sides = np.roll(corners, 1, axis=1) - np.roll(corners, 2, axis=1)
    return (sides**2).sum(axis=2).argmax(axis=1)


def least_heights(points: Array, triangles: Array) -> Array:
    """Return each triangle's height over its longest side, negative if it turns clockwise."""
    z = points[:, 0] + 1j * points[:, 1]
    heights = np.empty(len(triangles))
    for part in chunks(len(triangles), 32):
        a, b, c = z.take(triangles[part].T)
        u = b - a
        v = c - a
        longest = np.maximum(np.maximum(np.abs(u), np.abs(v)), np.abs(v - u))
        heights[part] = (u.real * v.imag - u.imag * v.real) / longest
    return heights


def _doubtful_sides(
    points: Array, triangles: Array, neighbors: Array, among: Array, tolerance: float
) -> tuple[Array, Array, Array]:
    """Find the inner sides where the site beyond is not clearly outside the triangle's circle.

    Return each as a triangle and the opposite corner, and whether that site is clearly inside.
    """
    z = points[:, 0] + 1j * points[:, 1]
    sums = triangles @ np.ones(3, dtype=np.intp)  # less two of its corners, a sum is the third
    found = []
    unit = 1 / np.abs(z - z[0]).max()  # keeps fourth powers in range
    for part in chunks(len(among), 32):
        row, corner = np.nonzero(neighbors[among[part]] > among[part, None])
        triangle = among[part][row]
        apex, start, end = (triangles.take(3 * triangle + (corner + k) % 3) for k in range(3))
        beyond = z[sums[neighbors.take(3 * triangle + corner)] - start - end]
        a, b, c = ((z[site] - beyond) * unit for site in (apex, start, end))
        # The in-circle determinant. It vanishes when the cross-ratio of the four sites is real.
        inside = ((b - a) * c * ((c - a) * b).conj()).imag
        # Moving one site changes it at a rate that is the product of the other three's distances.
        ad, bd, cd, ab, bc, ca = map(np.abs, (a, b, c, a - b, b - c, c - a))
        noise = tolerance * unit * (ab * bc * ca + ab * ad * bd + bc * bd * cd + ca * cd * ad)
        doubtful = np.flatnonzero(inside >= -noise)
        found.append((triangle[doubtful], corner[doubtful], inside[doubtful] > noise[doubtful]))
    triangle, corner, wrong = map(np.concatenate, zip(*found, strict=True))
    return triangle, corner, wrong


def _flip(
    points: Array,
    triangles: Array,
    neighbors: Array,
    triangle: Array,
    corner: Array,
    tolerance: float,
) -> Array:
    """Swap those of these sides that can be swapped at once, and return the changed triangles."""
    pairs = np.column_stack([triangle, neighbors[triangle, corner]])
    # A triangle can take part in one flip. Shuffled turns keep a long strip from queueing.
    turn = np.random.default_rng(0).permutation(len(pairs))[:, None]
    earliest = np.full(len(triangles), len(pairs))
    np.minimum.at(earliest, pairs.ravel(), turn.repeat(2))
    free = (earliest[pairs] == turn).all(axis=1)
    members = pairs[free].ravel()
    hubs = triangles[triangle[free], corner[free]]
    return _fan(
        points, triangles, neighbors, members, np.arange(len(members)) // 2, hubs, tolerance
    )


def _fan(
    points: Array,
    triangles: Array,
    neighbors: Array,
    members: Array,
    polygon: Array,
    hubs: Array,
    tolerance: float,
) -> Array:
    """Join each polygon's hub to all its other corners, and return the changed triangles.

    Triangle ``members[i]`` is part of ``polygon[i]``.
    """
    owner = np.full(len(triangles) + 1, -1)  # the last entry is for beyond the hull
    owner[members] = polygon
    row, corner = np.nonzero(owner[neighbors[members]] != polygon[:, None])
    start, end = (triangles[members[row], (corner + k) % 3] for k in (1, 2))
    hub = hubs[polygon[row]]
    away = (start != hub) & (end != hub)
    fans = np.column_stack([hub, start, end])[away]
    fan_polygon = polygon[row][away]

    # Sites that are barely told apart seem to share every circle, and need not form a convex
    # polygon. If the fan would fold over, lie flat or lose a site, the old triangles stay.
    sound = np.bincount(fan_polygon, minlength=len(hubs)) == np.bincount(polygon)
    sound[fan_polygon[least_heights(points, fans) < tolerance]] = False
    old = sound[polygon]
    new = sound[fan_polygon]
    changed = members[old][polygon[old].argsort(kind="stable")]
    triangles[changed] = fans[new][fan_polygon[new].argsort(kind="stable")]
    _relink(triangles, neighbors, changed)
    return changed


def _relink(triangles: Array, neighbors: Array, changed: Array) -> None:
    """Find the neighbours of the changed triangles afresh, by pairing sides with the same ends."""
    touched = np.zeros(len(triangles) + 1, dtype=bool)
    touched[changed] = True
    touched[neighbors[changed]] = True
    rows = np.flatnonzero(touched[:-1])
    start, end = (np.roll(triangles[rows], -k, axis=1).ravel().astype(np.int64) for k in (1, 2))
    key = np.minimum(start, end) << 32 | np.maximum(start, end)
    order = key.argsort()
    twin = np.flatnonzero(np.diff(key[order]) == 0)
    neighbors[changed] = -1
    for ours, theirs in ((order[twin], order[twin + 1]), (order[twin + 1], order[twin])):
        neighbors[rows[ours // 3], ours % 3] = rows[theirs // 3]
