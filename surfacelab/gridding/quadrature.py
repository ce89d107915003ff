"""Integrate over a grid."""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.coordinates import Coordinates


def integrate(axes: tuple[Array, ...], values: Array, ground: Coordinates) -> float:
    """Weigh each value by the ground nearer to its node than to another: the trapezoidal rule."""
    first, *others = ground.cell_widths([_cell_edges(axis) for axis in axes])
    total = 0.0
    for rows in chunks(len(values), values[0].size):
        part = np.where(np.isnan(values[rows]), 0.0, values[rows])
        for widths in reversed(others):
            part = part @ widths
        total += part @ first[rows]
    return float(total)


def _cell_edges(axis: Array) -> Array:
    midpoints = (axis[:-1] + axis[1:]) / 2
    return np.concatenate([axis[:1], midpoints, axis[-1:]])
