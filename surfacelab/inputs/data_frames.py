"""Choose samples from named columns in memory: a DataFrame, an xarray object and their like."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from surfacelab.core.floats import as_floats, is_labelled
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, collected_warnings
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.columns.names import clean, part_of
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.text.numbers import number


def samples_of(data: Any, columns: Sequence[str | int] | None) -> Samples:
    """Take the coordinates and the value from a table or an xarray object."""
    if is_labelled(data):
        return _from_xarray(data, columns)
    return _from_table(_columns_of(data), columns)


def _columns_of(table: Any) -> list[tuple[Any, Any]]:
    """List the names and contents of a DataFrame, a dictionary or a structured array."""
    if getattr(getattr(table, "index", None), "nlevels", 1) > 1:  # as xarray leaves coordinates
        table = table.reset_index(allow_duplicates=True)
    if hasattr(table, "items"):  # which pandas keeps apart even if two share a name
        return list(table.items())
    names = getattr(table, "column_names", None) or getattr(table, "columns", None)
    return [(name, table[name]) for name in names or table.dtype.names]


def sheet_of(table: Any) -> Sheet:
    """Describe a table's columns as those of a file are, for choosing among them."""
    return _sheet(_columns_of(table))


def _sheet(table: list[tuple[Any, Any]]) -> Sheet:
    shapes = {np.shape(cells) for _, cells in table}
    if len(shapes) != 1 or not (shape := shapes.pop()):
        raise DataError(
            "The table is empty or its columns differ in length", remedy="give full columns"
        )
    with collected_warnings():  # units matter only in the columns that are chosen
        read = [_column(name, cells) for name, cells in table]
    return Sheet(read, any(column.name for column in read), np.arange(np.prod(shape)))


def _from_table(table: list[tuple[Any, Any]], columns: Sequence[str | int] | None) -> Samples:
    """Choose columns by the rules for a file. Every row stays, so an index still finds it."""
    sheet = _sheet(table)
    read = sheet.columns
    chosen = choose(sheet, columns)
    shape = np.shape(table[0][1])
    *axes, values = (
        (read[i].values if read[i].text else as_floats(table[i][1], "columns")).reshape(shape)
        for i in chosen
    )
    defaults = ("x", "y", "z") if len(axes) == 2 else ("x", "y", "z", "value")
    names = tuple(read[i].name or name for i, name in zip(chosen, defaults, strict=True))
    return Samples(np.stack(axes, axis=-1), values, names)


def _column(label: Any, cells: Any) -> Column:
    name = clean(label) if isinstance(label, str) else ""
    try:
        return Column(name, as_floats(cells, "columns").ravel())
    except DataError:
        words = np.asarray(cells).ravel().astype(str).tolist()
    values = np.array([number(word) for word in words], dtype=float)
    return Column(name, values, {int(i): words[i] for i in np.flatnonzero(np.isnan(values))})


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
    return _from_table(list(zip(table, spread, strict=True)), columns)


def _by_names(coordinates: list[Any], value: list[Any], dimensions: int) -> list[Any] | None:
    """Put x and y first if names tell them, as fields are mostly stored as (depth, lat, lon)."""
    x, y = ([name for name in coordinates if part_of(str(name)) == axis] for axis in "xy")
    if len(x) == len(y) == 1:
        others = [name for name in coordinates if name not in x + y]
        # Stations along one dimension may have a third coordinate too, so that is left to ask.
        coordinates = x + y + (others if dimensions != 2 else [])
    return coordinates + value if len(coordinates) == max(dimensions, 2) else None
