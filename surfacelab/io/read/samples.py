"""Read measurements from a file as its owner saved it."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.codes import suspected_code
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, collected_warnings, counted, warn
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.columns.keys import keys
from surfacelab.io.read.columns.sheet import FORMULA, Column, Sheet, list_lines
from surfacelab.io.read.formats.detection import read_sheet
from surfacelab.io.read.text.decoding import opened
from surfacelab.io.read.text.numbers import SHOWN_CHARACTERS, number
from surfacelab.messages import Argument, Message, Remedy

Codes: TypeAlias = float | str | Iterable[float | str] | None


def read_samples(
    path: str | Path,
    columns: Sequence[str | int] | None = None,
    *,
    missing: Codes = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Samples:
    """Read measurements from a table, the points of a GIS, or a grid, of up to 500 MB.

    The delimiter, decimal mark, encoding and header are recognised, and so are the layouts of R,
    pandas, GMT, GSLIB and Geosoft. A table may also be .xlsx or Parquet. GeoJSON, a GeoPackage or
    a shapefile gives its points and their CRS, a mesh its vertices, and a grid (see `read_grid`)
    its nodes. Any of them may be packed in a .zip or a .gz.

    Parameters
    ----------
    path : str or Path
    columns : sequence of str or int, optional
        The two or three coordinates, then the value: by name in any letter case, or by position
        from 0. Needed unless there are exactly three columns of measurements. For the points of a
        GIS, the value's name is enough.
    missing : number, str or a list of them, optional
        Codes that stand for no measurement, such as -9999. Empty cells and NA always do.
    decimal : {".", ","}, optional
        Needed only where nothing in the file tells whether 1,234 is above a thousand.
    encoding : str, optional
        Needed only if the names come out garbled.
    sheet : str, optional
        The sheet of a workbook, the layer of a GeoPackage, or the file within a .zip. By default,
        the first visible sheet with a table of numbers, or the first layer of points.

    Returns
    -------
    Samples
        Its ``notes`` say what was left out or assumed, with line numbers.

    Raises
    ------
    DataError
        If the file cannot be read, or could be read in more than one way.

    Warns
    -----
    DataWarning
        If rows or a second table were left out, if a column of text that was set aside could be
        the position or the measurement, or if a number looks like an undeclared code for "missing".

    Examples
    --------
    A file with a title, semicolons, decimal commas and a column of names needs no options:

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> import surfacelab as sl
    >>> text = '''Lake survey
    ... well;east;north;depth
    ... W1;0,5;10,0;3,5
    ... W2;2,0;11,0;4,1
    ... W3;3,2;9,5;3,9
    ... '''
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "lake.csv")
    ...     _ = path.write_text(text)
    ...     samples = sl.read_samples(path)
    >>> samples.names
    ('east', 'north', 'depth')
    >>> samples.values
    array([3.5, 4.1, 3.9])
    >>> for note in samples.notes:
    ...     print(note)
    Passed over comments, titles or units on line 1.
    Did not use the columns ['well'].
    """
    choosing = partial(choose, columns=columns)
    table, chosen = read_chosen(path, columns, choosing, decimal, encoding, sheet)
    parts = _parts_of_samples(table, chosen, missing)
    crs = table.crs_of(chosen)
    del table  # before Samples makes its copy
    return Samples(*parts, crs)


def read_chosen(
    path: str | Path,
    columns: Sequence[str | int] | None,
    choosing: Callable[[Sheet], list[int]],
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> tuple[Sheet, list[int]]:
    """Read a file, and return it with the positions of the chosen columns, which are whole."""
    with opened(path) as stream:
        read = partial(read_sheet, stream, decimal, encoding, sheet, columns=columns)
        table = read(wanted=lambda first_rows: _likely(first_rows, choosing))
        chosen = choosing(table)
        if not all(table.columns[index].is_complete for index in chosen):
            # The first rows suggested other columns, so retry with these.
            del table
            with collected_warnings():
                table = read(wanted=lambda _: chosen)
    if columns is not None and not all(str(key).isascii() for key in columns):
        table.garbled = ""  # the user has spelt a name as it was read
    return table, chosen


def take_samples(sheet: Sheet, chosen: Sequence[int], missing: Codes = None) -> Samples:
    """Keep the rows that have a number in every chosen column, and report the others."""
    return Samples(*_parts_of_samples(sheet, chosen, missing), sheet.crs_of(chosen))


def _likely(first_rows: Sheet, choosing: Callable[[Sheet], list[int]]) -> list[int]:
    """Choose the columns by the first rows, and leave all messages to the final choice."""
    try:
        with collected_warnings():
            return choosing(first_rows)
    except DataError:
        return []


def _parts_of_samples(
    sheet: Sheet, chosen: Sequence[int], missing: Codes
) -> tuple[Array, Array, tuple[str, ...], tuple[str, ...]]:
    """Return the points, the values, the names and the notes, and give the warnings."""
    kept, notes = kept_rows(sheet, chosen, missing)
    *axes, value = chosen
    values = sheet.columns[value].values[kept]
    return points_in(sheet, axes, kept), values, sheet.names_of(chosen), notes


def points_in(sheet: Sheet, axes: Sequence[int], kept: Array) -> Array:
    """Return the coordinates of the marked rows."""
    points = np.empty((np.count_nonzero(kept), len(axes)))
    for axis, index in enumerate(axes):
        points[:, axis] = sheet.columns[index].values[kept]
    return points


def kept_rows(sheet: Sheet, chosen: Sequence[int], missing: Codes) -> tuple[Array, tuple[str, ...]]:
    """Mark the rows that have a number in every chosen column, warn of the rest, and add notes."""
    columns = [sheet.columns[index] for index in chosen]
    for column in columns:
        if column.doubt:
            raise DataError(column.doubt)
    kept, left_out = _filter_rows(sheet, columns, as_codes(missing))
    if not kept.any():
        raise DataError(
            "No row has a number in every chosen column",
            remedy=Remedy("choose other columns", key="no_rows"),
        )
    names = sheet.names_of(chosen)

    cautions = sheet.cautions + _left_out_cautions(sheet, left_out)
    cautions += [column.caution for column in columns if column.caution]
    if sheet.garbled and not "".join(names).isascii():
        cautions.append(sheet.garbled)
    for name, column in zip(names, columns, strict=True):
        cautions += code_cautions(sheet, name, column.values, kept)
    for caution in cautions:
        warn(caution)
    return kept, (*sheet.notes, *_unused_notes(sheet, chosen), *cautions)


def _filter_rows(
    sheet: Sheet, columns: list[Column], codes: list[float | str]
) -> tuple[Array, dict[str, Array]]:
    """Mark the rows to keep, and list the lines of the others by reason."""
    count = len(sheet.lines)
    kept = np.ones(count, bool)
    has_word = np.zeros(count, bool)
    has_formula = np.zeros(count, bool)
    first_words = {}  # of each column, by row
    for column in columns:
        kept &= np.isfinite(column.values)
        for code in numeric_codes(codes):
            kept &= column.values != code
        cells = column.text.items()
        formula_rows = [row for row, cell in cells if cell == FORMULA]
        word_rows = [row for row, cell in cells if cell != FORMULA and cell not in codes]
        has_formula[formula_rows] = True
        has_word[word_rows] = True
        if word_rows:
            first = min(word_rows)
            first_words[first] = column.text[first][:SHOWN_CHARACTERS]
    has_gap = ~(kept | has_word | has_formula)
    totals = [row for row in sheet.totals() if kept[row]]
    kept[totals] = False
    example = first_words[min(first_words)] if first_words else ""
    return kept, {
        "a label such as Total or Mean": sheet.lines[totals],
        f"text such as {example!r} in place of a number": sheet.lines[has_word],
        "a formula that has no stored result": sheet.lines[has_formula & ~has_word],
        "a missing number": sheet.lines[has_gap],
    }


def _left_out_cautions(sheet: Sheet, left_out: dict[str, Array]) -> list[str]:
    reasons: dict[str, list[int] | Array] = {**sheet.set_aside, **left_out}
    return [
        f"Left out {counted(len(lines), 'row')} with {reason}, on {list_lines(lines, sheet.place)}."
        for reason, lines in reasons.items()
        if len(lines)
    ]


def code_cautions(sheet: Sheet, name: str, values: Array, kept: Array) -> list[str]:
    """Point out a number that looks like an undeclared code for "missing"."""
    code = suspected_code(values[kept])
    if code is None:
        return []
    lines = list_lines(sheet.lines[kept & (values == code)], sheet.place)
    written = f"{code:.10g}"
    remedy = Remedy(
        "if that stands for no measurement, pass ",
        Argument("missing", code, written),
        key="code_in_file",
        code=written,
    )
    return [Message(f"{name} is {code:g} on {lines}, far from its other values", remedy)]


def _unused_notes(sheet: Sheet, chosen: Sequence[int]) -> list[str]:
    unused = [
        index
        for index, column in enumerate(sheet.columns)
        if index not in chosen and (column.name or column.is_numeric) and not column.is_spent
    ]
    if not unused:
        return []
    return [f"Did not use the columns {keys(sheet, unused)!r}."]


def as_codes(missing: Codes) -> list[float | str]:
    """Take one code for "missing", several or none."""
    if isinstance(missing, Iterable) and not isinstance(missing, str):
        return list(missing)
    return [] if missing is None else [missing]


def numeric_codes(missing: Codes) -> list[float]:
    """Return those codes that are numbers. The others are matched as text."""
    values = []
    for code in map(str, as_codes(missing)):
        value = number(code)
        if value is not None:
            values.append(value)
        elif re.search(r"\d,[-\d]", code):  # as in "-9999,-999"
            raise DataError(
                f"The code {code} is not one number", remedy="give each code on its own"
            )
    return values
