"""Transform points from one coordinate reference system to another, by rasterio."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.io.optional import load_optional
from surfacelab.io.write.crs import as_reference

_NAMES_A_FILE = re.compile(r"(?i)PARAMETERFILE|_GRIDS|GEOIDMODEL|\b(\w*grids|init|file|model) *=")


@contextmanager
def systems(source: str, target: str, work: str, refusal: DataError) -> Iterator[tuple[Any, Any]]:
    """Open two systems for some work. Whatever then goes wrong in GDAL becomes the `refusal`."""
    rasterio = load_optional("rasterio", work)
    if _NAMES_A_FILE.search(source + target):  # which PROJ would open
        raise refusal
    try:
        with rasterio.Env():  # or GDAL prints its own complaint
            yield _system(source, rasterio), _system(target, rasterio)
    except Exception:  # GDAL's errors have no public class
        raise refusal from None


def reprojected(points: Array, source: str, target: str, refusal: DataError) -> Array:
    """Return finite points (m, 2) in the coordinates of a map."""
    work = "Looking up a map that has another CRS than the data"
    with systems(source, target, work, refusal) as (start, end):
        from rasterio.warp import transform

        return np.column_stack(transform(start, end, *points.T))


def _system(crs: str, rasterio: Any) -> Any:
    reference = as_reference(crs, in_degrees=False)  # which lets through only a code or WKT
    return rasterio.crs.CRS.from_wkt(reference and reference.wkt)
