"""Say where on Earth a grid lies. A reference system labels coordinates, and never moves them."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.errors import DataError
from surfacelab.gridding.values import GridValues
from surfacelab.io.optional import load_optional
from surfacelab.messages import Argument, Phrase, Remedy


@dataclass(frozen=True)
class Reference:
    """A coordinate reference system, in the forms that the formats ask for."""

    wkt: str
    esri_wkt: str  # the dialect of a .prj file
    code: str  # such as EPSG:32633, or empty if it has none
    in_degrees: bool
    metres: float = 1.0  # in one unit of a projected system


# Spelt out, so that longitude and latitude can be saved without rasterio.
WGS84 = Reference(
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],'
    'AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]',
    'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],'
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]',
    "EPSG:4326",
    in_degrees=True,
)


def reference_for(grid: GridValues, crs: Any) -> Reference | None:
    """Return the system that labels a grid, having checked that it can be the grid's."""
    reference = as_reference(crs, grid.geographic)
    x, y = grid.axes[:2]
    beyond_degrees = np.abs(x).max() > 361 or np.abs(y).max() > 91
    if reference and reference.in_degrees and beyond_degrees and not grid.geographic:
        raise DataError(
            f"{reference.code or 'That CRS'} is longitude and latitude, but the grid reaches "
            f"({x[np.abs(x).argmax()]:.7g}, {y[np.abs(y).argmax()]:.7g})",
            remedy=Remedy(
                "put the longitude first, or name the projection that these coordinates are in",
                key="crs_in_degrees",
            ),
        )
    return reference


def as_reference(crs: Any, in_degrees: bool) -> Reference | None:
    """Take a code, WKT, a PROJ string, or a CRS of rasterio's or pyproj's."""
    if crs is None:
        return WGS84 if in_degrees else None
    rasterio = load_optional("rasterio", "Recording a CRS")
    text = crs.to_wkt() if hasattr(crs, "to_wkt") else str(crs).strip()
    try:
        with rasterio.Env():  # or GDAL prints its own complaint
            system = _parse(text, rasterio.crs.CRS)
            if not (system.is_geographic or system.is_projected):
                raise ValueError
            reference = Reference(
                system.to_wkt(),
                _esri_wkt(system),
                ":".join(system.to_authority(confidence_threshold=100) or ()),
                system.is_geographic,
                1.0 if system.is_geographic else system.linear_units_factor[1],
            )
    except (ValueError, OverflowError):
        raise DataError(
            Phrase(Argument("crs", text[:60]), " is not a known coordinate system of a map"),
            remedy=Remedy(
                "give a code such as EPSG:32633, or the text of a .prj file", key="unknown_crs"
            ),
        ) from None
    if in_degrees and not reference.in_degrees:
        raise DataError(
            f"{reference.code or 'That CRS'} is a projection, but the grid is in degrees and is "
            "not reprojected",
            remedy=Remedy(
                "leave out the CRS for WGS 84, or name one such as EPSG:4269", key="crs_in_metres"
            ),
        )
    return reference


def _parse(text: str, maker: Any) -> Any:
    # GDAL is handed only these three forms: it would also open a path or a web address, and the
    # text may come from a visitor to a lab.
    if code := re.fullmatch(r"(?i)(?:(EPSG|ESRI|IGNF|OGC|IAU_2015) *: *)?(\w+(?:\+\d+)?)", text):
        return maker.from_user_input(f"{(code[1] or 'EPSG').upper()}:{code[2]}")
    if text.startswith("+") and not re.search(r"[/\\]", text):
        return maker.from_proj4(text)
    if re.match(r"\w+ *\[", text):
        return maker.from_wkt(text)
    raise ValueError


def _esri_wkt(system: Any) -> str:
    try:
        return str(system.to_wkt(version="WKT1_ESRI"))
    except ValueError:  # a projection that ESRI has no name for
        return str(system.to_wkt())
