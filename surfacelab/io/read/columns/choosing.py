"""Decide which columns are the coordinates and which is the value."""

from collections.abc import Sequence

import numpy as np

from surfacelab.errors import DataError, counted, warn
from surfacelab.io.read.columns.keys import keys, listed, position_of
from surfacelab.io.read.columns.names import (
    Strength,
    meaning_of,
    named_axes,
    part_of,
)
from surfacelab.io.read.columns.patterns import (
    holds_dates,
    holds_remarks,
    is_extra,
    is_point_file,
    numbers_rows,
    varies,
)
from surfacelab.io.read.columns.set_aside import could_be_measurement, could_be_position, shown
from surfacelab.io.read.columns.sheet import FIRST_ROWS, FORMULA, Column, Sheet, uncalculated
from surfacelab.messages import Argument, Message, Phrase, Remedy, joined

_IN_2D = 3  # columns: two coordinates and a value
_IN_3D = 4
_MOST_SHOWN = 3  # columns of text, in the messages about one table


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
        question = _question(sheet, usable, chosen)
        texts = _texts(sheet, [i for i in usable if not _has_mostly_numbers(sheet, i)])
        raise DataError(joined(" ", [question, *texts, *doubts(sheet, chosen), *sheet.cautions]))
    if chosen != usable and not (sheet.axes or sheet.lettered):
        warn(
            f"Going by their names, took {listed(sheet, chosen[:2])} as the coordinates, in that "
            "order",
            remedy=Remedy(_confirm(sheet, chosen), key="confirm_columns"),
        )
    for doubt in doubts(sheet, chosen):
        warn(doubt)
    return _as_asked(sheet, chosen)


def is_open(sheet: Sheet) -> bool:
    """Tell whether there are more columns of numbers than a position and one value."""
    position = _own_position(sheet) if sheet.axes else range(2)
    return not sheet.settled and len(measured(sheet)) > len(position) + 1


def measured(sheet: Sheet) -> list[int]:
    """List the columns of numbers, without those that only count or label the rows."""
    if sheet.settled:
        return list(range(len(sheet.columns)))
    numeric = [i for i, column in enumerate(sheet.columns) if _holds_numbers(column)]
    labels = [i for i in numeric if _is_label(sheet, i, numeric)]
    if sheet.axes:
        numeric = [i for i in numeric if not _gives_own_position(sheet, i)]
    # After the measurements begin, a "number" or a "sample" may well be one of them.
    first = next((i for i in numeric if i not in labels), len(sheet.columns))
    leading = [i for i in labels if i < first]
    ids = [i for i in labels if sheet.columns[i].name.casefold().endswith("id")]
    found = [i for i in numeric if i not in leading and i not in ids]
    # A format's own z counts if it varies, or if nothing else was measured.
    return sheet.axes[:2] + (_own_height(sheet) if found else sheet.axes[2:]) + found


def suggest(sheet: Sheet) -> list[int]:
    """Return the likeliest choice, going by the names and then by the order."""
    usable = measured(sheet)
    if sheet.settled:
        return usable
    if len(usable) < _IN_2D:
        action = "write the dates as numbers" if _with_dates(sheet) else "add what is missing"
        need = f"a surface needs two coordinates and a value, so {action}"
        lack = Message(
            f"The file has {counted(len(usable), 'column')} of measurements (its columns are "
            f"{listed(sheet, range(len(sheet.columns)))})",
            Remedy(
                need, ", or choose them with ", Argument("columns"), key="few_columns", need=need
            ),
        )
        texts = _texts(sheet, _set_aside(sheet, is_placed=bool(_named_axes(sheet, usable))))
        raise DataError(joined(" ", [lack, *texts, *sheet.cautions]))
    if sheet.axes:
        position = _own_position(sheet)
        values = _without_extras(sheet, usable, position)
        return position + [i for i in values if i not in position][:1]
    axes = _named_axes(sheet, usable)
    usable = _without_extras(sheet, usable, axes)
    coordinates = axes or usable[:2]
    if len(usable) > _IN_2D:
        coordinates += _third_coordinate(sheet, usable, coordinates)
    return [*coordinates, _value(sheet, usable, coordinates)]


