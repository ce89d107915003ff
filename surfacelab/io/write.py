"""Write grids in standard formats. docs/formats.md describes each."""

import csv
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.grid import Grid
from surfacelab.errors import DataError, warn
from surfacelab.io.paths import replacing, suffix_of


def save_grid(grid: Grid, path: str | Path) -> None:
    """Write the format that the extension names."""
    suffix = suffix_of(path, WRITERS)
    with replacing(path) as scratch:
        WRITERS[suffix](grid, scratch)


def as_xarray(grid: Grid) -> Any:
    """Label a grid's values with its axes."""
    try:
        import xarray
    except ImportError:
        raise DataError("to_xarray needs xarray; install it with pip install xarray.") from None
    *dimensions, name = _distinct(grid.names)
    coordinates = dict(zip(dimensions, grid.axes, strict=True))
    return xarray.DataArray(grid.values, coordinates, dimensions, name)


def square_spacing(points: Array, nodes: int) -> float:
    """Return a round cell size that puts about this many nodes on the longer side."""
    return float(f"{np.ptp(points, axis=0).max() / nodes:.2g}")


def _csv(grid: Grid, path: Path) -> None:
    # A spreadsheet would run a name such as =1+1; after an apostrophe it is text.
    names = ["'" + name if re.match(r"\s*[=+\-@]", name) else name for name in grid.names]
    # Excel needs the byte-order mark to read anything but ASCII.
    encoding = "utf-8" if "".join(names).isascii() else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        # Quoted, or where Excel splits at semicolons a part of a name could become a formula.
        quoting: Any = csv.QUOTE_ALL if re.search(r"[;\t#]", "".join(names)) else csv.QUOTE_MINIMAL
        csv.writer(file, lineterminator="\n", quoting=quoting).writerow(names)
        labels = [np.array(list(map(repr, axis.tolist()))) for axis in grid.axes]
        for part in chunks(grid.values.size, 8):
            index = np.unravel_index(np.arange(part.start, part.stop), grid.values.shape)
            cells = [label[i].tolist() for label, i in zip(labels, index, strict=True)]
            cells.append([repr(v) if v == v else "" for v in grid.values[index].tolist()])
            file.writelines(",".join(row) + "\n" for row in zip(*cells, strict=True))


def _npz(grid: Grid, path: Path) -> None:
    arrays: dict[str, Any] = dict(zip("xyz", grid.axes, strict=False))
    with path.open("wb") as file:
        np.savez_compressed(file, **arrays, values=grid.values, names=np.array(grid.names))


def _esri_ascii(grid: Grid, path: Path) -> None:
    if len(grid.axes) != 2:
        raise DataError("An .asc file holds one layer; save a 3-D grid as .nc, .npz or .csv.")
    (x, y), no_data = grid.axes, -9999
    dx, dy = (float(axis[-1] - axis[0]) / (len(axis) - 1) for axis in (x, y))
    cell = {"cellsize": dx}
    if abs(dx - dy) * len(y) > 1e-4 * dy:
        cell = {"dx": dx, "dy": dy}
        warn(
            "The cells are not square, which GDAL and QGIS read from an .asc file but ArcGIS does "
            f"not; for square cells use spacing={min(dx, dy):.2g} in place of a shape."
        )
    while (np.abs(grid.values - no_data) < 1).any():
        no_data = 10 * no_data - 9
    corner = {"xllcorner": float(x[0]) - dx / 2, "yllcorner": float(y[0]) - dy / 2}
    header = {"ncols": len(x), "nrows": len(y), **corner, **cell, "NODATA_value": no_data}
    with path.open("w", encoding="ascii", newline="") as file:
        file.writelines(f"{key} {value!r}\n" for key, value in header.items())
        for row in grid.values.T[::-1]:  # from the north down
            file.write(" ".join(repr(v if v == v else no_data) for v in row.tolist()) + "\n")


def _netcdf(grid: Grid, path: Path) -> None:
    from scipy.io import netcdf_file

    # NetCDF restricts names, so the originals go in long_name.
    bare = [re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_")[:60] for name in grid.names]
    fallbacks = [*"xyz"[: len(grid.axes)], "value"]
    legal = [n if n[:1].isalpha() else f for n, f in zip(bare, fallbacks, strict=True)]
    *dimensions, name = _distinct(legal)
    with netcdf_file(path, "w", version=2) as file:
        file.Conventions = "CF-1.8"
        for index, (dimension, axis) in enumerate(zip(dimensions, grid.axes, strict=True)):
            file.createDimension(dimension, len(axis))
            variable = file.createVariable(dimension, "d", (dimension,))
            variable[:] = axis
            variable.axis, variable.long_name = "XYZ"[index], grid.names[index].encode()
        # GIS programs expect x to run fastest.
        variable = file.createVariable(name, "d", tuple(reversed(dimensions)))
        variable[:] = grid.values.T
        variable._FillValue, variable.long_name = np.float64(np.nan), grid.names[-1].encode()


def _distinct(names: Sequence[str]) -> list[str]:
    seen: list[str] = []
    for name in names:
        while name in seen:
            name += "_"
        seen.append(name)
    return seen


WRITERS: dict[str, Callable[[Grid, Path], None]] = {
    ".csv": _csv,
    ".npz": _npz,
    ".asc": _esri_ascii,
    ".nc": _netcdf,
}
