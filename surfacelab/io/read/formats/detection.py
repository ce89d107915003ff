"""Tell a file's kind by its content, and read its columns.

To add a format, write one function and list it in `READERS`. The function is given an `InputFile`.
It returns None if the file is not in its format, and otherwise the columns as a `Sheet`. `vtk` is a
short example for points, and `text_grids` for grids.
"""

from collections.abc import Callable, Sequence
from io import BytesIO
from typing import BinaryIO

from surfacelab.errors import DataError, require_choice
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.formats import grids, table, text_grids, vtk, workbook
from surfacelab.io.read.formats.input_file import InputFile
from surfacelab.io.read.tables.first_table import Wanted
from surfacelab.io.read.text.decoding import Text, within_memory
from surfacelab.messages import Argument, Message, Phrase, Remedy

__all__ = ["READERS", "Column", "Sheet", "read_sheet"]

# They are tried in this order. A text that none of them takes is read as a delimited table.
READERS: tuple[Callable[[InputFile], Sheet | None], ...] = (
    # Binary formats come first, because a look at the text of a binary file refuses it.
    grids.read_netcdf,
    grids.read_npz,
    workbook.read_workbook,  # any other ZIP archive
    # Texts that announce their format in their first lines.
    text_grids.read_surfer,
    vtk.read_vtk,
    text_grids.read_esri,
    text_grids.read_grass,
)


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
    file = InputFile(stream, decimal, encoding, sheet, columns, wanted)
    with within_memory():
        if sheet is not None and not workbook.is_workbook(file):
            raise DataError(
                "The file is not a workbook and has no sheets",
                remedy=Phrase("leave out ", Argument("sheet", sheet)),
            )
        result = _read_in_its_format(file)
    if file.decoded is not None:
        _note_code_page(result, file.decoded)
    return result


def _read_in_its_format(file: InputFile) -> Sheet:
    for read in READERS:
        sheet = read(file)
        if sheet is not None:
            return sheet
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
