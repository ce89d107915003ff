"""Estimated derivatives, as the user receives them."""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.polynomials.indices import exponents


@dataclass(frozen=True, eq=False, repr=False)
class Derivatives:
    """Partial derivatives at each point. `estimate_derivatives` makes them.

    There is one row for each input row. Rows that were left out hold NaN.

    Attributes
    ----------
    partials : ndarray, shape (n, terms)
        The value and all derivatives up to `order`: f, fx, fy, fxx, fxy, fyy, and so on.
    order, dimension : int

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.whelan()
    >>> x, y = points.T
    >>> found = sl.estimate_derivatives(points, x**2 + 3 * x * y, sl.LeastSquares(2), order=2)
    >>> found
    <Derivatives: up to order 2 at 36 points>
    >>> bool(np.allclose(found.partial(0, 1), 3 * x))
    True
    >>> found.hessian[0, 0]
    array([2., 3.])
    """

    partials: Array
    order: int
    dimension: int

    def __repr__(self) -> str:
        return f"<Derivatives: up to order {self.order} at {len(self.partials):,} points>"

    @property
    def gradient(self) -> Array:
        """The first derivatives, shape (n, d)."""
        return self.partials[:, 1 : 1 + self.dimension]

    @property
    def hessian(self) -> Array:
        """The second derivatives, shape (n, d, d). Needs ``order=2`` or more."""
        unit = np.eye(self.dimension, dtype=int)
        return np.moveaxis(np.array([[self.partial(*(i + j)) for j in unit] for i in unit]), -1, 0)

    def partial(self, *counts: int) -> Array:
        """Return one derivative at every point: ``partial(2, 1)`` is ∂³f/∂x²∂y."""
        known = exponents(self.order, self.dimension)
        if counts in known:
            return self.partials[:, known.index(counts)]
        if len(counts) == self.dimension and sum(counts) > self.order:
            raise DataError(
                f"Derivatives were estimated up to order {self.order} only",
                remedy=f"pass order={sum(counts)} to estimate_derivatives",
            )
        raise DataError(
            f"partial{counts} names no derivative",
            remedy=f"give {self.dimension} whole numbers, the times to differentiate along each "
            "axis",
        )
