"""Integrate over a grid."""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.coordinates import Coordinates
from surfacelab.errors import warn
from surfacelab.geometry.trees import kd_tree
from surfacelab.gridding.footprint import Footprint
from surfacelab.gridding.shares import cell_shares
from surfacelab.messages import Argument, Remedy

_ROUNDING = 1e-13  # of a cell: what is left of a share where floors and ceilings cancel
_NEXT_DOOR = 1.5  # cells, which takes in the diagonal neighbours
_NOTABLE = 0.02  # of the volume: the doubt that earns a warning


def integrate(
    axes: tuple[Array, ...], values: Array, ground: Coordinates, footprint: Footprint
) -> float:
    """Weigh each value by the ground nearer to its node than to another: the trapezoidal rule.

    Within an outline, each cell counts by its share. A cell whose node is outside has no value of
    its own, and takes that of the nearest node inside. That is wrong by O(h) over an area of O(h),
    so the error stays O(h²).
    """
    edges = footprint.cell_edges(axes)
    dx, dy, *dz = ground.cell_widths(edges)
    plan = values if not dz else _sum_along_last(values, dz[0])

    areas = _areas_within_outlines(axes, plan, ground, footprint)
    if areas is None:
        return float(_sum_along_last(plan, dy) @ dx)
    areas *= plan
    return float(_sum_along_last(areas, np.ones(len(dy))).sum())


def node_weights(
    axes: tuple[Array, ...], values: Array, ground: Coordinates, footprint: Footprint
) -> Array:
    """Return the weight that `integrate` gives each node, in the shape of the grid."""
    dx, dy, *dz = ground.cell_widths(footprint.cell_edges(axes))
    plan = values if not dz else _sum_along_last(values, dz[0])
    weights = _areas_within_outlines(axes, plan, ground, footprint)
    if weights is None:
        weights = np.outer(dx, dy)
    if dz:
        weights = weights[..., None] * dz[0]
    return np.where(np.isnan(values), 0, weights)


def _areas_within_outlines(
    axes: tuple[Array, ...], plan: Array, ground: Coordinates, footprint: Footprint
) -> Array | None:
    """Return the area that each node of the plan stands for, or None if no outline cuts it."""
    edges = footprint.cell_edges(axes)
    dx, dy, *_ = ground.cell_widths(edges)
    shapes = []
    inside = np.ones(plan.shape, dtype=bool)
    for region in footprint.regions:
        kept = region.contains_grid(*axes[:2])
        # Values that were put outside an outline, as when one map fills another's blanks, end it.
        if not (((plan > 0) | (plan < 0)) & ~kept).any():
            shapes.append(region.shape_over(edges[0]))
            inside &= kept
    if not shapes:
        return None

    areas = cell_shares(shapes, edges[0], edges[1], ground)
    column, row = np.nonzero(~inside & (areas > _ROUNDING))
    areas *= dx[:, None]
    areas *= dy
    cut_areas = areas[column, row]
    distances, nearest = _nearest_inside(inside, np.column_stack([column, row]))

    areas *= inside
    far_area = cut_areas[distances > _NEXT_DOOR].sum()
    if far_area:
        _report_narrow(far_area / (areas.sum() + cut_areas.sum()), plan[inside])
    if inside.any():
        np.add.at(areas, nearest, cut_areas)
    return areas


def _sum_along_last(values: Array, widths: Array) -> Array:
    """Integrate along the last axis, with zero for a blank."""
    sums = np.empty(values.shape[:-1])
    for rows in chunks(len(values), values[0].size):
        sums[rows] = np.where(np.isnan(values[rows]), 0.0, values[rows]) @ widths
    return sums


def _nearest_inside(inside: Array, nodes: Array) -> tuple[Array, tuple[Array, ...]]:
    """Return the distance in cells from each node to the nearest inside, and that one's index."""
    if not inside.any():
        return np.full(len(nodes), np.inf), ()
    padded = np.pad(inside, 1)
    surrounded = padded[:-2, 1:-1] & padded[2:, 1:-1] & padded[1:-1, :-2] & padded[1:-1, 2:]
    rim = np.argwhere(inside & ~surrounded)  # the nearest is always one of these
    distances, nearest = kd_tree(rim).query(nodes)
    return distances, tuple(rim[nearest].T)


def _report_narrow(share: float, values: Array) -> None:
    """Warn if so much of the area takes its value from afar that the volume may be wrong."""
    values = values[np.isfinite(values)]
    if len(values) > 1:
        doubt = share * np.ptp(values)
        if doubt <= _NOTABLE * np.abs(values).mean():
            return
    warn(
        f"The volume is rough, as {max(share, 0.01):.0%} of the outline's area is in parts that "
        "slip between the nodes",
        remedy=Remedy("use a finer ", Argument("spacing"), key="finer_grid"),
    )
