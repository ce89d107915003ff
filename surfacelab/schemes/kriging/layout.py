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
    order : ndarray of int
        The sites from coarse to fine.
    cells : Cells
    neighborhoods : list of ndarray
        The rows of each cell's sites, from coarse to fine as in `order`.
    """

    def __init__(self, sites: Sites, order: Array, most_in_one: int) -> None:
        self.sites = sites
        self.order = order
        if len(sites) <= most_in_one:
            self.cells = Cells(sites, len(sites), _GROWTH)
            self.neighborhoods = [order]
        else:
            self.cells = Cells(sites, NEAREST[sites.dimension], _GROWTH)
            self.neighborhoods = around(sites, order, self.cells.centres)

    def partition(self, queries: Array) -> PartitionOfUnity:
        """Return the weights of the cells at some queries, which any covariates do not affect."""
        return PartitionOfUnity(self.cells, queries[:, : self.sites.dimension])

    def for_each_cell(self, function: Callable[[int], T], what: str) -> list[T]:
        """Return ``function(cell)`` for every cell. `what` names the work on a progress bar."""
        return _in_batches(function, range(len(self.cells)), what)


def pairs_by_cell(partition: PartitionOfUnity) -> list[tuple[int, slice]]:
    """List the cells that hold some query, each with its stretch of the partition's pairs."""
    cells, starts = np.unique(partition.cell, return_index=True)
    stops = [*starts[1:], len(partition.cell)]
    return [(cell, slice(a, b)) for cell, a, b in zip(cells, starts, stops, strict=True)]


def for_each_pair(
    partition: PartitionOfUnity, function: Callable[[int, Array], Sequence[Array]], what: str = ""
) -> list[Array]:
    """Call ``function(cell, rows)`` for each cell, with the rows of the queries that it holds.

    The function returns some arrays, each with an entry for each row. They are joined, so that each
    has an entry for each pair of the partition. If `what` names the work, it gets a progress bar.
    """
    cells = pairs_by_cell(partition)

    def in_cell(i: int) -> Sequence[Array]:
        cell, pairs = cells[i]
        return function(cell, partition.row[pairs])

    by_cell = _in_batches(in_cell, range(len(cells)), what)
    return [np.concatenate(parts) for parts in zip(*by_cell, strict=True)]


def _in_batches(function: Callable[[int], T], jobs: range, what: str) -> list[T]:
    batches = list(chunks(len(jobs), budget=_BATCH))
    show_progress = bool(what) and len(batches) > 1
    results = []
    for batch in tracked(batches, what, wanted=show_progress):
        results += in_threads(function, jobs[batch])
    return results
