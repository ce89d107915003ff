"""A polynomial of one variable in Bernstein form."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.errors import DataError, require_integer
from surfacelab.polynomials.bernstein import bernstein, powers_to_bernstein


@dataclass(frozen=True, eq=False)
class BezierCurve:
    """The polynomial Σ bᵢ Bᵢ(t), for t from 0 to 1.

    Parameters
    ----------
    coefficients : array_like, shape (n + 1,) or (n + 1, d)
        The control values, or control points for a curve in the plane or in space.

    Examples
    --------
    >>> arch = BezierCurve([0, 2, 0])
    >>> arch.steps(0.25)
    [array([0., 2., 0.]), array([0.5, 1.5]), array([0.75])]
    >>> arch.to_monomial()  # 4t − 4t²
    array([ 0.,  4., -4.])
    """

    coefficients: Any

    def __post_init__(self) -> None:
        object.__setattr__(self, "coefficients", np.array(self.coefficients, dtype=float, ndmin=1))
        if not self.coefficients.size or self.coefficients.ndim > 2:
            raise DataError(
                "These are no control points", remedy="give a list of numbers or of points"
            )

    @classmethod
    def from_monomial(cls, coefficients: ArrayLike) -> "BezierCurve":
        """Convert the coefficients of 1, t, t², ...."""
        powers = np.asarray(coefficients, dtype=float)
        return cls(powers_to_bernstein(len(powers) - 1, 1) @ powers)

    @property
    def degree(self) -> int:
        """One less than the number of control points."""
        return len(self.coefficients) - 1

    def __call__(self, t: ArrayLike) -> Array:
        """Evaluate at any array of parameters."""
        return bernstein(self.degree, t) @ self.coefficients

    def steps(self, t: float) -> list[Array]:
        """Return each level of de Casteljau's algorithm. The last holds the value."""
        levels = [self.coefficients]
        for _ in range(self.degree):
            levels.append((1 - t) * levels[-1][:-1] + t * levels[-1][1:])
        return levels

    def derivative(self, order: int = 1) -> "BezierCurve":
        """Differentiate: each time, the control values become n times their differences."""
        require_integer("order", order, 0)
        net = self.coefficients
        for _ in range(order):
            net = (len(net) - 1) * np.diff(net, axis=0) if len(net) > 1 else 0 * net
        return BezierCurve(net)

    def elevate(self) -> "BezierCurve":
        """Write the same polynomial with one more control point."""
        share, net = np.linspace(0, 1, self.degree + 2), self.coefficients
        before, after = np.concatenate([net[:1], net]), np.concatenate([net, net[-1:]])
        return BezierCurve((share * before.T + (1 - share) * after.T).T)

    def to_monomial(self) -> Array:
        """Return the coefficients of 1, t, t², ...."""
        return np.linalg.solve(powers_to_bernstein(self.degree, 1), self.coefficients)
