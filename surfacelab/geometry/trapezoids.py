"""Cut the ground within rings into trapezoids with upright sides: the slab decomposition.

Upright lines through every corner and every crossing cut the plane into slabs. Within a slab the
rings' sides lie one above another, so counting them from below tells which bound the ground. That
holds however the rings overlap, touch or nest.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from surfacelab.arrays import Array, ranges
from surfacelab.geometry.precision import bounding_box, resolution

_MOST_PIECES = 2**17  # of sides at a time, which take some 25 MB


class Shape(NamedTuple):
    """Closed rings. The shape is the ground where the signs of the rings around add up to > 0."""

    rings: Sequence[Array]
    signs: Array


class Segments(NamedTuple):
    """The floors and ceilings of trapezoids: segments from (left, y_left) to (right, y_right).

    `sign` is 1 for a floor and −1 for a ceiling.
    """

    left: Array
    right: Array
    y_left: Array
    y_right: Array
    sign: Array


def trapezoids(shapes: Sequence[Shape], lines: Array) -> Iterator[Segments]:
    """Yield, a few slabs at a time, the ground that lies within all the shapes.

    It is cut at each of the increasing x in `lines` too, and ends at the first and the last.
    """
    sides = _Sides(shapes)
    cuts = np.union1d(lines, sides.corners_x.clip(lines[0], lines[-1]))
    for batch in _batches(sides, cuts):
        left = cuts[:-1][batch]
        right = cuts[1:][batch]
        while len(left):
            side, slab = sides.across(left, right)
            y_left = sides.height(side, left[slab])
            y_right = sides.height(side, right[slab])
            upward = np.lexsort((y_left + y_right, slab))
            side = side[upward]
            slab = slab[upward]
            segments = Segments(
                left[slab], right[slab], y_left[upward], y_right[upward], sides.signs(side)
            )

            # A slab in which sides cross is cut there, and its parts go round again.
            crossed, where = _crossings(segments, slab, sides.rounding)
            is_final = (segments.sign != 0) & ~np.isin(slab, crossed)
            yield Segments(*(part[is_final] for part in segments))
            left, right = _parts(left[crossed], right[crossed], where)


class _Sides:
    """The sides of some shapes, each from its western end to its eastern. None is upright."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        rings = [ring for shape in shapes for ring in shape.rings]
        start = np.concatenate([ring[:-1] for ring in rings])
        end = np.concatenate([ring[1:] for ring in rings])
        ring_of_side = np.repeat(np.arange(len(rings)), [len(ring) - 1 for ring in rings])
        self.corners_x = start[:, 0]
        self.rounding = resolution(bounding_box(start))[1]

        runs_east = start[:, :1] < end[:, :1]
        slants = start[:, 0] != end[:, 0]
        self.west, self._y_west = np.where(runs_east, start, end)[slants].T
        self.east, self._y_east = np.where(runs_east, end, start)[slants].T
        self._ring = ring_of_side[slants]

        # Entry [s, r] is the sign of ring r in shape s, or 0 if it belongs to another.
        owner = np.repeat(np.arange(len(shapes)), [len(shape.rings) for shape in shapes])
        ring_signs = np.concatenate([shape.signs for shape in shapes])
        self._signs = ring_signs * (owner == np.arange(len(shapes))[:, None])

    def across(self, left: Array, right: Array) -> tuple[Array, Array]:
        """Pair each side with each of the slabs that it spans."""
        near = np.flatnonzero((self.west < right[-1]) & (self.east > left[0]))
        first = np.searchsorted(left, self.west[near])
        counts = np.searchsorted(right, self.east[near], side="right") - first
        return np.repeat(near, counts), ranges(first, counts)

    def height(self, side: Array, x: Array) -> Array:
        """Return the y of each side at an x."""
        along = (x - self.west[side]) / (self.east[side] - self.west[side])
        return self._y_west[side] + along * (self._y_east[side] - self._y_west[side])

    def signs(self, side: Array) -> Array:
        """Go up through the sides of each slab: 1 enters the ground, −1 leaves it, 0 does neither.

        The way up leaves every ring that it enters, so the counts run on from slab to slab.
        """
        ring = self._ring[side]
        steps = np.ones(len(side), dtype=int)
        steps[np.argsort(ring, kind="stable")[1::2]] = -1  # every second meeting leaves the ring
        depths = np.cumsum(steps * self._signs[:, ring], axis=1)
        inside = (depths > 0).all(axis=0)
        return np.diff(inside.astype(int), prepend=0)


def _batches(sides: _Sides, cuts: Array) -> list[Array]:
    """Group the slabs so that each group holds a bounded number of pieces of sides."""
    begun = np.searchsorted(np.sort(sides.west), cuts[:-1], side="right")
    ended = np.searchsorted(np.sort(sides.east), cuts[:-1], side="right")
    group = np.cumsum(begun - ended) // _MOST_PIECES
    return np.split(np.arange(len(group)), np.flatnonzero(np.diff(group)) + 1)


def _crossings(segments: Segments, slab: Array, rounding: float) -> tuple[Array, Array]:
    """Return the slab and the x of each place where a side crosses the next above it."""
    gap_left = np.diff(segments.y_left)
    gap_right = np.diff(segments.y_right)
    changes_order = np.minimum(gap_left, gap_right) < -rounding
    pair = np.flatnonzero(changes_order & (np.diff(slab) == 0))
    along = gap_left[pair] / (gap_left[pair] - gap_right[pair])
    left = segments.left[pair]
    right = segments.right[pair]
    x = left + along * (right - left)
    is_within = (left < x) & (x < right)  # or the slab is too thin to cut
    return slab[pair[is_within]], x[is_within]


def _parts(left: Array, right: Array, cuts: Array) -> tuple[Array, Array]:
    """Return the left and right ends of the parts into which some cuts divide their slabs."""
    return np.union1d(left, cuts), np.union1d(right, cuts)
