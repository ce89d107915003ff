"""Cholesky's factorisation K = L Lᵀ, and equations in its lower triangular factor L."""

import numpy as np

from surfacelab.arrays import Array

_BLOCK = 32  # rows: so few that it costs little to solve them as if they were a full matrix


def cholesky(K: Array) -> tuple[Array, bool]:
    """Return L, and whether it failed because the symmetric K is not positive definite."""
    try:
        return np.linalg.cholesky(K), False
    except np.linalg.LinAlgError:
        return np.full_like(K, np.nan), True


def solve_lower(L: Array, right: Array) -> Array:
    """Return L⁻¹ times a vector or a matrix, by forward substitution in blocks."""
    x = np.empty(right.shape)
    for start in range(0, len(L), _BLOCK):
        block = slice(start, start + _BLOCK)
        rest = right[block] - L[block, :start] @ x[:start]
        # Reversed, the block is upper triangular, so that `solve` exchanges no rows.
        x[block] = np.linalg.solve(L[block, block][::-1, ::-1], rest[::-1])[::-1]
    return x


def solve_cholesky(L: Array, right: Array) -> Array:
    """Return K⁻¹ times a vector or a matrix."""
    halfway = solve_lower(L, right)
    # With its rows and columns reversed, Lᵀ is lower triangular too.
    return solve_lower(L.T[::-1, ::-1], halfway[::-1])[::-1]


def invert_lower(L: Array) -> Array:
    """Return L⁻¹."""
    return solve_lower(L, np.eye(len(L)))
