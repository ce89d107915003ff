"""The cells of a kriged surface, the sites of each, and the work on them in batches."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.sites import Sites
from surfacelab.progress import tracked
from surfacelab.schemes.kriging.neighborhoods import NEAREST, around
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.partition.unity import PartitionOfUnity
from surfacelab.threads import in_threads

T = TypeVar("T")

_GROWTH = 1.5001  # how many times as far as the cell its weight reaches; see `Cells`
_BATCH = 32  # cells between two steps of the progress bar


class Layout:
    """The cells, and the sites that each one uses. Up to `most_in_one` sites make a single cell.

    Attributes
    ----------
    sites : Sites
    cells : Cells
    neighborhoods : list of ndarray
        The rows of each cell's sites, from coarse to fine as in `order`.
    """

    def __init__(self, sites: Sites, order: Array, most_in_one: int) -> None:
        self.sites = sites
        if len(sites) <= most_in_one:
            self.cells = Cells(sites, len(sites), _GROWTH)
            self.neighborhoods = [order]
        else:
            self.cells = Cells(sites, NEAREST[sites.dimension], _GROWTH)
            self.neighborhoods = around(sites, order, self.cells.centres)

    def to_local(self, cell: int, points: Array) -> Array:
        """Measure points from a cell's centre, so that a far origin costs no digits."""
        return points - self.cells.centres[cell]

    def local_sites(self, cell: int) -> Array:
        """Return a cell's sites, measured from its centre, shape (k, d)."""
        return self.to_local(cell, self.sites.points[self.neighborhoods[cell]])

    def for_each_cell(self, function: Callable[[int], T], what: str) -> list[T]:
        """Return ``function(cell)`` for every cell. `what` names the work on a progress bar."""
        return _in_batches(function, range(len(self.cells)), what)


def for_each_pair(
    partition: PartitionOfUnity, function: Callable[[int, Array], Sequence[Array]], what: str = ""
) -> list[Array]:
    """Call ``function(cell, rows)`` for each cell, with the rows of the queries that it holds.

    The function returns some arrays, each with an entry for each row. They are joined, so that each
    has an entry for each pair of the partition. If `what` names the work, it gets a progress bar.
    """
    cells, starts = np.unique(partition.cell, return_index=True)
    rows = np.split(partition.row, starts[1:])

    def in_cell(i: int) -> Sequence[Array]:
        return function(cells[i], rows[i])

    by_cell = _in_batches(in_cell, range(len(cells)), what)
    return [np.concatenate(parts) for parts in zip(*by_cell, strict=True)]


def _in_batches(function: Callable[[int], T], jobs: range, what: str) -> list[T]:
    batches = list(chunks(len(jobs), budget=_BATCH))
    show_progress = bool(what) and len(batches) > 1
    results = []
    for batch in tracked(batches, what, wanted=show_progress):
        results += in_threads(function, jobs[batch])
    return results
