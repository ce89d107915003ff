"""Read a grid's nodes as points: from .npz and NetCDF."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.optional import load_optional
from surfacelab.io.read.columns.names import named_axes
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.formats.input_file import (
    CLASSIC_NETCDF_SIGNATURES,
    NETCDF_SIGNATURES,
    InputFile,
    refusing_damage,
)
from surfacelab.messages import Remedy


def nodes_of(axes: Sequence[Array], layers: Sequence[Array], names: Sequence[str]) -> Sheet:
    """List the nodes that have a value. ``layer[i, j]`` lies at ``axes[0][i], axes[1][j]``."""
    shape = tuple(map(len, axes))
    if len(axes) not in (2, 3) or any(layer.shape != shape for layer in layers):
        raise DataError(
            "The file's values do not lie on a grid of two or three axes",
            remedy=Remedy(
                "load it yourself, and pass the arrays to interpolate", key="load_it_yourself"
            ),
        )
    present = np.logical_or.reduce([~np.isnan(layer) for layer in layers])
    count = int(np.count_nonzero(present))
    if not count:
        raise DataError("No node of the grid has a value", remedy="choose another file")
    coordinates = np.meshgrid(*axes, indexing="ij", copy=False)
    columns = [
        Column(name, part[present].astype(float, copy=False))
        for name, part in zip(names, [*coordinates, *layers], strict=True)
    ]
    size = " × ".join(str(length) for length in shape)
    notes = [f"Read a grid of {size} nodes."]
    if count < present.size:
        notes.append(f"Passed over {counted(present.size - count, 'node')} with no value.")
    lines = np.arange(count, dtype=np.int32)
    return Sheet(
        columns, named=True, lines=lines, notes=notes, settled=len(layers) == 1, place="point"
    )


def is_npz(file: InputFile) -> bool:
    """Recognise a ZIP archive that holds nothing but NumPy's arrays."""
    names = file.archived_names
    return names is not None and all(name.endswith(".npy") for name in names)


def read_npz(file: InputFile) -> Sheet | None:
    """If the file is an .npz archive, read the arrays that `Grid.save` writes."""
    if not is_npz(file):
        return None
    with refusing_damage(".npz archive", "save it again"), np.load(file.rewound()) as arrays:
        if not {"x", "y", "values"} <= set(arrays):
            raise DataError(
                f"The archive holds {', '.join(map(repr, arrays))}, and not a grid's 'x', 'y' and "
                "'values'",
                remedy=Remedy(
                    "load it with np.load, and pass the arrays to interpolate",
                    key="load_it_yourself",
                ),
            )
        keys = [key for key in "xyz" if key in arrays]
        names = arrays["names"].tolist() if "names" in arrays else [*keys, "values"]
        axes = [arrays[key].astype(float) for key in keys]
        values = arrays["values"].astype(float, copy=False)
        return nodes_of(axes, [values], [str(name) for name in names])


def read_netcdf(file: InputFile) -> Sheet | None:
    """If the file is NetCDF, read those of its variables that lie on the most axes."""
    if file.signature not in NETCDF_SIGNATURES:
        return None
    with refusing_damage("NetCDF file", "save it again"), _open_netcdf(file) as dataset:
        variables = dataset.variables
        axes_of = _axes_of_variables(variables)
        dimensions = max(axes_of.values(), key=len, default=())
        layer_keys = [key for key, axes in axes_of.items() if axes == dimensions and len(axes) > 1]
        order = _x_and_y_first(variables, dimensions)
        axis_keys = [dimensions[i] for i in order]
        layers = [_floats(variables[key]).squeeze().transpose(order) for key in layer_keys]
        axes = [_floats(variables[key]) for key in axis_keys]
        return nodes_of(axes, layers, _names(variables, [*axis_keys, *layer_keys]))


def _open_netcdf(file: InputFile) -> Any:
    if file.signature in CLASSIC_NETCDF_SIGNATURES:
        from scipy.io import netcdf_file

        return netcdf_file(file.rewound(), mmap=False, maskandscale=True)
    netcdf4 = load_optional("netCDF4", "Reading NetCDF-4")
    return netcdf4.Dataset("grid", memory=file.rewound().read())


def _axes_of_variables(variables: dict[str, Any]) -> dict[str, tuple[str, ...]]:
    """Name the axes of each variable that lies on a grid. An axis of one node does not count."""
    # The coordinates along a dimension are in the variable of the same name.
    with_coordinates = {key for key, variable in variables.items() if variable.dimensions == (key,)}
    axes_of = {}
    for key, variable in variables.items():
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


def _names(variables: dict[str, Any], keys: list[str]) -> list[str]:
    """Return the long names of these variables, or their keys if two would be the same."""
    names = [_attribute(variables[key], "long_name") or key for key in keys]
    return names if len(set(names)) == len(names) else keys


def _floats(variable: Any) -> Array:
    return np.ma.filled(variable[:].astype(float, copy=False), np.nan)


def _attribute(variable: Any, name: str) -> str:
    text = getattr(variable, name, "")
    return text.decode(errors="replace") if isinstance(text, bytes) else str(text)
