"""Choose samples from named columns in memory: a DataFrame, an xarray object and their like."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats, is_labelled
from surfacelab.core.labelled import dimensions_of
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, counted, warn
from surfacelab.inputs.forms import column_names
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.columns.names import part_of
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.tables.in_memory import sheet_of_columns


def samples_of(data: Any, columns: Sequence[str | int] | None) -> Samples:
    """Take the coordinates and the value from a table or an xarray object."""
    if is_labelled(data):
        return _from_xarray(data, columns)
    table = _columns_of(data)
    if columns is None or all(isinstance(key, str) for key in np.ravel(np.array(columns, object))):
        table += _axis_in_index(data)  # which would move a position that counts from the end
    return _from_table(table, columns)


def _axis_in_index(table: Any) -> list[tuple[Any, Any]]:
    """Return a DataFrame's index as a column, if it is named as a coordinate that is lacking."""
    name = getattr(getattr(table, "index", None), "name", None)
    if not isinstance(name, str) or part_of(name) not in ("x", "y") or name in table:
        return []
    return [(name, table.index)]


def _columns_of(table: Any) -> list[tuple[Any, Any]]:
    """List the names and contents of a DataFrame, a dictionary or a structured array."""
    if getattr(getattr(table, "index", None), "nlevels", 1) > 1:  # as xarray leaves coordinates
        table = table.reset_index(allow_duplicates=True)
    if hasattr(table, "items"):  # which pandas keeps apart even if two share a name
        return list(table.items())
    return [(name, table[name]) for name in column_names(table)]


def sheet_of(table: Any) -> Sheet:
    """Describe a table's columns as those of a file are, for choosing among them."""
    return _sheet(_columns_of(table) + _axis_in_index(table))


def _sheet(table: list[tuple[Any, Any]]) -> Sheet:
    shapes = {np.shape(cells) for _, cells in table}
    if len(shapes) != 1 or not shapes.pop():
        raise DataError(
            "The table is empty or its columns differ in length", remedy="give full columns"
        )
    return sheet_of_columns(table)


def _from_table(table: list[tuple[Any, Any]], columns: Sequence[str | int] | None) -> Samples:
    """Choose columns by the rules for a file."""
    sheet = _sheet(table)
    chosen = choose(sheet, columns)
    contents = [table[index][1] for index in chosen]
    for content in contents:
        if _has_units(content):
            as_floats(content, "columns")  # which warns of them
    return take_rows(sheet, chosen, np.shape(contents[0]))


def _has_units(content: Any) -> bool:
    """Recognise one of pint's quantities, which xarray may have wrapped."""
    return hasattr(type(content.data if is_labelled(content) else content), "magnitude")


def take_rows(sheet: Sheet, chosen: Sequence[int], shape: tuple[int, ...] = (-1,)) -> Samples:
    """Take the chosen columns. Every row stays, so an index still finds it."""
    columns = [sheet.columns[index] for index in chosen]
    names = sheet.names_of(chosen)
    for name, column in zip(names, columns, strict=True):
        if column.doubt:
            raise DataError(column.doubt)
        if column.caution:
            warn(column.caution)
        if column.text:
            warn(
                f"{name} holds text such as {column.example!r} in "
                f"{counted(len(column.text), 'row')}, first at index {min(column.text)}",
                remedy="write numbers there to use those rows",
            )
    points = np.column_stack([column.values for column in columns[:-1]])
    values = _without_totals(sheet, columns[-1].values)
    return Samples(
        points.reshape(*shape, len(columns) - 1),
        values.reshape(shape),
        names,
        tuple(sheet.notes),
        sheet.crs_of(chosen),
    )


def _without_totals(sheet: Sheet, values: Array) -> Array:
    """Blank the values in rows that only sum up the others."""
    totals = [row for row in sheet.totals() if np.isfinite(values[row])]
    if not totals:
        return values
    warn(
        f"The row at index {totals[0]} has a label such as Total or Mean, so its value is not used",
        remedy="if it is a measurement, rename it",
    )
    values = values.copy()
    values[totals] = np.nan
    return values


def _from_xarray(data: Any, columns: Sequence[str | int] | None) -> Samples:
    """Lay out the coordinates and the variables as columns."""
    from xarray import broadcast

    variables = dict(data) if isinstance(data, Mapping) else {data.name or "value": data}
    coordinates = {name: axis for name, axis in data.coords.items() if axis.size > 1}
    if len(coordinates) < 2 and columns is None:
        raise DataError("The xarray object has no two coordinates", remedy="pass points and values")
    table = coordinates | variables
    if columns is None and len(variables) == 1:
        columns = _by_names(list(coordinates), list(variables), len(data.dims))
    if columns is not None and all(name in table for name in columns):
        table = {name: table[name] for name in columns}  # the others may have more dimensions
    # The variables go first, so that the rows run in the order in which they are stored.
    spread = broadcast(*reversed(table.values()))[::-1]
    samples = _from_table(list(zip(table, spread, strict=True)), columns)
    samples._set(_dimensions=dimensions_of(spread[0]))
    return samples


def _by_names(coordinates: list[Any], value: list[Any], dimensions: int) -> list[Any] | None:
    """Put x and y first if names tell them, as fields are mostly stored as (depth, lat, lon)."""
    x, y = ([name for name in coordinates if part_of(str(name)) == axis] for axis in "xy")
    if len(x) == len(y) == 1:
        others = [name for name in coordinates if name not in x + y]
        # Stations along one dimension may have a third coordinate too, so that is left to ask.
        coordinates = x + y + (others if dimensions != 2 else [])
    return coordinates + value if len(coordinates) == max(dimensions, 2) else None
