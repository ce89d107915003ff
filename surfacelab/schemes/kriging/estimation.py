"""The most probable model of one family, by restricted maximum likelihood.

The search is over the `unknowns`. The sill is usually not among them. It scales every variance
alike, so the sill that suits the rest has a formula: the mean of residual² / variance, with the
variances in units of the sill.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.kriging.covariance import Given, Model
from surfacelab.schemes.kriging.likelihood import Likelihood
from surfacelab.schemes.kriging.scoring import Scoring, Trial
from surfacelab.schemes.kriging.unknowns import ANISOTROPY, LEAST_NUGGET, Unknowns

# The search starts from the best pair of a range and a nugget among these logarithms.
_SHORT_RANGE = -3.0  # 5 % of the diagonal
_LONG_RANGE = -1.0  # 37 %
_LARGE_NUGGET = -1.0  # 37 % of the sill
_SMALL_NUGGET = -6.0  # 0.25 %

# Added to each squared residual, as a share of the values' variance. Residuals far below the least
# nugget, as along a line of exact values, would drag the sill down with them, and the surface would
# be far too sure of itself between the lines.
_LEAST_SQUARED_RESIDUAL = 1e-9
_LEAST_SILL = 1e-200  # keeps its logarithm finite


@dataclass(frozen=True)
class Search:
    """The search for the numbers of one family."""

    covariance: str  # the name of the family
    given: Given
    likelihood: Likelihood
    diagonal: float  # of the data's box
    variance: float  # of the values

    def isotropic(self) -> Trial:
        """Find the best model with no anisotropy but what was given."""
        free = self._free()
        log_ranges = [_SHORT_RANGE]
        if "log_range" in free:
            log_ranges.append(_LONG_RANGE)
        log_nuggets = [_LARGE_NUGGET]
        if "log_nugget" in free:
            log_nuggets.append(_SMALL_NUGGET)

        starts = []
        for log_range, log_nugget in product(log_ranges, log_nuggets):
            starts.append(self._attempt(Unknowns(log_range, log_nugget)))
        start = min(starts, key=lambda trial: trial.loss)
        return Scoring(self._attempt, free).minimize(start)

    def anisotropic(self, start: Trial) -> Trial:
        """Go on from the best isotropic model, with a range that depends on the direction."""
        free = self._free() + ANISOTROPY[self.likelihood.dimension]
        return Scoring(self._attempt, free).minimize(start)

    def _free(self) -> list[str]:
        """Name the unknowns of an isotropic model that are to be found."""
        free = []
        if self.given.range is None:
            free.append("log_range")
        if self.given.nugget is None or self._searches_for_sill():
            free.append("log_nugget")
        return free

    def _searches_for_sill(self) -> bool:
        """Tell whether a given nugget ties the sill to nugget / sill, so that it has no formula."""
        return bool(self.given.nugget) and self.given.sill is None

    def _attempt(self, unknowns: Unknowns) -> Trial:
        """Make the model that the unknowns stand for, and measure its loss."""
        sill = self.given.sill
        if self._searches_for_sill():
            sill = self.variance / np.exp(unknowns.log_nugget)
        relative_nugget = self._relative_nugget(unknowns, sill)
        unit_model = self._model_with_unit_sill(unknowns, relative_nugget)

        residuals, unit_variances = self.likelihood.innovations(unit_model)
        ratios = self._squared(residuals) / unit_variances
        if sill is None:
            sill = max(ratios.mean(), _LEAST_SILL)
        variances = sill * unit_variances
        loss = (ratios / sill + np.log(variances)).sum() / 2 + unknowns.penalty()

        nugget = self.given.nugget
        if nugget is None:
            nugget = relative_nugget * sill
        model = replace(unit_model, sill=float(sill), nugget=float(nugget))
        return Trial(unknowns, model, residuals, variances, loss)

    def _relative_nugget(self, unknowns: Unknowns, sill: float | None) -> float:
        """Return nugget / sill."""
        if self.given.nugget is None:
            return np.exp(unknowns.log_nugget)
        if sill is None:  # only beside a nugget of zero
            return 0
        return self.given.nugget / sill

    def _model_with_unit_sill(self, unknowns: Unknowns, relative_nugget: float) -> Model:
        reach = self.given.range
        if reach is None:
            reach = self.diagonal * np.exp(unknowns.log_range)
        anisotropy = self.given.anisotropy
        if unknowns.anisotropy_terms():
            anisotropy = unknowns.anisotropy(self.likelihood.dimension)
            reach *= unknowns.stretch()
        nugget = max(relative_nugget, LEAST_NUGGET)
        return Model(self.covariance, float(reach), 1, nugget, anisotropy)

    def _squared(self, residuals: Array) -> Array:
        if self.given.nugget is None:
            return residuals**2 + _LEAST_SQUARED_RESIDUAL * self.variance
        return residuals**2
