"""Tell which nodes of a grid lie in a polygon or near a site, without visiting each in turn."""

from collections.abc import Callable, Sequence

import numpy as np

from surfacelab.arrays import Array, chunks, ranges
from surfacelab.compiled import KDTree
from surfacelab.geometry.precision import bounding_box, resolution

_MOST_CHORDS = 2_000_000  # which take some 150 MB
_EDGE = 4  # a node within so many times the coordinates' rounding of an edge is on it
_BEYOND_DOUBT = 1.001  # a search looks so many times as far as it must, for the sake of rounding

# The states of a block of nodes.
_NEAR = 1
_UNSETTLED = 0
_FAR = -1


def crossings(rings: Sequence[Array], lines: Array) -> tuple[Array, Array, Array, Array]:
    """Cut closed rings by upright lines, at increasing x.

    Returns
    -------
    ring, line, y, eastward : ndarray, shape (k, 2)
        Each row is a stretch of a line within a ring: where it enters, and where it leaves.
    """
    start = np.concatenate([ring[:-1] for ring in rings])
    end = np.concatenate([ring[1:] for ring in rings])
    owner = np.repeat(np.arange(len(rings)), [len(ring) - 1 for ring in rings])
    first, last = np.searchsorted(lines, np.sort([start[:, 0], end[:, 0]], axis=0))
    edge = np.repeat(np.arange(len(start)), last - first)
    line = ranges(first, last - first)
    x0, y0 = start[edge].T
    dx, dy = (end - start)[edge].T
    y = y0 + (lines[line] - x0) / dx * dy
    order = np.lexsort((y, line, owner[edge])).reshape(-1, 2)
    return owner[edge][order], line[order], y[order], dx[order] > 0


def in_rings(rings: Sequence[Array], signs: Array, x: Array, y: Array) -> Array:
    """Mark the nodes where the signs of the rings around add up to > 0, or on the edge of that.

    An outer ring has a positive sign, and a hole a negative one.
    """
    slack = _EDGE * resolution(bounding_box(np.concatenate(rings)))
    inside = np.zeros((len(x), len(y)), dtype=bool)
    for side in (-1, 1):  # a line that runs along an edge is inside on one side of it
        ring, line, ends, _ = crossings(rings, x + side * slack[0])
        sign = signs[ring[:, 0]]
        ends = ends + np.outer(np.sign(sign), [-1, 1]) * slack[1]
        inside |= _painted(len(x), y, line[:, 0], ends[:, 0], ends[:, 1], sign)
    return inside


def in_convex(corners: Array, points: Array, tolerance: float) -> Array:
    """Mark the points in a counter-clockwise convex polygon, by the one side that each faces."""
    middle = corners.mean(axis=0)
    corners = corners - middle
    x, y = (points - middle).T
    angles = np.arctan2(corners[:, 1], corners[:, 0])
    corners = np.roll(corners, -angles.argmin(), axis=0)
    dx, dy = (np.roll(corners, -1, axis=0) - corners).T
    reach = dy * corners[:, 0] - dx * corners[:, 1] + tolerance * np.hypot(dx, dy)
    side = np.searchsorted(np.sort(angles), np.arctan2(y, x)) - 1
    return dy[side] * x - dx[side] * y <= reach[side]


def near_sites(sites: Array, radius: float, axes: tuple[Array, ...]) -> Array:
    """Mark the nodes within a distance of some site."""
    radius += resolution(bounding_box(sites)).max()
    x, y = axes[:2]
    first, last = np.searchsorted(x, [sites[:, 0] - radius, sites[:, 0] + radius])
    if len(axes) > 2 or (last - first).sum() > min(2 * len(x) * len(y), _MOST_CHORDS):
        steps = np.array([axis[1] - axis[0] for axis in axes])
        return near_by_blocks(sites, radius, axes, steps, lambda nodes: nodes)
    # Few enough discs are quickest drawn one chord at a time.
    line = ranges(first, last - first)
    x0, y0 = np.repeat(sites, last - first, axis=0).T
    half = np.sqrt(np.maximum(radius**2 - (x[line] - x0) ** 2, 0))
    return _painted(len(x), y, line, y0 - half, y0 + half, np.ones(len(line)))


def near_by_blocks(
    sites: Array,
    radius: float,
    axes: tuple[Array, ...],
    steps: Array,
    place: Callable[[Array], Array],
) -> Array:
    """Mark the nodes within a distance of some site, once `place` has moved both.

    It must leave neighbouring nodes at most `steps` apart. A block of nodes whose middle is well
    within the radius, or well beyond it, is settled by one search. Others are cut in three along
    each axis.
    """
    tree = KDTree(place(sites), balanced_tree=False)
    shape = np.array([len(axis) for axis in axes])
    state = np.full([1] * len(axes), _UNSETTLED, dtype=np.int8)
    highest_power = int(np.log(shape.max()) / np.log(3))
    for size in 3 ** np.arange(highest_power, -1, -1):
        counts = (shape + size - 1) // size  # of blocks along each axis, rounded up
        for along, count in enumerate(counts):
            state = state.take(np.arange(count) // 3, axis=along)
        reach = np.linalg.norm(steps) * (size // 2)  # from a block's middle to its corners
        unsettled = np.flatnonzero(state == _UNSETTLED)
        for part in chunks(len(unsettled), 4):
            blocks = np.unravel_index(unsettled[part], state.shape)
            middles = [
                axis.take(block * size + size // 2, mode="clip")
                for axis, block in zip(axes, blocks, strict=True)
            ]
            nodes = place(np.column_stack(middles))
            gap, _ = tree.query(nodes, distance_upper_bound=_BEYOND_DOUBT * (radius + reach))
            all_near = gap + reach <= radius
            all_far = gap - reach > radius
            state[blocks] = np.select([all_near, all_far], [_NEAR, _FAR], _UNSETTLED)
    return state == _NEAR


def _painted(count: int, y: Array, line: Array, low: Array, high: Array, sign: Array) -> Array:
    """Add up signed stretches of the lines, by noting only where each starts and stops."""
    changes = np.zeros((count, len(y) + 1), dtype=np.int32)
    sign = sign.astype(np.int32)
    starts = np.searchsorted(y, low)
    stops = np.maximum(np.searchsorted(y, high, side="right"), starts)
    np.add.at(changes.ravel(), line * (len(y) + 1) + starts, sign)
    np.add.at(changes.ravel(), line * (len(y) + 1) + stops, -sign)
    return changes.cumsum(axis=1, out=changes)[:, :-1] > 0
