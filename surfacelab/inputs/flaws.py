"""Find what is probably a mistake in the data. Nothing here changes them."""

import numpy as np

from surfacelab.arrays import Array, some_rows, squared_distances
from surfacelab.geometry.precision import bounding_box
from surfacelab.geometry.trees import kd_tree

_MOST_STRAYS = 20
_ALIKE = 3  # a ratio of the axes' ranges below which nothing is tried
_LOPSIDED = 50  # one above which a little evidence is enough


def strays(points: Array) -> Array:
    """Return the rows of the few sites that lie far from all the rest, such as a lost fix.

    A second survey area has too many sites to count. A lost fix may repeat, and counts once.
    """
    few, none = some_rows(points, 500), np.empty(0, dtype=np.intp)
    low, middle, high = np.quantile(few, [0.25, 0.5, 0.75], axis=0)
    if len(points) < 8 or (np.ptp(bounding_box(points), axis=1) <= 5 * (high - low)).all():
        return none
    distance = np.abs(points - middle) / np.where(high > low, high - low, np.inf)
    farthest = np.unique(distance.max(axis=1))[::-1]
    for count in range(min(1 + len(points) // 25, _MOST_STRAYS, len(farthest) - 6), 0, -1):
        if farthest[count - 1] > 5 * farthest[count]:
            apart = distance.max(axis=1) > farthest[count]
            box = bounding_box(points[~apart])
            extent = np.ptp(box, axis=1)
            gap = np.maximum(box[:, 0] - points[apart], points[apart] - box[:, 1])
            # One axis alone may be in a small unit, or be the width of a single track.
            if ((gap > 5 * extent.max()).any(axis=1) | ((gap > 10 * extent).sum(axis=1) > 1)).all():
                return np.flatnonzero(apart)
    return none


def needs_rescaling(points: Array, values: Array) -> bool:
    """Tell whether held-out values are predicted far better once every axis spans the same range.

    The ranges alone cannot tell different units from a long, narrow survey.
    """
    extent = np.ptp(bounding_box(points), axis=1)
    if not extent.min() or extent.max() < _ALIKE * extent.min():
        return False
    lopsided = bool(extent.max() > _LOPSIDED * extent.min())
    if len(points) < 15:
        return lopsided
    points, values = some_rows(points, 20_000), some_rows(values, 20_000)
    as_given, rescaled = (
        _typical_residual(points / unit, values) for unit in (extent.max(), extent)
    )
    return bool(as_given > (1.3 if lopsided else 3) * rescaled + 1e-7 * np.ptp(values))


def _typical_residual(points: Array, values: Array) -> float:
    """Predict some values by cubic splines through their neighbours. Return the median error."""
    held_out, count = some_rows(np.arange(len(points)), 150), min(20, len(points) - 1)
    distance, near = kd_tree(points, balanced=False).query(points[held_out], count + 1)
    near, radius = near[:, 1:], distance[:, -1:, None] + 1e-100
    offsets = (points[near] - points[held_out, None]) / radius
    local = np.moveaxis(offsets, -1, 0)
    plane = np.concatenate([np.ones_like(offsets[..., :1]), offsets], axis=-1)
    slack = np.broadcast_to(1e-12 * np.eye(len(local) + 1), (len(near), *[len(local) + 1] * 2))
    kernel = squared_distances(local, local) ** 1.5 + 1e-12 * np.eye(count)
    matrix = np.block([[kernel, plane], [plane.swapaxes(1, 2), -slack]])
    rises = np.pad(values[near] - values[held_out, None], ((0, 0), (0, len(local) + 1)))
    solved = np.linalg.solve(matrix, rises[..., None])[..., 0]
    at_centre = ((local**2).sum(axis=0) ** 1.5 * solved[:, :count]).sum(axis=1) + solved[:, count]
    return float(np.median(np.abs(at_centre)))
