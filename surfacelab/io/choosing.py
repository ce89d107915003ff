"""Decide which columns are the coordinates and which is the value."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np

from surfacelab.errors import DataError, counted, warn
from surfacelab.io.names import clean, part_of
from surfacelab.io.sheet import Sheet


def choose(sheet: Sheet, columns: Sequence[str | int] | None) -> list[int]:
    """Return the positions of the coordinates, then that of the value. Never guess in silence."""
    if columns is not None:
        return _as_asked(sheet, columns)
    usable, chosen = measured(sheet), suggest(sheet)
    if len(usable) > 3:
        raise DataError(
            f"There are {len(usable)} columns of numbers ({_listed(sheet, usable)}); name the two "
            f"or three coordinates and then the value, as in columns={keys(sheet, chosen)!r}."
        )
    if chosen != usable:
        warn(
            f"Going by their names, took {_listed(sheet, chosen[:2])} as the coordinates, in that "
            f"order; pass columns={keys(sheet, chosen)!r} to confirm it."
        )
    return _as_asked(sheet, chosen)


def measured(sheet: Sheet) -> list[int]:
    """List the columns of numbers, without those that only count or label the rows."""
    numeric = [i for i, column in enumerate(sheet.columns) if column.is_numeric]
    labels = [i for i in numeric if _is_label(sheet, i, len(numeric))]
    # After the measurements begin, a "number" or a "sample" may well be one of them.
    first = next((i for i in numeric if i not in labels), len(sheet.columns))
    labels = [i for i in labels if i < first or sheet.columns[i].name.casefold().endswith("id")]
    return [i for i in numeric if i not in labels]


def suggest(sheet: Sheet) -> list[int]:
    """Return the likeliest choice, going by the names and then by the order."""
    usable = measured(sheet)
    if len(usable) < 3:
        raise DataError(
            f"The file has {counted(len(usable), 'column')} of measurements (its columns are "
            f"{_listed(sheet, range(len(sheet.columns)))}); a surface needs two coordinates and "
            "a value, so add what is missing, or choose them with columns=."
        )
    x, y, z = ([i for i in usable if part_of(sheet.columns[i].name) == part] for part in "xyz")
    x, y = (
        [i for i in axis if sheet.columns[i].name.upper() not in ("N", "E")] or axis
        for axis in (x, y)
    )
    chosen = [x[0], y[0]] if len(x) == len(y) == 1 else usable[:2]
    if len(usable) > 3 and z and z[0] not in chosen:
        # Positions that recur at several depths are casts or drill holes.
        plan = np.column_stack([sheet.columns[i].values[:5000] for i in chosen])
        if (
            sheet.columns[z[0]].name.casefold() == "z"
            or len(np.unique(plan, axis=0)) < len(plan) / 2
        ):
            chosen.append(z[0])
    rest = [i for i in usable if i not in chosen]
    return [*chosen, next((i for i in rest if i > max(chosen)), rest[0])]


def keys(sheet: Sheet, chosen: Sequence[int]) -> list[str | int]:
    """Return what to pass as ``columns``: names where they are unique, else positions."""
    names = [column.name for column in sheet.columns]
    return [names[i] if names[i] and names.count(names[i]) == 1 else i for i in chosen]


def _is_label(sheet: Sheet, index: int, numeric: int) -> bool:
    column = sheet.columns[index]
    values = column.values[np.isfinite(column.values)]
    if (values != np.round(values)).any() or part_of(column.name) != "label":
        return False
    if column.name:
        return True
    if sheet.named:
        return index == 0
    return (
        index == 0
        and numeric > 3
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
        if not np.isfinite(column.values).any():
            content = f"text such as {min(column.text.items())[1]!r}" if column.text else "nothing"
            raise DataError(
                f"The column {_listed(sheet, [index])} holds {content}; choose one of numbers."
            )
    return chosen


def _position(sheet: Sheet, key: object) -> int:
    names, found = [column.name for column in sheet.columns], []
    if isinstance(key, Integral) and -len(names) <= int(key) < len(names):
        return int(key) % len(names)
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
            "name or by position from 0."
        )
    return found[0]


def _listed(sheet: Sheet, positions: Sequence[int]) -> str:
    return ", ".join(map(repr, keys(sheet, positions[:40]))) + ", …" * (len(positions) > 40)
