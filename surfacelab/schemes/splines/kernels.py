"""The polyharmonic kernels φ(r) and their derivatives, all as functions of r².

For an offset v of length r, ∇φ = rate · v, and the second derivatives are rate · I + bend · v vᵀ.
"""

import numpy as np

from surfacelab.arrays import Array

# Each order with the degree of the polynomial that goes with its kernel.
POLYNOMIAL_DEGREE = {1: 1, 2: 1, 3: 1, 5: 2}

_AT_THE_SITE = 1e-26  # r², within which a derivative that has no value there is taken as zero


def kernel(squares: Array, order: int) -> Array:
    """Return −r, r² log r, r³ or −r⁵. The signs make smoothing a positive penalty."""
    if order == 2:
        result = np.log(squares + 1e-300)
        result *= squares
        result *= 0.5
        return result
    result = np.sqrt(squares)
    for _ in range(order // 2):
        result *= squares
    return result if order == 3 else np.negative(result, out=result)


def rate(squares: Array, order: int) -> Array:
    """Return φ′(r)/r."""
    if order == 1:
        return -np.sqrt(_inverse(squares))
    if order == 2:
        return (np.log(squares + 1e-300) + 1) * (squares > _AT_THE_SITE)
    return 3 * np.sqrt(squares) if order == 3 else -5 * np.sqrt(squares) * squares


def bend(squares: Array, order: int) -> Array:
    """Return rate′(r)/r. Except at order 2, the rate is a multiple of r^(order − 2)."""
    return (2 if order == 2 else (order - 2) * rate(squares, order)) * _inverse(squares)


def _inverse(squares: Array) -> Array:
    return 1 / np.where(squares > _AT_THE_SITE, squares, np.inf)
