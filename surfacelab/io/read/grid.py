"""Read a file as a grid: one layer, on axes that increase evenly."""

from pathlib import Path

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.codes import suspected_code
from surfacelab.errors import DataError, warn
from surfacelab.gridding.values import GridValues
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.crs import fits_degrees, is_in_degrees
from surfacelab.io.read.formats.archives import listed
from surfacelab.io.read.formats.detection import content_of
from surfacelab.io.read.formats.input_file import InputFile
from surfacelab.io.read.formats.raster import Layer, Raster
from surfacelab.io.read.lattice import as_raster, is_evenly_spaced
from surfacelab.io.read.samples import Codes, numeric_codes
from surfacelab.io.read.text.decoding import opened
from surfacelab.messages import Argument, Phrase

_EXACTLY_EVEN = 1e-9  # of a step: such an axis keeps its own digits
_TURN = 360  # degrees


def read_grid_values(
    path: str | Path,
    variable: str | int | None,
    missing: Codes,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> GridValues:
    """Do the work of `read_grid`, which describes the arguments."""
    with opened(path) as stream:
        return grid_in(
            InputFile(stream, decimal, encoding, sheet, keeps_gaps=True), variable, missing
        )


def grid_in(file: InputFile, variable: str | int | None, missing: Codes) -> GridValues:
    """Read one layer of an open file."""
    with content_of(file) as content:
        raster = as_raster(content) if isinstance(content, Sheet) else content
        if raster.affine is not None:
            raise _not_a_grid("The raster is rotated, so its rows do not run along x")
        layer = _chosen(raster, variable)
        values = raster.values_of(layer)

    in_degrees = raster.geographic or is_in_degrees(raster.crs)
    geographic = in_degrees and fits_degrees(*raster.axes[:2])
    axes = list(raster.axes)
    if geographic:  # across 180°, the longitudes run on
        axes[0] = np.unwrap(axes[0], period=_TURN)
    for index, name in enumerate(raster.axis_names):
        if (np.diff(axes[index]) < 0).all():
            axes[index] = axes[index][::-1]
            values = np.flip(values, index)
        axes[index] = _even(axes[index], name)

    values = np.ascontiguousarray(values)
    values[np.isin(values, numeric_codes(missing))] = np.nan
    for caution in raster.cautions:
        warn(caution)
    _report_values(values, layer.name)
    names = (*raster.axis_names, layer.name)
    return GridValues(tuple(axes), values, names, geographic, raster.crs)


def _chosen(raster: Raster, variable: str | int | None) -> Layer:
    """Find a layer by a name in any letter case, or by its number from 1."""
    layers = [layer for layer in raster.layers if not layer.is_coordinate] or raster.layers
    if variable is None and len(layers) == 1:
        return layers[0]
    if isinstance(variable, str):
        for fold in (str, str.casefold):
            for layer in raster.layers:
                if fold(variable) in (fold(layer.name), fold(layer.key or layer.name)):
                    return layer
    elif isinstance(variable, int | np.integer) and 1 <= variable <= len(layers):
        return layers[variable - 1]
    names = [layer.key or layer.name for layer in layers]
    problem = f"There is no variable {variable!r}"
    if variable is None:
        problem = f"There are {len(layers)} variables"
    raise DataError(
        f"{problem} in the file, which holds {listed(names)}",
        remedy=Phrase(
            "save one on its own, or in Python give its name or its number from 1, as in ",
            Argument("variable", names[0]),
        ),
    )


def _even(axis: Array, name: str) -> Array:
    """Space an axis exactly, where only the rounding in the file had made it uneven."""
    if len(axis) < 2:
        raise _not_a_grid(f"There is only one node along {name}")
    if not is_evenly_spaced(axis):
        raise _not_a_grid(f"The nodes are not evenly spaced along {name}")
    even = np.linspace(axis[0], axis[-1], len(axis))
    is_exact = np.abs(axis - even).max() <= _EXACTLY_EVEN * (even[1] - even[0])
    return np.ascontiguousarray(axis) if is_exact else even


def _not_a_grid(cause: str) -> DataError:
    return DataError(cause, remedy="interpolate the file as scattered points, and grid the result")


def _report_values(values: Array, name: str) -> None:
    present = values[np.isfinite(values)]
    if not len(present):
        warn("No node of the grid has a value", remedy="check that this is the right file")
    elif (code := suspected_code(present)) is not None:
        warn(
            f"{name} is {code:g} at some nodes, far from its other values",
            remedy=Phrase("if that stands for no value, pass ", Argument("missing", code)),
        )
