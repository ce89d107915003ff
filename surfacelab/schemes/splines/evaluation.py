"""Evaluate the splines of many cells in batches, and blend them.

The formulas are in `spline` and in `surfacelab.schemes.partition.unity`. This file only arranges
the work. Cells hold different numbers of queries, and NumPy is quick only on rectangular arrays. So
the queries of each cell are cut into runs of one length, and the last run is padded.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks, ranges
from surfacelab.core.interpolant import Interpolant
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.partition.unity import PartitionOfUnity
from surfacelab.schemes.splines.spline import (
    Spline,
    SplineAtPoints,
    quick_squared_radii,
    squared_radii,
)
from surfacelab.schemes.splines.stencils import Stencils
from surfacelab.threads import in_threads

# Long runs waste work on padding, and short ones fetch the same stencil many times.
_RUNS_PER_CELL = 4  # on average
_LONGEST_RUN = 128  # queries
# About how many tables of queries by sites are in memory at once, by the number of derivatives.
_TABLES = {0: 4, 1: 8, 2: 12}


@dataclass(frozen=True)
class SplineGroup:
    """The splines of all the cells that have one order."""

    order: int
    cell: Array  # (splines,)
    stencils: Stencils
    coefficients: Array  # (splines, k + terms), and for several sets of values (..., columns)


@dataclass(frozen=True)
class _Runs:
    """A batch of runs. Each is a stretch of the list of pairs of a query and a cell."""

    group: SplineGroup
    spline: Array  # (runs,): the place of each run's spline in the group
    start: Array  # (runs,): its first pair
    last: Array  # (runs,): the last pair of its cell
    length: int

    def pairs(self) -> Array:
        """List the pairs in each run, shape (runs, length). The padding repeats the last."""
        unpadded = self.start[:, None] + np.arange(self.length)
        return np.minimum(unpadded, self.last[:, None])


class SplineBlend(Interpolant):
    """One spline for each cell, blended by a partition of unity."""

    def __init__(self, cells: Cells, groups: Sequence[SplineGroup]) -> None:
        self.cells = cells
        self.groups = groups

    def value(self, queries: Array) -> Array:
        partition = PartitionOfUnity(self.cells, queries)
        [values] = self._local_fits(partition, derivatives=0)
        return partition.blend(values)

    def gradient(self, queries: Array) -> Array:
        partition = PartitionOfUnity(self.cells, queries)
        values, gradients = self._local_fits(partition, derivatives=1)
        return partition.gradient(values, gradients)

    def hessian(self, queries: Array) -> Array:
        partition = PartitionOfUnity(self.cells, queries)
        values, gradients, hessians = self._local_fits(partition, derivatives=2)
        return partition.hessian(values, gradients, hessians)

    def _local_fits(self, partition: PartitionOfUnity, derivatives: int) -> list[Array]:
        """Return Gⱼ for each pair of a query and a cell, followed by so many derivatives."""
        points = partition.points()
        pairs, d = points.shape
        columns = self.groups[0].coefficients.shape[2:]  # which get values, but no derivatives
        shapes = [(pairs, *columns), (pairs, d), (pairs, d, d)]
        results = [np.empty(shape) for shape in shapes[: derivatives + 1]]

        def evaluate(runs: _Runs) -> None:
            pair = runs.pairs()
            found = _evaluate(runs.group, runs.spline, points.take(pair, axis=0), derivatives)
            for result, part in zip(results, found, strict=True):
                result[pair] = part

        in_threads(evaluate, self._batches(partition.cell, derivatives))
        return results

    def _batches(self, cell_of_pair: Array, derivatives: int) -> Iterator[_Runs]:
        """Cut the list of pairs, which is sorted by cell, into batches of runs."""
        counts = np.bincount(cell_of_pair, minlength=len(self.cells))
        ends = counts.cumsum()
        starts = ends - counts
        mean_count = len(cell_of_pair) / np.count_nonzero(counts)
        length = int(np.clip(mean_count / _RUNS_PER_CELL, 1, _LONGEST_RUN))

        for group in self.groups:
            runs = (counts[group.cell] + length - 1) // length  # of each spline, rounded up
            spline = np.repeat(np.arange(len(runs)), runs)
            cell = group.cell[spline]
            earlier_runs = ranges(np.zeros_like(runs), runs)  # 0, 1, 2, ... within each cell
            start = starts[cell] + length * earlier_runs
            cost = _TABLES[derivatives] * length * group.stencils.size
            cost += group.coefficients[0].size if group.coefficients.ndim == 3 else 0
            for part in chunks(len(spline), cost):
                last = ends[cell[part]] - 1
                yield _Runs(group, spline[part], start[part], last, length)


def _evaluate(group: SplineGroup, rows: Array, points: Array, derivatives: int) -> list[Array]:
    """Evaluate some splines of a group, each at its own points (splines, m, d)."""
    stencils = group.stencils[rows]
    coefficients = np.atleast_3d(group.coefficients[rows])
    c = coefficients[:, : stencils.size]
    a = coefficients[:, stencils.size :]
    spline = Spline(group.order, stencils.local_sites(), c, a)

    local = stencils.to_local(points)
    if group.order > 1 and derivatives == 0:
        r2 = quick_squared_radii(local, spline.sites)
    else:
        r2 = squared_radii(local, spline.sites)
    at_points = SplineAtPoints(spline, local, r2)

    # By the chain rule, each derivative in local coordinates is divided by the radius.
    radius = stencils.radius
    results = [at_points.value() if group.coefficients.ndim == 2 else at_points.columns()]
    if derivatives >= 1:
        results.append(at_points.gradient() / radius[:, None, None])
    if derivatives == 2:
        results.append(at_points.hessian() / radius[:, None, None, None] ** 2)
    return results
