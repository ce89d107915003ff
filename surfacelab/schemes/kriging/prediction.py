"""The kriged surface: the mean of some models in each cell, blended by a partition of unity.

With few sites there is one cell, and with one model too, this is the kriging of
notebooks/17_kriging.ipynb. With many, the blend leaves no seams between the cells.
"""

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.schemes.kriging.calibration import Calibration
from surfacelab.schemes.kriging.covariance import Mixture
from surfacelab.schemes.kriging.layout import Layout, for_each_pair
from surfacelab.schemes.kriging.predictor import Predictor
from surfacelab.schemes.kriging.system import System
from surfacelab.schemes.partition.unity import PartitionOfUnity


class Kriged(Interpolant):
    """A mean of kriged surfaces. If `calibrated`, the residuals nearby scale its variance."""

    def __init__(self, layout: Layout, values: Array, mixture: Mixture, calibrated: bool) -> None:
        self.layout = layout
        self.values = values
        self.shares = [share for share, _ in mixture]
        self.models = [model for _, model in mixture]
        self.calibrated = calibrated
        self.predictors = layout.for_each_cell(self._solve, "Kriging")

    def value(self, queries: Array) -> Array:
        partition = PartitionOfUnity(self.layout.cells, queries)
        in_cell = partial(self._predict, queries=queries, with_gradient=False)
        [values] = for_each_pair(partition, in_cell)
        return partition.blend(values)

    def gradient(self, queries: Array) -> Array:
        partition = PartitionOfUnity(self.layout.cells, queries)
        in_cell = partial(self._predict, queries=queries, with_gradient=True)
        values, gradients = for_each_pair(partition, in_cell)
        return partition.gradient(values, gradients)

    def std(self, queries: Array) -> Array:
        partition = PartitionOfUnity(self.layout.cells, queries)
        in_cell = partial(self._variance, queries=queries)
        [variances] = for_each_pair(partition, in_cell, "Variances")
        variances = partition.blend(variances)
        if self.calibrated:
            variances = self._calibration.scaled(queries, variances)
        return np.sqrt(variances)

    @cached_property
    def _calibration(self) -> Calibration:
        sites = self.layout.sites
        partition = PartitionOfUnity(self.layout.cells, sites.points)
        residuals, variances = for_each_pair(partition, self._leave_one_out, "Checking the errors")
        return Calibration(sites, partition.blend(residuals), partition.blend(variances))

    # The rest works within one cell. Each step factorises its systems afresh, since the factors of
    # all the cells would take gigabytes.

    def _solve(self, cell: int) -> list[Predictor]:
        sites = self.layout.local_sites(cell)
        z = self.values[self.layout.neighborhoods[cell]]
        return [System(model, sites).solve(z) for model in self.models]

    def _predict(self, cell: int, rows: Array, queries: Array, with_gradient: bool) -> list[Array]:
        sites = self.layout.local_sites(cell)
        places = self.layout.to_local(cell, queries[rows])
        by_model = [each.evaluate(sites, places, with_gradient) for each in self.predictors[cell]]
        return [self._mean(results) for results in zip(*by_model, strict=True)]

    def _variance(self, cell: int, rows: Array, queries: Array) -> list[Array]:
        sites = self.layout.local_sites(cell)
        places = self.layout.to_local(cell, queries[rows])
        by_model = [System(model, sites).variance(places) for model in self.models]
        return [self._mean(by_model)]

    def _leave_one_out(self, cell: int, rows: Array) -> list[Array]:
        """Return the residuals and their variances at some sites, given by their rows."""
        sites = self.layout.local_sites(cell)
        neighborhood = self.layout.neighborhoods[cell]
        z = self.values[neighborhood]
        by_model = [System(model, sites).leave_one_out(z) for model in self.models]
        place = _places_in(neighborhood, rows)
        return [self._mean(results)[place] for results in zip(*by_model, strict=True)]

    def _mean(self, by_model: Sequence[Array]) -> Array:
        """Return the mean of one array for each model, weighted by the models' shares."""
        total = np.zeros(by_model[0].shape)
        for share, result in zip(self.shares, by_model, strict=True):
            total += share * result
        return total


def _places_in(neighborhood: Array, rows: Array) -> Array:
    """Return where each row is in a neighbourhood.

    A site that the cell lacks is at its very edge, and has no weight there. So any place will do.
    """
    by_row = neighborhood.argsort()
    found = np.searchsorted(neighborhood, rows, sorter=by_row)
    return by_row[found % len(neighborhood)]
