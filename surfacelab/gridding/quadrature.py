"""Integrate over a grid."""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.globe import RADIUS


def integrate(axes: tuple[Array, ...], values: Array, geographic: bool) -> float:
    """Weigh each value by the ground nearer to its node than to another: the trapezoidal rule."""
    edges = [np.concatenate([a[:1], (a[:-1] + a[1:]) / 2, a[-1:]]) for a in axes]
    if geographic:
        once_round = np.minimum(edges[0], edges[0][0] + 360)
        # Between two parallels, a sphere has the area of the cylinder around it (Archimedes).
        edges[:2] = RADIUS * np.radians(once_round), RADIUS * np.sin(np.radians(edges[1]))
    first, *others = map(np.diff, edges)
    total = 0.0
    for rows in chunks(len(values), values[0].size):
        part = np.where(np.isnan(values[rows]), 0.0, values[rows])
        for widths in reversed(others):
            part = part @ widths
        total += part @ first[rows]
    return float(total)
