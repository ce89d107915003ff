"""Find the track or hole that each row belongs to: from a column, or from a list of labels."""

import os
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, counted
from surfacelab.inputs.forms import gather_samples
from surfacelab.io.read.columns.choosing import choose
from surfacelab.io.read.columns.keys import keys
from surfacelab.io.read.formats.detection import Column, Sheet, read_sheet
from surfacelab.io.read.samples import read_samples, take_samples
from surfacelab.io.read.text.decoding import opened


def grouped_samples(
    points: Any, values: Any, columns: Any, groups: Any, reading: dict[str, Any]
) -> tuple[Samples, Array | None]:
    """Return the samples, and for each of their rows the number of its group, if there are any.

    `reading` holds the options of `read_samples`.
    """
    is_column = isinstance(groups, str | Integral)
    if isinstance(points, str | os.PathLike) and values is None:
        if is_column:
            return from_file(points, columns, groups, **reading)
        samples = read_samples(os.fspath(points), columns, **reading)
    elif given := [name for name, option in reading.items() if option is not None]:
        raise DataError(
            f"{given[0]}= is for reading a file", remedy="leave it out, or pass the path alone"
        )
    else:
        if is_column:
            points, groups = _from_table(points, columns, groups)
        samples = gather_samples(points, values, columns)
    if groups is None:
        return samples, None
    labels = np.asarray(groups, dtype=object).ravel()
    if len(labels) != len(samples):
        raise DataError(
            f"There are {counted(len(samples), 'point')} but {counted(len(labels), 'label')} in "
            "groups=",
            remedy="give one label for each point, or the name of a column",
        )
    # As text, labels of any type can be sorted, and the missing ones form one group.
    return samples, np.unique(labels.astype(str), return_inverse=True)[1]


def from_file(
    path: Any, columns: Any, key: Any, missing: Any = None, **options: Any
) -> tuple[Samples, Array]:
    """Take samples from a file, and their groups from another of its columns."""
    with opened(path) as stream:
        sheet = read_sheet(stream, columns=columns, **options)
    position = _position(keys(sheet, range(len(sheet.columns))), key)
    others = list(sheet.columns)
    if columns is None:  # a track's number is no coordinate
        others[position] = Column(others[position].name, np.full(len(sheet.lines), np.nan))
    chosen = choose(replace(sheet, columns=others), columns)
    samples = take_samples(sheet, chosen, missing)
    return samples, groups_at(sheet, chosen[:-1], position, samples.points)


def groups_at(sheet: Sheet, axes: Any, position: int, points: Array) -> Array:
    """Return the number of the group that a column gives to the first row at each point."""
    column = sheet.columns[position]
    numbers = np.unique(column.values, return_inverse=True)[1]
    words = np.unique(list(column.text.values()), return_inverse=True)[1]
    numbers[list(column.text)] = len(numbers) + words
    places = np.column_stack([sheet.columns[index].values for index in axes])
    known = np.isfinite(places).all(axis=1)
    both = np.concatenate([places[known], np.nan_to_num(points)])
    _, first, place = np.unique(both, axis=0, return_index=True, return_inverse=True)
    # A point with no place is left out of every fit, so any group will do for it.
    return numbers[known].take(first[place.ravel()[known.sum() :]], mode="clip")


def _from_table(table: Any, columns: Any, key: Any) -> tuple[Any, Any]:
    """Return a table from which to choose the coordinates, and its column of labels."""
    fields = getattr(getattr(table, "dtype", None), "names", None)
    names = list(fields or getattr(table, "columns", table if hasattr(table, "keys") else ()))
    if not names:
        raise DataError(
            f"groups={key!r} names a column, but the data are not a table or a file",
            remedy="pass one of those, or give one label for each point",
        )
    name = names[_position(names, key)]
    others = {other: table[other] for other in names if other != name}
    return others if columns is None else table, table[name]


def _position(names: list[Any], key: Any) -> int:
    for fold in (str, lambda name: str(name).strip().casefold()):
        if found := [i for i, name in enumerate(names) if fold(name) == fold(key)]:
            return found[0]
    if str(key).isdecimal() and int(key) < len(names):
        return int(key)
    raise DataError(
        f"There is no column {key!r} for the groups",
        remedy=f"choose from {', '.join(map(repr, names[:40]))}, by name or by position from 0",
    )
