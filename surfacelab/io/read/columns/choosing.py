"""Decide which columns are the coordinates and which is the value."""

from collections.abc import Sequence
from numbers import Integral, Real

import numpy as np

from surfacelab.errors import DataError, counted, warn
from surfacelab.io.read.columns.names import PLAIN, clean, meaning_of, named_axes, part_of
from surfacelab.io.read.columns.patterns import holds_dates, is_extra, is_point_file, numbers_rows
from surfacelab.io.read.columns.sheet import FIRST_ROWS, FORMULA, UNCALCULATED, Sheet
from surfacelab.io.read.text.numbers import number


def choose(sheet: Sheet, columns: Sequence[str | int] | None) -> list[int]:
    """Return the positions of the coordinates, then that of the value. Never guess in silence."""
    if columns is not None:
        return _as_asked(sheet, columns)
    usable, chosen = measured(sheet), suggest(sheet)
    if sheet.settled:
        return _as_asked(sheet, chosen)
    if len(usable) > 3:
        question = (
            f"There are {len(usable)} columns of numbers ({_listed(sheet, usable)}); name the two "
            f"or three coordinates and then the value, as in columns={keys(sheet, chosen)!r}."
        )
        raise DataError(" ".join([question, *doubts(sheet, chosen), *sheet.cautions]))
    if chosen != usable:
        warn(
            f"Going by their names, took {_listed(sheet, chosen[:2])} as the coordinates, in that "
            f"order; pass columns={keys(sheet, chosen)!r} to confirm it."
        )
    for doubt in doubts(sheet, chosen):
        warn(doubt)
    return _as_asked(sheet, chosen)


def measured(sheet: Sheet) -> list[int]:
    """List the columns of numbers, without those that only count or label the rows."""
    if sheet.settled:
        return list(range(len(sheet.columns)))
    numeric = [i for i, column in enumerate(sheet.columns) if column.is_numeric]
    labels = [i for i in numeric if _is_label(sheet, i, numeric)]
    # After the measurements begin, a "number" or a "sample" may well be one of them.
    first = next((i for i in numeric if i not in labels), len(sheet.columns))
    labels = [i for i in labels if i < first or sheet.columns[i].name.casefold().endswith("id")]
    return [i for i in numeric if i not in labels]


def suggest(sheet: Sheet) -> list[int]:
    """Return the likeliest choice, going by the names and then by the order."""
    usable = measured(sheet)
    if sheet.settled:
        return usable
    if len(usable) < 3:
        dates = [i for i, column in enumerate(sheet.columns) if holds_dates(column)]
        remedy = "write the dates as numbers" if dates else "add what is missing"
        lack = (
            f"The file has {counted(len(usable), 'column')} of measurements (its columns are "
            f"{_listed(sheet, range(len(sheet.columns)))}); a surface needs two coordinates and "
            f"a value, so {remedy}, or choose them with columns=."
        )
        raise DataError(" ".join([lack, *sheet.cautions]))
    axes = named_axes({i: sheet.columns[i].name for i in usable})
    for index in [i for i in usable if i not in axes and part_of(sheet.columns[i].name) != "z"]:
        if len(usable) > 3 and (
            numbers_rows(sheet, index, usable[1]) if index == usable[0] else is_extra(sheet, index)
        ):
            usable = [i for i in usable if i != index]
    chosen = axes or usable[:2]
    z = [i for i in usable if part_of(sheet.columns[i].name) == "z"]
    if len(usable) > 3 and z and z[0] not in chosen:
        # Positions that recur at several depths are casts or drill holes.
        plan = np.column_stack([sheet.columns[i].values[:FIRST_ROWS] for i in chosen])
        if (
            sheet.columns[z[0]].name.casefold() == "z"
            or len(np.unique(plan, axis=0)) < len(plan) / 2
        ):
            chosen.append(z[0])
    rest = [i for i in usable if i not in chosen]
    # A second pair of coordinates is the last thing to take as the value.
    rest = [i for i in rest if meaning_of(sheet.columns[i].name).strength < PLAIN] or rest
    return [*chosen, next((i for i in rest if i > max(chosen)), rest[0])]


