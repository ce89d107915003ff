"""The kriged surface: one system for few sites, and for many a blend of one for each cell.

The cells and their weights are those of the default method, so the surface has no seams.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.interpolant import Interpolant
from surfacelab.geometry.sites import Sites
from surfacelab.progress import tracked
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.neighborhoods import NEAREST, around
from surfacelab.schemes.kriging.system import System, kernel_sum
from surfacelab.schemes.partition.cells import Cells
from surfacelab.threads import in_threads

Mixture = Sequence[tuple[float, Model]]  # each model with its share, the leading one first

_WITNESSES = 24  # near sites whose errors scale the variance; with their fading, worth about 15
_BATCH = 32  # cells between two steps of the progress bar


class Layout:
    """The cells, and the sites that each one uses. Up to `whole` sites make a single cell."""

    def __init__(self, sites: Sites, order: Array, whole: int) -> None:
        single = len(sites) <= whole
        self.sites = sites
        self.cells = Cells(sites, len(sites) if single else NEAREST[sites.dimension], 1.5001)
        self.index = [order] if single else around(sites, order, self.cells.centres)

    def local(self, cell: int, points: Array | None = None) -> Array:
        """Measure points, by default the cell's own sites, from its centre."""
        points = self.sites.points[self.index[cell]] if points is None else points
        return points - self.cells.centres[cell]

    def each(
        self, queries: Array, function: Callable[[int, Array], Array], what: str = ""
    ) -> tuple[Array, Array, Array, Array]:
        """Call ``function(cell, rows)`` wherever there are queries.

        Return the row, the cell, the share and the result for each pair of a query and a cell.
        """
        row, cell = self.cells.covering(queries)
        share = self.cells.weights(queries[row], cell)
        share /= np.bincount(row, share)[row]
        used, starts = np.unique(cell, return_index=True)
        jobs = list(zip(used, np.split(row, starts[1:]), strict=True))
        return row, cell, share, np.vstack(_in_batches(lambda job: function(*job), jobs, what))

    def blend(
        self, queries: Array, function: Callable[[int, Array], Array], what: str = ""
    ) -> Array:
        """Return the weighted mean over the cells of each column that the function gives."""
        row, _, share, results = self.each(queries, function, what)
        return _sum_by(row, share[:, None] * results)


class Kriged(Interpolant):
    """A mean of kriged surfaces. If `calibrated`, the errors at near sites scale its variance."""

    def __init__(self, layout: Layout, values: Array, mixture: Mixture, calibrated: bool) -> None:
        self.layout, self.values, self.calibrated = layout, values, calibrated
        self.shares = np.array([share for share, _ in mixture])
        self.models = [model for _, model in mixture]

        def solve(cell: int) -> list[tuple[float, Array]]:
            points, known = layout.local(cell), values[layout.index[cell]]
            return [System(model, points).coefficients(known) for model in self.models]

        self.coefficients = _in_batches(solve, range(len(layout.cells)), "Kriging")

    def _in_cell(self, cell: int, queries: Array, slopes: bool = False) -> Array:
        points, queries = self.layout.local(cell), self.layout.local(cell, queries)
        total = np.zeros((len(queries), 1 + slopes * queries.shape[1]))
        for share, model, (mean, weights) in zip(
            self.shares, self.models, self.coefficients[cell], strict=True
        ):
            total += share * kernel_sum(model, points, weights, queries, slopes)
            total[:, 0] += share * mean
        return total

    def value(self, queries: Array) -> Array:
        return self.layout.blend(queries, lambda c, rows: self._in_cell(c, queries[rows]))[:, 0]

    def gradient(self, queries: Array) -> Array:
        row, cell, share, own = self.layout.each(
            queries, lambda c, rows: self._in_cell(c, queries[rows], slopes=True)
        )
        excess = own[:, :1] - np.bincount(row, share * own[:, 0])[row, None]
        fade = self.layout.cells.log_weight_derivatives(queries[row], cell)[0]
        return _sum_by(row, share[:, None] * (own[:, 1:] + excess * fade))

    def std(self, queries: Array) -> Array:
        layout = self.layout

        def in_cell(cell: int, rows: Array) -> Array:
            # Factorised afresh: to keep every cell's factors would take gigabytes.
            points, places = layout.local(cell), layout.local(cell, queries[rows])
            return np.transpose([System(model, points).variance(places) for model in self.models])

        variances = layout.blend(queries, in_cell, "Variances") @ self.shares
        if self.calibrated:
            for part in chunks(len(queries), 4 * _WITNESSES):
                variances[part] *= self._scale(queries[part], variances[part])
        return np.sqrt(variances)

    @cached_property
    def _left_out(self) -> tuple[Array, Array]:
        """Each site's squared error when it is left out, and the variance that was expected."""
        layout = self.layout

        def in_cell(cell: int, rows: Array) -> Array:
            index, points = layout.index[cell], layout.local(cell)
            by_site = index.argsort()
            # A site that the cell lacks is at its very edge, and has no weight there.
            place = by_site[np.searchsorted(index, rows, sorter=by_site) % len(index)]
            found = [System(model, points).left_out(self.values[index]) for model in self.models]
            return np.transpose(found)[place] @ self.shares

        errors, variances = layout.blend(layout.sites.points, in_cell, "Checking the errors").T
        return errors**2, variances

    def _scale(self, queries: Array, variances: Array) -> Array:
        """Return how many times larger than expected the squared errors are at the near sites."""
        sites, (squares, expected) = self.layout.sites, self._left_out
        inside = queries.clip(*sites.box.T)
        distance, index = sites.tree.query(inside, min(_WITNESSES + 1, len(sites)))
        weights = 1 - (distance / distance[:, -1:]) ** 4  # zero as a site ceases to be near
        # An easy prediction along a track says little of a hard one in the gap beside it.
        weights *= expected[index] / np.maximum(expected[index], variances[:, None])
        # The model itself, which expects a ratio of 1, counts as one more site.
        ratios = squares[index] / expected[index]
        return (1 + (weights * ratios).sum(axis=1)) / (1 + weights.sum(axis=1))


def _sum_by(row: Array, terms: Array) -> Array:
    return np.column_stack([np.bincount(row, column) for column in terms.T])


def _in_batches(function: Callable, jobs: Sequence, what: str) -> list:
    parts = list(chunks(len(jobs), 1, _BATCH))
    results = []
    for part in tracked(parts, what, wanted=bool(what) and len(parts) > 1):
        results += in_threads(function, jobs[part])
    return results
