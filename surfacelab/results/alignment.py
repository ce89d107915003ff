"""Check that grids share their nodes and their place on Earth, and find the nodes of `like=`."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.gridding.axes import NODE_ROUNDING, SINGLE_ROUNDING, is_even
from surfacelab.gridding.values import GridValues


class Located(Protocol):
    """A surface or a grid."""

    @property
    def geographic(self) -> bool: ...

    @property
    def crs(self) -> str | None: ...


def require_same_nodes(grids: Sequence[GridValues]) -> None:
    """Refuse grids whose nodes differ by more than the rounding of a saved file."""
    first, *others = grids
    for other in others:
        same_shape = other.values.shape == first.values.shape
        if not (same_shape and all(map(_same_axis, first.axes, other.axes))):
            raise DataError(
                f"The grids lie on different nodes, {_nodes(first)} and {_nodes(other)}",
                remedy="make one on the nodes of the other, with surface.grid(like=other)",
            )


def common_place(items: Sequence[Located]) -> tuple[bool, str | None]:
    """Return whether some grids or surfaces are geographic, and their CRS.

    One that says nothing of its place is taken to lie where the others do.
    """
    geographic = any(item.geographic for item in items)
    named = list(dict.fromkeys(item.crs for item in items if item.crs))
    must_be_degrees = geographic and any(item.crs and not item.geographic for item in items)
    if len(named) > 1 or must_be_degrees:
        from surfacelab.io.write.crs import is_projected, label_of, same_system

        clashes = [label_of(crs) for crs in named[1:] if not same_system(named[0], crs)]
        if must_be_degrees and is_projected(named[0]):
            clashes.append("longitude and latitude")
        if clashes:
            raise DataError(
                f"The coordinate systems differ, {label_of(named[0])} and {clashes[0]}, and "
                "nothing is reprojected",
                remedy="convert one to the other's first, as gdalwarp or ogr2ogr does",
            )
    return geographic, named[0] if named else None


def as_template(like: Any, names: Sequence[str]) -> GridValues:
    """Check a grid or a DataArray whose nodes are wanted for a surface with these axis names."""
    if hasattr(like, "dims") and hasattr(like, "coords"):
        like = _from_xarray(like, names)
    if not isinstance(like, GridValues):
        raise DataError(
            f"A {type(like).__name__} has no nodes to copy",
            remedy="give a Grid or an xarray.DataArray; read_grid reads one from a file",
        )
    if len(like.axes) != len(names):
        raise DataError(
            f"The grid whose nodes are wanted is {len(like.axes)}-D, but the data are "
            f"{len(names)}-D",
            remedy=f"give a grid with {len(names)} axes",
        )
    for name, axis in zip(like.names, like.axes, strict=False):
        if not is_even(np.asarray(axis)):
            raise DataError(
                f"The nodes along {name} do not rise in even steps",
                remedy="give a regular grid, or call the surface at those points",
            )
    return like


def _same_axis(first: Array, second: Array) -> bool:
    cell = (first[-1] - first[0]) / max(len(first) - 1, 1)
    gap = np.abs(np.subtract(first, second)).max()
    if gap <= NODE_ROUNDING * cell:
        return True
    # Many NetCDF files hold their coordinates in single precision.
    ours, theirs = (np.array([axis[0], axis[-1]], np.float32) for axis in (first, second))
    return bool(gap <= SINGLE_ROUNDING * cell and np.array_equal(ours, theirs))


def _nodes(grid: GridValues) -> str:
    shape = " × ".join(map(str, grid.values.shape))
    first, last = (", ".join(f"{axis[end]:.10g}" for axis in grid.axes) for end in (0, -1))
    return f"{shape} from ({first}) to ({last})"


def _from_xarray(array: Any, names: Sequence[str]) -> GridValues:
    """Take the nodes and the CRS of a labelled array, x first. Its values are not read."""
    from surfacelab.io.read.columns.names import named_axes

    dimensions = [name for name in array.dims if array.sizes[name] > 1]  # not a raster's one band
    for name in dimensions:
        if name not in array.coords:
            raise DataError(
                f"The dimension {name} has no coordinates", remedy="give it some with assign_coords"
            )
    if set(dimensions) == set(names):
        dimensions = list(names)
    else:
        roles = [array[name].attrs.get("axis", str(name)) for name in dimensions]
        x_and_y = [dimensions[index] for index in named_axes(dict(enumerate(roles)))]
        if not x_and_y and len(dimensions) == len(names):
            raise DataError(
                f"Nothing tells which of the dimensions {', '.join(map(str, dimensions))} is x",
                remedy=f"rename them to {', '.join(names)}",
            )
        dimensions = x_and_y + [name for name in dimensions if name not in x_and_y]
    axes = tuple(np.sort(array[name].values) for name in dimensions)
    systems = [coordinate.attrs.get("crs_wkt") for coordinate in array.coords.values()]
    blank = np.broadcast_to(np.nan, [len(axis) for axis in axes])
    return GridValues(
        axes, blank, (*map(str, dimensions), ""), crs=next(filter(None, systems), None)
    )
