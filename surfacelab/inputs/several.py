"""Recognise several values at each point, among arrays."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats, is_labelled
from surfacelab.core.samples import Samples
from surfacelab.inputs.forms import column_names, has_geometry, holds_values, is_table


@dataclass(frozen=True)
class _Named:
    """Numbers with a name, as a Series has."""

    numbers: Array
    name: str

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return self.numbers


def split_values(points: Any, values: Any) -> list[_Named] | None:
    """Return each column of values with a name, or None if there is one value at each point.

    As in SciPy, the values have the shape of the points and then one more axis. They may also be a
    table, or a list of columns.
    """
    if values is None or isinstance(values, str) or np.isscalar(values):
        return None
    if is_table(values):
        labels = column_names(values)
        if len(labels) < 2 or np.shape(values) in _point_shapes(points):  # a table of a meshgrid
            return None
        pairs = values.items() if hasattr(values, "items") else [(n, values[n]) for n in labels]
        return _named([(label, as_floats(column, "values")) for label, column in pairs])
    if getattr(values, "ndim", 2) < 2 or _are_broadcast(points, values):
        return None

    numbers = as_floats(values, "values")
    shapes = _point_shapes(points)
    if numbers.ndim < 2 or any(np.prod(shape) == numbers.size for shape in shapes):
        return None
    if numbers.shape[:-1] in shapes and numbers.shape[-1]:
        labels = [None] * numbers.shape[-1]
        if is_labelled(values) and values.dims[-1] in values.coords:
            labels = list(values[values.dims[-1]].to_numpy())
        return _named(list(zip(labels, np.moveaxis(numbers, -1, 0), strict=True)))
    if isinstance(values, list | tuple) and numbers.shape[1:] in shapes:
        labels = [getattr(column, "name", None) for column in values]
        return _named(list(zip(labels, numbers, strict=True)))
    return None


def _named(columns: list[tuple[Any, Array]]) -> list[_Named]:
    """Keep the labels if they tell the columns apart, and else number them from 0."""
    names = [str(label) for label, _ in columns]
    if any(label is None for label, _ in columns) or len(set(names)) < len(names):
        names = [f"value_{position}" for position in range(len(columns))]
    return [_Named(numbers, name) for name, (_, numbers) in zip(names, columns, strict=True)]


def _are_broadcast(points: Any, values: Any) -> bool:
    """Tell whether these are xarray's arrays, which `Samples` spreads over each other."""
    return isinstance(points, tuple | list) and all(map(is_labelled, (*points, values)))


def _point_shapes(points: Any) -> list[tuple[int, ...]]:
    """List the shapes in which one value for each point could come."""
    if isinstance(points, Samples) or has_geometry(points):
        return [(len(points),)]
    if holds_values(points) and not hasattr(points, "shape"):
        return []
    shapes = []
    if isinstance(points, tuple | list) and len(points) in (2, 3):
        with suppress(ValueError):  # the axes do not match, which `Samples` will say
            shapes.append(np.broadcast_shapes(*map(np.shape, points)))
    with suppress(ValueError):
        rows = np.shape(points)
        if len(rows) > 1 and rows[-1] in (2, 3):
            shapes.append(rows[:-1])
    return [*shapes, *((int(np.prod(shape)),) for shape in shapes)]
