"""One number for many residuals, by which two choices can be compared."""

import numpy as np

from surfacelab.arrays import Array

# Three parts of an error that is too small to choose by.
_OF_THE_SPREAD = 1e-9  # what solving the equations can lose
_OF_THE_SIZE = 1e-14  # what storing the values can lose
_ABOVE_ZERO = 1e-150  # for values that are all zero; its square is still above zero

# An error counts as at most so many times an ordinary one. The quantile is below the median, so
# that it is still an ordinary error when half of them are wild.
_CAP = 20
_ORDINARY_QUANTILE = 0.4


def negligible_error(values: Array) -> float:
    """Return an error in these values that may be only rounding."""
    spread = np.ptp(values)
    size = np.abs(values).max()
    return float(_OF_THE_SPREAD * spread + _OF_THE_SIZE * size + _ABOVE_ZERO)


def robust_rms(errors: Array, values: Array) -> float:
    """Return the RMS of the sizes of some errors in the values, with the largest capped.

    A plain RMS comes almost wholly from the worst place, and then one bad reading would decide for
    the entire map.
    """
    errors = np.maximum(errors, negligible_error(values))
    ordinary = np.quantile(errors, _ORDINARY_QUANTILE)
    capped = np.minimum(errors, _CAP * ordinary)
    return float(np.sqrt(np.mean(capped**2)))
