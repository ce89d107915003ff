"""Read the text grids of ESRI, GRASS and Surfer: a few settings, and then the values row by row.

::

    ESRI             GRASS          Surfer

    ncols 3          north: 2       DSAA
    nrows 2          south: 0       3 2        columns and rows
    xllcorner 0      east: 3        0.5 2.5    the range of x
    yllcorner 0      west: 0        0.5 1.5    the range of y
    cellsize 1       rows: 2        1 6        the range of the values
    4 5 6            cols: 3        1 2 3
    1 2 3            4 5 6          4 5 6
                     1 2 3
"""

import re

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.crs import crs_in_prj
from surfacelab.io.read.formats.input_file import InputFile, refusing_damage
from surfacelab.io.read.formats.raster import Raster
from surfacelab.io.read.formats.run_on import numbers_below
from surfacelab.io.read.text.decoding import Text
from surfacelab.io.read.text.numbers import number

_ESRI_SETTING = re.compile(
    r"(?i)\s*(?P<key>ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)"
    r"\s+(?P<value>\S+)\s*"
)
_GRASS_SETTING = re.compile(
    r"(?P<key>north|south|east|west|rows|cols|null|type): *(?P<value>\S+)\s*"
)

# The lines at the top of a file that are searched for settings.
_ESRI_LINES = 12
_GRASS_LINES = 9
_FEWEST_ESRI_SETTINGS = 4  # a table's preamble may give ncols and nrows too
_ESRI_NO_VALUE = -9999  # unless the file names another
_SURFER_HEADER_LINES = 5
_SURFER_NO_VALUE = 1.7e38  # Surfer writes 1.70141e38


def read_esri(file: InputFile) -> Raster | None:
    """If the file is an ESRI ASCII grid, read the centres and the values of its cells."""
    settings = _settings(file.text, _ESRI_SETTING, _ESRI_LINES)
    keys = {setting["key"].lower() for setting in settings}
    if not keys >= {"ncols", "nrows"} or len(settings) < _FEWEST_ESRI_SETTINGS:
        return None
    header = {}
    for setting in settings:
        mark = "," if "," in setting["value"] else "."
        header[setting["key"].lower()] = number(setting["value"], mark)
    no_value = header.pop("nodata_value", _ESRI_NO_VALUE)
    given = {key: value for key, value in header.items() if value is not None}
    with refusing_damage("ESRI grid", "give ncols, nrows, xllcorner, yllcorner and cellsize"):
        rows = int(given["nrows"])
        columns = int(given["ncols"])
        values = numbers_below(file.text, _last_line(file.text, settings), rows * columns)
        values[values == no_value] = np.nan
        x = _esri_axis(given, "x", columns)
        y = _esri_axis(given, "y", rows)
        return _placed(file, x, y, _from_north_first(values, rows, columns))


def read_grass(file: InputFile) -> Raster | None:
    """If the file is a GRASS ASCII grid, read the centres and the values of its cells."""
    settings = _settings(file.text, _GRASS_SETTING, _GRASS_LINES)
    header = {setting["key"]: setting["value"] for setting in settings}
    if not header.keys() >= {"rows", "cols", "north", "west"}:
        return None
    with refusing_damage("GRASS grid", "give north, south, east, west, rows and cols as numbers"):
        rows = int(header["rows"])
        columns = int(header["cols"])
        values = numbers_below(file.text, _last_line(file.text, settings), rows * columns)
        values[values == number(header.get("null", "*"))] = np.nan
        x = _cell_centres(float(header["west"]), float(header["east"]), columns)
        y = _cell_centres(float(header["south"]), float(header["north"]), rows)
        return _placed(file, x, y, _from_north_first(values, rows, columns))


def read_surfer(file: InputFile) -> Raster | None:
    """If the file is a Surfer ASCII grid, read its nodes."""
    if file.first_line != "DSAA":
        return None
    with refusing_damage("Surfer grid", "export it again"):
        counts, *ranges = (_floats_in(line) for line in file.text.top[1:4])
        columns, rows = map(int, counts)
        values = numbers_below(file.text, _SURFER_HEADER_LINES, rows * columns)
        values[values >= _SURFER_NO_VALUE] = np.nan
        (west, east), (south, north) = ranges
        x = np.linspace(west, east, columns)
        y = np.linspace(south, north, rows)
        return _placed(file, x, y, values.reshape(rows, columns).T)


def _placed(file: InputFile, x: Array, y: Array, values: Array) -> Raster:
    """Add the CRS, which these formats leave to a .prj file."""
    crs = crs_in_prj(file.side_file(".prj"))
    return Raster.of([x, y], values, "xyz", crs)


def _floats_in(line: str) -> list[float]:
    return [float(word) for word in line.split()]


def _settings(text: Text, pattern: re.Pattern[str], lines: int) -> list[re.Match[str]]:
    matches = map(pattern.fullmatch, text.top[:lines])
    return [match for match in matches if match]


def _last_line(text: Text, settings: list[re.Match[str]]) -> int:
    return text.top.index(settings[-1].string) + 1


def _esri_axis(header: dict[str, float], axis: str, count: int) -> Array:
    """Return the centres of the cells. The header places the lower left ("ll") one."""
    step = header.get(f"d{axis}") or header["cellsize"]
    start = header.get(f"{axis}llcenter")
    if start is None:
        start = header[f"{axis}llcorner"] + step / 2
    return start + step * np.arange(count)


def _cell_centres(low: float, high: float, count: int) -> Array:
    edges_and_centres = np.linspace(low, high, 2 * count + 1)
    return edges_and_centres[1::2]


def _from_north_first(values: Array, rows: int, columns: int) -> Array:
    """Arrange rows that are listed from the north so that ``[i, j]`` lies at ``x[i], y[j]``."""
    return values.reshape(rows, columns)[::-1].T
