"""The Bernstein bases, and the change to them from powers."""

from functools import cache
from math import comb, factorial

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.errors import require_integer
from surfacelab.polynomials.indices import degree_of, exponents, factorials, position


def bernstein(degree: int, t: ArrayLike) -> Array:
    """Evaluate C(n, i) tⁱ (1 − t)ⁿ⁻ⁱ for i = 0, ..., n, along a new last axis.

    Examples
    --------
    >>> bernstein(2, 0.5)
    array([0.25, 0.5 , 0.25])
    """
    at = np.asarray(t, dtype=float)
    return bernstein_triangle(degree, np.stack([1 - at, at], axis=-1))


def bernstein_triangle(degree: int, barycentric: ArrayLike) -> Array:
    """Evaluate n!/(i! j! k!) λ₁ⁱ λ₂ʲ λ₃ᵏ for each label in `net_indices`, along the last axis.

    Two coordinates give the basis on an interval, and four that on a tetrahedron.

    Examples
    --------
    >>> bernstein_triangle(2, (0.5, 0.5, 0))
    array([0.25, 0.5 , 0.  , 0.25, 0.  , 0.  ])
    """
    require_integer("degree", degree, 0)
    weights = np.asarray(barycentric, dtype=float)
    labels = [(degree - sum(rest), *rest) for rest in exponents(degree, weights.shape[-1] - 1)]
    counts = [factorial(degree) / factorials(label) for label in labels]
    return counts * np.prod(weights[..., None, :] ** np.array(labels), axis=-1)


@cache
def powers_to_bernstein(degree: int, dimension: int = 2) -> Array:
    """Return the matrix from the coefficients of λ₂ᵖ λ₃ᑫ to Bézier control values.

    Multiplying λ₂ᵖ λ₃ᑫ by 1 = (λ₁ + λ₂ + λ₃)ⁿ⁻ᵖ⁻ᑫ gives the control point (·, j, k) the share
    C(j, p) C(k, q) p! q! (n − p − q)! / n!.
    """
    terms = exponents(degree, dimension)
    choices = [[np.prod(list(map(comb, label, powers))) for powers in terms] for label in terms]
    shares = [factorials((degree - sum(powers), *powers)) / factorial(degree) for powers in terms]
    return np.array(choices) * shares


def taylor_to_net(partials: Array, first: Array, second: Array, degree: int) -> Array:
    """Return the control values around a triangle's first corner that its derivatives fix.

    Parameters
    ----------
    partials : ndarray, shape (terms, ...)
        f, fx, fy, fxx, ... at the corner, up to some order.
    first, second : ndarray, shape (2, ...)
        The sides that leave the corner, towards the second and the third.
    degree : int
        That of the net. The result is its first `terms` values: the rings up to that order.
    """
    order = degree_of(len(partials))
    powers = np.empty_like(partials)
    along_second = partials
    for q in range(order + 1):
        along_both = along_second
        for p in range(order + 1 - q):
            powers[position(p, q)] = along_both[0] / factorials((p, q))
            along_both = _differentiated(along_both, first)
        along_second = _differentiated(along_second, second)
    return np.tensordot(powers_to_bernstein(degree)[: len(powers), : len(powers)], powers, 1)


def _differentiated(partials: Array, direction: Array) -> Array:
    """Turn the partials of f into those of its directional derivative, one order fewer."""
    lower = exponents(degree_of(len(partials)) - 1)
    by_x, by_y = [position(j + 1, k) for j, k in lower], [position(j, k + 1) for j, k in lower]
    return direction[0] * partials[by_x] + direction[1] * partials[by_y]
