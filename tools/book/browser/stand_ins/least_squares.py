"""Least squares with no negative unknown, by the active sets of Lawson and Hanson (1974)."""

import numpy as np

from surfacelab.arrays import EPSILON, Array

_STEPS_PER_UNKNOWN = 3  # at most, unless the caller says otherwise


def nonnegative_least_squares(matrix: Array, wanted: Array, most_steps: int | None = None) -> Array:
    """Return the x ≥ 0 for which ``matrix @ x`` is nearest to `wanted`."""
    x = np.zeros(matrix.shape[1])
    misfit = np.linalg.norm(wanted)
    rounding = EPSILON * misfit * np.linalg.norm(matrix, axis=0)
    for _ in range(most_steps or _STEPS_PER_UNKNOWN * len(x)):
        descent = matrix.T @ (wanted - matrix @ x)
        would_help = (x == 0) & (descent > rounding)
        if not would_help.any():
            break
        free = x > 0
        free[np.where(would_help, descent, 0).argmax()] = True
        trial = _descend(matrix, wanted, x, free)
        trial_misfit = np.linalg.norm(wanted - matrix @ trial)
        if trial_misfit >= misfit:  # the help was only rounding
            break
        x = trial
        misfit = trial_misfit
    return x


def _descend(matrix: Array, wanted: Array, x: Array, free: Array) -> Array:
    """Move towards the best fit by the free unknowns, and hold at zero each that gets there."""
    while True:
        best = np.zeros_like(x)
        best[free] = np.linalg.lstsq(matrix[:, free], wanted)[0]
        blocked = np.flatnonzero(best < 0)
        if not len(blocked):
            return best
        shares = x[blocked] / (x[blocked] - best[blocked])  # of the way, at which each is zero
        x = np.maximum(x + shares.min() * (best - x), 0)
        free[blocked[shares.argmin()]] = False
