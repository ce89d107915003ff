"""Sparse matrices, of which the library uses ``matrix @ array`` and ``matrix.T``."""

from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array

from surfacelab.arrays import Array

SparseMatrix: TypeAlias = csr_array


def matrix_by_rows(entries: Array, columns: Array, width: int) -> SparseMatrix:
    """Build the matrix whose row i has ``entries[i]`` in ``columns[i]``, and zeros elsewhere."""
    height, per_row = entries.shape
    starts = np.arange(0, entries.size + 1, per_row, dtype=np.int32)
    return csr_array((entries.ravel(), columns.ravel(), starts), shape=(height, width))
