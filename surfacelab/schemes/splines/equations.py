"""The linear system of a spline through k sites, and its leave-one-out residuals.

The spline is s(p) = Σ cᵢ φ(|p − pᵢ|) + a₀ + a₁ x + a₂ y, and at order 5 it has quadratic terms too.
Its coefficients solve

    A [c] = [z],    where A = [K + λI  P]
      [a]   [0]               [  Pᵀ    0].

Kᵢⱼ = φ(|pᵢ − pⱼ|), and row i of P holds the monomials 1, x, y, ... at pᵢ. The first k rows say that
s(pᵢ) + λ cᵢ = zᵢ. The others are the side conditions.
"""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.polynomials.monomial import monomials
from surfacelab.schemes.splines.kernels import POLYNOMIAL_DEGREE, kernel
from surfacelab.schemes.splines.spline import squared_radii

# Sites on one line say nothing of the slope across it, and then A is singular. This much on the
# diagonal settles what the sites leave open, and is otherwise lost in rounding.
_REGULARIZATION = 1e-14
_STRIP = 40  # rows of K at a time: narrower strips spare more kernels, but cost more in overhead
_HUGE = 1e100  # stands for a residual that is infinite or undefined, and can still be squared


def linear_system(sites: Array, z: Array, order: int, smoothing: Array) -> tuple[Array, Array]:
    """Return the matrix A (..., k + terms, k + terms) and the right side b (..., k + terms).

    Parameters
    ----------
    sites : ndarray, shape (..., k, d)
    z : ndarray, shape (..., k)
        Or (..., k, columns) for several sets of values, and then b has those columns too.
    order : int
    smoothing : ndarray, shape (..., k) or (..., 1)
        λ, for each site or for them all.
    """
    P = monomials(sites, POLYNOMIAL_DEGREE[order])
    *batch, k, terms = P.shape

    A = np.zeros((*batch, k + terms, k + terms))
    # K is symmetric, so each strip of rows is computed only as far as the diagonal.
    for rows in chunks(k, budget=_STRIP):
        strip = kernel(squared_radii(sites[..., rows, :], sites[..., : rows.stop, :]), order)
        A[..., rows, : rows.stop] = strip
        A[..., : rows.stop, rows] = strip.swapaxes(-1, -2)
    A[..., :k, k:] = P
    A[..., k:, :k] = P.swapaxes(-1, -2)

    diagonal = np.einsum("...ii->...i", A)  # a view, so that writing to it changes A
    diagonal[..., :k] = smoothing + _REGULARIZATION
    diagonal[..., k + 1 :] = -_REGULARIZATION  # the constant a₀ is never left open

    side_conditions = np.zeros((*batch, terms, *z.shape[len(batch) + 1 :]))
    b = np.concatenate([z, side_conditions], axis=len(batch))
    return A, b


def solve(A: Array, b: Array) -> Array:
    """Return c followed by a, in the shape of b."""
    if b.ndim == A.ndim:
        return np.linalg.solve(A, b)
    return np.linalg.solve(A, b[..., None])[..., 0]


def leave_one_out(A: Array, b: Array, k: int) -> Array:
    """Return each zᵢ minus the spline that is fitted without site i, shape (..., k).

    That residual is cᵢ / (A⁻¹)ᵢᵢ, so no further spline need be fitted (Rippa 1999).
    """
    inverse = np.linalg.inv(A)[..., :k, :]
    diagonal = inverse.diagonal(axis1=-2, axis2=-1)
    # Where the other sites cannot determine a spline, the diagonal is zero.
    with np.errstate(all="ignore"):
        c = inverse @ (b if b.ndim == A.ndim else b[..., None])
        residuals = (c / diagonal[..., None]).reshape(*diagonal.shape, *b.shape[A.ndim - 1 :])
    return np.nan_to_num(residuals, nan=_HUGE).clip(-_HUGE, _HUGE)
