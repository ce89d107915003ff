"""Turn a shape or a spacing, and bounds, into the axes of a grid."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.coordinates import Coordinates
from surfacelab.core.floats import as_floats
from surfacelab.errors import DataError, require_integer, require_number
from surfacelab.messages import Argument, Phrase, Remedy

_MOST_NODES = 10**8  # whose values fill 800 MB
_USUAL_NODES = {2: 200, 3: 50}  # along each axis, by dimension
_ROUNDING = 1e-9  # of a cell, so that bounds a whole number of cells apart get no extra one

NODE_ROUNDING = 1e-3  # of a cell: a header's few digits stay within it, and no map would show it
SINGLE_ROUNDING = 0.1  # of a cell: the most that is put down to coordinates in single precision


def grid_shape(shape: Any, dimension: int) -> tuple[int, ...]:
    """Check a number of nodes, given once or for each axis."""
    counts = tuple(shape) if np.iterable(shape) else (shape,) * dimension
    if len(counts) != dimension:
        raise DataError(
            f"shape={shape!r} does not suit {dimension}-D data",
            remedy=f"give one number, or {dimension}",
        )
    for count in counts:
        require_integer("shape", count, 2)
    if np.prod(counts, dtype=float) > _MOST_NODES:
        raise DataError(
            f"shape={shape!r} asks for more than {_MOST_NODES:,} nodes",
            remedy=Phrase(
                "use a coarser grid, or cover the region in tiles with ", Argument("bounds")
            ),
        )
    return counts


def grid_spacing(spacing: Any, dimension: int) -> Array:
    """Check a distance between nodes, given once or for each axis."""
    is_list = np.iterable(spacing) and not isinstance(spacing, str)
    steps = tuple(spacing) if is_list else (spacing,) * dimension
    for step in steps:
        require_number("spacing", step, above=0)
    if len(steps) != dimension:
        raise DataError(
            Phrase(_named(steps), f" does not suit {dimension}-D data"),
            remedy=f"give one number, or {dimension}",
        )
    return np.array(steps, dtype=float)


def grid_axes(
    shape: Any,
    spacing: Any,
    bounds: Any,
    dimension: int,
    ground: Coordinates = Coordinates(),  # noqa: B008 (it has no state)
) -> tuple[Array, ...]:
    """Check a grid's shape or spacing and its bounds, and return its axes."""
    box = as_box(bounds, dimension, ground).copy()
    if spacing is not None:
        if shape is not None:
            raise DataError("A shape and a spacing cannot both be met", remedy="give one of them")
        steps = grid_spacing(spacing, dimension)
        cells = _whole_cells(box, steps)
        box[:, 1] = box[:, 0] + cells * steps
        shape = tuple(int(count) + 1 for count in cells)
    elif shape is None:
        shape = _USUAL_NODES[dimension]
    counts = grid_shape(shape, dimension)
    axes = (np.linspace(low, high, n) for (low, high), n in zip(box, counts, strict=True))
    return ground.confined(tuple(axes))


def as_box(bounds: Any, dimension: int, ground: Coordinates) -> Array:
    """Check the bounds of a grid, and return them in shape (d, 2)."""
    box = as_floats(bounds, "bounds")
    if box.shape == (dimension, 2):
        box = ground.increasing(box)
        if np.isfinite(box).all() and (np.diff(box) > 0).all():
            return box
    raise DataError(
        "The bounds do not describe a box",
        remedy=Remedy(
            f"give {dimension} pairs (low, high) with low < high", key="no_box", count=dimension
        ),
    )


def _whole_cells(box: Array, steps: Array) -> Array:
    """Count the cells along each axis that it takes to cover the box."""
    extent = box[:, 1] - box[:, 0]
    cells = np.ceil(extent / steps - _ROUNDING).clip(1, _MOST_NODES)
    if cells.prod() > _MOST_NODES:
        given = _named(steps if np.ptp(steps) else steps[:1])
        raise DataError(Phrase(given, f" asks for over {_MOST_NODES:,} nodes"), remedy="widen it")
    return cells


def _named(steps: Any) -> Argument:
    listed = ",".join(f"{float(step):g}" for step in steps)
    return Argument("spacing", steps, listed)


def is_even(axis: Array) -> bool:
    """Tell whether nodes rise in even steps, but for the rounding of a saved file."""
    if axis.dtype.kind not in "iuf" or len(axis) < 2 or not axis[0] < axis[-1]:
        return False
    even = np.linspace(float(axis[0]), float(axis[-1]), len(axis))
    cell = even[1] - even[0]
    single = float(np.spacing(np.float32(np.abs(even).max())))
    allowed = max(NODE_ROUNDING * cell, min(single, SINGLE_ROUNDING * cell))
    return bool(np.abs(axis - even).max() <= allowed)
