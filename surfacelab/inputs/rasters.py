"""Take a grid from a labelled array."""

from typing import Any

from surfacelab.core.floats import as_floats
from surfacelab.errors import DataError
from surfacelab.gridding.axes import is_even
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.geo_frames import crs_of_xarray
from surfacelab.io.read.columns.names import named_axes


def grid_of_xarray(array: Any) -> GridValues:
    """Return a DataArray's nodes, values and CRS, with x first and each axis rising."""
    array = array.squeeze()  # a raster's one band
    dimensions = list(array.dims)
    roles = [array[name].attrs.get("axis", str(name)) for name in dimensions]
    x_and_y = [dimensions[index] for index in named_axes(dict(enumerate(roles)))]
    if not x_and_y or not all(name in array.coords for name in dimensions):
        raise DataError(
            f"Nothing tells where the map with the dimensions {', '.join(map(str, dimensions))} "
            "lies",
            remedy="give it coordinates that are named x and y",
        )
    dimensions = x_and_y + [name for name in dimensions if name not in x_and_y]
    array = array.transpose(*dimensions).sortby(dimensions)

    axes = tuple(array[name].to_numpy() for name in dimensions)
    for name, axis in zip(dimensions, axes, strict=True):
        if not is_even(axis):
            raise DataError(
                f"The nodes along {name} do not rise in even steps",
                remedy="give a regular grid, or a surface that is fitted to this one",
            )
    names = (*map(str, dimensions), str(array.name or ""))
    crs = crs_of_xarray(array, names)
    return GridValues(axes, as_floats(array, "map's values"), names, crs=crs)
