"""Exact derivatives by arithmetic on truncated Taylor series (automatic differentiation)."""

from collections.abc import Callable, Iterable
from functools import cache
from math import factorial, prod
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.polynomial import Polynomial

from surfacelab.arrays import Array
from surfacelab.polynomials.indices import exponents, factorials


@cache
def _products(order: int, dimension: int) -> list[Array]:
    """For each term, list the terms that it can multiply within the order, and their products."""
    terms = {powers: i for i, powers in enumerate(exponents(order, dimension))}
    sums = ([(j, tuple(np.add(p, q))) for q, j in terms.items()] for p in terms)
    return [np.transpose([(j, terms[total]) for j, total in row if total in terms]) for row in sums]


def _tanh_derivative(x: Array, k: int) -> Array:
    in_tanh = Polynomial([0, 1])
    for _ in range(k):
        in_tanh = in_tanh.deriv() * Polynomial([1, 0, -1])  # tanh′ = 1 − tanh²
    return in_tanh(np.tanh(x))


def _power_derivative(power: float) -> Callable[[Array, int], Array]:
    def derivative(x: Array, k: int) -> Array:
        falling = prod(power - i for i in range(k))
        return falling * x ** (power - k) if falling else np.zeros_like(x)

    return derivative


_KTH_DERIVATIVE: dict[Any, Callable[[Array, int], Array]] = {
    np.exp: lambda x, k: np.exp(x),
    np.log: lambda x, k: _power_derivative(-1)(x, k - 1) if k else np.log(x),
    np.sin: lambda x, k: (-1) ** (k // 2) * (np.cos(x) if k % 2 else np.sin(x)),
    np.cos: lambda x, k: (-1) ** ((k + 1) // 2) * (np.sin(x) if k % 2 else np.cos(x)),
    np.sqrt: _power_derivative(0.5),
    np.tanh: _tanh_derivative,
}


class Jet(NDArrayOperatorsMixin):
    """The Taylor coefficients of a function up to an order, at many points at once."""

    def __init__(self, coefficients: Array, order: int, dimension: int) -> None:
        self.coefficients, self.order, self.dimension = coefficients, order, dimension

    @classmethod
    def variables(cls, coordinates: Array, order: int) -> list["Jet"]:
        """Return the jets of x, y, ... themselves."""
        dimension = len(coordinates)
        series = np.zeros((dimension, len(exponents(order, dimension)), *coordinates.shape[1:]))
        series[:, 0] = coordinates
        for axis in range(dimension if order else 0):
            series[axis, 1 + axis] = 1
        return [cls(coefficients, order, dimension) for coefficients in series]

    def partial(self, counts: Iterable[int]) -> Array:
        """Read off one partial derivative."""
        term = tuple(counts)
        return self.coefficients[exponents(self.order, self.dimension).index(term)] * factorials(
            term
        )

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        first, last = inputs[0], inputs[-1]
        if ufunc in _KTH_DERIVATIVE:
            return self._through(_KTH_DERIVATIVE[ufunc])
        if ufunc is np.power and not isinstance(last, Jet):
            return self._through(_power_derivative(float(last)))
        if ufunc is np.divide:
            return first * last**-1.0
        if ufunc is np.multiply and isinstance(first, Jet) and isinstance(last, Jet):
            product = np.zeros_like(self.coefficients)
            for i, (others, totals) in enumerate(_products(self.order, self.dimension)):
                product[totals] += first.coefficients[i] * last.coefficients[others]
            return self._like(product)
        if ufunc is np.multiply:
            return self._like(self.coefficients * (last if first is self else first))
        if ufunc in (np.add, np.subtract, np.negative):
            return self._like(ufunc(*map(self._series_of, inputs)))
        return NotImplemented

    def _like(self, coefficients: Array) -> "Jet":
        return Jet(coefficients, self.order, self.dimension)

    def _series_of(self, operand: Any) -> Array:
        if isinstance(operand, Jet):
            return operand.coefficients
        constant = np.zeros_like(self.coefficients)
        constant[0] = operand
        return constant

    def _through(self, derivative: Callable[[Array, int], Array]) -> "Jet":
        """Substitute this series into the Taylor series of a function of one variable."""
        centre = self.coefficients[0]
        step, total = self - centre, 0 * self
        for k in range(self.order, -1, -1):
            total = total * step + derivative(centre, k) / factorial(k)
        return total
