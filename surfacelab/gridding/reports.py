"""Warn of a map that is not what was asked for."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.errors import counted, warn
from surfacelab.gridding.nodes import GridRequest
from surfacelab.messages import Argument, Message, Phrase, Remedy, joined

_ROUNDING = 1e-6  # of the values' size, so that level data leave some room


class BlankGrid(Message):
    """Says that a grid has no value. Python warns of it, and the command line stops."""


def report_unfilled(values: Array, wanted: Array) -> None:
    """Warn of nodes within an outline that the method does not reach."""
    empty = int((wanted & np.isnan(values)).sum())
    if 0 < empty < wanted.sum():  # if it reaches none, `report_all_blank` says so
        warn(
            f"The method has no value beyond the data's hull, at {counted(empty, 'node')} "
            f"({empty / wanted.sum():.0%}) inside the outline, so a volume will fall short",
            remedy=Remedy(
                "give it extrapolate=True, or use the default method", key="stops_at_hull"
            ),
        )


def report_overshoot(values: Array, observations: Observations, method: Scheme) -> None:
    """Warn of a surface that swings beyond the data by more than their own range."""
    if observations.gradients is not None:  # steep slopes may rightly carry it that far
        return
    low = np.fmin.reduce(values, axis=None)
    high = np.fmax.reduce(values, axis=None)
    least = observations.values.min()
    most = observations.values.max()
    allowed = most - least + _ROUNDING * max(abs(least), abs(most))
    if max(least - low, high - most) > allowed:
        warn(
            f"The surface runs from {low:.3g} to {high:.3g} but the data only from {least:.3g} to "
            f"{most:.3g}",
            remedy=method._against_overshoot(),
        )


def report_all_blank(values: Array, wanted: Array, request: GridRequest) -> None:
    """Warn of a grid that has no value at all."""
    if np.isfinite(values).any():
        return
    if wanted.any():
        remedy = Remedy(
            "beyond the data's hull, give it extrapolate=True, or use the default method",
            key="stops_at_hull",
        )
        warn(BlankGrid("The method has no value at any node of the grid", remedy))
        return
    placing = Remedy(Argument("spacing"), " and ", Argument("bounds"), key="check_bounds")
    suspects = [placing]
    if request.max_distance:
        suspects.insert(0, Remedy(Argument("max_distance"), key="check_distance"))
    checks = Phrase("give it more nodes, or check the units of ", joined(", ", suspects))
    warn(BlankGrid("No node of the grid lies among the data", checks))
