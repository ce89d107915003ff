"""Take samples from what knows its place: a GeoDataFrame, a GeoSeries, or a `Grid`."""

from collections.abc import Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.samples import Samples, as_values
from surfacelab.errors import DataError, counted, warn
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.data_frames import samples_of, sheet_of, take_rows
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.columns.names import names_both_axes
from surfacelab.io.read.columns.patterns import varies
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.crs import crs_named
from surfacelab.io.read.formats.features import Places, places_of_shapes, sheet_of_places
from surfacelab.io.read.formats.raster import Raster

Columns = Sequence[str | int] | None


def samples_of_frame(frame: Any, values: Any, columns: Columns) -> Samples:
    """Take the sites from the geometry, and the value from a column or from `values`."""
    if values is not None:
        return _with_values(frame.geometry, values, columns)
    if _has_own_coordinates(frame, columns):
        return samples_of(frame, columns)
    sheet = sheet_of_frame(frame, columns)
    return take_rows(sheet, choose(sheet, columns))


def sheet_of_frame(frame: Any, columns: Columns = None) -> Sheet:
    """Describe the points and the other columns as those of a file are, for choosing among them."""
    if _has_own_coordinates(frame, columns):
        return sheet_of(frame)
    attributes = []
    if hasattr(frame, "columns"):
        attributes = [
            (name, cells) for name, cells in frame.items() if cells.dtype.name != "geometry"
        ]
    return sheet_of_places(_places(frame.geometry), attributes, crs_named(frame.crs))


def _has_own_coordinates(frame: Any, columns: Columns) -> bool:
    """Tell whether the choice is among the frame's columns alone: by position, or beside shapes."""
    if not hasattr(frame, "columns"):
        return False
    has_points = frame.geom_type.isin(["Point", "MultiPoint", "GeometryCollection"]).any()
    if columns is None:
        return not has_points and names_both_axes([str(name) for name in frame.columns])
    if isinstance(columns, str) or not np.iterable(columns) or len(columns) < 3:
        return False
    return all(isinstance(key, Integral) for key in columns) or not has_points


def _places(geometry: Any) -> Places:
    """List the points, with NaN for a row that has none, so that an index still finds its row."""
    places = places_of_shapes(np.asarray(geometry, dtype=object))
    lacking = np.setdiff1d(np.arange(places.count), places.features)
    features = np.concatenate([places.features, lacking])
    positions = np.vstack([places.positions, np.full((len(lacking), 3), np.nan)])
    order = np.argsort(features, kind="stable")
    return replace(places, positions=positions[order], features=features[order])


def _with_values(geometry: Any, values: Any, columns: Columns) -> Samples:
    if columns is not None:
        raise DataError(
            "The values are given twice", remedy="either pass them or name their column"
        )
    places = _places(geometry)
    measured = as_values(values)
    if len(measured) != places.count:
        raise DataError(
            f"There are {counted(places.count, 'feature')} but {counted(len(measured), 'value')}",
            remedy="give one value for each",
        )
    sheet = sheet_of_places(places, [], crs_named(geometry.crs))
    for caution in sheet.cautions:
        warn(caution)
    axes = sheet.columns[:2] + [height for height in sheet.columns[2:] if varies(height)]
    if len(axes) == 3:
        warn(
            "The points have a z, so the data were taken as 3-D",
            remedy="for a map, pass their force_2d(), or to confirm it, their three coordinates",
        )
    name = getattr(values, "name", None)
    names = [*(axis.name for axis in axes), name if isinstance(name, str) else "value"]
    points = np.column_stack([axis.values for axis in axes])
    return Samples(points, measured[places.features], tuple(names), crs=sheet.crs)


def positions_in(crs: str | None, frame: Any, dimension: int) -> Array:
    """Return one position for each row of a frame, in the coordinates of a surface."""
    geometry = frame.geometry
    if not (geometry.isna() | (geometry.geom_type == "Point")).all():
        raise DataError(
            "The query holds other shapes than single points",
            remedy="give its centroid, or its get_coordinates()",
        )
    if crs and geometry.crs:
        geometry = geometry.to_crs(crs)
    positions = _places(geometry).positions[:, :dimension]
    if dimension == 3 and np.isnan(positions[:, 2]).all():
        raise DataError("The query's points have no z", remedy="give three coordinates for each")
    return positions


def samples_of_grid(grid: GridValues, columns: Columns = None) -> Samples:
    """Take the nodes that have a value."""
    sheet = Raster.of(grid.axes, grid.values, grid.names, grid.crs).nodes()
    return take_rows(sheet, choose(sheet, columns))


def crs_of_xarray(data: Any, names: Sequence[str]) -> str | None:
    """Return the CRS of an xarray object, if the named coordinates are two of its dimensions.

    By the CF conventions, which rioxarray keeps, it is in the variable named as the grid mapping.
    """
    if not set(names[:2]) <= set(data.dims):
        return None
    field = data.get(names[-1], data) if hasattr(data, "data_vars") else data
    mapping = field.attrs.get("grid_mapping") or field.encoding.get("grid_mapping")
    variables = getattr(data, "variables", data.coords)
    for key in (mapping, "spatial_ref", "crs"):
        if key in variables:
            about = variables[key].attrs
            return crs_named(about.get("crs_wkt") or about.get("spatial_ref"))
    return None
