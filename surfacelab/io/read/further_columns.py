"""Take more from a table than one value: further values, errors and covariates, row for row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, counted, warn
from surfacelab.io.read.columns.choosing import choose, require_numbers
from surfacelab.io.read.columns.guessing import IN_2D
from surfacelab.io.read.columns.keys import listed, position_of
from surfacelab.io.read.columns.sheet import Column, Sheet, list_lines
from surfacelab.io.read.samples import (
    Codes,
    as_codes,
    code_cautions,
    kept_rows,
    numeric_codes,
    points_in,
)
from surfacelab.messages import Argument, Phrase, Remedy


@dataclass(frozen=True)
class Choice:
    """Positions of columns. `further` are those of errors and covariates."""

    axes: Sequence[int]
    values: Sequence[int]
    further: Sequence[int] = ()

    def all(self) -> list[int]:
        """List each of them."""
        return [*self.axes, *self.values, *self.further]


def choose_with(
    sheet: Sheet, columns: Any, others: Sequence[Any], further: Sequence[Any]
) -> Choice:
    """Choose the coordinates and a value by `columns`, then other values and further columns."""
    if others and len(columns) < IN_2D and not sheet.axes:
        raise DataError(
            "Several values are named, but not their coordinates",
            remedy=Phrase("name the coordinates with ", Argument("columns")),
        )
    positions = [position_of(sheet, key) for key in further]
    # A guess must not take the errors for the value, or a covariate for a third coordinate.
    *axes, value = choose(
        sheet if columns is not None else without_columns(sheet, positions), columns
    )
    choice = Choice(axes, [value, *(position_of(sheet, key) for key in others)], positions)
    require_distinct_parts(sheet, choice)
    return choice


def require_distinct_parts(sheet: Sheet, choice: Choice) -> None:
    """Refuse a column that is not of numbers, or a value that has a second part."""
    for index in choice.all():
        require_numbers(sheet, index)
    for index in choice.values:
        if choice.all().count(index) > 1:
            raise DataError(
                f"The column {listed(sheet, [index])} is chosen twice",
                remedy=Remedy("choose a different one for each part", key="part_twice"),
            )


def without_columns(sheet: Sheet, positions: Sequence[int]) -> Sheet:
    """Blank some columns, so that a guess passes over them."""
    columns = list(sheet.columns)
    for index in set(positions) - set(sheet.axes):
        columns[index] = Column(columns[index].name, np.full(len(sheet.lines), np.nan))
    return replace(sheet, columns=columns)


def take_from_file(
    sheet: Sheet, choice: Choice, missing: Codes = None
) -> tuple[list[Samples], list[Array]]:
    """Return the samples of each value, and the further columns, for the rows that have a value.

    All have the same rows, with NaN in the gaps.
    """
    first, *others = choice.values
    columns = [
        replace(c, is_spent=c.is_spent or i in choice.all()) for i, c in enumerate(sheet.columns)
    ]
    if others:  # a column that has a number wherever any value does stands for them all
        has_value = np.any([np.isfinite(_numbers(columns[i], missing)) for i in choice.values], 0)
        columns[first] = Column(columns[first].name, np.where(has_value, 0.0, np.nan))
    kept, notes = kept_rows(replace(sheet, columns=columns), [*choice.axes, first], missing)

    for index in [*(choice.values if others else ()), *choice.further]:
        _report_cells(sheet, index, kept, missing)
    points = points_in(sheet, choice.axes, kept)
    crs = sheet.crs_of(choice.axes)
    samples = []
    for index in choice.values:
        values = _numbers(sheet.columns[index], missing)[kept]
        samples.append(Samples(points, values, names_with(sheet, choice, index), notes, crs))
    return samples, [_numbers(sheet.columns[index], missing)[kept] for index in choice.further]


def names_with(sheet: Sheet, choice: Choice, value: int) -> tuple[str, ...]:
    """Return the names of the coordinates and of one value. Several have no name in common."""
    *axes, name = sheet.names_of([*choice.axes, value])
    has_own_name = [column.name for column in sheet.columns].count(name) == 1
    if len(choice.values) > 1 and not has_own_name:
        name = f"{name}_{value}"
    return (*axes, name)


def _numbers(column: Column, missing: Codes) -> Array:
    return np.where(np.isin(column.values, numeric_codes(missing)), np.nan, column.values)


def _report_cells(sheet: Sheet, index: int, kept: Array, missing: Codes) -> None:
    """Say of a column what `kept_rows` says of those that it judges."""
    column = sheet.columns[index]
    if column.doubt:
        raise DataError(column.doubt)
    if column.caution:
        warn(column.caution)
    name = column.name or f"Column {index}"
    codes = as_codes(missing)
    rows = [row for row, cell in column.text.items() if kept[row] and cell not in codes]
    if rows:
        warn(
            f"{name} holds text such as {column.example!r} in {counted(len(rows), 'row')}, on "
            f"{list_lines(sheet.lines[rows], sheet.place)}",
            remedy="write numbers there to use those rows",
        )
    values = _numbers(column, missing)
    is_number = kept & np.isfinite(values)
    for caution in code_cautions(sheet, name, values, is_number) if is_number.any() else ():
        warn(caution)
