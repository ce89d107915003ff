"""Clear away what a GIS left beside a raster, and would go on showing in place of the new one."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from surfacelab.errors import silenced, warn
from surfacelab.io.optional import load_optional

# After the raster's whole name: overviews, GDAL's mask band, and their own side files.
_DERIVED = (".ovr", ".ovr.aux.xml", ".ovr.ovr", ".msk", ".msk.ovr", ".msk.aux.xml")
_IMAGES = (".tif", ".tiff", ".png", ".jpg", ".jpeg", ".jp2", ".gif", ".bmp")
_ERDAS = b"EHFA_HEADER_TAG"  # begins ArcGIS's older .aux and .rrd, and not LaTeX's .aux
_ERDAS_HEAD = 2**20  # bytes, within which such a file names its raster
# What an .aux.xml holds if GDAL has only measured the raster.
_CONTAINERS = ("PAMDataset", "PAMRasterBand", "Metadata", "Subdataset")
_MEASURED_KEYS = ("STATISTICS_", "PyramidResamplingType")


@contextmanager
def clearing_side_files(raster: Path) -> Iterator[None]:
    """Once the block has written a raster, clear away the side files of the one before.

    What was computed from that one is deleted, and what may hold someone's own work is renamed.
    """
    names = dict.fromkeys([raster.absolute(), Path(os.path.realpath(raster))])
    found = dict(side_file for name in names for side_file in _side_files(name))
    yield
    for path, is_derived in found.items():
        try:
            if is_derived:
                path.unlink()
            else:
                _set_aside(path, raster)
        except FileNotFoundError:  # it was listed twice, through a link or in another letter case
            pass
        except OSError as error:
            warn(
                f"The older {path.name} cannot be removed ({error.strerror}), so a GIS may show "
                f"it in place of the new {raster.name}",
                remedy="close the map there, and delete that file",
            )


def _side_files(raster: Path) -> Iterator[tuple[Path, bool]]:
    """Yield each file that would be read with the raster, and whether it was derived from it."""
    for path in _existing(raster, raster.name, *_DERIVED):
        yield path, True
    for path in _existing(raster, raster.name, ".aux.xml"):
        yield path, _holds_only_statistics(path, raster)
    for stem in (raster.name, raster.stem):
        for path in _existing(raster, stem, ".aux", ".rrd"):
            if _is_erdas_file_of(path, raster):
                yield path, path.suffix.lower() == ".rrd"
    for path in _world_files(raster):
        yield path, os.path.exists(raster)


def _existing(raster: Path, stem: str, *endings: str) -> Iterator[Path]:
    """Yield the files beside a raster that have these endings, in small letters or capitals."""
    for ending in endings:
        for path in (raster.with_name(stem + ending), raster.with_name(stem + ending.upper())):
            if os.path.isfile(path):
                yield path


def _world_files(raster: Path) -> Iterator[Path]:
    """Yield the files that would place a GeoTIFF, but none that may belong to another image."""
    suffix = raster.suffix.lower()
    if suffix not in _IMAGES:
        return
    others = {path.suffix.lower() for path in _existing(raster, raster.stem, *_IMAGES)} - {suffix}
    yield from _existing(raster, raster.stem, suffix + "w")
    if not others & {".tif", ".tiff"}:
        yield from _existing(raster, raster.stem, ".tfw")
    if not others:
        yield from _existing(raster, raster.stem, ".wld")


def _holds_only_statistics(path: Path, raster: Path) -> bool:
    """Tell an .aux.xml of histograms and ranges from one with notes, a CRS or classes."""
    from xml.etree import ElementTree  # seldom needed

    try:
        return _is_measured(ElementTree.parse(path).getroot(), _band_names(raster))
    except (OSError, ElementTree.ParseError, RecursionError, LookupError, ValueError):
        return False


def _is_measured(element: Any, band_names: Collection[str]) -> bool:
    if element.tag in _CONTAINERS:
        return all(_is_measured(part, band_names) for part in element)
    if element.tag == "MDI":
        return element.get("key", "").startswith(_MEASURED_KEYS)
    if element.tag == "Description":
        return element.text in band_names
    return element.tag == "Histograms"


def _band_names(raster: Path) -> Collection[str]:
    """Return the names within a GeoTIFF, which GDAL repeats beside its statistics."""
    if raster.suffix.lower() not in _IMAGES:
        return ()
    rasterio = load_optional("rasterio", "A GeoTIFF")
    without_side_files = rasterio.Env(GDAL_PAM_ENABLED=False)
    with (
        suppress(OSError),
        without_side_files,
        silenced(),
        rasterio.open(raster, "r", "GTiff") as image,
    ):
        return image.descriptions
    return ()


def _is_erdas_file_of(path: Path, raster: Path) -> bool:
    try:
        with path.open("rb") as file:
            head = file.read(_ERDAS_HEAD)
    except OSError:
        return False
    return head.startswith(_ERDAS) and os.fsencode(raster.name) + b"\0" in head


def _set_aside(path: Path, raster: Path) -> None:
    names = (path.with_name(f"{path.name}.old{n if n > 1 else ''}") for n in count(1))
    kept = next(name for name in names if not os.path.lexists(name))
    path.rename(kept)
    warn(
        f"{path.name} described an older {raster.name}, and is now {kept.name}",
        remedy="delete it, unless it holds something of yours",
    )
