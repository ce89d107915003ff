"""Decide which columns are the coordinates and which is the value."""

from collections.abc import Sequence

import numpy as np

from surfacelab.errors import DataError, warn
from surfacelab.io.read.columns.doubts import (
    columns_argument,
    doubts,
    doubts_about_height,
    how_to_confirm,
    too_few,
    too_many,
)
from surfacelab.io.read.columns.guessing import (
    IN_2D,
    IN_3D,
    is_open,
    likeliest,
    measured,
    own_height,
)
from surfacelab.io.read.columns.keys import listed, position_of
from surfacelab.io.read.columns.set_aside import shown
from surfacelab.io.read.columns.sheet import FORMULA, Sheet, uncalculated
from surfacelab.messages import Phrase, Remedy


def choose(sheet: Sheet, columns: Sequence[str | int] | None) -> list[int]:
    """Return the positions of the coordinates, then that of the value. Never guess in silence."""
    if sheet.axes and (value := _lone_key(columns)) is not None:
        return _at_own_position(sheet, position_of(sheet, value))
    if columns is not None:
        return _as_asked(sheet, columns)
    usable = measured(sheet)
    chosen = suggest(sheet)
    if sheet.settled:
        return _as_asked(sheet, chosen)
    if is_open(sheet):
        raise too_many(sheet, usable, chosen)
    if chosen != usable and not (sheet.axes or sheet.lettered):
        warn(
            f"Going by their names, took {listed(sheet, chosen[:2])} as the coordinates, in that "
            "order",
            remedy=Remedy(how_to_confirm(sheet, chosen), key="confirm_columns"),
        )
    for doubt in doubts(sheet, chosen):
        warn(doubt)
    return _as_asked(sheet, chosen)


def suggest(sheet: Sheet) -> list[int]:
    """Return the likeliest choice, going by the names and then by the order."""
    usable = measured(sheet)
    if sheet.settled:
        return usable
    if len(usable) < IN_2D:
        raise too_few(sheet, usable)
    return likeliest(sheet, usable)


def _lone_key(columns: Sequence[str | int] | None) -> str | int | None:
    """Return the value in "zinc", ["zinc"] or ["geometry", "zinc"], and otherwise None."""
    if isinstance(columns, str):
        return columns
    if not isinstance(columns, list | tuple):
        return None
    others = [key for key in columns if key != "geometry"]
    return others[0] if len(others) == 1 else None


def _at_own_position(sheet: Sheet, value: int) -> list[int]:
    height = [i for i in own_height(sheet) if i != value]
    chosen = _as_asked(sheet, [*sheet.axes[:2], *height, value])
    for doubt in doubts_about_height(sheet, chosen):
        warn(doubt)
    return chosen


def _as_asked(sheet: Sheet, columns: Sequence[str | int]) -> list[int]:
    is_list = np.iterable(columns) and not isinstance(columns, str)
    if not is_list or len(columns) not in (IN_2D, IN_3D):
        raise DataError(
            "The columns cannot be used as given",
            remedy=Phrase(
                "give them as a list of two or three coordinates and then the value, as in ",
                columns_argument(sheet, suggest(sheet)),
            ),
        )
    # The command line gives positions as text; they stay positions though some are names too.
    names = {column.name for column in sheet.columns}
    are_digits = all(isinstance(key, str) and key.isdecimal() for key in columns)
    if are_digits and not names.issuperset(columns):
        columns = [int(key) for key in columns]
    chosen = [position_of(sheet, key) for key in columns]
    if len(set(chosen)) < len(chosen):
        raise DataError(
            "One column is chosen twice",
            remedy=Remedy("choose a different one for each part", key="column_twice"),
        )
    for index in chosen:
        require_numbers(sheet, index)
    return chosen


def require_numbers(sheet: Sheet, index: int) -> None:
    """Refuse a column that has none."""
    column = sheet.columns[index]
    if column.numbers:
        return
    name = listed(sheet, [index])
    if FORMULA in column.text.values():
        raise uncalculated(f"The column {name}")
    raise DataError(f"The {shown(sheet, index)}", remedy="choose one of numbers")
