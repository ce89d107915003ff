"""The parabola through three points, and its slopes (Chang & Wong 2002, section 2)."""

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.errors import DataError


def lagrange_quadratic(x: ArrayLike, y: ArrayLike, at: ArrayLike) -> Array:
    """Evaluate the parabola through three points (eq. 5).

    Parameters
    ----------
    x, y : array_like, shape (3,)
        The points, with distinct x.
    at : array_like
        Where to evaluate.

    Examples
    --------
    >>> lagrange_quadratic([0, 1, 3], [0, 1, 9], [2, 4])
    array([ 4., 16.])
    """
    (x0, x1, x2), (y0, y1, y2) = _three_points(x, y)
    t = np.asarray(at, dtype=float)
    return (
        y0 * (t - x1) * (t - x2) / ((x0 - x1) * (x0 - x2))
        + y1 * (t - x0) * (t - x2) / ((x1 - x0) * (x1 - x2))
        + y2 * (t - x0) * (t - x1) / ((x2 - x0) * (x2 - x1))
    )


def inner_slope(x: ArrayLike, y: ArrayLike) -> float:
    """Return the parabola's slope at the second of three points (eq. 8).

    It is the mean of the two chords' slopes, each weighted by one over its run.

    Examples
    --------
    >>> inner_slope([0, 1, 3], [0, 1, 9])
    2.0
    """
    (l1, l2), (g1, g2) = _chords(x, y)
    return float((g1 / l1 + g2 / l2) / (1 / l1 + 1 / l2))


def end_slope(x: ArrayLike, y: ArrayLike) -> float:
    """Return the parabola's slope at the first of three points (eq. 10).

    Reverse both arguments for the slope at the other end.

    Examples
    --------
    >>> end_slope([3, 1, 0], [9, 1, 0])
    6.0
    """
    (l1, l2), (g1, g2) = _chords(x, y)
    return float(((2 * l1 + l2) * g1 - l1 * g2) / (l1 + l2))


def _chords(x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    """Return the runs ℓ₁, ℓ₂ and the slopes g₁, g₂ (eq. 1 to 4)."""
    runs, rises = np.diff(_three_points(x, y))
    return runs, rises / runs


def _three_points(x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if xs.shape != (3,) or ys.shape != (3,) or len(set(xs)) < 3:
        raise DataError(
            "These points fix no parabola", remedy="give three points with three different x"
        )
    return xs, ys
