"""Write grids in standard formats. docs/saving.md describes each."""

import csv
import re
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.arrays import chunks
from surfacelab.errors import DataError, warn
from surfacelab.gridding.values import GridValues
from surfacelab.io.optional import load_optional
from surfacelab.io.paths import as_path, replacing, require_writable, suffix_of
from surfacelab.io.write.conventions import axis_attributes, grid_mapping
from surfacelab.io.write.crs import Reference, as_reference, reference_for
from surfacelab.io.write.netcdf import distinct, write_netcdf
from surfacelab.io.write.rasters import write_esri_ascii, write_geotiff
from surfacelab.io.write.side_files import clearing_side_files
from surfacelab.messages import Argument, Phrase

WITHOUT_CRS = (".csv", ".npz")
RASTERS = (".asc", ".tif", ".tiff")  # a GIS likes their cells square
FOR_SEVERAL = (".nc", ".tif", ".tiff", ".csv")


def save_grids(grids: Sequence[GridValues], path: str | Path, crs: Any = None) -> None:
    """Write one grid, or several on the same nodes, in the format that the extension names."""
    grid = grids[0]
    suffix = check_target(path, crs, grid.geographic, len(grids))
    is_for_gis = suffix not in WITHOUT_CRS
    reference = reference_for(grid, crs) if is_for_gis else None
    tidying = clearing_side_files(as_path(path)) if is_for_gis else nullcontext()
    with tidying, replacing(path) as scratch:
        WRITERS[suffix](grids, scratch, reference)
        if suffix == ".asc":
            _write_prj(as_path(path).with_suffix(".prj"), reference)


def check_target(path: str | Path, crs: Any, in_degrees: bool, count: int = 1) -> str:
    """Refuse what can be refused before there is a grid, and return the extension."""
    suffix = suffix_of(path, WRITERS)
    if count > 1 and suffix not in FOR_SEVERAL:
        raise DataError(
            f"A {suffix} file holds one value, and there are {count}",
            remedy="save them as .nc, .tif or .csv",
        )
    if crs is not None and suffix in WITHOUT_CRS:
        raise DataError(
            f"A {suffix} file has no place for a CRS that a GIS would read",
            remedy="save as .tif, .nc or .asc",
        )
    if WRITERS[suffix] is write_geotiff:
        load_optional("rasterio", "A GeoTIFF")
    as_reference(crs, in_degrees)
    require_writable(path)
    return suffix


def _write_prj(path: Path, reference: Reference | None) -> None:
    """Write the file in which a GIS looks for the system of the .asc file of the same name."""
    if reference is None:
        if path.exists():
            warn(
                f"A GIS will place this grid by the older {path.name} beside it",
                remedy=Phrase("if that is wrong, delete it or give ", Argument("crs")),
            )
        return
    content = reference.esri_wkt.encode()
    if path.is_file() and path.with_suffix(".shp").exists():
        if path.read_bytes().strip() != content:
            raise DataError(f"{path} belongs to a shapefile", remedy="give the grid another name")
        return
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def as_xarray(grid: GridValues) -> Any:
    """Label a grid's values with its axes and its CRS, as rioxarray and GDAL look for them."""
    xarray = load_optional("xarray", "to_xarray")
    *dimensions, name, mapping = distinct([*grid.names, "spatial_ref"])
    reference = reference_for(grid, None)
    coordinates: dict[str, Any] = {}
    for index, (dimension, axis) in enumerate(zip(dimensions, grid.axes, strict=True)):
        coordinates[dimension] = (dimension, axis, axis_attributes(index, reference))
    if reference:
        coordinates[mapping] = ((), 0, grid_mapping(reference))
    array = xarray.DataArray(grid.values, coordinates, dimensions, name)
    if reference:
        array.encoding["grid_mapping"] = mapping
    return array


def as_dataset(grids: Sequence[GridValues]) -> Any:
    """Label several grids as the variables of one Dataset."""
    xarray = load_optional("xarray", "to_xarray")
    arrays = [as_xarray(grid) for grid in grids]
    taken = list(arrays[0].coords)
    names = distinct([*taken, *(array.name for array in arrays)])[len(taken) :]
    return xarray.Dataset(dict(zip(names, arrays, strict=True)))


def _csv(grids: Sequence[GridValues], path: Path, _: Reference | None) -> None:
    grid = grids[0]
    names = [*grid.names[:-1], *(each.names[-1] for each in grids)]
    # A spreadsheet would run a name such as =1+1; after an apostrophe it is text.
    names = ["'" + name if re.match(r"\s*[=+\-@]", name) else name for name in names]
    # Excel needs the byte-order mark to read anything but ASCII.
    encoding = "utf-8" if "".join(names).isascii() else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        # Quoted, or where Excel splits at semicolons a part of a name could become a formula.
        quoting: Any = csv.QUOTE_ALL if re.search(r"[;\t#]", "".join(names)) else csv.QUOTE_MINIMAL
        csv.writer(file, lineterminator="\n", quoting=quoting).writerow(names)
        labels = [np.array(list(map(repr, axis.tolist()))) for axis in grid.axes]
        for part in chunks(grid.values.size, 8 * len(grids)):
            index = np.unravel_index(np.arange(part.start, part.stop), grid.values.shape)
            cells = [label[i].tolist() for label, i in zip(labels, index, strict=True)]
            for each in grids:
                cells.append([repr(v) if v == v else "" for v in each.values[index].tolist()])
            file.writelines(",".join(row) + "\n" for row in zip(*cells, strict=True))


def _npz(grids: Sequence[GridValues], path: Path, _: Reference | None) -> None:
    [grid] = grids
    arrays: dict[str, Any] = dict(zip("xyz", grid.axes, strict=False))
    if grid.crs:
        arrays["crs"] = np.array(grid.crs)
    if grid.geographic:
        arrays["geographic"] = np.array(True)
    with path.open("wb") as file:
        np.savez_compressed(file, **arrays, values=grid.values, names=np.array(grid.names))


WRITERS: dict[str, Callable[[Sequence[GridValues], Path, Reference | None], None]] = {
    ".csv": _csv,
    ".npz": _npz,
    ".asc": write_esri_ascii,
    ".nc": write_netcdf,
    ".tif": write_geotiff,
    ".tiff": write_geotiff,
}
