"""Complete what a user's scheme returns, so that all the library sees an `Interpolant`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import FieldErrors, Interpolant, require_shape
from surfacelab.errors import DataError

# As a share of the data's extent. Central differences err by step², and by rounding / step.
_STEP = 1e-6


def as_interpolant(fitted: Any, box: Array) -> Interpolant:
    """Take an interpolant or a bare function, and supply a gradient if it has none."""
    if isinstance(fitted, Interpolant):
        has_gradient = type(fitted).gradient is not Interpolant.gradient
    elif callable(fitted):
        has_gradient = hasattr(fitted, "gradient")
        fitted = _PlainFunction(fitted)
    else:
        raise DataError(
            f"The scheme's fit returned a {type(fitted).__name__}",
            remedy="make it return a function of the queries, or an Interpolant",
        )
    return fitted if has_gradient else _Differenced(fitted, box)


class Wrapper(Interpolant):
    """Passes every call to another interpolant. A subclass overrides those that it changes."""

    def __init__(self, inner: Interpolant) -> None:
        self.inner = inner
        self.chosen = inner.chosen
        self.fills_grid = inner.fills_grid

    def value(self, queries: Array) -> Array:
        return self.inner.value(queries)

    def gradient(self, queries: Array) -> Array:
        return self.inner.gradient(queries)

    def hessian(self, queries: Array) -> Array:
        return self.inner.hessian(queries)

    def std(self, queries: Array) -> Array:
        return self.inner.std(queries)

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Array:
        return self.inner.on_grid(axes, wanted)

    def _field_errors(self) -> FieldErrors:
        return self.inner._field_errors()


class _PlainFunction(Interpolant):
    def __init__(self, function: Callable[[Array], Array]) -> None:
        self.function: Any = function

    def value(self, queries: Array) -> Array:
        values = np.asarray(self.function(queries), dtype=float)
        require_shape(values, (len(queries),))
        return values

    def gradient(self, queries: Array) -> Array:
        gradients = np.asarray(self.function.gradient(queries), dtype=float)
        if gradients.shape in ((), queries.shape[1:]):  # a plane has one gradient for all
            return np.broadcast_to(gradients, queries.shape)
        return gradients


class _Differenced(Wrapper):
    def __init__(self, inner: Interpolant, box: Array) -> None:
        super().__init__(inner)
        self.steps = _STEP * (box[:, 1] - box[:, 0])

    def gradient(self, queries: Array) -> Array:
        rises = [
            np.subtract(self.value(queries + step), self.value(queries - step))
            for step in np.diag(self.steps)
        ]
        return np.column_stack(rises) / (2 * self.steps)
