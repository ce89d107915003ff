"""Recognise sites that lie on lines: tracks, contours and drill holes."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import KDTree

# A site and its nearest neighbours: few enough that they seldom reach the next line, where lines
# cross or run close together.
_GROUP_SIZE = 5
_THIN = 0.15  # width over length, below which a group is in a row
# Groups at a crossing are not in a row, so a minority must do. See
# test_tracks_that_cross_at_all_angles_are_known_for_lines.
_LEAST_SHARE = 0.25


def lie_on_lines(tree: KDTree, places: Array) -> bool:
    """Tell whether, at many of the places (m, d), the nearest points of a tree are in a row."""
    _, index = tree.query(places, _GROUP_SIZE)
    groups = tree.data[index]  # (m, 5, d)
    offsets = groups - groups.mean(axis=1, keepdims=True)

    # The singular values measure a group along its principal axes, the longest first.
    spreads = np.linalg.svd(offsets, compute_uv=False)
    in_a_row = spreads[:, 1] < _THIN * spreads[:, 0]
    return bool(in_a_row.mean() > _LEAST_SHARE)
