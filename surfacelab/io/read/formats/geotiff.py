"""Read the bands of a GeoTIFF, through rasterio."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from math import prod
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, silenced
from surfacelab.io.optional import load_optional
from surfacelab.io.read.crs import axis_names, crs_in_prj, crs_named
from surfacelab.io.read.formats.input_file import (
    NUMBER_BYTES,
    TIFF_SIGNATURES,
    InputFile,
    refusing_damage,
)
from surfacelab.io.read.formats.raster import Layer, Raster
from surfacelab.messages import Message

# How `Grid.save` describes each band of a 3-D grid.
_LEVEL = re.compile(r"(?P<value>.*) at (?P<axis>.*) = (?P<height>-?\d+(\.\d+)?(e[-+]\d+)?)")
_SLIGHT_TURN = 1e-6  # of a cell, from one side of the raster to the other: mere rounding


def read_geotiff(file: InputFile) -> Raster | None:
    """If the file is a TIFF, read its bands at the centres of its cells."""
    if file.signature not in TIFF_SIGNATURES:
        return None
    image = file.held.enter_context(_opened(file))
    with _quietly():
        _require_readable(image, file)
        stated = image.crs
    crs = crs_named(stated) or crs_in_prj(file.side_file(".prj"))
    with _quietly():
        kinds = zip(image.indexes, image.colorinterp, strict=True)
        bands = [band for band, kind in kinds if kind.name != "alpha"]  # that one is a mask
        axes, affine = _cell_centres(image)
        raster = Raster(axes, axis_names(crs), [], crs, affine=affine)
        if levels := _levels(image):
            raster.axes.append(np.array([float(level["height"]) for level in levels]))
            raster.axis_names.append(levels[0]["axis"])
            raster.layers = [Layer(levels[0]["value"], partial(_stack, image))]
            file.require_room(image.count * image.width * image.height * NUMBER_BYTES)
        else:
            names = _band_names(image, bands)
            raster.layers = [Layer(names[band], partial(_band, image, band)) for band in bands]
        if image.transform.is_identity:
            raster.cautions.append(
                Message(
                    "The TIFF does not say where it lies, so x and y count its columns and rows",
                    "export it as a GeoTIFF, or keep its .tfw file with it",
                )
            )
        return raster


@contextmanager
def _quietly() -> Iterator[None]:
    """Keep GDAL's and rasterio's own complaints from the user, who gets one sentence."""
    rasterio = load_optional("rasterio", "Reading a GeoTIFF")
    with refusing_damage("GeoTIFF", "export it again"), rasterio.Env(), silenced():
        yield


@contextmanager
def _opened(file: InputFile) -> Iterator[Any]:
    """Open the TIFF with the side files that place it, describe it or mask it, and no others."""
    rasterio = load_optional("rasterio", "Reading a GeoTIFF")
    mask = file.side_file(".msk", appended=True)
    sides = {
        ".tfw": file.side_file(".tfw") or file.side_file(".wld"),
        ".tif.aux.xml": file.side_file(".aux.xml", appended=True),
        ".tif.msk": mask if mask and mask.startswith(TIFF_SIGNATURES) else None,
    }
    with file.isolated(".tif", sides) as path:
        with _quietly():
            image = rasterio.open(path, driver="GTiff")
        try:
            yield image
        finally:
            image.close()


def _require_readable(image: Any, file: InputFile) -> None:
    if image.tags(ns="OVERVIEWS"):  # GDAL may open that file when it looks for a mask
        raise DataError(
            "The GeoTIFF refers to another file for its overviews",
            remedy="export it again without them",
        )
    if image.dtypes[0].startswith("complex"):
        raise DataError(
            "The GeoTIFF holds complex numbers", remedy="export their size or their real part"
        )
    nodes = max(image.width * image.height, prod(image.block_shapes[0]))
    file.require_room(nodes * NUMBER_BYTES)
    file.require_room(nodes * image.count * np.dtype(image.dtypes[0]).itemsize)


def _cell_centres(image: Any) -> tuple[list[Array], Array | None]:
    """Return the axes; of a rotated raster, in cells, with the map from those to x and y.

    GDAL's transform starts at a cell's corner, whether the file has values for areas or for points.
    """
    affine = np.reshape(image.transform[:6], (2, 3))
    (dx, x_per_row, left), (y_per_column, dy, top) = affine
    columns = np.arange(image.width) + 0.5
    rows = np.arange(image.height) + 0.5
    x_drifts = abs(x_per_row) * image.height > _SLIGHT_TURN * abs(dx)
    y_drifts = abs(y_per_column) * image.width > _SLIGHT_TURN * abs(dy)
    if x_drifts or y_drifts:
        return [columns, rows], affine
    return [left + dx * columns, top + dy * rows], None


def _levels(image: Any) -> list[re.Match[str]]:
    """Return the description of each band, if they are the layers of one 3-D grid."""
    matches = [_LEVEL.fullmatch(description or "") for description in image.descriptions]
    levels = [match for match in matches if match]
    subjects = {level.group("value", "axis") for level in levels}
    return levels if len(levels) == image.count > 1 and len(subjects) == 1 else []


def _band_names(image: Any, bands: list[int]) -> dict[int, str]:
    if len(bands) == 1:
        return {bands[0]: image.descriptions[bands[0] - 1] or "z"}
    numbered = {band: f"band {band}" for band in bands}
    names = {band: image.descriptions[band - 1] or numbered[band] for band in bands}
    return names if len(set(names.values())) == len(bands) else numbered


def _band(image: Any, band: int) -> Array:
    """Read a band as value = stored × scale + offset, with NaN for no-data and under any mask."""
    with _quietly():
        stored = image.read(band)
        is_gap = image.read_masks(band) == 0
        if (no_data := image.nodatavals[band - 1]) is not None:
            is_gap |= stored == no_data  # which GDAL passes over where there is a mask
        values = stored.astype(float, copy=False)
        values[is_gap] = np.nan
        values *= image.scales[band - 1]
        values += image.offsets[band - 1]
    return values.T


def _stack(image: Any) -> Array:
    return np.stack([_band(image, band) for band in image.indexes], axis=-1)