def doubts(sheet: Sheet, chosen: Sequence[int]) -> list[str]:
    """Say how a choice that the user did not make may be wrong."""
    if sheet.settled:
        return []
    is_placed = bool(_named_axes(sheet, chosen))
    set_aside = [i for i in _set_aside(sheet, is_placed) if i not in chosen]
    found = [_doubt_about_text(sheet, index, chosen) for index in set_aside[:_MOST_SHOWN]]
    if is_placed:
        return found + _doubts_about_height(sheet, chosen)
    if is_point_file(sheet, chosen):
        northing, easting, value = chosen
        swapped = _argument(sheet, [easting, northing, value])
        found.append(
            Message(
                "The columns have no names and keep their order, but in a surveyor's point file "
                "the northing often comes first",
                Remedy("if it does here, pass ", swapped, key="northing_first"),
            )
        )
    if len(measured(sheet)) > _IN_3D and not sheet.named and chosen[0] == 0:
        found.append("If the file is a matrix, put x along its top and y down its side.")
    return found


def _question(sheet: Sheet, usable: list[int], chosen: list[int]) -> Message:
    if sheet.axes:
        values = [i for i in usable if i not in sheet.axes]
        return Message(
            f"There are {len(values)} measurements ({listed(sheet, values)})",
            Phrase("name the one to map, as in ", _argument(sheet, chosen)),
        )
    return Message(
        f"There are {len(usable)} columns of numbers ({listed(sheet, usable)})",
        Phrase(
            "name the two or three coordinates and then the value, as in ", _argument(sheet, chosen)
        ),
    )


def _set_aside(sheet: Sheet, is_placed: bool) -> list[int]:
    """List the columns of text that could be the measurement or, unless it is known, the place."""
    return [
        index
        for index, column in enumerate(sheet.columns)
        if not (_holds_numbers(column) or column.is_spent)
        and (could_be_measurement(column) or (could_be_position(column) and not is_placed))
    ]


def _doubt_about_text(sheet: Sheet, index: int, chosen: Sequence[int]) -> str:
    column = sheet.columns[index]
    if holds_dates(column):
        action = "if those dates or times are a coordinate, write them as numbers"
    elif could_be_measurement(column) and column.numbers:
        action = "if it is the measurement, choose it as the value"
    elif could_be_measurement(column):
        action = "if it is the measurement, write it as plain numbers"
    else:
        action = "if it is the position, write that as plain numbers, in a column for each axis"
    cause = f"The {shown(sheet, index)}, and was set aside"
    if is_open(sheet):
        return Message(cause, action)
    return Message(
        f"{cause} in favour of {listed(sheet, chosen)}",
        Remedy(action, ", and if not, ", _confirm(sheet, chosen), key="set_aside", action=action),
    )


def _texts(sheet: Sheet, columns: list[int]) -> list[str]:
    return [f"The {shown(sheet, index)}." for index in columns[:_MOST_SHOWN]]


def _has_mostly_numbers(sheet: Sheet, index: int) -> bool:
    column = sheet.columns[index]
    return column.numbers >= len(column.text)


def _lone_key(columns: Sequence[str | int] | None) -> str | int | None:
    """Return the value in "zinc", ["zinc"] or ["geometry", "zinc"], and otherwise None."""
    if isinstance(columns, str):
        return columns
    if not isinstance(columns, list | tuple):
        return None
    others = [key for key in columns if key != "geometry"]
    return others[0] if len(others) == 1 else None


def _at_own_position(sheet: Sheet, value: int) -> list[int]:
    height = [i for i in _own_height(sheet) if i != value]
    chosen = _as_asked(sheet, [*sheet.axes[:2], *height, value])
    for doubt in _doubts_about_height(sheet, chosen):
        warn(doubt)
    return chosen


def _own_height(sheet: Sheet) -> list[int]:
    """Return the z of the format's own position, unless it is the same everywhere."""
    return [i for i in sheet.axes[2:] if varies(sheet.columns[i])]


def _own_position(sheet: Sheet) -> list[int]:
    """Return the coordinates that the format gives. With nothing measured, z is the value."""
    has_value = any(i not in sheet.axes for i in measured(sheet))
    return sheet.axes[:2] + (_own_height(sheet) if has_value else [])


def _gives_own_position(sheet: Sheet, index: int) -> bool:
    """Tell whether a column is one of the format's own coordinates, or only gives one again."""
    column = sheet.columns[index]
    if index in sheet.axes or meaning_of(column.name).strength >= Strength.QUALIFIED:
        return True
    return any(column.repeats(sheet.columns[axis]) for axis in sheet.axes)


def _doubts_about_height(sheet: Sheet, chosen: Sequence[int]) -> list[str]:
    """Ask about points with a z, which may only be the height of the ground at each."""
    if list(chosen[:-1]) != sheet.axes or len(chosen) < _IN_3D or _recur(sheet, sheet.axes[:2]):
        return []
    x, y, _, value = chosen
    flat = _argument(sheet, [x, y, value])
    return [
        Message(
            "The points have a z, so the data were taken as 3-D",
            Remedy("for a map, pass ", flat, key="points_with_z"),
        )
    ]


