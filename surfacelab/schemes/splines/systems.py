"""Set up the `equations` of many stencils, and solve them in batches that fit in the cache."""

from collections.abc import Callable
from dataclasses import dataclass, replace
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
        Or (n, columns) for several sets of values, and then each result has that last axis too.
    smoothing : float
        λ, when lengths are measured in units of `spacing`.
    spacing : float
    readings : ndarray, shape (n,), optional
        How many ordinary readings each value is worth. Its λ is that many times smaller.
    smoothing_order : int, optional
        The order for which λ is meant. It evens out a length of λ^(1/order) spacings, and another
        order gets the λ that evens out the same length.
    trust : ndarray, shape (n,), optional
        How much each value's residual counts when an order is chosen.
    """

    values: Array
    smoothing: float
    spacing: float
    readings: Array | None = None
    smoothing_order: int | None = None
    trust: Array | None = None

    def with_nodes(self, values: Array) -> "Systems":
        """Add the values of nodes in gaps. Each counts as much as the median site."""

        def extended(numbers: Array | None) -> Array | None:
            if numbers is None:
                return None
            return np.concatenate([numbers, np.full(len(values), np.median(numbers))])

        return replace(
            self,
            values=np.concatenate([self.values, values]),
            readings=extended(self.readings),
            trust=extended(self.trust),
        )

    def coefficients(self, stencils: Stencils, order: int) -> Array:
        """Return each stencil's c followed by its a, shape (stencils, k + terms)."""
        coefficients = self._in_batches(solve, stencils, order)
        coefficients[:, stencils.size] += self._base_values(stencils)  # into a₀
        return coefficients

    def residuals(self, stencils: Stencils, order: int) -> Array:
        """Return the leave-one-out residual of each site in each stencil, shape (stencils, k)."""
        if stencils.size == len(self.values) and len(stencils) > 1:
            # Each stencil holds all the sites, so one system serves for them all.
            by_site = np.empty(self.values.shape)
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

        columns = self.values[0].size
        parts = chunks(len(stencils), cost=4 * stencils.size * max(stencils.size, columns))
        return np.vstack(in_threads(on_batch, parts))
