"""Read columns that are already in memory, such as a DataFrame's, by the rules for a file's."""

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats
from surfacelab.errors import DataError, collected_warnings
from surfacelab.io.read.columns.names import clean
from surfacelab.io.read.columns.sheet import FIRST_ROWS, Column, Sheet
from surfacelab.io.read.tables.degrees import CELLS_WEIGHED, find_degrees
from surfacelab.io.read.text.conversion import read_labels, read_numbers
from surfacelab.io.read.text.numbers import count_numbers, has_ambiguous_mark, settle_marks
from surfacelab.messages import Message

_LONGEST_CELL = 200  # characters that are kept, as a cell may hold a whole polygon
_GAPS = ("None", "<NA>", "NaT")  # as Python and pandas print them


def sheet_of_columns(table: Iterable[tuple[Any, Any]], decimal: str | None = None) -> Sheet:
    """Make a sheet from the names and the contents of columns of one length."""
    names = []
    values = []
    texts: dict[int, list[str]] = {}
    for index, (label, content) in enumerate(table):
        names.append(clean(label) if isinstance(label, str) else "")
        stored, cells = _stored_and_written(content)
        values.append(stored)
        if cells:
            texts[index] = cells

    sheet = Sheet(
        [Column(name, column) for name, column in zip(names, values, strict=True)],
        named=any(names),
        lines=np.arange(len(values[0])),
    )
    if texts:
        _read_texts(sheet, texts, decimal)
    return sheet


def _read_texts(sheet: Sheet, texts: dict[int, list[str]], decimal: str | None) -> None:
    """Fill in the numbers that are written as text, and record the cells that hold none."""
    columns = sheet.columns
    names = [column.name for column in columns]
    values = [column.values for column in columns]
    marks = _decimal_marks(texts, decimal)
    words = [np.zeros(len(column), bool) for column in values]
    for index, cells in texts.items():
        is_numeric = count_numbers(cells[:CELLS_WEIGHED]) > 0
        read = read_numbers if is_numeric else read_labels
        numbers, words[index], _ = read(cells, marks[index] or ".")
        np.copyto(values[index], numbers, where=~np.isnan(numbers))

    samples = [_sample(column, texts.get(index)) for index, column in enumerate(values)]
    degrees = find_degrees(names, samples)
    degrees.convert(values, words, texts)

    for index, cells in texts.items():
        rows = np.flatnonzero(words[index]).tolist()
        columns[index].text = {row: cells[row].strip() for row in rows}
        if not marks[index]:
            columns[index].doubt = _doubt(names[index] or index, cells)
    degrees.describe(sheet)


def _stored_and_written(content: Any) -> tuple[Array, list[str]]:
    """Return the numbers that are stored as such, and the other cells as text if there are any."""
    array = np.asanyarray(getattr(content, "magnitude", content)).ravel()  # without pint's units
    if array.dtype.kind not in "OUST":
        try:
            with collected_warnings():  # units matter only in the columns that are chosen
                return as_floats(content, "columns").ravel(), []
        except DataError:  # dates, or complex numbers
            array = array.astype(str)

    stored = np.full(len(array), np.nan)
    cells = [""] * len(array)
    for row, cell in enumerate(array.tolist()):
        if isinstance(cell, Real):
            stored[row] = cell
        else:
            cells[row] = _as_text(cell)
    return stored, cells if any(cells) else []


def _as_text(cell: object) -> str:
    text = cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
    return "" if text in _GAPS else text[:_LONGEST_CELL].replace("\n", " ")


def _decimal_marks(texts: dict[int, list[str]], decimal: str | None) -> dict[int, str]:
    """Settle each column's mark. As in a workbook, stored numbers do not tell what text means."""
    if decimal:
        return dict.fromkeys(texts, decimal)
    marked = [[cell for cell in cells if "." in cell or "," in cell] for cells in texts.values()]
    spread = [cells[:: 1 + len(cells) // FIRST_ROWS] for cells in marked]
    return dict(zip(texts, settle_marks(spread, semicolons=False), strict=True))


def _sample(values: Array, cells: list[str] | None) -> list[str]:
    """Write the first cells of a column as a file would have them."""
    numbers = [repr(value) for value in values[:CELLS_WEIGHED].tolist()]
    if cells is None:
        return numbers
    return [cell or number for cell, number in zip(cells, numbers, strict=False)]


def _doubt(key: str | int, cells: list[str]) -> str:
    cell = next(filter(has_ambiguous_mark, cells), None)
    if cell is None:
        return ""
    return Message(
        f"The mark in {cell.strip()} in the column {key!r} may be a decimal mark or may separate "
        "thousands",
        "convert that column to numbers",
    )
