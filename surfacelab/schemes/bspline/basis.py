"""Uniform cubic B-splines, with lengths measured in cells.

A spline on m cells has m + 3 coefficients. In cell i, a fraction t of the way across, it is
Σₖ Bₖ(t) c[i + k] for k from 0 to 3. A surface has such a sum along each axis, so 16 terms.
"""

from functools import cache

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.compiled import SparseMatrix, matrix_by_rows

SUPPORT = 4  # the coefficients that count in one cell, along one axis
EXTRA = SUPPORT - 1  # how many more coefficients there are than cells

# Row p holds the factors of tᵖ in B₀ to B₃.
_FACTORS = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
_IN_CACHE = 2**15  # numbers: a few arrays of this size stay in the processor's cache


def _powers(fractions: Array) -> Array:
    """Return 1, t, t² and t³, shape (m, 4)."""
    powers = np.ones((SUPPORT, len(fractions)))
    for power in range(1, SUPPORT):
        np.multiply(powers[power - 1], fractions, out=powers[power])
    return powers.T


@cache
def _factors(order: int) -> Array:
    """Return the factors of the powers of t in a derivative of B₀ to B₃."""
    derivative = np.diag([1, 2, 3], k=1)  # takes tᵖ to p tᵖ⁻¹
    return np.linalg.matrix_power(derivative, order) @ _FACTORS


def curve_matrix(places: Array, count: int) -> SparseMatrix:
    """Return the matrix that takes `count` coefficients to a curve's values at some places."""
    cell = places.astype(np.int32)
    entries = _powers(places - cell) @ _FACTORS
    columns = cell[:, None] + np.arange(SUPPORT, dtype=np.int32)
    return matrix_by_rows(entries, columns, count)


def surface_matrix(
    places: Array, shape: tuple[int, ...], orders: tuple[int, int] = (0, 0)
) -> SparseMatrix:
    """Return the matrix that takes flattened coefficients to a surface's values.

    Parameters
    ----------
    places : ndarray, shape (2, m)
        All within the cells.
    shape : tuple of int
        That of the coefficients.
    orders : tuple of int
        How often to differentiate along x and along y.
    """
    x, y = places
    i = x.astype(np.int32)
    j = y.astype(np.int32)
    powers_s = _powers(x - i)
    powers_t = _powers(y - j)

    # Term 4a + b is Bₐ(s) B_b(t) c[i + a, j + b].
    a, b = np.divmod(np.arange(SUPPORT**2, dtype=np.int32), SUPPORT)
    factors_s = _factors(orders[0])[:, a]
    factors_t = _factors(orders[1])[:, b]
    entries = np.empty((len(x), SUPPORT**2))
    for part in chunks(len(x), SUPPORT**2, _IN_CACHE):
        np.multiply(powers_s[part] @ factors_s, powers_t[part] @ factors_t, out=entries[part])
    columns = (i * shape[1] + j)[:, None] + (a * shape[1] + b)
    return matrix_by_rows(entries, columns, shape[0] * shape[1])


def refined(coefficients: Array, shape: tuple[int, ...]) -> Array:
    """Write the same surface on cells of half the width, and keep a corner of some shape."""
    along_y = _halved(coefficients.T)[: shape[1]].T
    return _halved(along_y)[: shape[0]]


def _halved(coarse: Array) -> Array:
    """Put a new knot in the middle of each cell along the first axis, which changes no value."""
    fine = np.empty((2 * len(coarse) - EXTRA, coarse.shape[1]))
    fine[0::2] = (coarse[:-1] + coarse[1:]) / 2
    fine[1::2] = (coarse[:-2] + 6 * coarse[1:-1] + coarse[2:]) / 8
    return fine
