"""Find the track or hole that each row belongs to: from a column, or from a list of labels."""

import os
from dataclasses import replace
from numbers import Integral
from typing import Any, BinaryIO

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import is_labelled
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, collected_warnings, counted
from surfacelab.inputs.forms import column_names, gather_samples, has_geometry
from surfacelab.inputs.several import split_values
from surfacelab.inputs.survey import Survey, gather_survey, require_no_options, split_keys
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.columns.keys import keys
from surfacelab.io.read.columns.names import part_of
from surfacelab.io.read.formats.as_written import cells_as_written
from surfacelab.io.read.formats.detection import Column, Sheet, read_sheet
from surfacelab.io.read.samples import read_samples, take_samples
from surfacelab.io.read.text.decoding import opened
from surfacelab.validation.labels import as_labels, group_numbers

_FEWEST_COLUMNS = 3  # two coordinates and a value


def grouped_survey(
    points: Any,
    values: Any,
    columns: Any,
    errors: Any,
    covariates: Any,
    groups: Any,
    reading: dict[str, Any],
) -> tuple[Survey, list[Array | None]]:
    """Do `grouped_samples` for data that may have several values, errors or covariates."""
    first_columns, value_keys = split_keys(columns)
    is_plain = errors is None and covariates is None and not value_keys
    if is_plain and split_values(points, values) is None:
        samples, numbers = grouped_samples(points, values, columns, groups, reading)
        return Survey([samples], False, [None]), [numbers]

    is_file = isinstance(points, str | os.PathLike)
    survey = gather_survey(points, values, columns, errors, covariates, reading)
    if groups is None:
        return survey, [None] * len(survey.samples)
    if not _is_key(groups) and (not is_file or np.size(groups) == len(survey.samples[0])):
        return survey, [_one_for_each(as_labels(groups), survey.samples[0])] * len(survey.samples)

    found: list[Array | None] = []
    for position, samples in enumerate(survey.samples):
        own_values = None if values is None else samples.values
        own_columns = list(samples.names) if columns is None and values is None else columns
        if value_keys:
            own_columns = [*first_columns[:-1], value_keys[position]]
        with collected_warnings():  # they have been given
            _, numbers = grouped_samples(points, own_values, own_columns, groups, reading)
        found.append(_with_gaps(np.asarray(numbers), samples))
    return survey, found


def _with_gaps(numbers: Array, samples: Samples) -> Array:
    """Give any group to the gaps, which a file drops when it is read for one value."""
    if len(numbers) == len(samples):
        return numbers
    spread = np.zeros(len(samples), dtype=numbers.dtype)
    spread[np.isfinite(samples.values)] = numbers
    return spread


def grouped_samples(
    points: Any, values: Any, columns: Any, groups: Any, reading: dict[str, Any]
) -> tuple[Samples, Array | None]:
    """Return the samples, and for each of their rows the number of its group, if there are any.

    `reading` holds the options of `read_samples`.
    """
    if isinstance(points, str | os.PathLike) and values is None:
        if groups is None:
            return read_samples(os.fspath(points), columns, **reading), None
        return from_file(points, columns, groups, **reading)
    require_no_options(reading)
    if groups is None:
        return gather_samples(points, values, columns), None

    if not _is_key(groups):
        samples = gather_samples(points, values, columns)
    elif is_labelled(points):
        samples, groups = _from_xarray(points, values, columns, groups)
    else:
        samples, groups = _from_table(points, values, columns, groups)
    return samples, _one_for_each(as_labels(groups), samples)


def from_file(
    path: Any, columns: Any, key: Any, missing: Any = None, **options: Any
) -> tuple[Samples, Array]:
    """Take samples from a file, and their groups from the column `key`, or from given labels."""
    with opened(path) as stream:
        sheet = read_sheet(stream, columns=columns, **options)
        to_choose_from = sheet
        if _is_key(key):
            position = _position(keys(sheet, range(len(sheet.columns))), key)
            labels = labels_in_file(stream, sheet, position, options)
            if columns is None:
                to_choose_from = _without_labels(sheet, position)
        else:
            labels = as_labels(key)

    chosen = choose(to_choose_from, columns)
    samples = take_samples(sheet, chosen, missing)
    if len(labels) != len(sheet.lines):  # they may be those of the rows that were kept
        return samples, _one_for_each(labels, samples)
    return samples, _at_points(group_numbers(labels), sheet, chosen[:-1], samples.points)


