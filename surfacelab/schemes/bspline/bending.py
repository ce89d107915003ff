"""The bending energy of a spline, measured on its coefficients as in P-splines.

    cᵀPc = Σ (c_xx² + 2 c_xy² + c_yy²),

where subscripts stand for differences between neighbours (Eilers & Marx 1996). Like a thin plate's,
it is zero for a plane. The sums stop at the edges, which are therefore free.
"""

import numpy as np

from surfacelab.arrays import Array

LARGEST_ROW_SUM = 64  # of the sizes of the entries of P
_EDGES = [0, -1]


def bending_force(c: Array) -> Array:
    """Return Pc, which is half the gradient of the energy.

    With D for a difference and A = DᵀD along one axis, P = (Aₓ + A_y)², but for one thing: the
    first and last rows of A are first differences, which the energy does not count.
    """
    along_x = _a_x(c)
    along_y = _a_y(c)
    for_x = along_x + along_y
    for_y = for_x.copy()
    for_x[_EDGES] = along_y[_EDGES]
    for_y[:, _EDGES] = along_x[:, _EDGES]
    return _a_x(for_x) + _a_y(for_y)


def _a_x(c: Array) -> Array:
    """Return minus the second differences down the columns, with no slope beyond the edges."""
    slopes = np.empty((len(c) + 1, c.shape[1]))
    np.subtract(c[1:], c[:-1], out=slopes[1:-1])
    slopes[_EDGES] = 0
    return slopes[:-1] - slopes[1:]


def _a_y(c: Array) -> Array:
    """Return minus the second differences along the rows, which are laid end to end for speed."""
    flat = c.ravel()
    slopes = np.empty(c.size + 1)
    np.subtract(flat[1:], flat[:-1], out=slopes[1:-1])
    slopes[:: c.shape[1]] = 0
    return (slopes[:-1] - slopes[1:]).reshape(c.shape)
