"""Set up the `equations` of many stencils, and solve them in batches that fit in the cache."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.schemes.splines.equations import leave_one_out, linear_system, solve
from surfacelab.schemes.splines.stencils import Stencils
from surfacelab.threads import in_threads


@dataclass(frozen=True)
class Systems:
    """The values to fit, and how closely.

    Attributes
    ----------
    values : ndarray, shape (n,)
    smoothing : float
        λ, when lengths are measured in units of `spacing`.
    spacing : float
    readings : ndarray, shape (n,), optional
        How many readings each value is the mean of. Its λ is that many times smaller.
    smoothing_order : int, optional
        The order for which λ is meant. It evens out a length of λ^(1/order) spacings, and another
        order gets the λ that evens out the same length.
    """

    values: Array
    smoothing: float
    spacing: float
    readings: Array | None = None
    smoothing_order: int | None = None

    def coefficients(self, stencils: Stencils, order: int) -> Array:
        """Return each stencil's c followed by its a, shape (stencils, k + terms)."""
        coefficients = self._in_batches(solve, stencils, order)
        coefficients[:, stencils.size] += self._base_values(stencils)  # into a₀
        return coefficients

    def residuals(self, stencils: Stencils, order: int) -> Array:
        """Return the leave-one-out residual of each site in each stencil, shape (stencils, k)."""
        if stencils.size == len(self.values) and len(stencils) > 1:
            # Each stencil holds all the sites, so one system serves for them all.
            by_site = np.empty(len(self.values))
            by_site[stencils.index[0]] = self.residuals(stencils[:1], order)[0]
            return by_site[stencils.index]
        return self._in_batches(partial(leave_one_out, k=stencils.size), stencils, order)

    def relative_values(self, stencils: Stencils) -> Array:
        """Return the values in each stencil minus its first, shape (stencils, k).

        A large common offset would cost digits, and a spline reproduces a constant anyway.
        """
        return self.values[stencils.index] - self._base_values(stencils)[:, None]

    def _base_values(self, stencils: Stencils) -> Array:
        return self.values[stencils.index[:, 0]]

    def _local_smoothing(self, stencils: Stencils, order: int) -> Array:
        """Return λ in each stencil's own unit of length, shape (stencils, k) or (stencils, 1)."""
        meant_for = self.smoothing_order or order
        in_spacings = self.smoothing ** (order / meant_for)
        local_spacing = self.spacing / stencils.radius[:, None]
        smoothing = in_spacings * local_spacing**order
        if self.readings is None:
            return smoothing
        return smoothing / self.readings[stencils.index]

    def _in_batches(
        self, function: Callable[[Array, Array], Array], stencils: Stencils, order: int
    ) -> Array:
        """Return ``function(A, b)`` for the system of each stencil, one row for each."""

        def on_batch(part: slice) -> Array:
            batch = stencils[part]
            z = self.relative_values(batch)
            smoothing = self._local_smoothing(batch, order)
            A, b = linear_system(batch.local_sites(), z, order, smoothing)
            return function(A, b)

        parts = chunks(len(stencils), cost=4 * stencils.size**2)
        return np.vstack(in_threads(on_batch, parts))
