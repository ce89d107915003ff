"""Measures of error."""

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array


def rms(errors: ArrayLike) -> float:
    """Return the root mean square, passing over NaN (such as grid nodes outside the hull).

    Examples
    --------
    >>> rms([1, -7, float("nan")])
    5.0
    """
    return float(np.sqrt(np.nanmean(np.square(errors))))


def normal_angle(estimated: ArrayLike, true: ArrayLike) -> Array:
    """Return ψ, the angle in radians between the surface normals of two gradients, shape (..., 2).

    Examples
    --------
    >>> float(np.degrees(normal_angle([1, 0], [0, 0])))
    45.0
    """
    first, second = (
        np.insert(np.asarray(g, dtype=float), 2, -1, axis=-1) for g in (estimated, true)
    )
    return np.arctan2(np.linalg.norm(np.cross(first, second), axis=-1), (first * second).sum(-1))
