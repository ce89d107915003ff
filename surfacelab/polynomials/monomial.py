"""Polynomials as sums of powers, in any number of variables."""

from dataclasses import dataclass
from functools import cache
from math import comb, perm, prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.errors import DataError, require_integer
from surfacelab.polynomials.indices import exponents, factorials


def monomials(points: ArrayLike, degree: int) -> Array:
    """Evaluate 1, x, y, x², xy, y², ... at points of shape (..., d): a design matrix.

    Examples
    --------
    >>> monomials([(2, 3)], 2)
    array([[1., 2., 3., 4., 6., 9.]])
    """
    coordinates = np.moveaxis(np.asarray(points, dtype=float), -1, 0)
    terms = exponents(degree, len(coordinates))
    table = np.ones((len(terms), *coordinates.shape[1:]))
    for term, (axis, lower) in enumerate(_recipes(degree, len(coordinates)), 1):
        table[term] = table[lower] * coordinates[axis]
    return np.moveaxis(table, 0, -1)


@cache
def _recipes(degree: int, dimension: int) -> list[tuple[int, int]]:
    """Write each monomial after the first as a coordinate times an earlier monomial."""
    terms, units = exponents(degree, dimension), np.eye(dimension, dtype=int)
    axes = [int(np.argmax(powers)) for powers in terms[1:]]
    return [(a, terms.index(tuple(p - units[a]))) for a, p in zip(axes, terms[1:], strict=True)]


@cache
def differentiation(degree: int, counts: tuple[int, ...]) -> Array:
    """Return the matrix that takes a polynomial's coefficients to those of a partial derivative."""
    terms = exponents(degree, len(counts))
    matrix = np.zeros((len(terms), len(terms)))
    for column, powers in enumerate(terms):
        if factor := prod(map(perm, powers, counts)):
            matrix[terms.index(tuple(np.subtract(powers, counts))), column] = factor
    return matrix


def monomial_slopes(table: Array, degree: int, dimension: int) -> list[Array]:
    """Turn the result of `monomials` into its derivative along each axis."""
    units = np.eye(dimension, dtype=int).tolist()
    matrices = (differentiation(degree, tuple(unit)) for unit in units)
    # Each derivative is a multiple of a single lower monomial.
    return [table[..., matrix.argmax(axis=0)] * matrix.max(axis=0) for matrix in matrices]


@dataclass(frozen=True, eq=False)
class Polynomial:
    """A polynomial in the offsets from a centre, called as a `Surface` is.

    Parameters
    ----------
    coefficients : array_like
        In the order of `exponents`, up to a whole degree.
    centre : array_like, shape (d,)

    Examples
    --------
    >>> p = Polynomial([1, 0, 0, 0, 5, 0])  # 1 + 5xy
    >>> float(p((2, 3))), float(p.partial((2, 3), 1, 0))
    (31.0, 15.0)
    """

    coefficients: Any
    centre: Any = (0, 0)

    def __post_init__(self) -> None:
        for name in ("coefficients", "centre"):
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=float, ndmin=1))
        whole = comb(self.degree + len(self.centre), self.degree)
        if self.coefficients.shape != (whole,):
            raise DataError(
                "These coefficients fill no whole degree",
                remedy=f"pad them with zeros to {whole} numbers",
            )

    @property
    def degree(self) -> int:
        """The highest total power."""
        count, dimension = len(self.coefficients), len(self.centre)
        return next(n for n in range(count + 1) if comb(n + dimension, n) >= count)

    def __call__(self, points: ArrayLike) -> Array:
        """Return the values, shape (...), at points of shape (..., d)."""
        return self.partial(points, *[0] * len(self.centre))

    def gradient(self, points: ArrayLike) -> Array:
        """Return the gradients, shape (..., d)."""
        units = np.eye(len(self.centre), dtype=int).tolist()
        return np.stack([self.partial(points, *unit) for unit in units], axis=-1)

    def partial(self, points: ArrayLike, *counts: int) -> Array:
        """Return one derivative: ``partial(points, 2, 1)`` is ∂³p/∂x²∂y."""
        if not np.shape(points)[-1:] == self.centre.shape == (len(counts),):
            raise DataError(
                "The points or the counts do not suit this polynomial",
                remedy=f"give points of {len(self.centre)} coordinates, and a count for each",
            )
        derivative = differentiation(self.degree, counts) @ self.coefficients
        return monomials(np.asarray(points) - self.centre, self.degree) @ derivative


def taylor(function: Any, centre: ArrayLike, order: int) -> Polynomial:
    """Return the polynomial that shares a function's derivatives at a point, up to an order.

    Parameters
    ----------
    function : KnownFunction or Polynomial
    centre : array_like, shape (d,)
    order : int

    Examples
    --------
    >>> from surfacelab.datasets import KnownFunction
    >>> taylor(KnownFunction("eˣ", np.exp), [0], 3).coefficients
    array([1.        , 1.        , 0.5       , 0.16666667])
    """
    require_integer("order", order, 0)
    point = np.array(centre, dtype=float, ndmin=1)
    terms = exponents(order, len(point))
    return Polynomial([function.partial(point, *p) / factorials(p) for p in terms], point)
