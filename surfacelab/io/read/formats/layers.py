"""Read a layer of a shapefile or a GeoPackage, through pyogrio."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from surfacelab.arrays import Array
from surfacelab.errors import DataError, silenced, warn
from surfacelab.io.optional import load_optional
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.crs import crs_named
from surfacelab.io.read.formats.archives import listed
from surfacelab.io.read.formats.features import (
    Attributes,
    places_of_shapes,
    shapes_of_wkb,
    sheet_of_features,
)
from surfacelab.io.read.formats.input_file import (
    SHAPEFILE_SIGNATURE,
    SQLITE_START,
    InputFile,
    refusing_damage,
)
from surfacelab.io.read.tables.in_memory import sheet_of_columns
from surfacelab.messages import Argument, Message, Remedy

_SHAPE_TYPE = 32  # the byte of a shapefile's header that gives it
_POINT_TYPES = (1, 8)  # Point and MultiPoint; with z it is 10 more, and with measures 20
_SIDE_FILES = (".shx", ".dbf", ".prj", ".cpg")  # the index, the attributes, the CRS, the encoding
_MIXED = ("Unknown", "GeometryCollection")  # a layer that may hold any shape
_STORED = re.compile(r"CREATE (TABLE|INDEX|UNIQUE INDEX|TRIGGER) ")
_SPATIAL_INDEX = re.compile(
    r"""(?i)CREATE VIRTUAL TABLE ("[^"]*"|'[^']*'|\[[^\]]*\]|\w+)"""
    r"""\s+USING\s+rtree\s*\([\w\s,"]*\)"""
)


@dataclass
class Features:
    """A layer's geometries, as Shapely's or None if it has none, and what goes with them."""

    shapes: Array | None
    attributes: Attributes
    crs: str | None


def is_shapefile(start: bytes) -> bool:
    """Recognise a shapefile by its first bytes."""
    return start.startswith(SHAPEFILE_SIGNATURE)


def is_shapefile_of_points(start: bytes) -> bool:
    """Tell a shapefile of points from one of lines or polygons, by its first bytes."""
    return len(start) > _SHAPE_TYPE and start[_SHAPE_TYPE] % 10 in _POINT_TYPES


def is_geopackage(file: InputFile) -> bool:
    """Recognise an SQLite database."""
    return file.rewound().read(len(SQLITE_START)) == SQLITE_START


def has_layers(file: InputFile) -> bool:
    """Recognise the formats that are read here."""
    return is_shapefile(file.signature) or is_geopackage(file)


def read_points(file: InputFile) -> Sheet | None:
    """If the file is a shapefile or a GeoPackage, read a layer of points."""
    if not has_layers(file):
        return None
    with _isolated(file) as path:
        name = _point_layer(_layers(path), file.worksheet)
        layer = _read(path, name, encoding=file.encoding if is_shapefile(file.signature) else None)
        if layer.shapes is None:  # a plain table
            sheet = sheet_of_columns(layer.attributes, file.decimal)
            sheet.lines += 1
            sheet.place = "feature"
            return sheet
    places = places_of_shapes(layer.shapes)
    sheet = sheet_of_features(places, layer.attributes, layer.crs, file.decimal)
    if is_shapefile(file.signature):
        _report_side_files(file, sheet)
    return sheet


def read_boundary(file: InputFile) -> Features:
    """Read the one layer of polygons, or failing that, of lines."""
    with _isolated(file) as path:
        layers = _layers(path)
        names = _of_kind(layers, "Polygon", "Surface") or _of_kind(layers, "Line", "Curve", *_MIXED)
        if len(names) > 1:
            raise DataError(
                f"The outline's file has {len(names)} layers that could be meant ({listed(names)})",
                remedy="save the right one as a file of its own",
            )
        return _read(path, (names or list(layers))[0], columns=[])


def layer_names(file: InputFile) -> list[str]:
    """List the layers of a GeoPackage."""
    with _isolated(file) as path:
        return list(_layers(path))


