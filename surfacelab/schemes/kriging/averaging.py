"""The share that each fitted model gets. No model is true, and a mean is safer than a choice."""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import nonnegative_least_squares
from surfacelab.schemes.kriging.covariance import Mixture
from surfacelab.schemes.kriging.scoring import Trial

_LEAST_SHARE = 0.08  # a model with less is not worth the time that it takes to evaluate
_DECIMALS = 2  # of a share, so that rounding in the data leaves no trace in it

# The likelihood takes the data to be normal and the model to be true. With many sites it would
# give one model everything, so the evidence of more sites than this counts as that of so many.
_MOST_EVIDENCE = 100

_RIDGE = 0.03  # shares equally among models that cannot be told apart
_LEAST_NORM = 1e-150  # in case a model leaves no residual
_ITERATIONS_PER_MODEL = 100  # at most, for the least squares


def mixture_of(trials: Sequence[Trial]) -> Mixture:
    """Share half by likelihood, and half by how well each site is predicted from those before."""
    shares = (_by_likelihood(trials) + _by_stacking(trials)) / 2
    kept = shares >= min(_LEAST_SHARE, shares.max())
    shares = np.where(kept, shares.round(_DECIMALS), 0)
    shares = shares / shares.sum()

    largest_first = np.argsort(-shares, kind="stable")
    return tuple((float(shares[i]), trials[i].model) for i in largest_first if kept[i])


def charged_loss(trial: Trial) -> float:
    """Charge a model 1 for each further number (Akaike 1974)."""
    return trial.loss + trial.unknowns.further_terms()


def _by_likelihood(trials: Sequence[Trial]) -> Array:
    """Return Akaike's weights, tempered."""
    losses = np.array([charged_loss(trial) for trial in trials])
    predictions = trials[0].at_sites
    temperature = max(1, predictions / _MOST_EVIDENCE)
    odds = np.exp((losses.min() - losses) / temperature)
    return odds / odds.sum()


def _by_stacking(trials: Sequence[Trial]) -> Array:
    """Return the weights of the mean of the models with the least squared error (Breiman 1996)."""
    # In units of what is expected, or the first few sites, which lie far apart, would decide all.
    best = min(trials, key=lambda trial: trial.loss)
    at_sites = slice(-best.at_sites, None)
    expected = np.sqrt(best.variances[at_sites])
    residuals = np.column_stack([trial.residuals[at_sites] / expected for trial in trials])
    least_norm = np.linalg.norm(residuals, axis=0).min()
    residuals = residuals / max(least_norm, _LEAST_NORM)

    # Least squares with no negative weight. The rows ask for small residuals, for small weights,
    # and last for a sum of 1.
    count = len(trials)
    matrix = np.vstack([residuals, _RIDGE * np.eye(count), np.ones(count)])
    wanted = np.zeros(len(matrix))
    wanted[-1] = 1
    weights = nonnegative_least_squares(matrix, wanted, _ITERATIONS_PER_MODEL * count)
    return weights / weights.sum()
