"""Read the grids of a NetCDF file, by the CF conventions."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from math import prod
from typing import Any

from surfacelab.arrays import Array
from surfacelab.compiled import scipy_module
from surfacelab.io.optional import load_optional
from surfacelab.io.read.columns.names import named_axes
from surfacelab.io.read.crs import crs_named
from surfacelab.io.read.formats.input_file import (
    CLASSIC_NETCDF_SIGNATURES,
    NETCDF_SIGNATURES,
    NUMBER_BYTES,
    InputFile,
    refusing_damage,
)
from surfacelab.io.read.formats.netcdf_packing import unpacked_values
from surfacelab.io.read.formats.raster import Layer, Raster, no_grid

_DEGREES_EAST = re.compile(r"degrees?_?(east|E)")
_DEGREES_NORTH = re.compile(r"degrees?_?(north|N)")


def read_netcdf(file: InputFile) -> Raster | None:
    """If the file is NetCDF, read those of its variables that lie on the most axes."""
    if file.signature not in NETCDF_SIGNATURES:
        return None
    variables = file.held.enter_context(_variables_in(file))
    with _refusing_damage():
        axes_of = _axes_of_variables(variables)
        dimensions = max(axes_of.values(), key=len, default=())
        if len(dimensions) not in (2, 3):
            raise no_grid()
        layer_keys = [key for key, axes in axes_of.items() if axes == dimensions]
        _require_room(file, [variables[key] for key in layer_keys])

        order = _x_and_y_first(variables, dimensions)
        axis_keys = [dimensions[i] for i in order]
        names = _names(variables, [*axis_keys, *layer_keys])
        auxiliary = " ".join(_attribute(variables[key], "coordinates") for key in layer_keys)
        layers = [
            Layer(names[key], partial(_layer, variables[key], order), key, key in auxiliary.split())
            for key in layer_keys
        ]
        return Raster(
            [unpacked_values(variables[key]) for key in axis_keys],
            [names[key] for key in axis_keys],
            layers,
            _crs(variables, layer_keys),
            _are_degrees(variables[axis_keys[0]], variables[axis_keys[1]]),
        )


def _refusing_damage() -> Any:
    return refusing_damage("NetCDF file", "save it again")


@contextmanager
def _variables_in(file: InputFile) -> Iterator[dict[str, Any]]:
    """Open the file so that its variables give their numbers as they are stored."""
    with _refusing_damage():
        if file.signature in CLASSIC_NETCDF_SIGNATURES:
            dataset = scipy_module("io", "Reading NetCDF").netcdf_file(file.rewound(), mmap=False)
        else:
            netcdf4 = load_optional("netCDF4", "Reading NetCDF-4")
            dataset = netcdf4.Dataset("grid", memory=file.rewound().read())
            dataset.set_auto_maskandscale(False)
    with dataset:
        yield dataset.variables


def _require_room(file: InputFile, layers: list[Any]) -> None:
    """Refuse by the size once unpacked, since NetCDF-4 is compressed."""
    nodes = prod(layers[0].shape)
    file.require_room(nodes * NUMBER_BYTES)
    file.require_room(nodes * sum(_stored_type(layer).itemsize for layer in layers))


def _stored_type(variable: Any) -> Any:
    return variable.dtype if hasattr(variable, "dtype") else variable.data.dtype  # SciPy's has none


def _layer(variable: Any, order: list[int]) -> Array:
    with _refusing_damage():
        return unpacked_values(variable).squeeze().transpose(order)


def _axes_of_variables(variables: dict[str, Any]) -> dict[str, tuple[str, ...]]:
    """Name the axes of each variable that lies on a grid. An axis of one node does not count."""
    numeric = {
        key: variable
        for key, variable in variables.items()
        if getattr(_stored_type(variable), "kind", "") in ("i", "u", "f")
    }
    # The coordinates along a dimension are in the variable of the same name.
    with_coordinates = {key for key, variable in numeric.items() if variable.dimensions == (key,)}
    axes_of = {}
    for key, variable in numeric.items():
        sizes = zip(variable.dimensions, variable.shape, strict=True)
        axes = tuple(dimension for dimension, size in sizes if size > 1)
        if set(axes) <= with_coordinates:
            axes_of[key] = axes
    return axes_of


def _x_and_y_first(variables: dict[str, Any], dimensions: tuple[str, ...]) -> list[int]:
    """Order the dimensions. The last is x, unless their attributes or their names say otherwise."""
    roles = [
        _attribute(variables[key], "axis") or _attribute(variables[key], "standard_name")
        for key in dimensions
    ]
    x_and_y = named_axes(dict(enumerate(roles))) or named_axes(dict(enumerate(dimensions)))
    others = [i for i in reversed(range(len(dimensions))) if i not in x_and_y]
    return x_and_y + others


def _names(variables: dict[str, Any], keys: list[str]) -> dict[str, str]:
    """Give each key its long name, or itself if two long names would be the same."""
    names = {key: _attribute(variables[key], "long_name") or key for key in keys}
    return names if len(set(names.values())) == len(keys) else {key: key for key in keys}


def _crs(variables: dict[str, Any], layer_keys: list[str]) -> str | None:
    """Read the CRS from the variable that a layer names as its grid mapping."""
    # The long form of the attribute is "crs: x y". xarray may list it as a coordinate instead.
    named = [_attribute(variables[key], "grid_mapping").split(":")[0] for key in layer_keys]
    for key in [*named, "spatial_ref"]:
        for attribute in ("crs_wkt", "spatial_ref", "epsg_code"):
            if stated := _attribute(variables.get(key), attribute):
                return crs_named(stated)
    return None


def _are_degrees(x: Any, y: Any) -> bool:
    is_east = _DEGREES_EAST.fullmatch(_attribute(x, "units"))
    return bool(is_east and _DEGREES_NORTH.fullmatch(_attribute(y, "units")))


def _attribute(variable: Any, name: str) -> str:
    text = getattr(variable, name, "")
    return text.decode(errors="replace") if isinstance(text, bytes) else str(text)
