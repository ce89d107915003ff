"""Find rows that share a site."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.precision import bounding_box, resolution
from surfacelab.geometry.skew import SKEW
from surfacelab.geometry.trees import linked_groups

# Points within one step along each axis have shadows within SKEW.sum() = 2.04 of each other.
_CLOSE_SHADOWS = 3


def first_at_same_site(points: Array) -> Array:
    """Return, for each row, the first row at its site. Rounding does not make a new site."""
    box = bounding_box(points)
    step = np.maximum(resolution(box), np.finfo(float).tiny)
    steps = (points - box[:, 0]) / step
    first = np.arange(len(points))

    # Points that coincide have the same shadow on any line, so one sort clears most data sets.
    shadow = steps @ SKEW[: points.shape[1]]
    order = shadow.argsort()
    close = np.diff(shadow[order]) <= _CLOSE_SHADOWS
    suspects = np.union1d(order[:-1][close], order[1:][close])
    if not len(suspects):
        return first

    distinct, copy_of = np.unique(steps[suspects], axis=0, return_inverse=True)
    group = linked_groups(distinct, reach=1, norm=np.inf)[copy_of.ravel()]
    _, first_of_group = np.unique(group, return_index=True)
    first[suspects] = suspects[first_of_group][group]
    return first
