"""Derivatives of a polynomial fitted around each site (Clarke 2006, section 3.4).

Lesson: notebooks/07_least_squares.ipynb
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil, comb

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array, chunks
from surfacelab.core.floats import as_floats
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.result import Derivatives
from surfacelab.errors import DataError, require_choice, require_integer
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.indices import exponents, factorials
from surfacelab.polynomials.local_fit import BASES, WEIGHTS, LocalFits, LocalFitter


@dataclass(frozen=True, eq=False, repr=False)
class FittedDerivatives(Derivatives):
    """The result of `LeastSquares`, with a record of each point's fit.

    Attributes
    ----------
    degree, neighbors : ndarray of int
        The degree that was fitted, and the number of points that it was fitted to.
    widened, lowered : ndarray of bool
        Where more points, or a lower degree, had to be used.
    condition : ndarray or None
        The condition number of each weighted design matrix, if it was asked for.
    """

    degree: Array
    neighbors: Array
    widened: Array
    lowered: Array
    condition: Array | None


@dataclass(frozen=True, repr=False)
class LeastSquares(Estimator):
    """Differentiate a polynomial fitted to the nearest points, in 2-D or 3-D.

    Each fit passes through its own point's value. Given gradients are fitted too, and the point's
    own is kept. Derivatives above the degree are zero.

    Where the neighbours cannot fix the polynomial, as on lattices and survey lines, up to eight
    times as many are taken, and then the degree is lowered. The result records where, in its
    arrays ``widened``, ``lowered``, ``degree`` and ``neighbors``.

    Parameters
    ----------
    degree : int
        From 1 to 9.
    neighbors : int, optional
        The number of points in each fit, its own included. By default it grows with the degree.
    basis : {"monomial", "bernstein", "chebyshev"}
        All span the same polynomials, so the fits differ only in rounding and in their condition
        numbers. The last is made of products of Chebyshev polynomials, one for each axis.
    weight : {"inverse-distance", "gaussian", "none"}
        What each equation is multiplied by, at a distance d when the farthest neighbour is at 1:
        about d⁻⁶, exp(−4d²), or one. For noisy data take "none", and more neighbours.
    condition_numbers : bool
        Also compute the result's ``condition``, which costs an SVD for each point.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.halton_points(60)
    >>> x, y = points.T
    >>> d = sl.estimate_derivatives(points, x**2 * y, LeastSquares(3), order=3)
    >>> d.partial(2, 1)[:3]
    array([2., 2., 2.])
    """

    degree: int = 3
    neighbors: int | None = None
    basis: str = "monomial"
    weight: str = "inverse-distance"
    condition_numbers: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        require_integer("degree", self.degree, 1, 9)
        if self.neighbors is not None:
            require_integer("neighbors", self.neighbors, 2)
        require_choice("basis", self.basis, BASES)
        require_choice("weight", self.weight, (*WEIGHTS, None))

    def gradient(self, sites: Sites, values: Array) -> Array:
        return self._estimate(sites, values, 1, None).gradient

    def starting_neighbors(self, dimension: int, has_gradients: bool = False) -> int:
        """Return the number of points that each fit starts with, before any widening."""
        terms = comb(self.degree + dimension, dimension)
        if self.neighbors is not None:
            return self.neighbors
        if has_gradients and dimension == 2:
            # Whole rings of a square lattice, which keep a fit on gridded data symmetric.
            return (5, 5, 9, 13, 21, 25, 29, 37, 45)[self.degree - 1]
        return ceil(terms * (0.8 if has_gradients else 2.5)) + 1

    def _estimate(
        self, sites: Sites, values: Array, order: int, gradients: Array | None
    ) -> FittedDerivatives:
        count = min(self.starting_neighbors(sites.dimension, gradients is not None), len(sites))
        fitter = LocalFitter(
            sites, values, gradients, self.weight, self.basis, self.condition_numbers
        )
        terms = exponents(min(order, self.degree), sites.dimension)
        partials = np.zeros((len(sites), comb(order + sites.dimension, order)), order="F")
        degree, neighbors = np.empty((2, len(sites)), dtype=int)
        condition = np.empty(len(sites))
        for part in chunks(len(sites), 32):
            fits = fitter.fit(sites.points[part], self.degree, count, anchored=True)
            partials[part, : len(terms)] = fits.coefficients[:, : len(terms)] * _scale(fits, terms)
            degree[part], neighbors[part], condition[part] = (
                fits.degree,
                fits.neighbors,
                fits.condition,
            )
        lowered = degree < self.degree
        return FittedDerivatives(
            partials,
            order,
            sites.dimension,
            degree,
            neighbors,
            neighbors > count,
            lowered,
            condition if self.condition_numbers else None,
        )

    def _partials_of_columns(self, sites: Sites, values: Array, order: int) -> Array:
        """Estimate for values (n, k) at once. Return the partials of each, shape (k, n, terms)."""
        count = min(self.starting_neighbors(sites.dimension), len(sites))
        fitter = LocalFitter(sites, values, None, self.weight, self.basis)
        terms = exponents(min(order, self.degree), sites.dimension)
        partials = np.zeros((values.shape[1], comb(order + sites.dimension, order), len(sites)))
        for part in chunks(len(sites), 8 * values.shape[1]):
            fits = fitter.fit(sites.points[part], self.degree, count, anchored=True)
            found = fits.coefficients[:, : len(terms)] * _scale(fits, terms)[..., None]
            partials[:, : len(terms), part] = found.T
        return partials.swapaxes(1, 2)


def _scale(fits: LocalFits, terms: Sequence[tuple[int, ...]]) -> Array:
    """By Taylor's theorem, a derivative at the centre is a coefficient times this, (m, terms)."""
    return list(map(factorials, terms)) / fits.radius[:, None] ** np.sum(terms, axis=1)


def gradients_from_normals(normals: ArrayLike) -> Array:
    """Convert surface normals, shape (..., 3), to the gradients that `interpolate` takes.

    The normals may have any length, and may point up or down.

    Examples
    --------
    >>> gradients_from_normals([(-4, 2, 2), (2, -1, -1)])
    array([[ 2., -1.],
           [ 2., -1.]])
    """
    array = as_floats(normals, "normals")
    if array.shape[-1:] != (3,):
        raise DataError(
            f"The normals have shape {array.shape}", remedy="give three components for each"
        )
    if (array[..., 2] == 0).any():
        raise DataError(
            "A horizontal normal means a wall, which has no gradient", remedy="leave it out"
        )
    return -array[..., :2] / array[..., 2:]
