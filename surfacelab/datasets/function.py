"""A known function to measure errors against."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.datasets.jet import Jet
from surfacelab.errors import DataError


@dataclass(frozen=True)
class KnownFunction:
    """A formula with exact derivatives of every order, called as a `Surface` is.

    Parameters
    ----------
    name : str
    formula : callable
        Takes one argument for each coordinate. It may use arithmetic, powers, and NumPy's
        ``exp``, ``log``, ``sqrt``, ``sin``, ``cos`` and ``tanh``.

    Examples
    --------
    >>> f = KnownFunction("x²y", lambda x, y: x**2 * y)
    >>> f.gradient((3, 2))
    array([12.,  9.])
    >>> float(f.partial((3, 2), 2, 1))
    2.0
    """

    name: str
    formula: Callable[..., object] = field(repr=False)

    def __call__(self, points: ArrayLike) -> Array:
        """Return the values, shape (...), at points of shape (..., d)."""
        coordinates = _coordinates(points)
        return np.asarray(self.formula(*coordinates)) + np.zeros_like(coordinates[0])

    def gradient(self, points: ArrayLike) -> Array:
        """Return the gradients, shape (..., d)."""
        jet = self._expand(points, 1)
        return np.stack([jet.partial(unit) for unit in np.eye(jet.dimension, dtype=int)], axis=-1)

    def hessian(self, points: ArrayLike) -> Array:
        """Return the second derivatives, shape (..., d, d)."""
        jet = self._expand(points, 2)
        units = np.eye(jet.dimension, dtype=int)
        return np.stack([np.stack([jet.partial(i + j) for j in units], -1) for i in units], -1)

    def partial(self, points: ArrayLike, *counts: int) -> Array:
        """Return one derivative: ``partial(points, 2, 1)`` is ∂³f/∂x²∂y."""
        if len(counts) != np.shape(points)[-1] or min(counts) < 0:
            raise DataError(
                "The counts do not suit the points",
                remedy="give one count, zero or more, for each coordinate",
            )
        return self._expand(points, sum(counts)).partial(counts)

    def _expand(self, points: ArrayLike, order: int) -> Jet:
        variables = Jet.variables(_coordinates(points), order)
        return 0 * variables[0] + self.formula(*variables)


def _coordinates(points: ArrayLike) -> Array:
    return np.moveaxis(np.asarray(points, dtype=float), -1, 0)
