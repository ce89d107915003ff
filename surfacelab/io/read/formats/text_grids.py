"""Read texts whose numbers run on from line to line: grids, and the points of VTK."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.formats.grids import nodes_of, refusing_damage
from surfacelab.io.read.text.conversion import read_numbers
from surfacelab.io.read.text.decoding import Text, require_small
from surfacelab.io.read.text.numbers import number

_ESRI = re.compile(
    r"(?i)\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)\s+(\S+)\s*"
)
_GRASS = re.compile(r"(north|south|east|west|rows|cols|null|type): *(\S+)\s*")


def read_stream(text: Text) -> Sheet | None:
    """Read the text if its first lines announce one of these formats."""
    first = text.top[0].strip() if text.top else ""
    if first == "DSAA":
        return _surfer(text)
    if first.lower().startswith("# vtk datafile"):
        return _vtk(text)
    settings = [found for line in text.top[:12] if (found := _ESRI.fullmatch(line))]
    if {"ncols", "nrows"} <= {found[1].lower() for found in settings} and len(settings) > 3:
        return _esri(text, settings)
    settings = [found for line in text.top[:9] if (found := _GRASS.fullmatch(line))]
    if {"rows", "cols", "north", "west"} <= {found[1] for found in settings}:
        return _grass(text, settings)
    return None


def _esri(text: Text, settings: list[re.Match[str]]) -> Sheet:
    header = {
        found[1].lower(): number(found[2], "," if "," in found[2] else ".") for found in settings
    }
    no_value = header.pop("nodata_value", -9999)
    with refusing_damage("ESRI grid", "give ncols, nrows, xllcorner, yllcorner and cellsize"):
        given = {key: value for key, value in header.items() if value is not None}
        shape = int(given["nrows"]), int(given["ncols"])
        values = _numbers(text, text.top.index(settings[-1][0]) + 1, shape[0] * shape[1])
        values[values == no_value] = np.nan
        axes = []
        for axis, count in zip("xy", shape[::-1], strict=True):
            step = given.get(f"d{axis}") or given["cellsize"]
            centre = f"{axis}llcenter"
            start = given[centre] if centre in given else given[f"{axis}llcorner"] + step / 2
            axes.append(start + step * np.arange(count))
        return nodes_of(axes, [values.reshape(shape)[::-1].T], "xyz")  # the north comes first


def _grass(text: Text, settings: list[re.Match[str]]) -> Sheet:
    header = {found[1]: found[2] for found in settings}
    with refusing_damage("GRASS grid", "give north, south, east, west, rows and cols as numbers"):
        shape = int(header["rows"]), int(header["cols"])
        values = _numbers(text, text.top.index(settings[-1][0]) + 1, shape[0] * shape[1])
        values[values == number(header.get("null", "*"))] = np.nan
        axes = [
            np.linspace(float(header[low]), float(header[high]), 2 * count + 1)[1::2]  # centres
            for low, high, count in (("west", "east", shape[1]), ("south", "north", shape[0]))
        ]
        return nodes_of(axes, [values.reshape(shape)[::-1].T], "xyz")


def _surfer(text: Text) -> Sheet:
    with refusing_damage("Surfer grid", "export it again"):
        counts, *ranges = ([*map(float, line.split())] for line in text.top[1:4])
        across, up = map(int, counts)
        values = _numbers(text, 5, across * up)
        values[values >= 1.7e38] = np.nan
        axes = [
            np.linspace(low, high, n) for (low, high), n in zip(ranges, (across, up), strict=True)
        ]
        return nodes_of(axes, [values.reshape(up, across).T], "xyz")


def _vtk(text: Text) -> Sheet:
    for line, content in enumerate(text.top, 1):
        if found := re.match(r"(?i)\s*points\s+(\d+)\s+\w+\s*$", content):
            points = _numbers(text, line, 3 * int(found[1]), is_all=False).reshape(-1, 3)
            columns = [Column(name, values) for name, values in zip("xyz", points.T, strict=True)]
            sheet = Sheet(columns, True, np.arange(len(points)), settled=True, place="point")
            sheet.notes.append("Read the points of a mesh, and passed over its cells.")
            if any("POINT_DATA" in block.upper() for block in text.blocks()):
                sheet.cautions.append(
                    "Took the points' z as the value, and did not read POINT_DATA; to use that, "
                    "export the mesh as CSV."
                )
            return sheet
    raise DataError("The VTK file lists no POINTS; export it as CSV, with its coordinates.")


def _numbers(text: Text, after: int, count: int, is_all: bool = True) -> Array:
    """Read `count` numbers below line `after`. If they are all, none may be left over."""
    require_small(2 * count)  # each takes a digit and a space
    values, found = np.empty(count), 0
    for block in _below(text, after):
        part = _run_of_numbers(block, None if is_all else count - found)
        room = values[found : found + len(part)]
        room[:], found = part[: len(room)], found + len(part)
        if found >= count and not is_all:
            break
    if found != count:
        raise DataError(
            f"The file declares {counted(count, 'number')} but holds {found:,}; export it again."
        )
    return values


def _run_of_numbers(block: str, most: int | None) -> Array:
    with suppress(ValueError):
        if block.strip():
            return np.loadtxt([block.replace("\n", " ")], comments=None, ndmin=1)[:most]
    cells = block.split()[:most]
    values, words, _ = read_numbers(cells, "," if "," in block else ".")
    if words.any():
        raise DataError(
            f"The file has {cells[words.argmax()][:30]!r} among its numbers; export it again."
        )
    return values


def _below(text: Text, line: int) -> Iterator[str]:
    for block in text.blocks():
        parts = block.split("\n", line)
        if len(parts) > line:
            yield parts[-1]
        line = max(line - len(parts), 0)
