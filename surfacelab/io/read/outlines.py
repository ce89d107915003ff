"""Take an outline from a GIS with its CRS, and bring it into the coordinates of the data."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.gridding.outline import Outline, as_outline
from surfacelab.io.read.crs import WGS84, crs_in_geojson, crs_named, fits_degrees, is_in_degrees
from surfacelab.io.read.reprojection import systems
from surfacelab.io.write.crs import label_of, same_system

# A straight side is a curve in another projection. Pieces this short, as a share of the ring's
# width, stay within a few metres of that curve even on a ring 1,000 km wide.
_LONGEST_PIECE = 1 / 200
_TURN = 360  # degrees


@dataclass(frozen=True, eq=False)
class LocatedOutline:
    """An outline in its own coordinates.

    Attributes
    ----------
    outline : Outline
    crs : str, optional
    is_plain_geojson : bool
        Whether it states no CRS, which by the standard means WGS 84, but in practice may not.
    """

    outline: Outline
    crs: str | None = None
    is_plain_geojson: bool = False


def located(given: Any) -> LocatedOutline:
    """Accept an outline in any of its forms: a path, a GeoDataFrame, corners, and so on."""
    if isinstance(given, LocatedOutline):
        return given
    if isinstance(given, str | PathLike):
        from surfacelab.io.read.formats.outline_files import read_outline

        return read_outline(given)
    if isinstance(given, Mapping):
        return LocatedOutline(as_outline(given), crs_in_geojson(given), "crs" not in given)
    parts = given if isinstance(given, list | tuple) else [given]
    systems = {crs_named(part.crs) for part in parts if getattr(part, "crs", None)}
    if len(systems) > 1:
        raise DataError(
            "The parts of the outline are in different coordinate systems",
            remedy="bring them into one first",
        )
    if hasattr(given, "crs"):  # the attributes of a GeoDataFrame are of no use here
        given = getattr(given, "geometry", given)
    return LocatedOutline(as_outline(given), next(iter(systems), None))


def outline_for(given: Any, points: Array, crs: str | None, geographic: bool) -> Outline:
    """Return an outline in the coordinates of these data. With no CRS to go by, it is as given."""
    own = located(given)
    target = crs or (WGS84.code if geographic else None)
    if target is None or (own.crs and same_system(own.crs, target)):
        return own.outline
    if own.crs is not None:
        return _transformed(own.outline, own.crs, target)
    could_be_wgs84 = own.is_plain_geojson and fits_degrees(*np.concatenate(own.outline.rings).T)
    if could_be_wgs84 and not is_in_degrees(target) and not _meets(own.outline, points):
        moved = _transformed(own.outline, WGS84.code, target)
        if _meets(moved, points):
            return moved
    return own.outline


def _meets(outline: Outline, points: Array) -> bool:
    """Tell whether the box round an outline overlaps that round the data."""
    corners = np.concatenate(outline.rings)
    starts_before = corners.min(axis=0) <= points[:, :2].max(axis=0)
    ends_after = corners.max(axis=0) >= points[:, :2].min(axis=0)
    return bool((starts_before & ends_after).all())


def _transformed(outline: Outline, source: str, target: str) -> Outline:
    refusal = DataError(
        f"The outline cannot be transformed from {label_of(source)} to the data's "
        f"{label_of(target)}",
        remedy="export it from your GIS in the data's coordinates",
    )
    work = "Transforming an outline to the data's CRS"
    with systems(source, target, work, refusal) as (start, end):
        from rasterio.warp import transform

        dense = [_densified(ring, start.is_geographic) for ring in outline.rings]
        corners = np.column_stack(transform(start, end, *np.concatenate(dense).T))
    if not np.isfinite(corners).all():
        raise refusal
    pieces = np.split(corners, np.cumsum([len(ring) for ring in dense])[:-1])
    return replace(outline, rings=tuple(np.vstack([ring, ring[0]]) for ring in pieces))


def _densified(ring: Array, in_degrees: bool) -> Array:
    """Cut the sides of a closed ring into short pieces, and return the start of each."""
    sides = np.diff(ring, axis=0)
    if in_degrees:  # a side takes the short way round, unless it goes all the way
        east = sides[:, 0]
        is_long_way = (np.abs(east) > _TURN / 2) & (np.abs(east) < _TURN)
        east[is_long_way] -= _TURN * np.sign(east[is_long_way])
    width = np.ptp(np.cumsum(sides, axis=0), axis=0).max() or 1
    counts = np.ceil(np.hypot(*sides.T) / (_LONGEST_PIECE * width)).astype(int).clip(1)
    side = np.repeat(np.arange(len(sides)), counts)
    step = np.arange(len(side)) - (np.cumsum(counts) - counts)[side]
    return ring[side] + (step / counts[side])[:, None] * sides[side]
