"""Warn of a map that is not what was asked for."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.errors import counted, warn
from surfacelab.gridding.nodes import GridRequest, Nodes
from surfacelab.messages import Argument, Message, Phrase, Remedy, joined

_ROUNDING = 1e-6  # of the values' size, so that level data leave some room
_WIDER_MAP = Remedy("give one that covers this ground", key="covariate")


class BlankGrid(Message):
    """Says that a grid has no value. Python warns of it, and the command line stops."""


def report_unfilled(values: Array, nodes: Nodes) -> None:
    """Warn of nodes within an outline that the method, or a covariate's map, does not reach."""
    wanted = nodes.wanted
    empty = int((wanted & np.isnan(values)).sum())
    if not 0 < empty < wanted.sum():  # if it reaches none, `report_all_blank` says so
        return
    where = f"at {counted(empty, 'node')} ({empty / wanted.sum():.0%})"
    if nodes.covariates is None:
        warn(
            f"The method has no value beyond the data's hull, {where} inside the outline, so a "
            "volume will fall short",
            remedy=Remedy(
                "give it extrapolate=True, or use the default method", key="stops_at_hull"
            ),
        )
    else:
        warn(
            f"A covariate's map is blank {where}, so a volume will fall short",
            remedy=_WIDER_MAP,
        )


def report_overshoot(values: Array, observations: Observations, method: Scheme) -> None:
    """Warn of a surface that swings beyond the data by more than their own range."""
    # Steep slopes, or a summit on a covariate's map, may rightly carry it that far.
    if observations.gradients is not None or observations.covariates:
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


def report_all_blank(values: Array, nodes: Nodes, request: GridRequest) -> None:
    """Warn of a grid that has no value at all."""
    if np.isfinite(values).any():
        return
    if nodes.wanted.any() and nodes.covariates is not None:
        warn(BlankGrid("A covariate's map is blank at every node of the grid", _WIDER_MAP))
        return
    if nodes.wanted.any():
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