def _argument(sheet: Sheet, chosen: Sequence[int]) -> Argument:
    return Argument("columns", keys(sheet, chosen))


def _confirm(sheet: Sheet, chosen: Sequence[int]) -> Phrase:
    return Phrase("pass ", _argument(sheet, chosen), " to confirm it")


def _named_axes(sheet: Sheet, among: Sequence[int]) -> list[int]:
    if sheet.axes:
        return sheet.axes[:2]
    if sheet.lettered and set(sheet.lettered) <= set(among):
        return list(sheet.lettered)
    return named_axes({i: sheet.columns[i].name for i in among})


def _with_dates(sheet: Sheet) -> list[int]:
    return [i for i, column in enumerate(sheet.columns) if holds_dates(column)]


def _holds_numbers(column: Column) -> bool:
    """Tell readings from remarks, which may begin with one: "3.5 m of clay"."""
    return column.is_numeric and not holds_remarks(column)


def _is_label(sheet: Sheet, index: int, numeric: list[int]) -> bool:
    """Tell whether a column of numbers only counts or labels the rows."""
    column = sheet.columns[index]
    can_be_spared = len(numeric) > _IN_2D
    if index == 0 and can_be_spared and column.name.casefold() in ("p", "pn"):  # P, N, E, Z, D
        return numbers_rows(sheet, 0, following=1)
    if part_of(column.name) != "label":
        return False
    first = column.values[:FIRST_ROWS]
    if (first[np.isfinite(first)] % 1).any():  # which spares a look at the rest
        return False
    values = column.values[np.isfinite(column.values)]
    if (values != np.round(values)).any():
        return False
    if column.name:
        return True
    if sheet.named:  # R and pandas leave their first column without a name
        return index == 0
    if index != numeric[0] or not can_be_spared or len(values) == 0:
        return False
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _without_extras(sheet: Sheet, usable: list[int], axes: list[int]) -> list[int]:
    """Drop the columns that look like no measurement, as long as enough are left."""
    left = list(usable)
    for index in usable:
        column = sheet.columns[index]
        if len(left) == _IN_2D:
            break
        if index in axes or part_of(column.name) == "z":
            continue
        if index == left[0]:
            is_spare = numbers_rows(sheet, index, following=left[1])
        else:
            is_spare = is_extra(column)
        if is_spare:
            left.remove(index)
    return left


def _third_coordinate(sheet: Sheet, usable: list[int], axes: list[int]) -> list[int]:
    """Return the column of heights or depths if it is a coordinate, and otherwise none."""
    heights = [i for i in usable if part_of(sheet.columns[i].name) == "z"]
    if not heights or heights[0] in axes:
        return []
    if sheet.columns[heights[0]].name.casefold() == "z":
        return heights[:1]
    return heights[:1] if _recur(sheet, axes) else []


def _recur(sheet: Sheet, axes: list[int]) -> bool:
    """Tell whether positions recur, as those of casts or drill holes do at several depths."""
    positions = np.column_stack([sheet.columns[i].values[:FIRST_ROWS] for i in axes])
    distinct = np.unique(positions, axis=0)
    return len(distinct) < len(positions) / 2


def _value(sheet: Sheet, usable: list[int], coordinates: list[int]) -> int:
    """Prefer the first column after the coordinates, and one that is not itself a coordinate."""
    rest = [i for i in usable if i not in coordinates]
    not_axes = [i for i in rest if meaning_of(sheet.columns[i].name).strength < Strength.PLAIN]
    candidates = not_axes or rest
    after = [i for i in candidates if i > max(coordinates)]
    return (after or candidates)[0]


def _as_asked(sheet: Sheet, columns: Sequence[str | int]) -> list[int]:
    is_list = np.iterable(columns) and not isinstance(columns, str)
    if not is_list or len(columns) not in (_IN_2D, _IN_3D):
        raise DataError(
            "The columns cannot be used as given",
            remedy=Phrase(
                "give them as a list of two or three coordinates and then the value, as in ",
                _argument(sheet, suggest(sheet)),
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
        _require_numbers(sheet, index)
    return chosen


def _require_numbers(sheet: Sheet, index: int) -> None:
    column = sheet.columns[index]
    if column.numbers:
        return
    name = listed(sheet, [index])
    if FORMULA in column.text.values():
        raise uncalculated(f"The column {name}")
    raise DataError(f"The {shown(sheet, index)}", remedy="choose one of numbers")
