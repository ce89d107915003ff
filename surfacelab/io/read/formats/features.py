"""Turn the features of a GIS into columns: their coordinates, then their attributes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.io.optional import load_optional
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.crs import axis_names, fits_degrees, is_in_degrees
from surfacelab.io.read.tables.in_memory import sheet_of_columns
from surfacelab.messages import Message, Remedy

Attributes = Sequence[tuple[Any, Any]]  # each has a name, and a cell for each feature

_MULTIPOINT = 4  # Shapely's number for it; those of lines and polygons lie between it and 0
_COLLECTION = 7


@dataclass
class Places:
    """The points of some features.

    Attributes
    ----------
    positions : ndarray, shape (m, 3)
        With NaN where there is no z.
    features : ndarray of int, shape (m,)
        The feature that each belongs to. A MultiPoint gives several, and other shapes none.
    count : int
        The number of features.
    other_shape : str
        The type of the first that is a line or a polygon.
    """

    positions: Array
    features: Array
    count: int
    other_shape: str = ""


def shapes_of_wkb(cells: Any) -> Array:
    """Decode well-known binary into Shapely's geometries, with None for what is not one."""
    shapely = load_optional("shapely", "Reading the geometry of a GIS")
    return shapely.from_wkb(cells, on_invalid="ignore")


def places_of_shapes(shapes: Array) -> Places:
    """Find the points among Shapely's geometries."""
    shapely = load_optional("shapely", "Reading the geometry of a GIS")
    parts = shapes
    features = np.arange(len(shapes))
    while (shapely.get_type_id(parts) == _COLLECTION).any():
        parts, whole = shapely.get_parts(parts, return_index=True)
        features = features[whole]
    kinds = shapely.get_type_id(parts)
    is_point = np.isin(kinds, (0, _MULTIPOINT))
    positions, part = shapely.get_coordinates(parts[is_point], include_z=True, return_index=True)
    others = parts[~is_point & (kinds > 0)]
    other_shape = others[0].geom_type if len(others) else ""
    return Places(positions, features[is_point][part], len(shapes), other_shape)


def sheet_of_features(
    places: Places, attributes: Attributes, crs: str | None, decimal: str | None
) -> Sheet:
    """Give a row for each point of a file, and set aside the features that have none."""
    sheet = sheet_of_places(places, attributes, crs, decimal)
    sheet.lines = places.features + 1
    sheet.place = "feature"
    without_point = np.setdiff1d(np.arange(places.count), places.features) + 1
    reason = f"a {places.other_shape} or " if places.other_shape else ""
    sheet.set_aside[f"{reason}no geometry"] = without_point.tolist()
    return sheet


def sheet_of_places(
    places: Places, attributes: Attributes, crs: str | None, decimal: str | None = None
) -> Sheet:
    """Give a row for each position, with the attributes of its feature."""
    require_points(places)
    x, y, z = places.positions.T
    coordinates = [x, y] if np.isnan(z).all() else [x, y, z]
    sheet = Sheet([], named=True, lines=np.arange(len(x)))
    if attributes:
        spread = [(name, _for_each_point(cells, places)) for name, cells in attributes]
        sheet = sheet_of_columns(spread, decimal)
    if is_in_degrees(crs) and not fits_degrees(x, y):
        sheet.cautions.append(
            Message(
                "The points are labelled as longitude and latitude but are too large for degrees, "
                "so that CRS was left out",
                "assign the right one in your GIS",
            )
        )
        crs = None

    names = [*axis_names(crs), "z"]
    axes = [Column(name, values) for name, values in zip(names, coordinates, strict=False)]
    sheet.columns = _side_by_side(axes, sheet.columns)
    sheet.named = True
    sheet.axes = list(range(len(axes)))
    sheet.crs = crs
    return sheet


def require_points(places: Places) -> None:
    """Refuse a layer of lines or polygons, or of nothing."""
    if np.isfinite(places.positions).any():
        return
    if not places.other_shape:
        raise DataError("The layer holds no points", remedy="export the measurements again")
    raise DataError(
        f"The layer holds shapes such as a {places.other_shape}, and no points",
        remedy=Remedy(
            "extract their vertices or centroids in your GIS, or give a boundary as the outline",
            key="no_points",
        ),
    )


def _for_each_point(cells: Any, places: Places) -> Any:
    if np.array_equal(places.features, np.arange(places.count)):
        return cells
    return cells.take(places.features)


def _side_by_side(axes: list[Column], attributes: list[Column]) -> list[Column]:
    """Join the columns. An attribute keeps its name, unless it is a mere copy of that axis."""
    axis_named = {axis.name: axis for axis in axes}
    kept = [
        column
        for column in attributes
        if not _is_copy(column, axis_named.get(column.name.casefold()))
    ]
    taken = {column.name.casefold() for column in kept}
    for group in (axes[:2], axes[2:]):  # x and y are renamed together
        if any(axis.name in taken for axis in group):
            for axis in group:
                axis.name = f"point {axis.name}"
    return axes + kept


def _is_copy(column: Column, axis: Column | None) -> bool:
    return axis is not None and column.repeats(axis)