@contextmanager
def _isolated(file: InputFile) -> Iterator[Path]:
    """Give GDAL a copy that it can take for nothing else, and one sentence if it fails."""
    if is_geopackage(file):
        kind = "GeoPackage"
        suffix = ".gpkg"
        # While a GIS has the file open, its latest edits are in a log beside it.
        sides = {".gpkg-wal": file.side_file("-wal", appended=True)}
    else:
        kind = "shapefile"
        suffix = ".shp"
        sides = {extension: file.side_file(extension) for extension in _SIDE_FILES}
        if sides[".shx"] is None:
            raise DataError(
                "The shapefile has come without its .shx file",
                remedy="keep its .shx, .dbf and .prj files beside it, or pack them all in a .zip",
            )
    load_optional("pyogrio", f"Reading a {kind}")
    with file.isolated(suffix, sides) as path, refusing_damage(kind, "export it again"):
        if suffix == ".gpkg":
            _keep_stored_tables(path)
        yield path


def _keep_stored_tables(path: Path) -> None:
    """Drop views and refuse virtual tables, by which GDAL could be led to other files."""
    import sqlite3

    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA journal_mode = DELETE").fetchall()  # which takes in the log
        views = database.execute("SELECT name FROM sqlite_master WHERE type = 'view'").fetchall()
        for (name,) in views:
            quoted = name.replace('"', '""')
            database.execute(f'DROP VIEW "{quoted}"')
        database.execute("SELECT * FROM gpkg_contents").fetchall()  # or it is some other database
        definitions = database.execute(
            "SELECT sql FROM sqlite_master WHERE sql NOT NULL"
        ).fetchall()
    if not all(_STORED.match(sql) or _SPATIAL_INDEX.fullmatch(sql) for (sql,) in definitions):
        raise DataError(
            "The GeoPackage has a virtual table, which may draw on other files",
            remedy="export the layer to a new one",
        )


def _layers(path: Path) -> dict[str, str]:
    """Return the type of each layer's geometry, by its name. That of a plain table is ""."""
    import pyogrio

    with silenced():
        layers = {name: kind or "" for name, kind in pyogrio.list_layers(path)}
    if not layers:
        raise DataError("The file holds no layer of features", remedy="export the layer again")
    return layers


def _of_kind(layers: dict[str, str], *words: str) -> list[str]:
    return [name for name, kind in layers.items() if any(word in kind for word in words)]


def _point_layer(layers: dict[str, str], wanted: str | None) -> str:
    """Find the layer that was asked for, or take the first with points and name the next."""
    if wanted is not None:
        for name in layers:
            if name.casefold() == str(wanted).casefold():
                return name
        raise DataError(
            f"There is no layer {wanted!r}", remedy=f"choose from {listed(list(layers))}"
        )
    names = _of_kind(layers, "Point") + _of_kind(layers, *_MIXED)
    if len(names) > 1:
        remedy = Remedy("for another, pass ", Argument("sheet", names[1]), key="other_sheet")
        warn(f"Read the layer {names[0]!r}", remedy=remedy)
    return (names or list(layers))[0]


def _read(path: Path, name: str, **options: Any) -> Features:
    from pyogrio.raw import read

    with silenced():  # GDAL remarks on whatever it repairs or leaves out
        about, _, geometry, cells = read(path, layer=name, **options)
    shapes = None if geometry is None else shapes_of_wkb(geometry)
    attributes = list(zip(map(str, about["fields"]), cells, strict=True))
    return Features(shapes, attributes, crs_named(about["crs"]))


def _report_side_files(file: InputFile, sheet: Sheet) -> None:
    if file.side_file(".dbf") is None:
        sheet.cautions.append(
            Message(
                "The shapefile has come without the .dbf file that holds its attributes",
                "keep that beside it, or in the same .zip",
            )
        )
    if sheet.crs is None:
        sheet.notes.append("The shapefile has no .prj file that gives its CRS.")
