"""Write a grid's contour lines as GeoJSON."""

import json
import math
import numbers
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, warn
from surfacelab.gridding.values import GridValues
from surfacelab.io.paths import replacing, suffix_of
from surfacelab.io.write.crs import WGS84, Reference, reference_for
from surfacelab.messages import Remedy

SUFFIXES = (".geojson", ".json")
_USUAL_LEVELS, _MOST_LEVELS = 15, 1000
# A file that names no system is in longitude and latitude, so "none" must be spelt out.
_LOCAL = 'LOCAL_CS["Unknown",UNIT["unknown",1]]'


def write_contours(grid: GridValues, path: str | Path, levels: Any, crs: Any = None) -> None:
    """Write a LineString for each piece of each contour, with its height as ``level``.

    The lines keep the grid's coordinates, so that they lie on the raster of the same grid.
    """
    suffix_of(path, SUFFIXES)
    if len(grid.axes) != 2:
        raise DataError(
            "Contour lines need two coordinates", remedy="save a 3-D grid as .nc or .tif"
        )
    heights, reference = contour_levels(grid, levels), reference_for(grid, crs)
    head = json.dumps({"type": "FeatureCollection", **_crs_member(reference)})
    with replacing(path) as scratch, scratch.open("w", encoding="ascii", newline="") as file:
        file.write(head.removesuffix("}") + ', "features": [')
        count = 0
        for count, feature in enumerate(_features(grid, heights), start=1):
            if count > 1:
                file.write(",")
            file.write("\n" + json.dumps(feature))
        file.write("\n]}\n")
    if not count:
        low, high = _span(grid)
        why = f"runs from {low:.6g} to {high:.6g}" if low <= high else "is blank"
        warn(
            f"{Path(path).name} holds no line, as the grid {why}",
            remedy=Remedy("choose levels that it crosses", key="levels_elsewhere"),
        )


def contour_levels(grid: GridValues, levels: Any) -> list[float]:
    """Take a list of heights, or a whole number: at most that many, at a round interval."""
    if isinstance(levels := checked_levels(levels), list):
        return levels
    low, high = _span(grid)
    if not high - low > 1e-12 * max(abs(low), abs(high)):  # blank, or level but for rounding
        return []
    power = math.floor(math.log10((high - low) / (levels + 1)))
    heights: list[float] = []
    for step in (1, 2, 5, 10, 20):
        interval = step * 10.0**power
        multiples = range(math.floor(low / interval) + 1, math.ceil(high / interval))
        # Through text, 3 × 0.1 is 0.3.
        if len(heights := [float(f"{k * step}e{power}") for k in multiples]) <= levels:
            break
    return heights or [(low + high) / 2]


def checked_levels(levels: Any) -> int | list[float]:
    """Refuse what is neither a number of levels nor a list of them."""
    if levels is None:
        return _USUAL_LEVELS
    if isinstance(levels, numbers.Integral):
        if not isinstance(levels, bool) and 1 <= int(levels) <= _MOST_LEVELS:
            return int(levels)
    elif np.iterable(levels) and not isinstance(levels, str):
        heights = list(levels)
        are_numbers = all(isinstance(h, numbers.Real) and math.isfinite(h) for h in heights)
        if are_numbers and 1 <= len(heights) <= _MOST_LEVELS:
            return sorted(set(map(float, heights)))
    raise DataError(
        "The contour levels cannot be used",
        remedy=f"give how many, from 1 to {_MOST_LEVELS:,}, or a list of finite heights such as "
        "[0, 5, 10]",
    )


def contour_lines(grid: GridValues, heights: list[float]) -> Iterator[tuple[float, Array]]:
    """Yield the height and the vertices of each line. Lines end where the grid is blank."""
    from contourpy import contour_generator

    x, y = grid.axes
    tracer = contour_generator(x, y, np.ma.masked_invalid(grid.values.T), line_type="Separate")
    for height in heights:
        for line in map(np.asarray, tracer.lines(height)):
            if np.ptp(line, axis=0).any():  # a pit that just touches the level gives a point
                yield height, line


def _features(grid: GridValues, heights: list[float]) -> Iterator[dict[str, Any]]:
    for height, line in contour_lines(grid, heights):
        geometry = {"type": "LineString", "coordinates": line.tolist()}
        yield {"type": "Feature", "properties": {"level": height}, "geometry": geometry}


def _crs_member(reference: Reference | None) -> dict[str, Any]:
    """Name any system but WGS 84 as GeoJSON did in 2008, which GDAL still reads and writes."""
    if reference is None:
        name = _LOCAL
    elif reference.code in (WGS84.code, "OGC:CRS84"):
        return {}
    elif reference.code:
        name = f"urn:ogc:def:crs:{reference.code.replace(':', '::')}"
    else:
        name = reference.wkt
    return {"crs": {"type": "name", "properties": {"name": name}}}


def _span(grid: GridValues) -> tuple[float, float]:
    low, high = (float(end.reduce(grid.values, axis=None)) for end in (np.fmin, np.fmax))
    return low, high