def labels_in_file(stream: BinaryIO, sheet: Sheet, position: int, options: dict[str, Any]) -> Array:
    """Return a column's labels as the file has them, so that 1.1 and 1.10 differ."""
    column = sheet.columns[position]
    if not column.numbers or sheet.place != "line" or sheet.is_matrix:
        return labels_of(column)
    cells = cells_as_written(stream, position, options.get("encoding"), options.get("sheet"))
    return as_labels([cells.get(line, "") for line in sheet.lines.tolist()])


def groups_at(sheet: Sheet, axes: Any, labels: Array, points: Array) -> Array:
    """Return the number of the group of the first row at each point, given each row's label."""
    return _at_points(group_numbers(labels), sheet, axes, points)


def _is_key(groups: Any) -> bool:
    return isinstance(groups, str | Integral)


def _one_for_each(labels: Array, samples: Samples) -> Array:
    if len(labels) != len(samples):
        raise DataError(
            f"There are {counted(len(samples), 'point')} but {counted(len(labels), 'label')} in "
            "groups=",
            remedy="give one label for each point, or the name of a column",
        )
    return group_numbers(labels)


def labels_of(column: Column) -> Array:
    """Return a column's cells as labels."""
    cells = column.values.astype(object)
    cells[list(column.text)] = list(column.text.values())
    return as_labels(cells)


def _at_points(numbers: Array, sheet: Sheet, axes: Any, points: Array) -> Array:
    """Go from a number for each row of a sheet to one for each point that was taken from it."""
    places = np.column_stack([sheet.columns[index].values for index in axes])
    known = np.isfinite(places).all(axis=1)
    both = np.concatenate([places[known], np.nan_to_num(points)])
    _, first, place = np.unique(both, axis=0, return_index=True, return_inverse=True)
    # A point with no place is left out of every fit, so any group will do for it.
    return numbers[known].take(first[place.ravel()[known.sum() :]], mode="clip")


def _only_labels(name: Any, column_count: int) -> bool:
    """Tell whether the column of groups is no coordinate, as the y of straight tracks would be."""
    return column_count > _FEWEST_COLUMNS and part_of(str(name)) not in ("x", "y")


def _without_labels(sheet: Sheet, position: int) -> Sheet:
    """Blank the column of groups, so that a track's number is not taken for a measurement."""
    columns = list(sheet.columns)
    name = columns[position].name
    if _only_labels(name, len(columns)):
        columns[position] = Column(name, np.full(len(sheet.lines), np.nan))
    return replace(sheet, columns=columns)


def _from_table(table: Any, values: Any, columns: Any, key: Any) -> tuple[Samples, Any]:
    """Return the samples of a table, and its column of labels, which may be in its index."""
    index = getattr(table, "index", None)
    if getattr(index, "nlevels", 1) > 1:
        table = table.reset_index(allow_duplicates=True)
    elif key == getattr(index, "name", None) and key not in table:
        return gather_samples(table, values, columns), index

    names = column_names(table)
    if not names:
        raise DataError(
            f"groups={key!r} names a column, but the data are not a table or a file",
            remedy="pass one of those, or give one label for each point",
        )
    name = names[_position(names, key)]
    labels = table[name]
    if has_geometry(table):
        kept = table.drop(columns=name) if columns is None else table
        return gather_samples(kept, values, columns), labels
    if values is not None:  # the table holds only the points and their labels
        axes = [other for other in names if other != name]
        points = tuple(np.asarray(table[axis]) for axis in axes)
        return gather_samples(points, values, columns), labels
    if columns is None and _only_labels(name, len(names)):
        table = {other: table[other] for other in names if other != name}
    return gather_samples(table, None, columns), labels


def _from_xarray(data: Any, values: Any, columns: Any, key: Any) -> tuple[Samples, Any]:
    """Return the samples of an xarray object, and one of its variables spread over them."""
    names = [*data.coords, *getattr(data, "data_vars", ())]
    name = names[_position(names, key)]
    labels = data[name]
    if columns is None and part_of(str(name)) not in ("x", "y"):
        data = data.drop_vars(name)
    samples = gather_samples(data, values, columns)
    measured = data[samples.names[-1]] if hasattr(data, "data_vars") else data
    return samples, labels.broadcast_like(measured).transpose(*measured.dims, ...).to_numpy()


def _position(names: list[Any], key: Any) -> int:
    for fold in (str, lambda name: str(name).strip().casefold()):
        if found := [i for i, name in enumerate(names) if fold(name) == fold(key)]:
            return found[0]
    if str(key).removeprefix("-").isdecimal() and -len(names) <= int(key) < len(names):
        return int(key) % len(names)
    raise DataError(
        f"There is no column {key!r} for the groups",
        remedy=f"choose from {', '.join(map(repr, names[:40]))}, by name or by position from 0",
    )
