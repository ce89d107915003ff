"""The bump of a box: b = Π (1 − t²)³ over the axes, where t runs from −1 to 1 across the box.

At the sides of the box, b and its first two derivatives are zero. So a blend has continuous second
derivatives wherever the local fits do.
"""

import numpy as np

from surfacelab.arrays import Array

_LEAST_FACTOR = 1e-50  # in place of 1 − t² = 0, so that b times a derivative of log b is zero


def bump(t: Array) -> Array:
    """Return b, shape (...), for t of shape (..., d). It is zero outside the box."""
    factors = (1 - t**2).clip(min=0)
    product = factors[..., 0]
    for axis in range(1, t.shape[-1]):
        product = product * factors[..., axis]
    return product * product * product


def log_bump_derivatives(t: Array, reach: Array) -> tuple[Array, Array]:
    """Return the first and the second derivative of log b along each axis.

    With t = (x − centre) / reach, log b is a sum over the axes of 3 log(1 − t²). So it has no mixed
    derivatives, and those along an axis are

        −6 t / ((1 − t²) reach)    and    −6 (1 + t²) / ((1 − t²) reach)².

    All four arrays have the shape (..., d).
    """
    factors = np.maximum(1 - t * t, _LEAST_FACTOR)
    reciprocal = 1 / (factors * reach)
    first = -6 * t * reciprocal
    second = -6 * (1 + t * t) * reciprocal**2
    return first, second
