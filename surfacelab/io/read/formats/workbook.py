"""Read a sheet of an .xlsx workbook."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import islice, pairwise
from typing import Any, BinaryIO
from zipfile import ZipFile

from surfacelab.errors import DataError, silenced, warn
from surfacelab.io.read.columns.sheet import FORMULA, Sheet, uncalculated
from surfacelab.io.read.formats.archives import is_workbook
from surfacelab.io.read.formats.input_file import InputFile, refusing_damage
from surfacelab.io.read.formats.table import read_cells
from surfacelab.io.read.text.decoding import SAMPLE
from surfacelab.io.read.text.numbers import POINT_NUMBERS, count_numbers
from surfacelab.io.read.text.rows import FEWEST_ROWS, ROW_NUMBERS, Row, Rows
from surfacelab.messages import Argument, Message, Remedy

# "Strict" workbooks differ from the usual ones by their namespaces, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*"
_ANY_FORMULA = re.compile(_FORMULA_END)
_NO_RESULT = re.compile(_FORMULA_END + rb"(?!\s|<(?:\w+:)?v>[^<])")
_NOT_ZERO = re.compile(_FORMULA_END + rb"<(?:\w+:)?v>(?!0?<)")
_FAR = 200  # empty columns, beyond which a cell is no part of the table
_LONGEST_LISTING = 10**7  # bytes
_DECIMALS = 16  # with the digit before the point, enough to give any float back exactly


def read_workbook(file: InputFile) -> Sheet | None:
    """If the file is a workbook, read the table or the matrix on one of its sheets."""
    if not is_workbook(file):
        return None
    sheet = read_cells(split_workbook(file.stream, file.worksheet), file)
    for column in sheet.columns:
        column.name = _written_name(column.name)
    return sheet


def worksheet_names(file: InputFile) -> list[str]:
    """List the sheets, without reading any."""
    from xml.etree import ElementTree

    with refusing_damage(".xlsx workbook", "save it as .xlsx or CSV"), ZipFile(file.stream) as book:
        listing = ElementTree.fromstring(book.open("xl/workbook.xml").read(_LONGEST_LISTING))
    return [sheet.get("name", "") for sheet in listing.findall(".//{*}sheet")]


def split_workbook(stream: BinaryIO, worksheet: str | None) -> Rows:
    """Return the rows of the named sheet, or of the first visible one with a table of numbers."""
    # openpyxl warns about styles and extensions, which hold no data.
    with refusing_damage(".xlsx workbook", "save it as .xlsx or CSV"), silenced():
        book = _Book(stream)
        if worksheet is None:
            name, caution = book.first_table()
        else:
            name = book.named(worksheet)
            caution = ""
        rows = book.rows(name)
    if caution:
        warn(caution)
    has_table = _holds_table(rows, ROW_NUMBERS, with_formulas=False)
    if not has_table and any(FORMULA in row.cells for row in rows):
        raise uncalculated(f"The sheet {name!r}")
    top = rows[:SAMPLE]
    step = len(rows) // SAMPLE + 1
    spread = rows[SAMPLE::step]
    return Rows(sample=top + spread, seen=top[-1].line if top else 0, count=len(rows), stored=rows)


class _Book:
    """A workbook whose sheets are read only as far as they are needed."""

    def __init__(self, stream: BinaryIO) -> None:
        from openpyxl import load_workbook

        archive = ZipFile(stream)
        if _STRICT.search(archive.read("_rels/.rels")):
            stream = _with_usual_namespaces(archive)
        book = load_workbook(stream, read_only=True, data_only=True)
        self._worksheets = {worksheet.title: worksheet for worksheet in book.worksheets}
        self._non_results = _non_results(archive)
        self._formulas = load_workbook(stream, read_only=True) if self._non_results else None

    def named(self, worksheet: str) -> str:
        """Find a sheet, in any letter case."""
        for name in self._worksheets:
            if name.casefold() == str(worksheet).casefold():
                return name
        listed = ", ".join(map(repr, self._worksheets))
        raise DataError(f"There is no sheet {worksheet!r}", remedy=f"choose from {listed}")

    def first_table(self) -> tuple[str, str]:
        """Choose a sheet, with a caution if another could be meant."""
        shown = [
            name
            for name, worksheet in self._worksheets.items()
            if worksheet.sheet_state == "visible"
        ]
        filled = [name for name in self._worksheets if self._holds_points(name)]
        visible = [name for name in filled if name in shown]
        name = (visible or filled or shown or list(self._worksheets))[0]
        if len(visible) > 1:
            remedy = Remedy("for another, pass ", Argument("sheet", visible[1]), key="other_sheet")
            return name, Message(f"Read the sheet {name!r}", remedy)
        if name not in shown:
            cause = f"No visible sheet holds a table, so read the hidden sheet {name!r}"
            remedy = Remedy("pass ", Argument("sheet", name), " to confirm it", key="hidden_sheet")
            return name, Message(cause, remedy)
        return name, ""

    def rows(self, name: str, most: int | None = None) -> list[Row]:
        """Return the rows that hold anything, all of one width."""
        numbered = ((line, cells) for line, cells in self._cells(name) if cells)
        filled = list(islice(numbered, most))
        used = sorted({index for _, cells in filled for index in cells})
        before_gaps = (index for index, following in pairwise(used) if following - index > _FAR)
        width = next(before_gaps, max(used, default=0)) + 1
        rows = (Row(line, [cells.get(i, "") for i in range(width)]) for line, cells in filled)
        return [row for row in rows if any(row.cells)]

    def _holds_points(self, name: str) -> bool:
        return _holds_table(self.rows(name, SAMPLE), POINT_NUMBERS, with_formulas=True)

    def _cells(self, name: str) -> Iterator[tuple[int, dict[int, str]]]:
        worksheet = self._worksheets[name]
        worksheet.reset_dimensions()  # some programs declare too few rows
        if self._formulas is None:
            for line, row in enumerate(worksheet.values, 1):
                yield line, {i: text for i, value in _filled(row) if (text := _text(value))}
            return
        self._formulas[name].reset_dimensions()
        both = zip(worksheet.rows, self._formulas[name].values, strict=True)
        for line, (results, written) in enumerate(both, 1):
            cells = {}
            for index, content in _filled(written):
                result = results[index]
                # A formula that gave "" is stored as a string, and was calculated.
                lacks = result.value in self._non_results and result.data_type != "str"
                cells[index] = FORMULA if lacks and content != result.value else _text(result.value)
            yield line, {index: text for index, text in cells.items() if text}


def _with_usual_namespaces(strict: ZipFile) -> BinaryIO:
    stream = BytesIO()
    with ZipFile(stream, "w") as usual:
        for part in strict.namelist():
            usual.writestr(part, _STRICT.sub(_USUAL, strict.read(part)))
    return stream


def _non_results(archive: ZipFile) -> tuple[int | None, ...]:
    """Return what this workbook stores for a formula that was never calculated, if it has any."""
    asks_to_calculate = False
    has_formula = False
    lacks_result = False
    has_nonzero_result = False
    for part in archive.namelist():
        if not part.endswith(".xml"):
            continue
        content = archive.read(part)
        asks_to_calculate |= b'fullCalcOnLoad="1"' in content
        if b"f>" in content:
            has_formula |= bool(_ANY_FORMULA.search(content))
            lacks_result |= bool(_NO_RESULT.search(content))
            has_nonzero_result |= bool(_NOT_ZERO.search(content))
    # Some writers store 0 for every formula, and leave it to the spreadsheet to do better.
    if asks_to_calculate and has_formula and not has_nonzero_result:
        return (None, 0)
    return (None,) if lacks_result else ()


def _filled(row: tuple[Any, ...]) -> Iterator[tuple[int, Any]]:
    """Stop at the last value, as one styled cell may pad a row out to 16,384."""
    values = ((index, value) for index, value in enumerate(row) if value is not None)
    return islice(values, len(row) - row.count(None))


def _text(cell: Any) -> str:
    """Write a number with no decimal mark, as it says nothing about the marks in typed text."""
    if isinstance(cell, float) and abs(cell) < float("inf"):
        digits, exponent = f"{cell:.{_DECIMALS}e}".replace(".", "").split("e")
        return f"{digits}e{int(exponent) - _DECIMALS}"
    return "" if cell is None else str(cell).replace("\n", " ")


def _written_name(name: str) -> str:
    """Give a name that is a number as the spreadsheet shows it."""
    is_from_float = re.fullmatch(r"-?\d{17}e-?\d+", name)  # as `_text` writes one
    return f"{float(name):.15g}" if is_from_float else name


def _holds_table(rows: list[Row], numbers: int, *, with_formulas: bool) -> bool:
    """Tell whether a few of the first rows have this many numbers each."""
    full_rows = 0
    for row in rows[:SAMPLE]:
        count = count_numbers(row.cells)
        if with_formulas:
            count += row.cells.count(FORMULA)
        if count >= numbers:
            full_rows += 1
    return full_rows >= FEWEST_ROWS