def doubts(sheet: Sheet, chosen: Sequence[int]) -> list[str]:
    """Say how a choice that was made without names to go by may be wrong."""
    if sheet.settled or named_axes({i: sheet.columns[i].name for i in chosen}):
        return []
    found = []
    if is_point_file(sheet, chosen):
        swapped = keys(sheet, [chosen[1], chosen[0], *chosen[2:]])
        found.append(
            "The columns have no names and keep their order, but in a surveyor's point file the "
            f"northing often comes first; if it does here, pass columns={swapped!r}."
        )
    count = len(measured(sheet))
    dates = [i for i, column in enumerate(sheet.columns) if holds_dates(column)]
    if dates and count == 3:
        found.append(
            f"Took {_listed(sheet, chosen[:2])} as the coordinates, and set aside the dates or "
            f"times in column {_listed(sheet, dates[:1])}; if those are a coordinate, write them "
            f"as numbers, and if not, pass columns={keys(sheet, chosen)!r} to confirm it."
        )
    if count > 4 and not sheet.named and chosen[0] == 0:
        found.append("If the file is a matrix, put x along its top and y down its side.")
    return found


def keys(sheet: Sheet, chosen: Sequence[int]) -> list[str | int]:
    """Return what to pass as ``columns``: names where they are unique, else positions."""
    names = [column.name for column in sheet.columns]
    return [names[i] if names[i] and names.count(names[i]) == 1 else i for i in chosen]


def _is_label(sheet: Sheet, index: int, numeric: list[int]) -> bool:
    column = sheet.columns[index]
    if (
        index == 0 and len(numeric) > 3 and column.name.casefold() in ("p", "pn")
    ):  # as in P, N, E, Z, D
        return numbers_rows(sheet, 0, 1)
    if part_of(column.name) != "label":
        return False
    values = column.values[np.isfinite(column.values)]
    if (values != np.round(values)).any():
        return False
    if column.name:
        return True
    if sheet.named:
        return index == 0
    return (
        index == numeric[0]
        and len(numeric) > 3
        and bool(np.isin(values[:1], (0, 1)).any() and (np.diff(values) == 1).all())
    )


def _as_asked(sheet: Sheet, columns: Sequence[str | int]) -> list[int]:
    if isinstance(columns, str) or not np.iterable(columns) or len(columns) not in (3, 4):
        raise DataError(
            "Give columns as a list of two or three coordinates and then the value, as in "
            f"columns={keys(sheet, suggest(sheet))!r}."
        )
    # The command line gives positions as text; they stay positions though some are names too.
    names = {column.name for column in sheet.columns}
    if all(isinstance(key, str) and key.isdecimal() for key in columns) and set(columns) - names:
        columns = [int(key) for key in columns]
    chosen = [_position(sheet, key) for key in columns]
    if len(set(chosen)) < len(chosen):
        raise DataError("One column is chosen twice; choose a different one for each part.")
    for index in chosen:
        column = sheet.columns[index]
        if not column.numbers and FORMULA in column.text.values():
            raise DataError(f"The column {_listed(sheet, [index])} holds {UNCALCULATED}")
        if not column.numbers:
            content = f"text such as {min(column.text.items())[1]!r}" if column.text else "nothing"
            raise DataError(
                f"The column {_listed(sheet, [index])} holds {content}; choose one of numbers."
            )
    return chosen


def _position(sheet: Sheet, key: object) -> int:
    names, found = [column.name for column in sheet.columns], []
    if isinstance(key, Integral) and -len(names) <= int(key) < len(names):
        return int(key) % len(names)
    if isinstance(key, Real):  # not a position, so a name such as 2020
        found = [i for i, name in enumerate(names) if number(name) == key]
    if isinstance(key, str) and key.strip():
        found = [i for i, name in enumerate(names) if name == clean(key)]
        found = found or [i for i, n in enumerate(names) if n.casefold() == clean(key).casefold()]
        if not found and key.strip().isdecimal():  # as the command line gives a position
            return _position(sheet, int(key))
    if len(found) > 1:
        raise DataError(f"Columns {found} are all named {key!r}; choose one by its position.")
    if not found:
        raise DataError(
            f"There is no column {key!r}; choose from {_listed(sheet, range(len(names)))}, by "
            f"name or by position from 0. {sheet.garbled}".strip()
        )
    return found[0]


def _listed(sheet: Sheet, positions: Sequence[int]) -> str:
    return ", ".join(map(repr, keys(sheet, positions[:40]))) + ", …" * (len(positions) > 40)
