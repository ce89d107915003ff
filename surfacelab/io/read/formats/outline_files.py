"""Read an outline from GeoJSON, a shapefile, a GeoPackage or GeoParquet, packed or not."""

import json
import os
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from surfacelab.errors import DataError
from surfacelab.gridding.outline import as_outline
from surfacelab.io.paths import as_path
from surfacelab.io.read.formats import geojson, layers, parquet
from surfacelab.io.read.formats.archives import unpacked
from surfacelab.io.read.formats.input_file import PARQUET_SIGNATURE, SQLITE_START, InputFile
from surfacelab.io.read.outlines import LocatedOutline, located
from surfacelab.io.read.text.decoding import opened

_FORMATS = "GeoJSON, a GeoPackage or a shapefile"


def read_outline(path: str | PathLike[str]) -> LocatedOutline:
    """Read the polygons and the closed lines in a file."""
    file = as_path(path)
    if not os.path.exists(file) or os.path.isdir(file):
        raise DataError(
            f"The outline {str(path)[:200]} cannot be opened", remedy=f"give the path of {_FORMATS}"
        )
    with opened(file) as stream:
        return outline_in(InputFile(stream), Path(path).name)


def outline_in(given: InputFile, name: str) -> LocatedOutline:
    """Read an open file, whose name is for messages."""
    with given.held:
        file = unpacked(given, _could_hold_outline, remedy="pack the outline alone")
        if layers.has_layers(file):
            features = layers.read_boundary(file)
        elif file.signature == PARQUET_SIGNATURE:
            features = parquet.read_features(file)
        else:
            return _from_json(file.rewound(), name)
    shapes = [] if features.shapes is None else features.shapes.tolist()
    geometries = [shape.__geo_interface__ for shape in shapes if shape and not shape.is_empty]
    outline = as_outline({"type": "GeometryCollection", "geometries": geometries})
    return LocatedOutline(outline, features.crs)


def _could_hold_outline(start: bytes) -> bool:
    if layers.is_shapefile(start):
        return not layers.is_shapefile_of_points(start)
    is_json_with_shapes = b'Polygon"' in start or b'LineString"' in start
    return is_json_with_shapes or start.startswith((SQLITE_START, PARQUET_SIGNATURE))


def _from_json(stream: BinaryIO, name: str) -> LocatedOutline:
    content = stream.read()
    # Only the names of places could be in another encoding, and they are not needed.
    text = content.decode(json.detect_encoding(content), errors="replace")
    try:
        document = geojson.parsed(text)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict | list):
        raise DataError(
            f"{name} is not {_FORMATS}", remedy="export the polygon from your GIS as one of those"
        )
    return located(document)
