"""Describe a grid by the CF conventions, which NetCDF files and xarray's arrays both follow."""

from typing import Any, TypeAlias

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, silenced
from surfacelab.io.optional import load_optional
from surfacelab.io.write.crs import WGS84, Reference

Attributes: TypeAlias = dict[str, Any]

_ON_THE_GLOBE = (
    {"standard_name": "longitude", "units": "degrees_east", "axis": "X"},
    {"standard_name": "latitude", "units": "degrees_north", "axis": "Y"},
)
_UNITS = {1.0: "m", 1000.0: "km", 0.3048: "ft", 0.3048006: "US_survey_foot"}
_WGS84_ELLIPSOID = {
    "semi_major_axis": 6378137.0,
    "inverse_flattening": 298.257223563,
    "longitude_of_prime_meridian": 0.0,
}


def axis_attributes(index: int, reference: Reference | None) -> Attributes:
    """Say which axis this is, and in what unit."""
    if index == 2:
        return {"axis": "Z"}
    if reference and reference.in_degrees:
        return {**_ON_THE_GLOBE[index]}
    role = {"standard_name": f"projection_{'xy'[index]}_coordinate"}
    if reference:
        role["units"] = _UNITS.get(round(reference.metres, 7), f"{reference.metres!r} m")
    # In any other unit, GDAL would take axis X for a longitude, and move it by 360 above 180.
    if role.get("units") == "m":
        role["axis"] = "XY"[index]
    return role


def grid_mapping(reference: Reference) -> Attributes:
    """Describe a CRS as WKT, which GDAL and GMT read, and by CF's own name and parameters."""
    attributes: Attributes = (
        dict(_WGS84_ELLIPSOID) if reference.code == WGS84.code else _parameters(reference)
    )
    if reference.in_degrees:
        attributes.setdefault("grid_mapping_name", "latitude_longitude")
    return attributes | {"crs_wkt": reference.wkt, "spatial_ref": reference.wkt}


def actual_range(values: Array) -> Attributes:
    """Give the least and the greatest value, which GMT takes on trust. A blank grid has none."""
    low = float(np.fmin.reduce(values, axis=None))
    high = float(np.fmax.reduce(values, axis=None))
    return {"actual_range": [low, high]} if low <= high else {}


def _parameters(reference: Reference) -> Attributes:
    """Ask pyproj. Without it, or for a projection that CF does not name, the WKT must do."""
    try:
        pyproj = load_optional("pyproj", "Naming a projection")
    except DataError:
        return {}
    try:
        with silenced():  # it warns of any parameter that only the WKT can hold
            described = pyproj.CRS.from_wkt(reference.wkt).to_cf()
    except (pyproj.exceptions.CRSError, KeyError):
        return {}
    described = {name: value for name, value in described.items() if value is not None}
    if described.get("grid_mapping_name") == "polar_stereographic":
        # CF asks for the pole, which pyproj leaves out where the standard parallel implies it.
        pole = float(np.copysign(90, described.get("standard_parallel", 0)))
        described.setdefault("latitude_of_projection_origin", pole)
    return described
