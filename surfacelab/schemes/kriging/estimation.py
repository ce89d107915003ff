"""The most probable model of one family, by Fisher's scoring.

The unknowns have no units: log(range / the data's extent), log(nugget / sill), two numbers whose
direction and length give the angle and the ratio of the anisotropy, and in 3-D the logarithm of the
vertical ratio. The sill that suits the rest has a formula, unless a nugget above zero is given;
the second unknown is then log(the values' variance / sill).
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.likelihood import Likelihood

_LEAST_NUGGET = 1e-12  # of the sill: with less, rounding decides whether a matrix can be factorised
# Of the values' variance. Errors far below the least nugget, as along a line of exact values, would
# drag the sill down with them, and the surface would be far too sure of itself between the lines.
_LEAST_ERROR = 1e-9
_LOW = np.array([-12, np.log(_LEAST_NUGGET), -2, -2, -8])
_HIGH = np.array([1.5, 8, 2, 2, 8])
# A weak normal prior about zero, as 1 / variance, settles whatever the data leave open.
_PRIOR = np.array([0.05, 0.002, 2, 2, 0.1])
_LONGEST_STEP = np.array([1.5, 3, 0.5, 0.5, 1.5])
_NUDGE = 0.02  # for differences: wide enough to step over the rounding in a nearly singular matrix
_ROUNDS, _ENOUGH = 15, 0.1  # a gain in the log likelihood that is not worth another round


class Trial(NamedTuple):
    """A model, with minus its log likelihood and the errors and variances behind that."""

    loss: float
    model: Model
    unknowns: Array
    errors: Array
    variances: Array


@dataclass(frozen=True)
class Search:
    """A family, and what the user has fixed. None marks a number that is to be found."""

    likelihood: Likelihood
    extent: float
    variance: float  # of the values
    covariance: str
    range: float | None
    sill: float | None
    nugget: float | None
    anisotropy: tuple[float, ...] | None

    def isotropic(self) -> Trial:
        """Find the best model with no anisotropy but what was given."""
        free = self._free()
        reaches, nuggets = [-3.0, -1.0][: 1 + (0 in free)], [-1.0, -6.0][: 1 + (1 in free)]
        starts = [self._try(np.array([*pair, 0, 0, 0])) for pair in product(reaches, nuggets)]
        return self._descend(min(starts, key=lambda trial: trial.loss), free)

    def anisotropic(self, start: Trial) -> Trial:
        """Go on from there, with a range that depends on the direction."""
        return self._descend(start, [*self._free(), *range(2, 2 + len(self.likelihood.steps))])

    def _free(self) -> list[int]:
        """List which of the first two unknowns are to be found."""
        second = self.nugget is None or (self.nugget > 0 and self.sill is None)
        return [0] * (self.range is None) + [1] * second

    def _try(self, unknowns: Array) -> Trial:
        reach, share = self.range or self.extent * np.exp(unknowns[0]), np.exp(unknowns[1])
        sill = self.sill
        if self.nugget is not None:
            if self.nugget and not sill:
                sill = self.variance / share
            share = self.nugget / (sill or 1)
        anisotropy = self.anisotropy
        if unknowns[2:].any():
            stretch = np.exp(np.hypot(*unknowns[2:4]))
            angle = np.degrees(np.arctan2(unknowns[3], unknowns[2])) / 2 % 180
            numbers = angle, stretch**-2, np.exp(unknowns[4]) / stretch
            anisotropy = tuple(map(float, numbers[: len(self.likelihood.steps)]))
            reach *= stretch
        model = Model(self.covariance, float(reach), 1, max(share, _LEAST_NUGGET), anisotropy)
        errors, variances = self.likelihood.innovations(model)
        floor = _LEAST_ERROR * self.variance if self.nugget is None else 0
        squares = (errors * errors + floor) / variances
        sill = sill or max(squares.mean(), 1e-200)
        loss = (squares / sill + np.log(sill * variances)).sum() + _PRIOR @ unknowns**2
        nugget = share * sill if self.nugget is None else self.nugget
        model = replace(model, sill=float(sill), nugget=float(nugget))
        return Trial(loss / 2, model, unknowns, errors, sill * variances)

    def _descend(self, best: Trial, free: list[int]) -> Trial:
        for _ in range(_ROUNDS * bool(free)):
            slope, information = self._derivatives(best, free)
            at = best.unknowns[free]
            moves = ~np.where(slope > 0, at <= _LOW[free], at >= _HIGH[free])
            step, axes = np.zeros(len(_PRIOR)), np.array(free)[moves]
            step[axes] = -np.linalg.solve(information[np.ix_(moves, moves)], slope[moves])
            if -slope @ step[free] / 2 < _ENOUGH:
                break
            step /= max(1, np.abs(step / _LONGEST_STEP).max())
            for share in (1, 0.3, 0.1):
                # On a lattice of steps, rounding in the data leaves no trace in the model.
                moved = np.round((best.unknowns + share * step) * 256) / 256
                if (trial := self._try(moved.clip(_LOW, _HIGH))).loss < best.loss:
                    break
            else:
                break
            best, gain = trial, best.loss - trial.loss
            if gain < _ENOUGH:
                break
        return best

    def _derivatives(self, at: Trial, free: list[int]) -> tuple[Array, Array]:
        """Return the gradient of the loss, and Fisher's stand-in for its second derivatives."""
        near = [self._try(at.unknowns + _NUDGE * axis) for axis in np.eye(len(_PRIOR))[free]]
        spread = np.sqrt(at.variances)
        shifts = np.array([(each.errors - at.errors) / spread for each in near]) / _NUDGE
        growths = np.array([np.log(each.variances / at.variances) for each in near]) / _NUDGE
        scores = at.errors / spread
        slope = shifts @ scores + growths @ (1 - scores**2) / 2 + (_PRIOR * at.unknowns)[free]
        return slope, shifts @ shifts.T + growths @ growths.T / 2 + np.diag(_PRIOR[free])
