"""The share that each fitted model gets. No model is true, and a mean is safer than a choice."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import nnls

from surfacelab.arrays import Array
from surfacelab.schemes.kriging.estimation import Trial

_LEAST_SHARE = 0.08  # a model with less is not worth the time that it takes to evaluate


def shares(trials: Sequence[Trial]) -> Array:
    """Share half by likelihood, and half by how well each site is predicted from those before."""
    # In units of what is expected, or the first few sites, which lie far apart, would decide all.
    expected = np.sqrt(min(trials, key=lambda trial: trial.loss).variances)
    errors = np.column_stack([trial.errors / expected for trial in trials])
    both = (_by_likelihood(trials) + _by_stacking(errors)) / 2
    both = np.where(both >= min(_LEAST_SHARE, both.max()), both.round(2), 0)
    return both / both.sum()


def _by_likelihood(trials: Sequence[Trial]) -> Array:
    """Charge one for each further number (Akaike 1974), and temper, as real data are not normal."""
    losses = np.array([trial.loss + np.count_nonzero(trial.unknowns[2:]) for trial in trials])
    odds = np.exp((losses.min() - losses) / max(1, len(trials[0].errors) / 100))
    return odds / odds.sum()


def _by_stacking(errors: Array) -> Array:
    """Find the mean of the models that has the least squared error (Breiman 1996)."""
    count = errors.shape[1]
    errors = errors / max(np.linalg.norm(errors, axis=0).min(), 1e-150)
    # The small diagonal shares equally among models that cannot be told apart.
    matrix = np.vstack([errors, 0.03 * np.eye(count), np.ones(count)])
    weights = nnls(matrix, np.r_[np.zeros(len(matrix) - 1), 1], maxiter=100 * count)[0]
    return weights / weights.sum()
