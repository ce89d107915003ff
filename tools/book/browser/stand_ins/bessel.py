"""K₀ and K₁, the modified Bessel functions of the second kind, for x > 0."""

from functools import cache
from math import factorial

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from surfacelab.arrays import Array

_SMALL = 2  # up to here, the power series loses no more than a digit by cancellation
# Each of these is enough to leave only rounding.
_TERMS = 13  # of the power series
_DEGREE = 22  # of the polynomial for larger x
_STEP = 0.25  # of the trapezoidal rule
_END = 7  # of its interval, as exp(−u²) is nothing beyond


def k0(x: ArrayLike) -> Array:
    """Return K₀(x)."""
    return _bessel(0, np.asarray(x, dtype=float))


def k1(x: ArrayLike) -> Array:
    """Return K₁(x)."""
    return _bessel(1, np.asarray(x, dtype=float))


def _bessel(order: int, x: Array) -> Array:
    result = np.empty_like(x)
    is_small = x <= _SMALL
    result[is_small] = _series(order, x[is_small])
    large = x[~is_small]
    result[~is_small] = _slow_factor(order)(1 / large) * np.exp(-large) / np.sqrt(large)
    return result


def _series(order: int, x: Array) -> Array:
    """Sum the series about zero, in which ψ is the digamma function, and n the order.

    Kₙ(x) = n/x + (−x/2)ⁿ Σₖ ((ψ(k + 1) + ψ(k + n + 1))/2 − ln(x/2)) (x/2)²ᵏ / (k! (k + n)!)
    """
    factors, digammas = _coefficients(order)
    half = x / 2
    square = half * half
    total = polyval(square, factors * digammas) - np.log(half) * polyval(square, factors)
    return 1 / x - half * total if order else total


@cache
def _coefficients(order: int) -> tuple[Array, Array]:
    """Return 1 / (k! (k + n)!), and the mean of ψ(k + 1) and ψ(k + n + 1), for each term k."""
    factors = [1 / (factorial(k) * factorial(k + order)) for k in range(_TERMS)]
    psi = np.cumsum([-np.euler_gamma, *(1 / k for k in range(1, _TERMS + order))])
    return np.array(factors), (psi[:_TERMS] + psi[order:]) / 2


@cache
def _slow_factor(order: int) -> Chebyshev:
    """Fit √x eˣ Kₙ(x), which hardly varies, by a polynomial in 1/x.

    Kₙ(x) is the integral of exp(−x cosh t) cosh nt over t > 0. With u² = x (cosh t − 1), the factor
    becomes that of exp(−u²) (1 + u²/x)ⁿ / √(2 + u²/x) over all u, which suits the trapezoidal rule.
    """
    u = np.arange(-_END, _END, _STEP)

    def integral(reciprocals: Array) -> Array:
        ratio = np.outer(reciprocals, u**2)
        integrand = np.exp(-(u**2)) * (1 + ratio) ** order / np.sqrt(2 + ratio)
        return _STEP * integrand.sum(axis=1)

    return Chebyshev.interpolate(integral, _DEGREE, domain=[0, 1 / _SMALL])
