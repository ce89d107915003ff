"""The bending energy of a spline, measured on its coefficients as in P-splines.

    cᵀPc = Σ (c_xx² + 2 c_xy² + c_yy²),

where subscripts stand for differences between neighbours (Eilers & Marx 1996). Like a thin plate's,
it is zero for a plane. The sums stop at the edges, which are therefore free.
"""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.schemes.bspline.basis import IN_CACHE

LARGEST_ROW_SUM = 64  # of the sizes of the entries of P
_REACH = 2  # a row of P has entries for neighbours up to so many steps away
_FEWEST_ROWS = 16  # in a strip, or most of the work would go into the overlaps


def bending_force(coefficients: Array) -> Array:
    """Return Pc, which is half the gradient of the energy."""
    height, width = coefficients.shape
    force = np.empty((height, width))
    for rows in chunks(height, width, max(IN_CACHE, _FEWEST_ROWS * width)):
        first = max(rows.start - _REACH, 0)
        with_overlap = _on_strip(coefficients[first : rows.stop + _REACH])
        force[rows] = with_overlap[rows.start - first : rows.stop - first]
    return force


def _on_strip(c: Array) -> Array:
    c_x = c[1:] - c[:-1]
    c_y = c[:, 1:] - c[:, :-1]
    c_xx = c_x[1:] - c_x[:-1]
    c_xy = c_x[:, 1:] - c_x[:, :-1]
    c_yy = c_y[:, 1:] - c_y[:, :-1]
    # The chain rule leads back from the second differences to the first, and from those to c.
    by_c_x = _transposed_difference(c_xx) + 2 * _transposed_difference(c_xy.T).T
    by_c_y = _transposed_difference(c_yy.T).T
    return _transposed_difference(by_c_x) + _transposed_difference(by_c_y.T).T


def _transposed_difference(terms: Array) -> Array:
    """Apply Dᵀ along the first axis, where D takes the differences of neighbours."""
    total = np.empty_like(terms, shape=(len(terms) + 1, terms.shape[1]))
    total[0] = -terms[0]
    np.subtract(terms[:-1], terms[1:], out=total[1:-1])
    total[-1] = terms[-1]
    return total
