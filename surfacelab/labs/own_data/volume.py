"""The volume in the read-out: its unit, and what it leaves out."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.globe import ground_of
from surfacelab.errors import collected_warnings, warn
from surfacelab.labs.own_data.degrees import is_flattened
from surfacelab.labs.own_data.labels import named
from surfacelab.labs.own_data.settings import Blanking
from surfacelab.results.grid import Grid
from surfacelab.results.surface import Surface


def volume_text(grid: Grid, surface: Surface) -> str:
    """Write the integral, with its unit if the coordinates are degrees."""
    number = f"{float(f'{grid.integral():.4g}'):,.10g}"
    if ground_of(surface).length_unit or is_flattened(surface):
        return f"{number} {unit_of(surface)}"
    return number


def error_text(error: float) -> str:
    """Write what follows ± after a volume."""
    return f"{float(f'{error:.2g}'):,.10g} (standard error)"


def unit_of(surface: Surface) -> str:
    """Write the volume's unit as a product of the columns' own."""
    x, y, *height, value = surface.names
    area = ground_of(surface).area_factors([x, y])
    if is_flattened(surface):
        area = ["square degrees"]
    return " × ".join([value, *area, *height])


def report_left_out(blanking: Blanking, grid_for: Callable[[Blanking], Grid]) -> None:
    """Warn of the share of the surface that a distance or the bounds keep out of the volume."""
    if not (blanking.max_distance or blanking.bounds):
        return
    with collected_warnings():  # these grids are not on show
        whole = grid_for(replace(blanking, bounds=None, max_distance=None))
        near = grid_for(replace(blanking, bounds=None))
        shown = grid_for(blanking)
    known = np.isfinite(whole.values)
    losses = {
        "max_distance": known & np.isnan(near.values),
        "bounds": known & ~_within(whole, shown),
    }
    extent = "area" if len(whole.axes) == 2 else "space"
    for control, lost in losses.items():
        if lost.any():
            percent = 100 * _size(whole, lost) / _size(whole, known)
            share = "under 1" if percent < 1 else f"{percent:.0f}"
            warn(
                f"The volume leaves out {share} % of the surface's {extent}, because of "
                f"{named(control)}",
                remedy="empty that box for the whole volume",
            )


def _within(grid: Grid, other: Grid) -> Array:
    """Mark the nodes of a grid that lie in the box of another."""
    low, high = np.array([(axis[0], axis[-1]) for axis in other.axes]).T
    slack = 1e-9 * (high - low)  # for rounding
    offsets = grid.points - low + slack
    period = ground_of(grid).x_period
    if period is not None:
        offsets[..., 0] %= period
    return ((offsets >= 0) & (offsets <= high - low + 2 * slack)).all(axis=-1)


def _size(grid: Grid, nodes: Array) -> float:
    with collected_warnings():  # a rough size will do
        return replace(grid, values=nodes.astype(float)).integral()
