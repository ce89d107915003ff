"""Sparse matrices, as lists of their entries."""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import EPSILON, Array

_STEPS_PER_UNKNOWN = 10  # at most: without rounding, one would do


@dataclass(frozen=True)
class SparseMatrix:
    """The matrix that has each entry in its row and its column, and zeros elsewhere."""

    entries: Array
    rows: Array
    columns: Array
    shape: tuple[int, int]

    @property
    def T(self) -> "SparseMatrix":
        """The transpose."""
        return SparseMatrix(self.entries, self.columns, self.rows, self.shape[::-1])

    def __matmul__(self, other: Array) -> Array:
        if other.ndim == 2:
            return np.column_stack([self @ column for column in other.T])
        terms = self.entries * other[self.columns]
        return np.bincount(self.rows, terms, minlength=self.shape[0])


def matrix_by_rows(entries: Array, columns: Array, width: int) -> SparseMatrix:
    """Build the matrix whose row i has ``entries[i]`` in ``columns[i]``, and zeros elsewhere."""
    height, per_row = entries.shape
    rows = np.arange(height).repeat(per_row)
    return SparseMatrix(entries.ravel(), rows, columns.ravel(), (height, width))


def solve_sparse(entries: Array, rows: Array, columns: Array, right: Array) -> Array:
    """Solve K x = right, for a symmetric positive definite K, by conjugate gradients."""
    K = SparseMatrix(entries, rows, columns, (len(right), len(right)))
    x = np.zeros(len(right))
    unit = np.abs(right).max() or 1  # keeps the squares in range
    residual = direction = right / unit
    squared = residual @ residual
    negligible = EPSILON**2 * squared
    for _ in range(_STEPS_PER_UNKNOWN * len(right)):
        if squared <= negligible:
            break
        image = K @ direction
        step = squared / (direction @ image)
        x += step * direction
        residual = residual - step * image
        before = squared
        squared = residual @ residual
        direction = residual + squared / before * direction
    return unit * x
