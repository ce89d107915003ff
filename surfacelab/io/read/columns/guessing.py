"""Guess the coordinates and the value, from the names of the columns and from their content."""

from collections.abc import Sequence

import numpy as np

from surfacelab.io.read.columns.names import (
    Strength,
    meaning_of,
    named_axes,
    part_of,
)
from surfacelab.io.read.columns.patterns import (
    holds_remarks,
    is_extra,
    numbers_rows,
    varies,
)
from surfacelab.io.read.columns.sheet import FIRST_ROWS, Column, Sheet

IN_2D = 3  # columns: two coordinates and a value
IN_3D = 4


def measured(sheet: Sheet) -> list[int]:
    """List the columns of numbers, without those that only count or label the rows."""
    if sheet.settled:
        return list(range(len(sheet.columns)))
    numeric = [i for i, column in enumerate(sheet.columns) if holds_numbers(column)]
    labels = [i for i in numeric if _is_label(sheet, i, numeric)]
    if sheet.axes:
        numeric = [i for i in numeric if not _gives_own_position(sheet, i)]
    # After the measurements begin, a "number" or a "sample" may well be one of them.
    first = next((i for i in numeric if i not in labels), len(sheet.columns))
    leading = [i for i in labels if i < first]
    ids = [i for i in labels if sheet.columns[i].name.casefold().endswith("id")]
    found = [i for i in numeric if i not in leading and i not in ids]
    # A format's own z counts if it varies, or if nothing else was measured.
    return sheet.axes[:2] + (own_height(sheet) if found else sheet.axes[2:]) + found


def is_open(sheet: Sheet) -> bool:
    """Tell whether there are more columns of numbers than a position and one value."""
    position = _own_position(sheet) if sheet.axes else range(2)
    return not sheet.settled and len(measured(sheet)) > len(position) + 1


def likeliest(sheet: Sheet, usable: list[int]) -> list[int]:
    """Choose among three or more usable columns, going by the names and then by the order."""
    if sheet.axes:
        position = _own_position(sheet)
        values = _without_extras(sheet, usable, position)
        return position + [i for i in values if i not in position][:1]
    axes = known_axes(sheet, usable)
    usable = _without_extras(sheet, usable, axes)
    coordinates = axes or usable[:2]
    if len(usable) > IN_2D:
        coordinates += _third_coordinate(sheet, usable, coordinates)
    return [*coordinates, _value(sheet, usable, coordinates)]


def known_axes(sheet: Sheet, among: Sequence[int]) -> list[int]:
    """Return x and y if the format, hemisphere letters or names tell them, and otherwise none."""
    if sheet.axes:
        return sheet.axes[:2]
    if sheet.lettered and set(sheet.lettered) <= set(among):
        return list(sheet.lettered)
    return named_axes({i: sheet.columns[i].name for i in among})


def holds_numbers(column: Column) -> bool:
    """Tell readings from remarks, which may begin with one: "3.5 m of clay"."""
    return column.is_numeric and not holds_remarks(column)


def own_height(sheet: Sheet) -> list[int]:
    """Return the z of the format's own position, unless it is the same everywhere."""
    return [i for i in sheet.axes[2:] if varies(sheet.columns[i])]


def positions_recur(sheet: Sheet, axes: list[int]) -> bool:
    """Tell whether positions recur, as those of casts or drill holes do at several depths."""
    positions = np.column_stack([sheet.columns[i].values[:FIRST_ROWS] for i in axes])
    distinct = np.unique(positions, axis=0)
    return len(distinct) < len(positions) / 2


def _own_position(sheet: Sheet) -> list[int]:
    """Return the coordinates that the format gives. With nothing measured, z is the value."""
    has_value = any(i not in sheet.axes for i in measured(sheet))
    return sheet.axes[:2] + (own_height(sheet) if has_value else [])


def _gives_own_position(sheet: Sheet, index: int) -> bool:
    """Tell whether a column is one of the format's own coordinates, or only gives one again."""
    column = sheet.columns[index]
    if index in sheet.axes or meaning_of(column.name).strength >= Strength.QUALIFIED:
        return True
    return any(column.repeats(sheet.columns[axis]) for axis in sheet.axes)


def _is_label(sheet: Sheet, index: int, numeric: list[int]) -> bool:
    """Tell whether a column of numbers only counts or labels the rows."""
    column = sheet.columns[index]
    can_be_spared = len(numeric) > IN_2D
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
        if len(left) == IN_2D:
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
    return heights[:1] if positions_recur(sheet, axes) else []


def _value(sheet: Sheet, usable: list[int], coordinates: list[int]) -> int:
    """Prefer the first column after the coordinates, and one that is not itself a coordinate."""
    rest = [i for i in usable if i not in coordinates]
    not_axes = [i for i in rest if meaning_of(sheet.columns[i].name).strength < Strength.PLAIN]
    candidates = not_axes or rest
    after = [i for i in candidates if i > max(coordinates)]
    return (after or candidates)[0]
