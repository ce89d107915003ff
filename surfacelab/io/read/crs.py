"""Name the coordinate reference system (CRS) that a file states, and tell what kind it is."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, warn
from surfacelab.io.optional import load_optional
from surfacelab.io.write.crs import WGS84, as_reference

# WGS 84 with the longitude first, and with heights. Here the longitude always comes first.
_ALSO_WGS84 = {"OGC:CRS84", "OGC:CRS84H", "EPSG:4979", WGS84.wkt, WGS84.esri_wkt}
_CODE = re.compile(r"(EPSG|ESRI|IGNF|OGC|IAU_2015):\w+(\+\d+)?")
# The code in a URN, in an address of the OGC's, or alone. A version may stand before it.
_CODE_IN_NAME = re.compile(r"(?i)\b(EPSG|ESRI|IGNF|OGC)[:/](?:[\d.]*[:/])?(\w+)$")
_WKT = re.compile(r"\w+ *\[")
_GEOGRAPHIC_WKT = re.compile(r"(GEOGCS|GEOGCRS) *\[")
# What GDAL writes for "none": a plane of no place, and the two stand-ins of a GeoPackage.
_PLACELESS = re.compile(r'(LOCAL_CS|ENGCRS) *\[|\w+ *\["Undefined', re.IGNORECASE)
_SAME_BUT_FOR_NAMES = 90  # PROJ's confidence, in per cent, when only a spelling differs
_MOST_DEGREES = (361, 91)  # longitudes may run from 0 to 360, and a grid a little beyond


def crs_named(stated: Any) -> str | None:
    """Return a code such as "EPSG:32633" where there is one, else WKT, and None for no CRS.

    `stated` is a code, WKT, or an object with ``to_wkt``.
    """
    if not stated:
        return None
    text = (stated.to_wkt() if hasattr(stated, "to_wkt") else str(stated)).strip()
    if not text or _PLACELESS.match(text):
        return None
    name = _identified(text) if _WKT.match(text) and text not in _ALSO_WGS84 else text
    if name in _ALSO_WGS84:
        return WGS84.code
    if _CODE.fullmatch(name) or _WKT.match(name):
        return name
    _report_unknown()
    return None


def _report_unknown() -> None:
    warn(
        "The coordinate system that the file states is not understood, and was left out",
        remedy="export it again with an EPSG code",
    )


def _identified(wkt: str) -> str:
    """Return the code of this WKT, or the WKT if it has none, or "" if it is not sound."""
    try:
        rasterio = load_optional("rasterio", "Naming a CRS")
    except DataError:  # the text serves as well, and is only longer
        return wkt
    try:
        with rasterio.Env():  # or GDAL prints its own complaint
            system = rasterio.crs.CRS.from_wkt(wkt)
            code = ":".join(system.to_authority(_SAME_BUT_FOR_NAMES) or ())
    except ValueError:
        return ""
    return code if _CODE.fullmatch(code) else wkt


def crs_in_prj(content: bytes | None) -> str | None:
    """Read the .prj file that lies beside an ESRI grid."""
    return crs_named(content and content.decode("utf-8-sig", errors="replace"))


def crs_in_geojson(document: Mapping[str, Any]) -> str | None:
    """Read the member "crs", if there is one. A link in it is never followed."""
    member = document.get("crs")
    if not member:
        return None
    about = member.get("properties", member) if isinstance(member, Mapping) else {"name": member}
    if isinstance(about, Mapping):
        name = f"EPSG:{about['code']}" if "code" in about else str(about.get("name"))
        if found := _CODE_IN_NAME.search(name):
            return crs_named(f"{found[1]}:{found[2]}".upper())
    _report_unknown()
    return None


def crs_in_projjson(description: Any) -> str | None:
    """Read PROJ's JSON form, in which GeoParquet states a CRS."""
    if not isinstance(description, Mapping):
        return crs_named(description)
    if code := description.get("id"):
        return crs_named(f"{code['authority']}:{code['code']}".upper())
    rasterio = load_optional("rasterio", "Reading a CRS that has no code")
    with rasterio.Env():
        return crs_named(rasterio.crs.CRS.from_user_input(json.dumps(description)))


def is_in_degrees(crs: str | None) -> bool:
    """Tell whether a CRS is known to be one of longitude and latitude."""
    if crs is None:
        return False
    if crs == WGS84.code or _GEOGRAPHIC_WKT.match(crs):
        return True
    try:
        reference = as_reference(crs, in_degrees=False)
    except DataError:
        return False
    return reference is not None and reference.in_degrees


def fits_degrees(x: Array, y: Array) -> bool:
    """Tell whether coordinates are small enough to be longitudes and latitudes."""
    most_x, most_y = _MOST_DEGREES
    return not ((np.abs(x) > most_x).any() or (np.abs(y) > most_y).any())


def axis_names(crs: str | None) -> list[str]:
    """Name the two axes of a map."""
    return ["longitude", "latitude"] if is_in_degrees(crs) else ["x", "y"]
