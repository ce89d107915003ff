"""Several functions that were fitted on the same sites, evaluated together."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from surfacelab.arrays import Array, chunks, lattice

if TYPE_CHECKING:
    from surfacelab.core.interpolant import Interpolant

ANSWERS_AT_ONCE = 2**21  # queries times functions


class Columns:
    """Asks each function in turn. A subclass does only once what is the same for them all."""

    def __init__(self, members: Sequence["Interpolant"]) -> None:
        self.members = members

    def value(self, queries: Array) -> Array:
        """Return the values, shape (m, k)."""
        return np.array([member.value(queries) for member in self.members]).T

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Sequence[Array]:
        """Return for each function its values on an evenly spaced grid."""
        return [member.on_grid(axes, wanted) for member in self.members]


class ColumnsAtNodes(Columns):
    """For a subclass whose `value` is the quick way to a grid too."""

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Sequence[Array]:
        values = np.full((len(self.members), wanted.size), np.nan)
        nodes = np.flatnonzero(wanted)
        points = lattice(axes)[nodes]
        for part in chunks(len(nodes), len(self.members), ANSWERS_AT_ONCE):
            values[:, nodes[part]] = self.value(points[part]).T
        return list(values.reshape(-1, *wanted.shape))
