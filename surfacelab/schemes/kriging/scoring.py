"""Fisher's scoring: Newton's method, with the second derivatives replaced by their expected values.

With innovations eᵢ of variance vᵢ, the loss is minus the log likelihood, plus the prior's penalty:

    loss = ½ Σ (eᵢ² / vᵢ + log vᵢ) + ½ Σ precision · θ²,

where θ stands for each unknown. With a prime for the derivative by θ, write

    uᵢ = eᵢ / √vᵢ,    aᵢ = eᵢ′ / √vᵢ,    bᵢ = (log vᵢ)′.

Then the gradient is Σ (aᵢ uᵢ + bᵢ (1 − uᵢ²) / 2) + precision · θ. If the model is right, uᵢ has the
mean 0 and the variance 1. The expected second derivatives, called the information, then need first
derivatives only: they are Σ (aᵢ aᵢᵀ + bᵢ bᵢᵀ / 2), plus the precisions on the diagonal.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.unknowns import Name, Unknowns, limits_of

_MOST_STEPS = 15
_LEAST_GAIN = 0.1  # in the log likelihood, that is worth another step
_STEP_FRACTIONS = (1, 0.3, 0.1)  # tried in turn, until one lowers the loss
_DIFFERENCE_STEP = 0.02  # wide enough to step over the rounding in a nearly singular matrix
# The unknowns move by whole multiples of this, so that rounding in the data leaves no trace in the
# model, and other units or another order of the rows give the same one.
_RESOLUTION = 1 / 256


@dataclass(frozen=True)
class Trial:
    """A model that has been tried on the data."""

    unknowns: Unknowns
    model: Model
    residuals: Array  # the innovations e
    variances: Array  # v
    at_sites: int  # how many of them, at the end, predict a site
    loss: float


class Scoring:
    """The search over the `free` unknowns, given by their names. Its vectors follow that list."""

    def __init__(self, attempt: Callable[[Unknowns], Trial], free: Sequence[Name]) -> None:
        self.attempt = attempt
        self.free = free
        limits = [limits_of(name) for name in free]
        self.low = np.array([each.low for each in limits])
        self.high = np.array([each.high for each in limits])
        self.longest_step = np.array([each.longest_step for each in limits])
        self.precision = np.array([each.precision for each in limits])

    def minimize(self, start: Trial) -> Trial:
        """Return the best trial that is found. It is `start` itself if none is better."""
        if not self.free:
            return start
        best = start
        for _ in range(_MOST_STEPS):
            gradient, information = self._derivatives(best)
            step = self._newton_step(best, gradient, information)
            expected_gain = -gradient @ step / 2
            if expected_gain < _LEAST_GAIN:
                break
            better = self._line_search(best, step)
            gain = best.loss - better.loss
            best = better
            if gain < _LEAST_GAIN:
                break
        return best

    def _derivatives(self, trial: Trial) -> tuple[Array, Array]:
        """Return the gradient and the information, with a and b from forward differences."""
        theta = self._theta(trial)
        std = np.sqrt(trial.variances)
        u = trial.residuals / std
        a = np.empty((len(theta), len(u)))
        b = np.empty((len(theta), len(u)))
        for row, direction in enumerate(np.eye(len(theta))):
            near = self._moved(trial, theta + _DIFFERENCE_STEP * direction)
            a[row] = (near.residuals - trial.residuals) / std / _DIFFERENCE_STEP
            b[row] = np.log(near.variances / trial.variances) / _DIFFERENCE_STEP

        gradient = a @ u + b @ (1 - u**2) / 2 + self.precision * theta
        information = a @ a.T + b @ b.T / 2 + np.diag(self.precision)
        return gradient, information

    def _newton_step(self, trial: Trial, gradient: Array, information: Array) -> Array:
        """Solve information · step = −gradient, but hold an unknown that presses on its limit."""
        theta = self._theta(trial)
        held = np.where(gradient > 0, theta <= self.low, theta >= self.high)
        moves = ~held
        step = np.zeros(len(theta))
        step[moves] = -np.linalg.solve(information[np.ix_(moves, moves)], gradient[moves])
        return step

    def _line_search(self, trial: Trial, step: Array) -> Trial:
        """Return the first trial along a step that has a lower loss, or else the given one."""
        excess = np.abs(step / self.longest_step).max()
        if excess > 1:
            step = step / excess
        for fraction in _STEP_FRACTIONS:
            theta = self._theta(trial) + fraction * step
            theta = np.round(theta / _RESOLUTION) * _RESOLUTION
            moved = self._moved(trial, theta.clip(self.low, self.high))
            if moved.loss < trial.loss:
                return moved
        return trial

    def _theta(self, trial: Trial) -> Array:
        """Return a trial's free unknowns as a vector."""
        return np.array([trial.unknowns[name] for name in self.free], dtype=float)

    def _moved(self, trial: Trial, theta: Array) -> Trial:
        """Try other values of the free unknowns."""
        changes = dict(zip(self.free, theta, strict=True))
        return self.attempt(trial.unknowns.changed(changes))
