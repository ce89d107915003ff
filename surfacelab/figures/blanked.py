"""A fitted surface in relief, with its edge where the blanking puts it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.globe import ground_of
from surfacelab.figures.drawable import FittedSurface
from surfacelab.figures.relief import draped, hemmed, just_outside
from surfacelab.geometry.hull import nearest_on_segments
from surfacelab.gridding.outline import as_outline
from surfacelab.gridding.values import GridValues


def surface_relief(
    surface: FittedSurface, shape: Any, *, span: Any = None, bar: bool = True, **blanking: Any
) -> dict[str, Any]:
    """Draw a 2-D surface and its data as `relief` does, blanked as by `Surface.grid`."""
    given = {name: value for name, value in blanking.items() if value is not None}
    grid, data = surface.grid(shape, **given), np.column_stack([surface.points, surface.values])
    if not ground_of(surface).is_flat or "max_distance" in given:
        x, y, z = grid.axes[0], grid.axes[1], grid.values
    elif "outline" in given:
        x, y, z = _hemmed_to_outline(surface, grid, as_outline(given["outline"]).rings)
    else:
        x, y, z = hemmed(surface, grid)
    return draped(grid, x, y, z, data, "", span=span, bar=bar)


def _hemmed_to_outline(
    surface: FittedSurface, grid: GridValues, rings: Sequence[Array]
) -> tuple[Array, Array, Array]:
    """Pull the nodes just outside an outline onto it, so that the edge is not a staircase."""
    nodes, z, inside = grid.points, grid.values.copy(), np.isfinite(grid.values)
    cell = np.array([axis[1] - axis[0] for axis in grid.axes])
    sides = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    starts, ends = sides[(sides[:, 0] != sides[:, 1]).any(axis=1)].swapaxes(0, 1)
    hem = just_outside(inside)
    side, along = nearest_on_segments(nodes[hem] / cell, starts / cell, ends / cell)
    pulled = starts[side] + along[:, None] * (ends - starts)[side]
    close = (np.abs(pulled - nodes[hem]) <= 1.5 * cell).all(axis=1)  # not so at a method's hull
    hem[hem.copy()] = close
    nodes[hem], z[hem] = pulled[close], surface(pulled[close])
    return nodes[..., 0], nodes[..., 1], z
