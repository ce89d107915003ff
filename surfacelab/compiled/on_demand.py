"""Routines that are slow to load, and that most fits do without. Each is imported when called."""

from importlib import import_module
from typing import Any

import numpy as np

from surfacelab.arrays import Array


def connected_components(count: int, first: Array, second: Array) -> Array:
    """Label `count` items from 0 up, alike where links from `first` to `second` join them."""
    from scipy.sparse import coo_array, csgraph

    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    _, labels = csgraph.connected_components(links, directed=False)
    return labels


def solve_sparse(entries: Array, rows: Array, columns: Array, right: Array) -> Array:
    """Solve K x = right, for a symmetric positive definite K that is given entry by entry."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    return splu(csc_array((entries, (rows, columns)))).solve(right)


def nonnegative_least_squares(matrix: Array, wanted: Array, most_steps: int | None = None) -> Array:
    """Return the x ≥ 0 for which ``matrix @ x`` is nearest to `wanted`."""
    from scipy.optimize import nnls

    x, _ = nnls(matrix, wanted, maxiter=most_steps)
    return x


def marching_cubes(values: Array) -> tuple[Array, Array]:
    """Return the mesh on which a 3-D array is zero: vertices in units of cells, and triangles."""
    from skimage import measure

    vertices, triangles, _, _ = measure.marching_cubes(values, 0)
    return vertices, triangles


def scipy_module(name: str, purpose: str) -> Any:
    """Import a part of SciPy that has no stand-in. In a browser, the refusal names the purpose."""
    return import_module(f"scipy.{name}")
