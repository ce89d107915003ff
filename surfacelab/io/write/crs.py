"""Say where on Earth a grid lies. A reference system labels coordinates, and never moves them."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.errors import DataError, warn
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

# WGS 84 with the longitude first, and with heights. Here the longitude always comes first.
_ALSO_WGS84 = ("OGC:CRS84", "OGC:CRS84h", "EPSG:4979")
_SAME_BUT_FOR_NAMES = 70  # PROJ's confidence, in per cent, in a system that it finds equivalent
_COMPOUND = re.compile(r'COMPD_CS\["[^"]*",(.*),VERT_CS\[')  # a map's system, and one of heights


def reference_for(grid: GridValues, crs: Any) -> Reference | None:
    """Return the system that labels a grid: the one that is given, or else the grid's own."""
    if crs is None:
        return _own_reference(grid)
    reference = _suited(grid, crs)
    if reference and grid.crs and not same_system(grid.crs, reference.wkt):
        warn(
            f"The data came in {label_of(grid.crs)}, and are labelled {label_of(reference.wkt)} "
            "without being reprojected",
            remedy=Remedy("unless theirs was wrong, leave out ", Argument("crs"), key="other_crs"),
        )
    return reference


def same_system(first: str, second: str) -> bool:
    """Tell whether two codes or texts put coordinates at the same places.

    Systems of heights count only if both have one. What cannot be read equals only itself.
    """
    if first == second:
        return True
    try:
        texts = [_known(crs).wkt for crs in (first, second)]
    except DataError:
        return False
    compounds = [_COMPOUND.match(text) for text in texts]
    if not all(compounds):
        texts = [found[1] if found else text for found, text in zip(compounds, texts, strict=True)]
    rasterio = load_optional("rasterio", "Comparing coordinate systems")
    with rasterio.Env():
        ours, theirs = map(rasterio.crs.CRS.from_wkt, texts)
        if ours == theirs:
            return True
        code = _nearest_code(ours)
        return bool(code) and code == _nearest_code(theirs)


def is_projected(crs: str) -> bool:
    """Tell whether a system is known to be a projection."""
    try:
        return not _known(crs).in_degrees
    except DataError:
        return False


def label_of(crs: str) -> str:
    """Name a system in a message: by its code, or by the name at the head of its WKT."""
    try:
        code = _known(crs).code
    except DataError:
        code = ""
    if code:
        return code
    name = re.search(r'"(.*?)"', crs)
    return repr(name[1][:60] if name else crs[:60])


def _known(crs: str) -> Reference:
    return as_reference(crs, in_degrees=False) or WGS84


def _nearest_code(system: Any) -> str:
    code = ":".join(system.to_authority(confidence_threshold=_SAME_BUT_FOR_NAMES) or ())
    return WGS84.code if code in _ALSO_WGS84 else code


def _own_reference(grid: GridValues) -> Reference | None:
    """Return the system that came with the data. If it cannot be used, the grid is still saved."""
    if not grid.crs:
        return as_reference(None, grid.geographic)
    if grid.crs != WGS84.code:
        load_optional("rasterio", "Recording a CRS")
    try:
        return _suited(grid, grid.crs)
    except DataError as error:
        warn(
            f"The data's own CRS, {label_of(grid.crs)}, was left out of the file ({error.cause})",
            remedy=Remedy("name the right one in ", Argument("crs"), key="unusable_crs"),
        )
    return as_reference(None, grid.geographic)


def _suited(grid: GridValues, crs: Any) -> Reference | None:
    """Read a system, and check that it can be the grid's."""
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
    if isinstance(crs, str) and crs == WGS84.code:
        return WGS84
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
