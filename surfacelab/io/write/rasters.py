"""Write ESRI ASCII and GeoTIFF: rows from the north down, each node at the centre of its cell."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, silenced, warn
from surfacelab.gridding.values import GridValues
from surfacelab.io.optional import load_optional
from surfacelab.io.write.crs import Reference
from surfacelab.messages import Argument, Phrase, Remedy

_TILE = 256  # nodes along a side of a GeoTIFF's tile


def write_esri_ascii(grids: Sequence[GridValues], path: Path, _: Reference | None) -> None:
    """Write the grid alone: its reference system goes in a second file."""
    [grid] = grids
    if len(grid.axes) != 2:
        raise DataError(
            "An .asc file holds one layer", remedy="save a 3-D grid as .nc, .tif, .npz or .csv"
        )
    (x, y), (dx, dy), no_data = grid.axes, _cell(grid), -9999
    cell = {"cellsize": dx}
    if abs(dx - dy) * len(y) > 1e-4 * dy:
        cell = {"dx": dx, "dy": dy}
        side = min(dx, dy)
        square = Argument("spacing", side, f"{side:.2g}")
        warn(
            "The cells are not square, which GDAL and QGIS read from an .asc file but ArcGIS "
            "does not",
            remedy=Phrase("for square cells use ", square, " in place of a shape"),
        )
    while any((np.abs(column - no_data) < 1).any() for column in grid.values):
        no_data = 10 * no_data - 9
    corner = {"xllcorner": float(x[0]) - dx / 2, "yllcorner": float(y[0]) - dy / 2}
    header = {"ncols": len(x), "nrows": len(y), **corner, **cell, "NODATA_value": no_data}
    with path.open("w", encoding="ascii", newline="") as file:
        file.writelines(f"{key} {value!r}\n" for key, value in header.items())
        for row in grid.values.T[::-1]:
            file.write(" ".join(repr(v if v == v else no_data) for v in row.tolist()) + "\n")


def write_geotiff(grids: Sequence[GridValues], path: Path, reference: Reference | None) -> None:
    """Write a band for each grid, or for one 3-D grid a band for each layer from the lowest."""
    grid = grids[0]
    if len(grids) > 1 and len(grid.axes) == 3:
        raise DataError(
            "The bands of a GeoTIFF hold either several values or the layers of one",
            remedy=Remedy("save these grids as .nc", key="save_as_netcdf"),
        )
    rasterio = load_optional("rasterio", "A GeoTIFF")
    (x, y), (dx, dy), name = grid.axes[:2], _cell(grid), grid.names[-1]
    bands = [each.names[-1] for each in grids]
    if len(grid.axes) == 3:
        bands = [f"{name} at {grid.names[2]} = {height:.10g}" for height in grid.axes[2]]
    layout = {"width": len(x), "height": len(y), "count": len(bands), "interleave": "band"}
    packing = {"tiled": True, "compress": "deflate", "predictor": 3, "bigtiff": "if_safer"}
    place = rasterio.Affine(dx, 0, x[0] - dx / 2, 0, -dy, y[-1] + dy / 2)
    crs = reference and rasterio.crs.CRS.from_wkt(reference.wkt)
    numbers = {"dtype": "float64", "nodata": np.nan}
    # Without PAM, GDAL leaves no second file under the scratch name.
    # rasterio takes unit cells with a corner at the origin for a mistake, and would warn.
    with rasterio.Env(GDAL_PAM_ENABLED=False), silenced():
        with rasterio.open(
            path, "w", "GTiff", crs=crs, transform=place, **layout, **packing, **numbers
        ) as image:
            image.descriptions = bands
            for band, window, values in _strips(grids):
                image.write(values, band, window=window)
        # GDAL does not report a disk that fills as the file is closed, so look.
        with rasterio.open(path) as image:
            for band, window, values in _strips(grids):
                if not np.array_equal(image.read(band, window=window), values, equal_nan=True):
                    raise OSError("the GeoTIFF is incomplete")
            if crs and not image.crs:
                raise DataError(
                    "A GeoTIFF has no way to record that CRS",
                    remedy=Remedy("save the grid as .nc", key="save_as_netcdf"),
                )


def _strips(grids: Sequence[GridValues]) -> Iterator[tuple[int, Any, Array]]:
    """Yield the band, the window and the values of each row of tiles."""
    layers = (layer for grid in grids for layer in np.atleast_3d(grid.values).T)
    for band, layer in enumerate(layers, start=1):
        for top in range(0, len(layer), _TILE):
            values = np.ascontiguousarray(layer[::-1][top : top + _TILE], float)
            yield band, ((top, top + len(values)), (0, values.shape[1])), values


def _cell(grid: GridValues) -> list[float]:
    return [float(axis[-1] - axis[0]) / (len(axis) - 1) for axis in grid.axes[:2]]
