"""The evaluator behind every triangle scheme: many Bézier triangles at once.

A batch of nets has shape (control points, ...) and barycentric weights have shape (3, ...).
"""

from collections.abc import Sequence
from functools import cache
from math import factorial

import numpy as np

from surfacelab.arrays import Array
from surfacelab.polynomials.indices import degree_of, exponents, factorials, position


@cache
def _parents(degree: int) -> Array:
    """For each point of the next smaller net, the three points that it is blended from."""
    smaller = exponents(degree - 1)
    return np.array(
        [(position(j, k), position(j + 1, k), position(j, k + 1)) for j, k in smaller]
    ).T


def blend(nets: Array, weights: Array) -> Array:
    """Take one de Casteljau step, which lowers the degree by one."""
    first, second, third = _parents(degree_of(len(nets)))
    return weights[0] * nets[first] + weights[1] * nets[second] + weights[2] * nets[third]


def differentiate(nets: Array, directions: Sequence[Array]) -> Array:
    """Return the nets of a directional derivative.

    A step taken with a direction (weights that sum to zero), times the degree, differentiates.
    """
    for direction in directions:
        degree = degree_of(len(nets))
        nets = degree * blend(nets, direction) if degree else np.zeros_like(nets)
    return nets


def bernstein_weights(degree: int, weights: Array, directions: Sequence[Array] = ()) -> Array:
    """Return the weight of each control point in a value or a derivative, (control points, ...)."""
    if directions:  # each point of the smaller net hands its weight on to its three parents
        smaller = degree * bernstein_weights(degree - 1, weights, directions[1:])
        shares = np.zeros((len(exponents(degree)), *smaller.shape[1:]))
        for parent, step in zip(_parents(degree), directions[0], strict=True):
            shares[parent] += step * smaller
        return shares

    powers = [np.ones_like(weights)]
    for _ in range(degree):
        powers.append(powers[-1] * weights)
    basis = []
    for j, k in exponents(degree):
        i = degree - j - k
        count = factorial(degree) // factorials((i, j, k))
        basis.append(count * powers[i][0] * powers[j][1] * powers[k][2])
    return np.array(basis)


def evaluate(nets: Array, weights: Array) -> Array:
    """Sum the Bernstein form by Horner's rule: O(n²) work where de Casteljau takes O(n³)."""
    degree, (u, v, w) = degree_of(len(nets)), weights
    powers_of_w = [np.ones_like(w)]
    for _ in range(degree):
        powers_of_w.append(powers_of_w[-1] * w)
    total = nets[0] * powers_of_w[0]
    for ring in range(1, degree + 1):  # the control points with j + k = ring
        row = np.zeros_like(total)
        for k in range(ring + 1):
            term = nets[position(ring - k, k)] * powers_of_w[k]
            term *= factorial(degree) // factorials((degree - ring, ring - k, k))
            row *= v
            row += term
        total *= u
        total += row
    return total
