"""Take several values, errors and covariates by name, from a table, a file or an xarray object."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats, is_labelled
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.data_frames import sheet_of, take_rows
from surfacelab.inputs.forms import gather_samples, has_geometry
from surfacelab.inputs.geo_frames import sheet_of_frame
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.further_columns import Choice, choose_with, names_with, take_from_file
from surfacelab.io.read.samples import read_chosen


def take_named(
    data: Any,
    columns: Any,
    others: Sequence[Any],
    further: Sequence[str],
    reading: Mapping[str, Any],
) -> tuple[list[Samples], list[Array]]:
    """Return the samples of the value in `columns` and of `others`, and `further` columns."""
    if isinstance(data, str | os.PathLike):
        return _from_file(os.fspath(data), columns, others, further, reading)
    if is_labelled(data):
        return _from_xarray(data, columns, others, further)
    if isinstance(data, GridValues):
        raise DataError("A grid has one value, and no other columns", remedy="give their numbers")
    sheet = sheet_of_frame(data, columns) if has_geometry(data) else sheet_of(data)
    return take_from_table(sheet, choose_with(sheet, columns, others, further))


def take_from_table(sheet: Sheet, choice: Choice) -> tuple[list[Samples], list[Array]]:
    """Take chosen columns from a table in memory. Every row stays, so an index still finds it."""
    samples = [take_rows(sheet, [*choice.axes, index]) for index in choice.values]
    for each, index in zip(samples, choice.values, strict=True):
        each._set(names=names_with(sheet, choice, index))
    return samples, [take_rows(sheet, [*choice.axes, index]).values for index in choice.further]


def _from_file(
    path: str,
    columns: Any,
    others: Sequence[Any],
    further: Sequence[str],
    reading: Mapping[str, Any],
) -> tuple[list[Samples], list[Array]]:
    def choosing(sheet: Sheet) -> list[int]:
        return choose_with(sheet, columns, others, further).all()

    options = {name: value for name, value in reading.items() if name != "missing"}
    sheet, chosen = read_chosen(path, columns, choosing, **options)
    values_end = len(chosen) - len(further)
    axes_end = values_end - 1 - len(others)
    choice = Choice(chosen[:axes_end], chosen[axes_end:values_end], chosen[values_end:])
    return take_from_file(sheet, choice, reading.get("missing"))


def _from_xarray(
    data: Any, columns: Any, others: Sequence[Any], further: Sequence[str]
) -> tuple[list[Samples], list[Array]]:
    """Spread each named variable over the dimensions of the first value."""
    names = [*data.coords, *getattr(data, "data_vars", ())]
    for key in [*others, *further]:
        if key not in names:
            raise DataError(
                f"There is no variable {key!r}", remedy=f"choose from {', '.join(map(repr, names))}"
            )
    first = gather_samples(data if columns else data.drop_vars(further), None, columns)

    def spread(key: Any) -> Array:
        sizes = dict(zip(first._dimensions, first._shape, strict=True))
        if not set(data[key].dims) <= set(sizes):
            raise DataError(
                f"{key} has a dimension that {first.names[-1]} lacks",
                remedy="select one place along it first",
            )
        return as_floats(data[key].variable.set_dims(sizes).values, f"values of {key}")

    samples = [first]
    for key in others:
        points = first.points.reshape(*first._shape, -1)
        samples.append(Samples(points, spread(key), (*first.names[:-1], key), crs=first.crs))
    return samples, [spread(key) for key in further]
