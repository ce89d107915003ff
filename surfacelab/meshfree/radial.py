"""Distances in batches, and the polyharmonic kernels."""

import numpy as np

from surfacelab.arrays import Array

# Each order with the degree of the polynomial that goes with its kernel.
POLYNOMIAL_DEGREE = {1: 1, 2: 1, 3: 1, 5: 2}


def squared_distances(first: Array, second: Array) -> Array:
    """Return shape (..., m, k) for coordinates of shapes (d, ..., m) and (d, ..., k)."""
    total = first[0, ..., None] - second[0, ..., None, :]
    total *= total
    for ours, theirs in zip(first[1:], second[1:], strict=True):
        gap = ours[..., None] - theirs[..., None, :]
        gap *= gap
        total += gap
    return total


def polyharmonic(squares: Array, order: int) -> Array:
    """Return −r, r² log r, r³ or −r⁵, from r². The signs make smoothing a positive penalty."""
    if order == 2:
        result = np.log(squares + 1e-300)
        result *= squares
        result *= 0.5
        return result
    result = np.sqrt(squares)
    for _ in range(order // 2):
        result *= squares
    return result if order == 3 else np.negative(result, out=result)


def polyharmonic_rate(squares: Array, order: int) -> Array:
    """Return φ′(r)/r, which times an offset is the gradient. At the tip of a cone it is zero."""
    if order == 1:
        return -1 / np.sqrt(np.where(squares > 1e-26, squares, np.inf))
    if order == 2:
        return np.log(squares + 1e-300) + 1
    return 3 * np.sqrt(squares) if order == 3 else -5 * np.sqrt(squares) * squares
