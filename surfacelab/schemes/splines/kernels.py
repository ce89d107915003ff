"""The polyharmonic kernels φ(r) and their derivatives.

    order     1     2                          3     5
    φ(r)     −r     r² log r (thin plate)      r³   −r⁵

The signs make the bending energy positive, so that smoothing is a penalty. Each function takes r²,
which spares order 2 a square root.

Let v = p − pᵢ be the offset from a site, of length r. Since ∇r = v / r, the chain rule gives

    ∇φ = rate · v,                   where rate = φ′(r) / r,
    Hφ = rate · I + bend · v vᵀ,     where bend = rate′(r) / r.
"""

from math import comb

import numpy as np

from surfacelab.arrays import Array

# Each order with the degree of the polynomial that goes with its kernel.
POLYNOMIAL_DEGREE = {1: 1, 2: 1, 3: 1, 5: 2}
HIGHEST_ORDER = max(POLYNOMIAL_DEGREE)
THIN_PLATE = 2

_TINY = 1e-300  # added to r², so that its logarithm is finite at a site
_AT_THE_SITE = 1e-26  # r², within which a derivative that has no value there is taken as zero


def polynomial_terms(order: int, dimension: int) -> int:
    """Return the number of monomials that go with a kernel, such as 3 for 1, x and y."""
    degree = POLYNOMIAL_DEGREE[order]
    return comb(degree + dimension, degree)


def kernel(r2: Array, order: int) -> Array:
    """Return φ(r). Most of the time of a fit is spent here, so the steps work in place."""
    if order == 2:
        phi = np.asarray(r2 + _TINY)
        np.log(phi, out=phi)  # 2 log r
        phi *= r2
        phi *= 0.5
        return phi
    phi = np.sqrt(r2)
    for _ in range(order // 2):
        phi *= r2  # r becomes r³, and then r⁵
    if order != 3:
        np.negative(phi, out=phi)
    return phi


def rate(r2: Array, order: int) -> Array:
    """Return φ′(r) / r."""
    if order == 1:
        return -np.sqrt(_reciprocal(r2))
    if order == 2:
        result = np.log(r2 + _TINY) + 1
        result[r2 <= _AT_THE_SITE] = 0
        return result
    if order == 3:
        return 3 * np.sqrt(r2)
    return -5 * np.sqrt(r2) * r2


def bend(r2: Array, order: int) -> Array:
    """Return rate′(r) / r."""
    if order == 2:
        return 2 * _reciprocal(r2)
    # The rate is a multiple of r^(order − 2).
    return (order - 2) * rate(r2, order) * _reciprocal(r2)


def _reciprocal(r2: Array) -> Array:
    """Return 1 / r², and zero at a site."""
    return 1 / np.where(r2 > _AT_THE_SITE, r2, np.inf)
