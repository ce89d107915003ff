"""The kriged surface: the mean of some models in each cell, blended by a partition of unity."""

from collections.abc import Iterable
from functools import cached_property, partial

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import FieldErrors, Interpolant
from surfacelab.schemes.kriging.calibration import Calibration
from surfacelab.schemes.kriging.covariance import Mixture
from surfacelab.schemes.kriging.layout import Layout, for_each_pair
from surfacelab.schemes.kriging.left_out import levels_of
from surfacelab.schemes.kriging.member import Member
from surfacelab.schemes.kriging.predictor import Predictor
from surfacelab.schemes.kriging.readings import Readings


class Kriged(Interpolant):
    """A mean of kriged surfaces. If `calibrated`, the residuals nearby scale its variance."""

    def __init__(
        self, layout: Layout, readings: Readings, mixture: Mixture, calibrated: bool
    ) -> None:
        self.layout = layout
        self.readings = readings
        self.shares = [share for share, _ in mixture]
        models = [model.with_drift_of(len(readings.terms.names)) for _, model in mixture]
        self.members = [Member(model, layout, readings) for model in models]
        self.calibrated = calibrated
        self.beta = self.mean(member.drift.beta for member in self.members)
        self.predictors = layout.for_each_cell(self._solve, "Kriging")

    def value(self, queries: Array) -> Array:
        partition = self.layout.partition(queries)
        in_cell = partial(self._predict, queries=queries, with_gradient=False)
        [values] = for_each_pair(partition, in_cell)
        return partition.blend(values) + self.readings.terms(queries) @ self.beta

    def gradient(self, queries: Array) -> Array:
        partition = self.layout.partition(queries)
        in_cell = partial(self._predict, queries=queries, with_gradient=True)
        values, partials = for_each_pair(partition, in_cell)
        dimension = self.layout.sites.dimension
        gradients = partition.blend(partials)  # the weights do not depend on the covariates
        gradients[:, :dimension] = partition.gradient(values, partials[:, :dimension])
        return gradients + self.readings.terms.gradient(queries, self.beta)

    def std(self, queries: Array) -> Array:
        variances, factors = self.field_variances(queries)
        # What repeats have measured of the nugget needs no calibration.
        return np.sqrt(factors * (variances + self._nugget - self._measured) + self._measured)

    def field_variances(self, queries: Array) -> tuple[Array, Array]:
        """Return the models' variances without the nugget, and the factors that calibrate them."""
        partition = self.layout.partition(queries)
        in_cell = partial(self._variance, queries=queries)
        [variances] = for_each_pair(partition, in_cell, "Variances")
        variances = partition.blend(variances)
        if not self.calibrated:
            return variances, np.ones(len(queries))
        places = queries[:, : self.layout.sites.dimension]
        expected = variances + self._nugget - self._measured
        return variances, self._calibration.factors(places, expected)

    def mean(self, by_model: Iterable[Array | float]) -> Array:
        """Return the mean of one array for each model, weighted by the models' shares."""
        terms = (share * result for share, result in zip(self.shares, by_model, strict=True))
        return np.asarray(sum(terms))

    def _field_errors(self) -> FieldErrors:
        from surfacelab.schemes.kriging.joint_errors import JointErrors

        return JointErrors(self)

    @cached_property
    def _nugget(self) -> float:
        return float(self.mean(member.model.nugget for member in self.members))

    @cached_property
    def _measured(self) -> float:
        """The part of the nugget that averaging the repeats has taken from a typical site."""
        own = self.mean(each.model.repeat_share * each.model.nugget for each in self.members)
        return float(own * np.mean(1 - 1 / self.readings.observations.counts))

    @cached_property
    def _calibration(self) -> Calibration:
        return Calibration(levels_of(self.members, self.shares))

    # The rest works within one cell.

    def _solve(self, cell: int) -> list[Predictor]:
        return [member.solve(cell) for member in self.members]

    def _predict(self, cell: int, rows: Array, queries: Array, with_gradient: bool) -> list[Array]:
        sites = self.members[0].local_sites(cell)
        places = self.members[0].local(cell, queries[rows])
        by_model = [each.evaluate(sites, places, with_gradient) for each in self.predictors[cell]]
        return [self.mean(results) for results in zip(*by_model, strict=True)]

    def _variance(self, cell: int, rows: Array, queries: Array) -> list[Array]:
        return [self.mean(member.variance(cell, queries[rows]) for member in self.members)]
