"""Read measurements from a file as its owner saved it."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.codes import suspected_code
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, collected_warnings, counted, warn
from surfacelab.io.read.columns.choosing import choose, keys
from surfacelab.io.read.columns.sheet import FORMULA, Column, Sheet, list_lines
from surfacelab.io.read.formats.detection import read_sheet
from surfacelab.io.read.text.decoding import opened
from surfacelab.io.read.text.numbers import number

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
    """Read measurements from a text file, an .xlsx workbook or a grid, of up to 500 MB.

    The delimiter, decimal mark, encoding and header are recognised, and so are the layouts of R,
    pandas, GMT, GSLIB and Geosoft. A mesh gives its vertices. A grid (.asc, .nc, .npz, or a table
    with x along the top and y down the side) gives its nodes.

    Parameters
    ----------
    path : str or Path
    columns : sequence of str or int, optional
        The two or three coordinates, then the value: by name in any letter case, or by position
        from 0. Needed unless there are exactly three columns of measurements.
    missing : number, str or a list of them, optional
        Codes that stand for no measurement, such as -9999. Empty cells and NA always do.
    decimal : {".", ","}, optional
        Needed only where nothing in the file tells whether 1,234 is above a thousand.
    encoding : str, optional
        Needed only if the names come out garbled.
    sheet : str, optional
        The sheet of a workbook. By default, the first visible one with a table of numbers.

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
        If rows or a second table were left out, if the columns may mean something else, or if a
        number looks like an undeclared code for "missing".
    """
    with opened(path) as stream:
        read = partial(read_sheet, stream, decimal, encoding, sheet, columns=columns)
        table = read(wanted=lambda first_rows: _likely(first_rows, columns))
        chosen = choose(table, columns)
        if any(table.columns[index].tally for index in chosen):  # the first rows were misleading
            del table
            with collected_warnings():
                table = read(wanted=lambda _: chosen)
        if columns is not None and not all(str(key).isascii() for key in columns):
            table.garbled = ""  # the user has spelt a name as it was read
        parts = _gather(table, chosen, missing)
        del table  # before Samples makes its copy
        return Samples(*parts)


def _likely(first_rows: Sheet, columns: Sequence[str | int] | None) -> list[int]:
    try:
        with collected_warnings():
            return choose(first_rows, columns)
    except DataError:
        return []


def take_samples(sheet: Sheet, chosen: Sequence[int], missing: Codes = None) -> Samples:
    """Keep the rows that have a number in every chosen column, and report the others."""
    return Samples(*_gather(sheet, chosen, missing))


def _gather(
    sheet: Sheet, chosen: Sequence[int], missing: Codes
) -> tuple[Array, Array, tuple[str, ...], tuple[str, ...]]:
    columns = [sheet.columns[index] for index in chosen]
    for column in columns:
        if column.doubt:
            raise DataError(column.doubt)
    kept, left_out = _sift(sheet, columns, as_codes(missing))
    if not kept.any():
        raise DataError("No row has a number in every chosen column; choose other columns.")
    reasons: dict[str, list[int] | Array] = {**sheet.set_aside, **left_out}
    cautions = sheet.cautions + [
        f"Left out {counted(len(lines), 'row')} with {reason}, on {list_lines(lines, sheet.place)}."
        for reason, lines in reasons.items()
        if len(lines)
    ]
    defaults = ("x", "y", "z") if len(chosen) == 3 else ("x", "y", "z", "value")
    names = [column.name or name for column, name in zip(columns, defaults, strict=True)]
    if sheet.garbled and not "".join(names).isascii():
        cautions.append(sheet.garbled)
    for name, column in zip(names, columns, strict=True):
        if (code := suspected_code(column.values[kept])) is not None:
            lines = list_lines(sheet.lines[kept & (column.values == code)], sheet.place)
            cautions.append(
                f"{name} is {code:g} on {lines}, far from its other values; if that stands for no "
                f"measurement, pass missing={code:.10g}."
            )
    for caution in cautions:
        warn(caution)
    unused = [
        i for i, c in enumerate(sheet.columns) if i not in chosen and (c.name or c.is_numeric)
    ]
    notes = [f"Did not use the columns {keys(sheet, unused)!r}."] if unused else []
    points = np.empty((np.count_nonzero(kept), len(columns) - 1))
    for axis, column in zip(points.T, columns, strict=False):
        axis[:] = column.values[kept]
    return points, columns[-1].values[kept], tuple(names), (*sheet.notes, *notes, *cautions)


def _sift(
    sheet: Sheet, columns: list[Column], codes: list[float | str]
) -> tuple[Array, dict[str, Array]]:
    """Mark the rows to keep, and list the lines of the others by reason."""
    kept = np.ones(len(sheet.lines), bool)
    words, formulas, examples = ~kept, ~kept, {}
    for column in columns:
        kept &= np.isfinite(column.values)
        for code in numeric_codes(codes):
            kept &= column.values != code
        formulas[[row for row, cell in column.text.items() if cell == FORMULA]] = True
        if rows := [r for r, cell in column.text.items() if cell not in codes and cell != FORMULA]:
            words[rows], examples[min(rows)] = True, column.text[min(rows)][:30]
    gaps = ~(kept | words | formulas)
    totals = [row for row in sheet.totals() if kept[row]]
    kept[totals] = False
    example = examples[min(examples)] if examples else ""
    return kept, {
        "a label such as Total or Mean": sheet.lines[totals],
        f"text such as {example!r} in place of a number": sheet.lines[words],
        "a formula that has no stored result": sheet.lines[formulas & ~words],
        "a missing number": sheet.lines[gaps],
    }


def as_codes(missing: Codes) -> list[float | str]:
    """Take one code for "missing", several or none."""
    if isinstance(missing, Iterable) and not isinstance(missing, str):
        return list(missing)
    return [] if missing is None else [missing]


def numeric_codes(missing: Codes) -> list[float]:
    """Return those codes that are numbers. The others are matched as text."""
    codes = as_codes(missing)
    if listed := [c for c in map(str, codes) if number(c) is None and re.search(r"\d,[-\d]", c)]:
        raise DataError(f"The code {listed[0]} is not one number; give each code on its own.")
    return [value for code in codes if (value := number(str(code))) is not None]
