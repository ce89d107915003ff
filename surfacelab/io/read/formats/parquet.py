"""Read a Parquet table, or the points of a GeoParquet file, through pyarrow."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.io.optional import load_optional
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.crs import WGS84, crs_in_projjson
from surfacelab.io.read.formats.features import (
    places_of_shapes,
    shapes_of_wkb,
    sheet_of_features,
)
from surfacelab.io.read.formats.input_file import (
    NUMBER_BYTES,
    PARQUET_SIGNATURE,
    InputFile,
    refusing_damage,
)
from surfacelab.io.read.formats.layers import Features
from surfacelab.io.read.tables.in_memory import sheet_of_columns

_BATCH = 2**14  # rows that are unpacked between two looks at the size
_PANDAS_INDEX = "__index_level_"  # begins the name of an index that had none


def read_parquet(file: InputFile) -> Sheet | None:
    """If the file is Parquet, read its columns."""
    if file.signature != PARQUET_SIGNATURE:
        return None
    table = read_features(file)
    if table.shapes is not None:
        places = places_of_shapes(table.shapes)
        return sheet_of_features(places, table.attributes, table.crs, file.decimal)
    if not table.attributes:
        raise DataError("The table has no column of numbers or text", remedy="export it again")
    sheet = sheet_of_columns(table.attributes, file.decimal)
    sheet.lines += 1
    sheet.place = "row"
    return sheet


def read_features(file: InputFile) -> Features:
    """Read the plain columns, and the geometry if the file is GeoParquet."""
    pyarrow = load_optional("pyarrow", "Reading Parquet")
    with refusing_damage("Parquet file", "export it again"):
        table = _within_limit(file)
        geo = json.loads((table.schema.metadata or {}).get(b"geo", "{}"))
        geometries = geo.get("columns", {})
        attributes = [
            (name, _cells(column))
            for name, column in zip(table.column_names, table.columns, strict=True)
            if name not in geometries
            and not name.startswith(_PANDAS_INDEX)
            and not pyarrow.types.is_nested(column.type)
        ]
        if not geometries:
            return Features(None, attributes, None)
        about = geometries[geo["primary_column"]]
        # The standard takes no entry for WGS 84, and null for a CRS that is not known.
        crs = crs_in_projjson(about["crs"]) if "crs" in about else WGS84.code
        return Features(_shapes(table[geo["primary_column"]], about), attributes, crs)


def _within_limit(file: InputFile) -> Any:
    """Unpack the table, and stop once it is too large, whatever size it declares."""
    import pyarrow.parquet

    reader = pyarrow.parquet.ParquetFile(file.rewound())
    file.require_room(reader.metadata.num_rows * reader.metadata.num_columns * NUMBER_BYTES)
    batches = []
    size = 0
    for batch in reader.iter_batches(_BATCH, use_threads=False):
        size += max(batch.nbytes, batch.num_rows * batch.num_columns * NUMBER_BYTES)
        file.require_room(size)
        batches.append(batch)
    return pyarrow.Table.from_batches(batches, reader.schema_arrow)


def _cells(column: Any) -> Array:
    from pyarrow import types

    kind = column.type
    if types.is_decimal(kind) or types.is_integer(kind) or types.is_floating(kind):
        return np.asarray(column.cast("float64", safe=False))
    if types.is_timestamp(kind):  # Python has no nanoseconds
        column = column.cast("string")
    return np.fromiter(column.to_pylist(), object)


def _shapes(column: Any, about: Mapping[str, Any]) -> Array:
    if about["encoding"] == "WKB":
        return shapes_of_wkb(np.fromiter(column.to_pylist(), object))
    if about["encoding"] != "point":
        raise DataError(
            "The geometry is stored neither as points nor as well-known binary",
            remedy="export it again with the encoding WKB",
        )
    shapely = load_optional("shapely", "Reading the geometry of a GIS")
    parts = column.combine_chunks()
    parts = getattr(parts, "storage", parts)  # where GeoArrow's own types are installed
    axes = zip(parts.type, parts.flatten(), strict=True)
    coordinates = [_cells(values) for axis, values in axes if axis.name != "m"]
    points = shapely.points(*coordinates)
    points[np.isnan(coordinates[0])] = None
    return points
