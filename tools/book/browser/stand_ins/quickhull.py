"""The facets of a convex hull in any dimension, by Quickhull (Barber, Dobkin & Huhdanpaa 1996).

Python's integers have no rounding, so lattices and other ties need no special care. A point is
(1, x, y, ...), and a plane is as many numbers. Their dot product is positive above the plane.
"""

from dataclasses import dataclass, field
from math import gcd
from operator import mul

import numpy as np

from surfacelab.arrays import EPSILON, Array

Vector = list[int]
Corners = tuple[int, ...]  # rows of the points, in rising order

_BITS = 52  # the integers keep all the digits of the largest coordinate
_FLAT = 8 * EPSILON  # a width of this share of the largest coordinate is only rounding


class QhullError(RuntimeError):
    """The points lie on one line, or in 3-D on one plane."""


@dataclass(eq=False, slots=True)
class Facet:
    """A simplex on the hull, and some of the points that are still above it."""

    corners: Corners
    plane: Vector
    above: list[int] = field(default_factory=list)

    def ridges(self) -> list[Corners]:
        """List its sides, each of which it shares with one other facet."""
        return [self.corners[:k] + self.corners[k + 1 :] for k in range(len(self.corners))]


def as_integers(points: Array) -> list[Vector]:
    """Scale points (n, d) by a power of two, and round them. Refuse them if they are flat."""
    if not np.isfinite(points).all():
        raise ValueError("The points of a hull must be finite")
    if len(points) <= points.shape[1]:
        raise QhullError("There are too few points")
    size = np.abs(points).max()
    offsets = points - points.mean(axis=0)
    _, _, axes = np.linalg.svd(offsets, full_matrices=False)
    if np.ptp(offsets @ axes[-1]) <= _FLAT * size:
        raise QhullError("The points are flat")
    _, exponent = np.frexp(size)
    whole = np.ldexp(points, _BITS - exponent).round().astype(np.int64)
    return [[1, *row] for row in whole.tolist()]


def hull_facets(points: list[Vector]) -> list[Facet]:
    """Return the simplices that make up the boundary of the hull. Their planes face outwards."""
    waiting = _first_simplex(points)
    sharing: dict[Corners, list[Facet]] = {}  # the two facets at each ridge
    for facet in waiting:
        _link(facet, sharing)
    _hand_out(list(range(len(points))), waiting, points)
    while waiting:
        facet = waiting.pop()
        if facet.above:
            waiting += _add_highest(facet, sharing, points)
    return list(dict.fromkeys(facet for pair in sharing.values() for facet in pair))


def _height(plane: Vector, point: Vector) -> int:
    return sum(map(mul, plane, point))


def _turned(plane: Vector, height: int, other: Vector, other_height: int) -> Vector:
    """Turn a plane about its meeting with another, until it passes through a point.

    The heights are the point's over the two planes. That over the other must be positive.
    """
    mixed = [other_height * a - height * b for a, b in zip(plane, other, strict=True)]
    common = gcd(*mixed)
    return [number // common for number in mixed]


def _first_simplex(points: list[Vector]) -> list[Facet]:
    """Give each plane in turn the point farthest from it, and turn all the others through that."""
    planes: list[Vector] = np.eye(len(points[0]), dtype=int).tolist()
    corners = []
    for k in range(len(planes)):
        heights = [_height(planes[k], point) for point in points]
        extreme = max(heights, key=abs)
        if not extreme:
            raise QhullError("The points are flat")
        corners.append(heights.index(extreme))
        inward = planes[k] if extreme > 0 else [-number for number in planes[k]]
        for j, plane in enumerate(planes):
            if j == k:
                planes[j] = [-number for number in inward]
            else:
                planes[j] = _turned(plane, _height(plane, points[corners[k]]), inward, abs(extreme))
    return [
        Facet(tuple(sorted(set(corners) - {opposite})), plane)
        for opposite, plane in zip(corners, planes, strict=True)
    ]


def _add_highest(
    start: Facet, sharing: dict[Corners, list[Facet]], points: list[Vector]
) -> list[Facet]:
    """Replace all that a facet's highest point can see by a cone from it, and return the cone."""
    apex = max(start.above, key=lambda row: _height(start.plane, points[row]))
    heights = {start: _height(start.plane, points[apex])}
    visible = [start]
    cone = []
    for facet in visible:  # which grows as we go
        for ridge in facet.ridges():
            pair = sharing[ridge]
            pair.remove(facet)
            if not pair:  # the facet beyond was visible too
                del sharing[ridge]
                continue
            (beyond,) = pair
            if beyond not in heights:
                heights[beyond] = _height(beyond.plane, points[apex])
                if heights[beyond] > 0:
                    visible.append(beyond)
            if heights[beyond] <= 0:  # the ridge is on the horizon
                plane = _turned(beyond.plane, heights[beyond], facet.plane, heights[facet])
                cone.append(Facet(tuple(sorted((*ridge, apex))), plane))
    for facet in cone:
        _link(facet, sharing)
    for facet in visible:
        _hand_out(facet.above, cone, points)
        facet.above = []
    return cone


def _link(facet: Facet, sharing: dict[Corners, list[Facet]]) -> None:
    for ridge in facet.ridges():
        sharing.setdefault(ridge, []).append(facet)


def _hand_out(rows: list[int], facets: list[Facet], points: list[Vector]) -> None:
    """Give each point to the first facet that it is above. One that is above none is inside."""
    for row in rows:
        for facet in facets:
            if _height(facet.plane, points[row]) > 0:
                facet.above.append(row)
                break
