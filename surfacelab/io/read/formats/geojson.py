"""Read the points of a GeoJSON file. This needs no package, and follows no link in the file."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.crs import WGS84, crs_in_geojson, fits_degrees
from surfacelab.io.read.formats.features import Places, sheet_of_features
from surfacelab.io.read.formats.input_file import InputFile, refusing_damage

_OBJECT = re.compile(r'[\s\x1e]*\{\s*"')
_BETWEEN_OBJECTS = re.compile(r"[\s\x1e]*")  # a sequence has one on each line, or after each RS
_FIRST_LINES = 20  # within which JSON must begin
_FIRST_CHARACTERS = 20  # of each of those, as one line may hold the whole file
_OTHER_SHAPES = ("LineString", "MultiLineString", "Polygon", "MultiPolygon")


def read_geojson(file: InputFile) -> Sheet | None:
    """If the file is JSON, read its points and their properties."""
    starts = (line.lstrip()[:_FIRST_CHARACTERS] for line in file.text.top[:_FIRST_LINES])
    if not _OBJECT.match("".join(starts)):
        return None
    with refusing_damage("GeoJSON file", "export it from your GIS as .geojson"):
        document = parsed("\n".join(file.text.blocks()))
        features = _features(document)
        places = _places(features)
        crs = crs_in_geojson(document)
        # The standard says WGS 84, but projected numbers are often written without a word.
        if "crs" not in document and fits_degrees(*places.positions.T[:2]):
            crs = WGS84.code
        return sheet_of_features(places, _properties(features), crs, file.decimal)


def parsed(text: str) -> Any:
    """Parse one JSON value, or a sequence of features as if it were a collection."""
    decoder = json.JSONDecoder()
    values = []
    end = 0
    while (start := _after_spaces(text, end)) < len(text):
        value, end = decoder.raw_decode(text, start)
        values.append(value)
    return values[0] if len(values) == 1 else {"type": "FeatureCollection", "features": values}


def _after_spaces(text: str, start: int) -> int:
    spaces = _BETWEEN_OBJECTS.match(text, start)
    return spaces.end() if spaces else start


def _features(document: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    kind = document.get("type")
    if kind in ("Point", "MultiPoint", "GeometryCollection", *_OTHER_SHAPES):
        return [{"geometry": document}]
    if kind in ("Feature", "FeatureCollection"):
        return [document] if kind == "Feature" else document["features"]
    raise DataError("The file is JSON, but not GeoJSON", remedy="export it as .geojson or CSV")


def _places(features: list[Mapping[str, Any]]) -> Places:
    positions = []
    owners = []
    other_shape = ""
    for index, feature in enumerate(features):
        for shape in _simple_shapes(feature.get("geometry")):
            if shape["type"] in _OTHER_SHAPES:
                other_shape = other_shape or shape["type"]
                continue
            is_single = shape["type"] == "Point"
            points = [shape["coordinates"]] if is_single else shape["coordinates"] or []
            for x, y, *more in filter(None, points):
                positions.append((x, y, more[0] if more else None))
                owners.append(index)
    array = np.array(positions, dtype=float).reshape(-1, 3)
    return Places(array, np.array(owners, dtype=int), len(features), other_shape)


def _simple_shapes(shape: Mapping[str, Any] | None) -> Iterator[Mapping[str, Any]]:
    if shape and shape["type"] == "GeometryCollection":
        for part in shape["geometries"]:
            yield from _simple_shapes(part)
    elif shape:
        yield shape


def _properties(features: list[Mapping[str, Any]]) -> list[tuple[str, Array]]:
    """Make a column of each property that any feature has."""
    rows = [feature.get("properties") or {} for feature in features]
    names = dict.fromkeys(name for row in rows for name in row)
    return [(name, np.fromiter((row.get(name) for row in rows), object)) for name in names]
