"""Line up xarray's arrays by the names of their dimensions and by their coordinates."""

from typing import Any, TypeAlias

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import is_labelled
from surfacelab.errors import warn

Dimensions: TypeAlias = dict[Any, Array | None]  # in order, each with its coordinates if it has any


def dimensions_of(data: Any) -> Dimensions:
    """Return the dimensions of a DataArray, and none for anything else."""
    if not is_labelled(data):
        return {}
    return {name: data[name].to_numpy() if name in data.coords else None for name in data.dims}


def lined_up(data: Any, dimensions: Dimensions) -> Any:
    """Arrange a DataArray as an earlier one was. Anything else keeps the order that it has."""
    if not is_labelled(data) or not dimensions:
        return data
    data = data.squeeze([name for name in _single(data) if name not in dimensions])
    shared = [name for name in dimensions if name in data.dims]
    if data.ndim == len(dimensions):
        others = (name for name in data.dims if name not in shared)
        data = data.transpose(*(name if name in shared else next(others) for name in dimensions))
    for name in shared:
        wanted = dimensions[name]
        if wanted is not None and name in data.coords and len(wanted) == data.sizes[name]:
            data = data.isel({name: _order(name, data[name].to_numpy(), wanted)})
    return data


def _single(data: Any) -> list[Any]:
    return [name for name, size in data.sizes.items() if size == 1]


def _order(name: Any, given: Array, wanted: Array) -> Array | slice:
    """Return the indices that put the `given` coordinates in the order of those `wanted`."""
    if _match(given, wanted):
        return slice(None)
    rank = np.argsort(np.argsort(wanted, kind="stable"))
    order = np.argsort(given, kind="stable")[rank]
    if _match(given[order], wanted):
        return order
    warn(
        f"The new values have other coordinates along {name} than the first had, and were taken "
        "in the order in which they stand",
        remedy="to fit them at their own coordinates, pass them to interpolate",
    )
    return slice(None)


def _match(given: Array, wanted: Array) -> bool:
    if given.dtype.kind != "f" or wanted.dtype.kind != "f":
        return np.array_equal(given, wanted)
    rounding = np.finfo(np.float32).eps * np.abs(wanted)  # one file may be in single precision
    return bool((np.abs(given - wanted) <= rounding).all())
