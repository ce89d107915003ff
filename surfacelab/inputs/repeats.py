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

    # Points that coincide have the same shadow on any line, so one sort clears most data sets.
    shadow = np.zeros(len(points))
    for axis, column in enumerate(points.T):
        shadow += (column - box[axis, 0]) / step[axis] * SKEW[axis]
    order = shadow.argsort()
    suspects = order[_have_close_neighbor(shadow[order])]
    first = np.arange(len(points))
    if not len(suspects):
        return first

    # Exact copies now stand together. Only one of each need be compared with other points.
    steps = (points.take(suspects, axis=0) - box[:, 0]) / step
    is_new = np.append(True, (steps[1:] != steps[:-1]).any(axis=1))
    distinct = np.flatnonzero(is_new)
    group = np.arange(len(distinct))
    close = np.flatnonzero(_have_close_neighbor(shadow[suspects[distinct]]))
    if len(close):
        group[close] = close[linked_groups(steps[distinct[close]], reach=1, norm=np.inf)]

    group_of_suspect = group[np.cumsum(is_new) - 1]
    first_of_group = np.full(len(distinct), len(points))
    np.minimum.at(first_of_group, group_of_suspect, suspects)
    first[suspects] = first_of_group[group_of_suspect]
    return first


def _have_close_neighbor(shadows: Array) -> Array:
    """Mark those of some sorted shadows that are close to the one before or the one after."""
    is_close = np.diff(shadows) <= _CLOSE_SHADOWS
    return np.append(is_close, False) | np.append(False, is_close)
