"""Cholesky's factorisation K = L Lᵀ, and equations in its lower triangular factor L."""

from scipy.linalg import cho_solve, solve_triangular
from scipy.linalg.lapack import dpotrf, dtrtri

from surfacelab.arrays import Array


def cholesky(K: Array) -> tuple[Array, bool]:
    """Return L, and whether it failed because the symmetric K is not positive definite."""
    L, failed = dpotrf(K.T, lower=True)  # Kᵀ is stored as LAPACK likes
    return L, bool(failed)


def solve_lower(L: Array, right: Array) -> Array:
    """Return L⁻¹ times a vector or a matrix."""
    return solve_triangular(L, right, lower=True, check_finite=False)


def solve_cholesky(L: Array, right: Array) -> Array:
    """Return K⁻¹ times a vector or a matrix."""
    return cho_solve((L, True), right, check_finite=False)


def invert_lower(L: Array) -> Array:
    """Return L⁻¹."""
    inverse, _ = dtrtri(L, lower=True)
    return inverse
