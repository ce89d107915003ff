"""Arrange a table whose rows are the nodes of a grid, such as a .csv that `Grid.save` wrote."""

from functools import partial
from math import prod

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, warn
from surfacelab.io.read.columns.guessing import measured
from surfacelab.io.read.columns.keys import listed
from surfacelab.io.read.columns.names import named_axes
from surfacelab.io.read.columns.sheet import Column, Sheet, list_lines
from surfacelab.io.read.formats.raster import Layer, Raster

_ROUNDING = 0.02  # of a step, by which a node may be off: 1/120° with four decimals is off by 0.006
_MOST_ROUNDING = 0.25  # of a step, even for single precision
# Scattered points with rounded coordinates lie on a lattice too, but fill very little of it.
_LEAST_SHARE = 0.25


def is_evenly_spaced(axis: Array) -> bool:
    """Tell whether coordinates increase in equal steps, but for the rounding in a file."""
    if not np.isfinite(axis).all():
        return False
    even, step = np.linspace(axis[0], axis[-1], len(axis), retstep=True)
    allowed = _ROUNDING * step
    single = axis.astype(np.float32)
    if (single == axis).all():  # which holds a northing only to half a metre
        allowed += min(float(np.spacing(np.abs(single).max())), _MOST_ROUNDING * step)
    return bool(step > 0 and np.abs(axis - even).max() <= allowed)


def as_raster(sheet: Sheet) -> Raster:
    """Put each row at its node. Rows may come in any order, and blank nodes may be absent."""
    coordinates, others = _x_and_y(sheet)
    if len(others) > 1 and _has_repeats(sheet, coordinates):
        coordinates.append(others.pop(0))
    if not others or _has_repeats(sheet, coordinates):
        raise _scattered()
    columns = [sheet.columns[index] for index in coordinates]
    is_placed = np.logical_and.reduce([np.isfinite(column.values) for column in columns])
    along = [_axis(_numbers(column)[is_placed]) for column in columns]
    axes = [axis for axis, _ in along]
    node_of_row = tuple(node for _, node in along)
    shape = tuple(map(len, axes))
    if is_placed.sum() < _LEAST_SHARE * prod(shape):
        raise _scattered()

    def arranged(column: Column) -> Array:
        _report_words(sheet, column)
        values = np.full(shape, np.nan)
        values[node_of_row] = _numbers(column)[is_placed]
        return values

    layers = [
        Layer(column.name or "value", partial(arranged, column))
        for column in (sheet.columns[index] for index in others)
    ]
    names = list(sheet.names_of(coordinates))
    left_out = [line for lines in sheet.set_aside.values() for line in lines]
    left_out += sheet.lines[~is_placed].tolist()
    cautions = list(sheet.cautions)
    if left_out:
        cautions.append(f"Left out what is no node, on {list_lines(left_out, sheet.place)}.")
    return Raster(axes, names, layers, sheet.crs_of(coordinates), cautions=cautions)


def _x_and_y(sheet: Sheet) -> tuple[list[int], list[int]]:
    """Return the positions of x and y, and those of the other columns of numbers."""
    usable = list(range(3)) if len(sheet.columns) == 3 else measured(sheet)
    pair = usable[:2]
    if sheet.axes:
        pair = sheet.axes[:2]
    elif not sheet.settled:
        pair = named_axes({index: sheet.columns[index].name for index in usable}) or pair
    if len(pair) < 2:
        raise _scattered()
    if pair[0] > pair[1]:
        warn(
            f"Going by their names, took {listed(sheet, pair)} as x and y, in that order",
            remedy="if that is wrong, rename them",
        )
    return pair, [index for index in usable if index not in pair]


def _has_repeats(sheet: Sheet, coordinates: list[int]) -> bool:
    places = np.column_stack([sheet.columns[index].values for index in coordinates])
    places = places[np.lexsort(places.T)]
    return bool((places[1:] == places[:-1]).all(axis=1).any())


def _numbers(column: Column) -> Array:
    if column.doubt:
        raise DataError(column.doubt)
    return column.values


def _axis(coordinates: Array) -> tuple[Array, Array]:
    """Return the nodes along an axis, and the node of each row. A line of nodes may be absent."""
    distinct, place = np.unique(coordinates, return_inverse=True)
    if len(distinct) < 2:
        raise _scattered()
    gaps = np.diff(distinct)
    steps = np.round(gaps / gaps.min())
    if steps.sum() * _LEAST_SHARE > len(distinct):
        raise _scattered()
    nodes = np.concatenate([[0], np.cumsum(steps)]).astype(int)
    return np.interp(np.arange(nodes[-1] + 1), nodes, distinct), nodes[place]


def _report_words(sheet: Sheet, column: Column) -> None:
    if column.text:
        lines = list_lines(sheet.lines[list(column.text)], sheet.place)
        example = column.text[min(column.text)]
        warn(
            f"Left nodes blank that have text such as {example!r} for a value, on {lines}",
            remedy="write numbers there to use them",
        )


def _scattered() -> DataError:
    return DataError(
        "The file's rows are not the nodes of a grid",
        remedy="interpolate them as scattered points, and grid the result",
    )
