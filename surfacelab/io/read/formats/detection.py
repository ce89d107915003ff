"""Tell a file's kind by its content, and read its columns.

To add a format, write one function and list it in `READERS`. The function is given an `InputFile`.
It returns None if the file is not in its format, and otherwise the columns as a `Sheet`, or a grid
as a `Raster`. `vtk` is a short example for points, and `text_grids` for grids.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import BinaryIO

from surfacelab.errors import DataError, require_choice
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.formats import (
    archives,
    geojson,
    geotiff,
    layers,
    netcdf,
    npz,
    parquet,
    table,
    text_grids,
    vtk,
    workbook,
)
from surfacelab.io.read.formats.input_file import BINARY_SIGNATURES, InputFile
from surfacelab.io.read.formats.raster import Raster
from surfacelab.io.read.tables.first_table import Wanted
from surfacelab.io.read.text.decoding import Text, require_small, within_memory
from surfacelab.io.read.text.numbers import POINT_NUMBERS
from surfacelab.io.read.text.rows import FEWEST_ROWS
from surfacelab.messages import Argument, Message, Phrase, Remedy

__all__ = ["READERS", "Column", "Sheet", "read_sheet"]

# They are tried in this order. A text that none of them takes is read as a delimited table.
READERS: tuple[Callable[[InputFile], Sheet | Raster | None], ...] = (
    # Binary formats come first, because a look at the text of a binary file refuses it.
    netcdf.read_netcdf,
    npz.read_npz,
    geotiff.read_geotiff,
    layers.read_points,
    parquet.read_parquet,
    workbook.read_workbook,
    # Texts that announce their format in their first lines.
    geojson.read_geojson,
    text_grids.read_surfer,
    vtk.read_vtk,
    text_grids.read_esri,
    text_grids.read_grass,
)

_CELL = re.compile(rb"[^\s,;|\"]+")
_NUMBER = re.compile(rb"[(<NSEW]?[-+]?\.?\d")  # also within WKT, a limit, or degrees
_CELLS_PER_NUMBER = 4  # a line of prose has more, and a row with names and remarks seldom does


def read_sheet(
    content: bytes | BinaryIO,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    *,
    columns: Sequence[str | int] | None = None,
    wanted: Wanted | None = None,
    require_room: Callable[[int], None] = require_small,
) -> Sheet:
    """Read the columns of a table, of a GIS's points, or of a grid's nodes.

    Of a large table only the `wanted` columns are held in full; by default, all. The user's
    `columns` tell whether what looks like a matrix is meant as one. `require_room` may refuse the
    size of what is about to be unpacked.
    """
    stream = BytesIO(content) if isinstance(content, bytes) else content
    file = InputFile(stream, decimal, encoding, sheet, columns, wanted, require_room=require_room)
    with content_of(file) as result:
        return result.nodes() if isinstance(result, Raster) else result


@contextmanager
def content_of(given: InputFile) -> Iterator[Sheet | Raster]:
    """Read a file, or the one within an archive. A raster's layers can be read within the block."""
    require_choice("decimal", given.decimal, (None, ".", ","))
    with within_memory(), given.held:
        file = archives.unpacked(given, could_hold_samples)
        has_sheets = archives.is_workbook(file) or layers.is_geopackage(file)
        if file.worksheet is not None and not has_sheets:
            raise DataError(
                "The file is not a workbook and has no sheets",
                remedy=Phrase("leave out ", Argument("sheet", file.worksheet)),
            )
        result = _read_in_its_format(file)
        if isinstance(result, Sheet):
            if file.decoded is not None:
                _note_code_page(result, file.decoded)
            if archives.is_archive(given):
                result.notes.insert(0, f"Read {file.name!r} from the archive.")
        yield result


def sheet_names(given: InputFile) -> list[str]:
    """List what ``sheet=`` can choose among: the files of an archive, or else sheets or layers."""
    with given.held:
        if archives.is_archive(given):
            names = archives.members(given, could_hold_samples)
            if len(names) > 1:
                return names
        file = archives.unpacked(given, could_hold_samples)
        if layers.is_geopackage(file):
            return layers.layer_names(file)
        return workbook.worksheet_names(file) if archives.is_workbook(file) else []


def could_hold_samples(start: bytes) -> bool:
    """Tell a file of data from a description or a boundary packed with it, by its first bytes."""
    if layers.is_shapefile(start):
        return layers.is_shapefile_of_points(start)
    if b'"coordinates"' in start:  # GeoJSON
        return b'Point"' in start
    if start.startswith(BINARY_SIGNATURES):
        return True
    lines = start.replace(b"\0", b"").splitlines()  # without the zeros of UTF-16
    return sum(map(_looks_like_a_row, lines)) >= FEWEST_ROWS


def _looks_like_a_row(line: bytes) -> bool:
    cells = _CELL.findall(line)
    numbers = sum(bool(_NUMBER.match(cell)) for cell in cells)
    return numbers >= POINT_NUMBERS and _CELLS_PER_NUMBER * numbers >= len(cells)


def _read_in_its_format(file: InputFile) -> Sheet | Raster:
    for read in READERS:
        content = read(file)
        if content is not None:
            return content
    return table.read_delimited(file)


def _note_code_page(sheet: Sheet, text: Text) -> None:
    """Say so if the encoding had to be guessed."""
    if text.guess:
        remedy = Remedy("if the names look wrong, pass ", Argument("encoding"), key="code_page")
        sheet.notes.insert(0, Message(f"Read as {text.guess}", remedy))
    if text.rival:
        sheet.garbled = Message(
            "The names may be garbled, as the file's code page could only be guessed",
            Remedy(
                "pass ",
                Argument("encoding", text.guess),
                " if they are right, or another, such as ",
                Argument("encoding", text.rival),
                key="garbled",
            ),
        )
