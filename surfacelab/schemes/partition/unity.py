"""The blend of local fits, and its derivatives.

Cell j has a local fit Gⱼ and a bump bⱼ. The blend is

    s = Σ wⱼ Gⱼ,    where wⱼ = bⱼ / Σ b.

The weights sum to one. So if each Gⱼ meets the data wherever its bump is not zero, s does too.

For the derivatives, write eⱼ = Gⱼ − s for the deviation of a fit from the blend, and uⱼ = ∇ log bⱼ,
so that ∇bⱼ = bⱼ uⱼ. The blend says that Σ bⱼ eⱼ = 0. Differentiate that, and divide by Σ b:

    ∇s = Σ wⱼ (∇Gⱼ + eⱼ uⱼ).

Differentiate it twice, with H for the Hessian:

    Hs = Σ wⱼ (HGⱼ + uⱼ ∇eⱼᵀ + ∇eⱼ uⱼᵀ + eⱼ uⱼ uⱼᵀ + eⱼ H log bⱼ).
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.partition.cells import Cells

_FEW_COLUMNS = 9  # as a Hessian has. With more, it is slow to go down each column.


class PartitionOfUnity:
    """The weights of the cells at m queries.

    A query lies in only a few cells. So the terms of the sums are kept in a list, with an entry for
    each pair of a query and a cell that holds it. The pairs are sorted by cell.

    Attributes
    ----------
    row : ndarray of int, shape (pairs,)
        Which query each pair has.
    cell : ndarray of int, shape (pairs,)
        Which cell it has.
    weights : ndarray, shape (pairs,)
    """

    def __init__(self, cells: Cells, queries: Array) -> None:
        self.cells = cells
        self.queries = queries
        self.row, self.cell = cells.covering(queries)
        bumps = cells.bumps(self.points(), self.cell)
        totals = np.bincount(self.row, bumps)  # (m,)
        self.weights = bumps / totals[self.row]

    def points(self) -> Array:
        """Return the query of each pair, shape (pairs, d)."""
        return self.queries.take(self.row, axis=0)

    def blend(self, terms: Array) -> Array:
        """Return Σ wⱼ termⱼ at each query: shape (pairs, ...) becomes (m, ...)."""
        columns = terms.reshape(len(terms), -1).T
        if len(columns) > _FEW_COLUMNS:
            return self._blend_by_rows(terms)
        sums = [np.bincount(self.row, self.weights * column) for column in columns]
        return np.column_stack(sums).reshape(-1, *terms.shape[1:])

    def _blend_by_rows(self, terms: Array) -> Array:
        """Add whole rows at a time: each query's first pair, then its second, and so on."""
        by_row = self.row.argsort(kind="stable")
        counts = np.bincount(self.row)
        firsts = counts.cumsum() - counts
        sums = np.zeros((len(counts), terms[0].size))
        for turn in range(counts.max()):
            rows = np.flatnonzero(counts > turn)
            pairs = by_row[firsts[rows] + turn]
            weighted = terms[pairs].reshape(len(pairs), -1)
            weighted *= self.weights[pairs, None]
            sums[rows] += weighted
        return sums.reshape(-1, *terms.shape[1:])

    def gradient(self, values: Array, gradients: Array) -> Array:
        """Return ∇s, shape (m, d), from Gⱼ (pairs,) and ∇Gⱼ (pairs, d)."""
        e = self._deviations(values)
        u, _ = self.cells.log_bump_derivatives(self.points(), self.cell)
        return self.blend(gradients + e * u)

    def hessian(self, values: Array, gradients: Array, hessians: Array) -> Array:
        """Return Hs, shape (m, d, d), from Gⱼ (pairs,), ∇Gⱼ (pairs, d) and HGⱼ (pairs, d, d)."""
        e = self._deviations(values)
        u, log_curvatures = self.cells.log_bump_derivatives(self.points(), self.cell)
        gradient_of_s = self.blend(gradients + e * u)
        gradient_of_e = gradients - gradient_of_s[self.row]

        # This matrix and its transpose add up to the three terms that hold u.
        half = (gradient_of_e + e * u / 2)[:, :, None] * u[:, None, :]
        # H log b is diagonal.
        diagonal = (e * log_curvatures)[:, None, :] * np.eye(u.shape[1])
        return self.blend(hessians + half + half.swapaxes(1, 2) + diagonal)

    def _deviations(self, values: Array) -> Array:
        """Return eⱼ = Gⱼ − s as a column, shape (pairs, 1)."""
        s = self.blend(values)
        return (values - s[self.row])[:, None]
