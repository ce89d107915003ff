"""Write NetCDF-3 with 64-bit offsets: a header, then each variable's numbers, big-endian.

SciPy's writer holds the whole file in memory, twice over. This one holds a few rows.
"""

import re
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.gridding.values import GridValues
from surfacelab.io.write.conventions import Attributes, actual_range, axis_attributes, grid_mapping
from surfacelab.io.write.crs import Reference

_CHAR, _DOUBLE, _DIMENSIONS, _VARIABLES, _ATTRIBUTES = 2, 6, 10, 11, 12  # the format's tags


@dataclass
class _Variable:
    name: str
    dimensions: Sequence[int]
    attributes: Attributes
    numbers: Array


def write_netcdf(grids: Sequence[GridValues], path: Path, reference: Reference | None) -> None:
    """Write a variable for each grid, by the CF conventions."""
    variables = _variables(grids, reference)
    axes = variables[: len(grids[0].axes)]
    start = b"CDF\x02" + _integers(0)  # no records
    start += _list(_DIMENSIONS, [_text(axis.name) + _integers(axis.numbers.size) for axis in axes])
    start += _attributes({"Conventions": "CF-1.8"})
    # Each entry holds the place of its numbers, which follow the header.
    place = len(start + _list(_VARIABLES, [_entry(variable, 0) for variable in variables]))
    entries = []
    for variable in variables:
        entries.append(_entry(variable, place))
        place += 8 * variable.numbers.size
    with path.open("wb") as file:
        file.write(start + _list(_VARIABLES, entries))
        for variable in variables:
            for layer in variable.numbers if variable.numbers.ndim == 3 else [variable.numbers]:
                for rows in chunks(len(layer), layer[0].size, 2**21):
                    file.write(np.ascontiguousarray(layer[rows], ">f8").data)


def distinct(names: Sequence[str]) -> list[str]:
    """Add underscores to a name that has come before."""
    seen: list[str] = []
    for name in names:
        while name in seen:
            name += "_"
        seen.append(name)
    return seen


def _variables(grids: Sequence[GridValues], reference: Reference | None) -> list[_Variable]:
    """List the axes, the reference system if there is one, and the values."""
    grid = grids[0]
    given = [*grid.names[:-1], *(each.names[-1] for each in grids)]
    # NetCDF restricts names, so the originals go in long_name.
    bare = [re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_")[:60] for name in given]
    fallbacks = [*"xyz"[: len(grid.axes)], "value"]
    if len(grids) > 1:
        fallbacks[-1:] = [f"value_{name}" for name in bare[len(grid.axes) :]]
    legal = [n if n[:1].isalpha() else f for n, f in zip(bare, fallbacks, strict=True)]
    if reference and reference.in_degrees:
        legal[:2] = "longitude", "latitude"
    *legal, mapping = distinct([*legal, "crs"])
    dimensions = legal[: len(grid.axes)]
    variables = []
    for index, axis in enumerate(grid.axes):
        # From the range, GMT learns that the values belong to nodes and not to cells.
        about: Attributes = {"long_name": grid.names[index], "actual_range": [axis[0], axis[-1]]}
        variables.append(
            _Variable(dimensions[index], [index], about | axis_attributes(index, reference), axis)
        )
    if reference:
        variables.append(_Variable(mapping, [], grid_mapping(reference), np.zeros(1)))
    for name, each in zip(legal[len(dimensions) :], grids, strict=True):
        about = {"_FillValue": [np.nan], "long_name": each.names[-1], **actual_range(each.values)}
        if reference:
            about["grid_mapping"] = mapping
        # GIS programs expect x to run fastest.
        variables.append(_Variable(name, range(len(dimensions))[::-1], about, each.values.T))
    return variables


def _entry(variable: _Variable, place: int) -> bytes:
    shape = _integers(len(variable.dimensions), *variable.dimensions)
    storage = _integers(_DOUBLE, min(8 * variable.numbers.size, 2**32 - 1))
    described = _text(variable.name) + shape + _attributes(variable.attributes)
    return described + storage + struct.pack(">q", place)


def _attributes(attributes: Attributes) -> bytes:
    def content(value: str | float | Sequence[float]) -> bytes:
        if isinstance(value, str):
            return _integers(_CHAR) + _text(value)
        numbers = np.array(value, ">f8")
        return _integers(_DOUBLE, numbers.size) + numbers.tobytes()

    return _list(_ATTRIBUTES, [_text(name) + content(value) for name, value in attributes.items()])


def _list(tag: int, items: Sequence[bytes]) -> bytes:
    return _integers(tag, len(items)) + b"".join(items)


def _text(text: str) -> bytes:
    encoded = text.encode(errors="replace")
    return _integers(len(encoded)) + encoded + bytes(-len(encoded) % 4)


def _integers(*numbers: int) -> bytes:
    return struct.pack(f">{len(numbers)}I", *numbers)
