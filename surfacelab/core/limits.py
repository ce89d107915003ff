"""Hold a surface within the values that can occur, such as no negative rainfall.

The fit is cut off at the limits. That leaves it alone wherever it was possible, the data included,
and elsewhere can only bring it nearer the truth. Fitting a logarithm instead would fail at zero.
"""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.adapters import Wrapper
from surfacelab.core.interpolant import Interpolant
from surfacelab.errors import DataError, counted
from surfacelab.messages import Remedy


class Limits(NamedTuple):
    """The least and the greatest value, either of which may be infinite."""

    low: float
    high: float

    def require(self, values: Array, usable: Array, name: str) -> None:
        """Refuse measurements that the limits call impossible."""
        rows = np.flatnonzero(usable & ((values < self.low) | (values > self.high)))
        if len(rows):
            listed = ", ".join(f"{float(values[row])!r} at index {row}" for row in rows[:3])
            if len(rows) > 3:
                listed += ", …"
            raise DataError(
                f"{name} is outside the limits of {self.low:.12g} to {self.high:.12g} in "
                f"{counted(len(rows), 'row')} ({listed})",
                remedy=Remedy(
                    "correct those values, set them to NaN, or widen the limits",
                    key="beyond_limits",
                ),
            )

    def impose(self, fitted: Interpolant) -> Interpolant:
        """Return the fit, cut off."""
        return _Limited(fitted, self)


def as_limits(limits: Any) -> Limits | None:
    """Check a pair (low, high), in which None leaves a side open."""
    if limits is None:
        return None
    pair = list(limits) if np.iterable(limits) and not isinstance(limits, set | dict) else []
    if len(pair) == 2 and all(end is None or isinstance(end, Real) for end in pair):
        low = -np.inf if pair[0] is None else float(pair[0])
        high = np.inf if pair[1] is None else float(pair[1])
        if low < high:
            return Limits(low, high)
    raise DataError(
        f"limits={limits!r} cannot be used",
        remedy="give (low, high) with low < high, and None for an open side, as in limits=(0, "
        "None)",
    )


class _Limited(Wrapper):
    def __init__(self, inner: Interpolant, limits: Limits) -> None:
        super().__init__(inner)
        self.limits = limits

    def value(self, queries: Array) -> Array:
        return np.clip(self.inner.value(queries), *self.limits)

    def gradient(self, queries: Array) -> Array:
        return np.where(self._is_cut(queries)[:, None], 0.0, self.inner.gradient(queries))

    def hessian(self, queries: Array) -> Array:
        return np.where(self._is_cut(queries)[:, None, None], 0.0, self.inner.hessian(queries))

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Array:
        return self.inner.on_grid(axes, wanted).clip(*self.limits)

    def _is_cut(self, queries: Array) -> Array:
        values = np.asarray(self.inner.value(queries))
        return (values < self.limits.low) | (values > self.limits.high)
