"""The rows of an .xlsx workbook."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import islice, pairwise
from typing import Any, BinaryIO
from zipfile import ZipFile

from surfacelab.errors import DataError, silenced, warn
from surfacelab.io.read.columns.sheet import FORMULA, UNCALCULATED
from surfacelab.io.read.formats.grids import refusing_damage
from surfacelab.io.read.text.decoding import SAMPLE
from surfacelab.io.read.text.numbers import count_numbers
from surfacelab.io.read.text.rows import Row, Rows

# "Strict" workbooks differ from the usual ones by their namespaces, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*"
_ANY_FORMULA = re.compile(_FORMULA_END)
_NO_RESULT = re.compile(_FORMULA_END + rb"(?!\s|<(?:\w+:)?v>[^<])")
_NOT_ZERO = re.compile(_FORMULA_END + rb"<(?:\w+:)?v>(?!0?<)")
_FAR = 200  # empty columns, beyond which a cell is no part of the table


def split_workbook(stream: BinaryIO, sheet: str | None) -> Rows:
    """Read the named sheet, or the first visible one that holds a table of numbers."""
    # openpyxl warns about styles and extensions, which hold no data.
    with refusing_damage(".xlsx workbook", "save it as .xlsx or CSV"), silenced():
        book = _Book(stream)
        name, caution = book.first_table() if sheet is None else (book.named(sheet), "")
        rows = book.rows(name)
    if caution:
        warn(caution)
    if not _holds(rows, 2, formulas=False) and any(FORMULA in cells for _, cells in rows):
        raise DataError(f"The sheet {name!r} holds {UNCALCULATED}")
    first, spread = rows[:SAMPLE], rows[SAMPLE :: len(rows) // SAMPLE + 1]
    return Rows(first + spread, first[-1][0] if first else 0, len(rows), rows)


class _Book:
    """A workbook whose sheets are read only as far as they are needed."""

    def __init__(self, stream: BinaryIO) -> None:
        from openpyxl import load_workbook

        archive = ZipFile(stream)
        if _STRICT.search(archive.read("_rels/.rels")):
            stream = BytesIO()
            with ZipFile(stream, "w") as usual:
                for part in archive.namelist():
                    usual.writestr(part, _STRICT.sub(_USUAL, archive.read(part)))
        book = load_workbook(stream, read_only=True, data_only=True)
        self._pages = {page.title: page for page in book.worksheets}
        lacking = any_formula = not_zero = unsure = False
        for content in map(archive.read, filter(re.compile(r".*\.xml$").match, archive.namelist())):
            unsure |= b'fullCalcOnLoad="1"' in content
            if b"f>" in content:
                any_formula |= bool(_ANY_FORMULA.search(content))
                lacking |= bool(_NO_RESULT.search(content))
                not_zero |= bool(_NOT_ZERO.search(content))
        # Some writers store 0 for every formula, and leave it to the spreadsheet to do better.
        self._unknown = (None, 0) if unsure and any_formula and not not_zero else (None,)
        has_gaps = lacking or 0 in self._unknown
        self._formulas = load_workbook(stream, read_only=True) if has_gaps else None

    def named(self, sheet: str) -> str:
        """Find a sheet, in any letter case."""
        for name in self._pages:
            if name.casefold() == str(sheet).casefold():
                return name
        listed = ", ".join(map(repr, self._pages))
        raise DataError(f"There is no sheet {sheet!r}; choose from {listed}.")

    def first_table(self) -> tuple[str, str]:
        """Choose a sheet, with a caution if another could be meant."""
        shown = [name for name, page in self._pages.items() if page.sheet_state == "visible"]
        filled = [name for name in self._pages if _holds(self.rows(name, SAMPLE), 3)]
        visible = [name for name in filled if name in shown]
        name = (visible or filled or shown or list(self._pages))[0]
        if len(visible) > 1:
            return name, f"Read the sheet {name!r}; for another, pass sheet={visible[1]!r}."
        if name not in shown:
            return name, (
                f"No visible sheet holds a table, so read the hidden sheet {name!r}; pass "
                f"sheet={name!r} to confirm it."
            )
        return name, ""

    def rows(self, name: str, most: int | None = None) -> list[Row]:
        """Return the rows that hold anything, all of one width."""
        filled = list(islice(((n, cells) for n, cells in self._cells(name) if cells), most))
        used = sorted({index for _, cells in filled for index in cells})
        last = next((a for a, b in pairwise(used) if b - a > _FAR), max(used, default=0))
        rows = ((n, [cells.get(i, "") for i in range(last + 1)]) for n, cells in filled)
        return [row for row in rows if any(row[1])]

    def _cells(self, name: str) -> Iterator[tuple[int, dict[int, str]]]:
        page = self._pages[name]
        page.reset_dimensions()  # some programs declare too few rows
        if self._formulas is None:
            for line, row in enumerate(page.values, 1):
                yield line, {i: text for i, value in _filled(row) if (text := _text(value))}
            return
        self._formulas[name].reset_dimensions()
        both = zip(page.rows, self._formulas[name].values, strict=True)
        for line, (results, written) in enumerate(both, 1):
            cells = {}
            for index, content in _filled(written):
                result = results[index]
                # A formula that gave "" is stored as a string, and was calculated.
                lacks = result.value in self._unknown and result.data_type != "str"
                cells[index] = FORMULA if lacks and content != result.value else _text(result.value)
            yield line, {index: text for index, text in cells.items() if text}


def _filled(row: tuple[Any, ...]) -> Iterator[tuple[int, Any]]:
    """Stop at the last value, as one styled cell may pad a row out to 16,384."""
    values = ((index, value) for index, value in enumerate(row) if value is not None)
    return islice(values, len(row) - row.count(None))


def _text(cell: Any) -> str:
    """Write a number with no decimal mark, as it says nothing about the marks in typed text."""
    if isinstance(cell, float) and abs(cell) < float("inf"):
        digits, exponent = f"{cell:.16e}".replace(".", "").split("e")
        return f"{digits}e{int(exponent) - 16}"
    return "" if cell is None else str(cell).replace("\n", " ")


def written_name(name: str) -> str:
    """Give a name that is a number as the spreadsheet shows it."""
    return f"{float(name):.15g}" if re.fullmatch(r"-?\d{17}e-?\d+", name) else name


def _holds(rows: list[Row], numbers: int, formulas: bool = True) -> bool:
    counts = (count_numbers(cells) + formulas * cells.count(FORMULA) for _, cells in rows[:SAMPLE])
    return sum(count >= numbers for count in counts) >= 3
