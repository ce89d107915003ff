"""Thin the data to one point for each block, so that a stencil reaches across a gap."""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.globe import onto_the_globe
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.trees import kd_tree
from surfacelab.schemes.splines.blocks import Blocks

# In sides of a block. Two points that meet at a block's edge may disagree, and the steep step
# between them would tilt the whole gap.
_LEAST_SEPARATION = 0.3


@dataclass(frozen=True)
class Thinned:
    """Points with their values, and how many readings each value is the mean of."""

    points: Array  # (n, d)
    values: Array  # (n,) or (n, columns)
    readings: Array  # (n,)

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, rows: Array) -> "Thinned":
        return Thinned(self.points[rows], self.values[rows], self.readings[rows])

    def with_nodes(self, nodes: Array, values: Array) -> "Thinned":
        """Add nodes whose values are known. They count as exact, and are not smoothed again."""
        readings = np.full(len(nodes), np.inf)
        return Thinned(
            np.vstack([self.points, nodes]),
            np.concatenate([self.values, values]),
            np.concatenate([self.readings, readings]),
        )


def block_means(sites: Sites, values: Array, level: int, readings: Array | None = None) -> Thinned:
    """Take the mean position and the mean value in each block, which evens out noise."""
    grouped = _Grouped(sites, level, readings)
    offsets = [grouped.means(along_axis) for along_axis in grouped.offsets.T]
    points = grouped.centres + np.column_stack(offsets)
    if sites._on_sphere:
        points = onto_the_globe(points)
    thinned = Thinned(points, grouped.means(values), grouped.totals)
    return separated(thinned, grouped.side)


def central_sites(
    sites: Sites, values: Array, level: int, readings: Array | None = None
) -> Thinned:
    """Take the site nearest to the middle of each block. A mean would flatten smooth peaks.

    A site that is worth more readings counts as nearer.
    """
    grouped = _Grouped(sites, level, readings)
    squared_distances = (grouped.offsets**2).sum(axis=1) / grouped.readings
    by_block_then_distance = np.lexsort([squared_distances, grouped.block])
    first_in_block = grouped.counts.cumsum() - grouped.counts
    rows = by_block_then_distance[first_in_block]
    thinned = Thinned(sites.points[rows], values[rows], grouped.readings[rows])
    return separated(thinned, grouped.side)


class _Grouped:
    """The sites, grouped by the blocks of one level that hold them."""

    def __init__(self, sites: Sites, level: int, readings: Array | None) -> None:
        blocks = Blocks(sites.box, level)
        self.side = blocks.side
        numbers = blocks.holding(sites.points)
        occupied, block, counts = np.unique(numbers, return_inverse=True, return_counts=True)
        self.block = block  # (n,): which of the occupied blocks holds each site
        self.counts = counts  # (occupied,)
        self.readings = np.ones(len(sites)) if readings is None else readings
        self.totals = np.bincount(block, self.readings)
        self.centres = blocks.centres(occupied)
        self.offsets = sites.points - self.centres[block]

    def means(self, numbers: Array) -> Array:
        """Return the mean in each block of one number for each site, or of each column of them."""
        if numbers.ndim == 2:
            return np.column_stack([self.means(column) for column in numbers.T])
        return np.bincount(self.block, self.readings * numbers) / self.totals


def separated(thinned: Thinned, side: float) -> Thinned:
    """Of two points that are very close, drop the one with fewer readings."""
    tree = kd_tree(thinned.points)
    first, second = tree.query_pairs(_LEAST_SEPARATION * side, output_type="ndarray").T
    weaker = np.where(thinned.readings[first] < thinned.readings[second], first, second)
    kept = np.full(len(thinned), True)
    kept[weaker] = False
    return thinned[kept]
