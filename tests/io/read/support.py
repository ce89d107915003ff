"""A small survey, and ways to read it, for the tests of reading."""

import ast
import re
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import rasterio
from numpy.testing import assert_array_equal
from scipy.spatial import Delaunay

import surfacelab as sl
from surfacelab.errors import collected_warnings


def survey(count=24, seed=3):
    return (np.random.default_rng(seed).random((count, 3)) * [90, 50, 20] + 0.5).round(2)


TABLE = survey()
FACES = Delaunay(TABLE[:, :2]).simplices


def lines(rows, form="{} {} {}", start=1):
    """Write a line for each row, in which {i} is its number."""
    rows = rows.tolist() if isinstance(rows, np.ndarray) else rows
    return "".join(form.format(*row, i=i) + "\n" for i, row in enumerate(rows, start))


def heard(path, *arguments, **options):
    """Return the samples or the error, and all warnings as one text."""
    with collected_warnings() as messages:
        try:
            result = sl.read_samples(path, *arguments, **options)
        except sl.DataError as error:
            result = error
    return result, " ".join(messages)


def saved(folder, content):
    path = Path(folder) / "data"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def suggested(message):
    return ast.literal_eval(re.search(r"columns=(\[.*?\])", str(message))[1])


def assert_holds(samples, table):
    assert isinstance(samples, sl.Samples), samples
    assert_array_equal(np.column_stack([samples.points, samples.values]), table)


def write_tiff(folder, bands, transform, **options):
    """Have GDAL write one band or several, each given as its rows."""
    bands = np.array(bands, ndmin=3)
    count, height, width = bands.shape
    path = Path(folder) / "image.tif"
    layout = {"transform": transform, "dtype": bands.dtype}
    with rasterio.open(path, "w", "GTiff", width, height, count, **layout, **options) as image:
        image.write(bands)
    return path


# D is decimal degrees, and M decimal minutes; d, m and s are whole; L is the hemisphere's letter.
DEGREES = [
    "{D:.7f}{L}",
    "{d}°{m:02}′{s:.0f}″{L}",
    "{d} {m} {s:.0f} {L}",
    "{L}{d}°{M:.1f}'",
    "{D:.7f} {L}",
    "{L} {d} {M:.1f}",
    "{d}° {m}' {s:.1f}\" {L}",
    "{d}º{m}’{s:.0f}”{L}",
    "{d}:{m:02}:{s:04.1f}{L}",
    "{d}-{m:02}-{s:02.0f}{L}",
]


def typed(form, degrees, letters):
    """Spell an angle that is a whole number of seconds."""
    d, seconds = divmod(round(abs(degrees) * 3600), 3600)
    m, s = divmod(seconds, 60)
    sign = "-" if degrees < 0 else ""
    letter = letters[1] if degrees < 0 else letters[0]
    return form.format(D=abs(degrees), d=d, M=seconds / 60, m=m, s=s, L=letter, sign=sign)


def packed(folder, files, name="packed.zip", **options):
    """Write a ZIP archive of these contents, by name."""
    path = Path(folder) / name
    with ZipFile(path, "w", **{"compression": ZIP_DEFLATED} | options) as archive:
        for member, content in files.items():
            archive.writestr(member, content)
    return path


GIS_FORMATS = [".geojson", ".gpkg", ".shp", ".shp.zip", ".parquet"]


def exported(folder, frame, suffix, name="layer"):
    """Have GDAL or GeoPandas write a GeoDataFrame."""
    path = Path(folder) / f"{name}{suffix}"
    if suffix == ".shp.zip":  # which older releases of pyogrio cannot write
        with TemporaryDirectory() as parts:
            exported(parts, frame, ".shp", name)
            return packed(
                folder, {p.name: p.read_bytes() for p in Path(parts).iterdir()}, path.name
            )
    with warnings.catch_warnings(action="ignore"):  # of a frame with no CRS
        frame.to_parquet(path) if suffix == ".parquet" else frame.to_file(path)
    return path
