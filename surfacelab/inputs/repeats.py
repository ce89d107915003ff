"""Find rows that share a site."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from surfacelab.arrays import Array
from surfacelab.geometry.precision import bounding_box, resolution

_OBLIQUE = np.array([1.0, 0.7548776662466927, 0.5698402909980532])  # along no lattice line


def first_at_same_site(points: Array) -> Array:
    """Return, for each row, the first row at its site. Rounding does not make a new site."""
    box = bounding_box(points)
    steps = (points - box[:, 0]) / np.maximum(resolution(box), np.finfo(float).tiny)
    first = np.arange(len(points))

    # Points that coincide have the same shadow on any line, so one sort clears most data sets.
    shadow = steps @ _OBLIQUE[: points.shape[1]]
    order = shadow.argsort()
    close = np.diff(shadow[order]) <= 3
    suspects = np.union1d(order[:-1][close], order[1:][close])
    if not len(suspects):
        return first

    distinct, copy_of = np.unique(steps[suspects], axis=0, return_inverse=True)
    pairs = KDTree(distinct).query_pairs(1, p=np.inf, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(distinct),) * 2)
    group = connected_components(links, directed=False)[1][copy_of.ravel()]
    first[suspects] = suspects[np.unique(group, return_index=True)[1]][group]
    return first
