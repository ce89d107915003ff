"""Tell a file's kind by its content, and read its columns."""

from collections.abc import Sequence
from io import BytesIO
from typing import BinaryIO
from zipfile import ZipFile

from surfacelab.errors import DataError, require_choice
from surfacelab.io.read.columns.sheet import Column, Sheet, list_lines
from surfacelab.io.read.formats.grids import read_netcdf, read_npz, refusing_damage
from surfacelab.io.read.formats.matrix import find_matrix, read_matrix
from surfacelab.io.read.formats.text_grids import read_stream
from surfacelab.io.read.formats.workbook import split_workbook, written_name
from surfacelab.io.read.tables.first_table import Wanted, read_table
from surfacelab.io.read.text.decoding import Text, require_small, within_memory
from surfacelab.io.read.text.rows import Rows, split_text

__all__ = ["Column", "Sheet", "list_lines", "read_sheet"]

# The first four bytes of a file. A workbook and an .npz are both ZIP archives.
ZIP_SIGNATURE = b"PK\x03\x04"
NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def read_sheet(
    content: bytes | BinaryIO,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    *,
    columns: Sequence[str | int] | None = None,
    wanted: Wanted | None = None,
) -> Sheet:
    """Read the columns of a text file, a workbook or a grid.

    Of a large table only the `wanted` columns are held in full; by default, all. The user's
    `columns` tell whether what looks like a matrix is meant as one.
    """
    require_choice("decimal", decimal, (None, ".", ","))
    stream = BytesIO(content) if isinstance(content, bytes) else content

    def table_of(rows: Rows) -> Sheet:
        if (matrix := find_matrix(rows)) and not matrix.is_declined(columns):
            return read_matrix(rows, matrix, decimal)
        return read_table(rows, decimal, wanted, matrix.header if matrix else None)

    with within_memory():
        kind = _kind(stream)
        if kind == "workbook":
            table = table_of(split_workbook(stream, sheet))
            for column in table.columns:
                column.name = written_name(column.name)
            return table
        if sheet is not None:
            raise DataError(
                f"The file is not a workbook and has no sheets; leave out sheet={sheet!r}."
            )
        if kind != "text":
            return read_npz(stream) if kind == "npz" else read_netcdf(stream)
        text = Text(stream, encoding)
        table = read_stream(text) or table_of(split_text(text))
    if text.guess:
        table.notes.insert(0, f"Read as {text.guess}; if the names look wrong, pass encoding=.")
    if text.rival:
        table.garbled = (
            f"The names may be garbled, as the file's code page could only be guessed; pass "
            f"encoding={text.guess!r} if they are right, or another, such as "
            f"encoding={text.rival!r}."
        )
    return table


def _kind(stream: BinaryIO) -> str:
    stream.seek(0)
    signature = stream.read(4)
    if signature in NETCDF_SIGNATURES:
        return "netcdf"
    if signature != ZIP_SIGNATURE:
        return "text"
    with refusing_damage(".xlsx workbook", "save it as .xlsx or CSV"), ZipFile(stream) as archive:
        parts = archive.infolist()
    require_small(sum(part.file_size for part in parts))
    return "npz" if all(part.filename.endswith(".npy") for part in parts) else "workbook"
