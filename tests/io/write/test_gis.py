"""GDAL reads back what is written for a GIS, and finds known points in their places."""

import json
import subprocess
import sys
import tracemalloc

import netCDF4
import numpy as np
import pyogrio
import pyproj
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from rasterio.crs import CRS
from rasterio.warp import transform
from scipy.io import netcdf_file

import surfacelab as sl
from surfacelab.io.write.contours import contour_levels

pytestmark = pytest.mark.filterwarnings("ignore:numpy.* size changed")
RASTERS = pytest.mark.parametrize("suffix", [".tif", ".nc", ".asc"])
CUSTOM = "+proj=laea +lat_0=52.5 +lon_0=11.25 +ellps=WGS84 +units=m"


def ramp(west, south, cell=1.0, geographic=False, shape=(21, 13)):
    """The value of node (i, j) is 100 i + j, and the south-west node is blank."""
    i, j = (np.arange(float(count)) for count in shape)
    values = 100 * i[:, None] + j
    values[0, 0] = np.nan
    return sl.Grid((west + cell * i, south + cell * j), values, ("x", "y", "depth"), geographic)


def cone(x0, y0, cell, geographic=False):
    """The value is the distance from (x0, y0), in cells."""
    i, j = np.arange(-30.0, 41), np.arange(-25.0, 31)
    return sl.Grid(
        (x0 + cell * i, y0 + cell * j), np.hypot(i[:, None], j), tuple("xyz"), geographic
    )


def at(image, x, y):
    return next(image.sample([(x, y)], masked=True))[0]


def lines_in(path):
    about, _, shapes, fields = pyogrio.raw.read(path)
    lines = [np.frombuffer(shape, "<f8", offset=9).reshape(-1, 2) for shape in shapes]
    return about, lines, fields[0].tolist()


@RASTERS
@pytest.mark.parametrize(
    ("crs", "longitude", "latitude"),
    [
        ("EPSG:32633", 15, 45),
        (27700, -2, 53),
        ("epsg:2263", -74, 40.7),  # in feet
        ("EPSG:31467", 9, 50),  # northing first, officially
        (CRS.from_epsg(3031), 100, -80),
        (CRS.from_epsg(32755).to_wkt(), 147, -42),
        (CUSTOM, 12, 53),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_place_on_earth_has_its_value(tmp_path, suffix, crs, longitude, latitude):
    (x,), (y,) = transform("EPSG:4326", CRS.from_user_input(crs), [longitude], [latitude])
    ramp(x - 7 * 20, y - 3 * 20, 20).save(path := tmp_path / f"a{suffix}", crs=crs)
    with rasterio.open(path) as image:
        (found_x,), (found_y,) = transform("EPSG:4326", image.crs, [longitude], [latitude])
        assert at(image, found_x, found_y) == 703
        assert_allclose(image.xy(9, 7), (x, y), rtol=0, atol=1e-6)
        assert image.read(1, masked=True).mask.nonzero() == ([12], [0])
    assert {p.suffix for p in tmp_path.iterdir()} == {
        suffix,
        ".prj" if suffix == ".asc" else suffix,
    }


@RASTERS
@pytest.mark.parametrize("west", [-1, 170, 200, 339, 1000])
def test_local_coordinates_are_not_taken_for_longitudes(tmp_path, suffix, west):
    ramp(west, 10).save(path := tmp_path / f"a{suffix}")
    with rasterio.open(path) as image:
        assert image.bounds == (west - 0.5, 9.5, west + 20.5, 22.5) and not image.crs


@RASTERS
@pytest.mark.parametrize("west", [-100, 170, -190])
def test_longitude_and_latitude_are_one_piece_on_wgs84(tmp_path, suffix, west):
    ramp(west, -20, geographic=True).save(path := tmp_path / f"a{suffix}")
    with rasterio.open(path) as image:
        assert pyproj.CRS(image.crs.to_wkt()).equals("EPSG:4326", ignore_axis_order=True)
        assert (at(image, west + 2, -15), at(image, west + 12, -15)) == (205, 1205)


def test_a_geographic_netcdf_names_its_axes(tmp_path):
    ramp(170, -20, geographic=True).save(tmp_path / "a.nc", crs="EPSG:4269")
    with netCDF4.Dataset(tmp_path / "a.nc") as stored:
        assert stored["depth"].dimensions == ("latitude", "longitude")
        assert (stored["longitude"].units, stored["latitude"].units) == (
            "degrees_east",
            "degrees_north",
        )
        assert CRS.from_wkt(stored[stored["depth"].grid_mapping].crs_wkt).to_epsg() == 4269


def test_a_3d_geotiff_has_a_band_for_each_layer(tmp_path):
    values = np.random.default_rng(0).random((3, 300, 2))  # taller than a tile
    axes = tuple(np.arange(count) * 5.0 for count in values.shape)
    sl.Grid(axes, values, ("x", "y", "depth", "salt")).save(tmp_path / "a.tif")
    with rasterio.open(tmp_path / "a.tif") as image:
        assert image.descriptions == ("salt at depth = 0", "salt at depth = 5")
        assert_array_equal(image.read()[:, ::-1].T, values)


@pytest.mark.slow
@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(2, 5), st.text(max_size=9)), min_size=3, max_size=4))
def test_two_other_readers_agree_on_any_netcdf(tmp_path_factory, parts):
    counts, names = zip(*parts, strict=True)
    values = np.random.default_rng(0).random(counts[:-1])
    path = tmp_path_factory.mktemp("nc") / "a.nc"
    sl.Grid(tuple(map(np.arange, values.shape)), values, names).save(path, crs=32633)
    with netCDF4.Dataset(path) as one, netcdf_file(path, mmap=False) as other:
        name = list(one.variables)[-1]
        assert_array_equal(one[name][:].T, values)
        assert_array_equal(other.variables[name][:].T, values)


@pytest.mark.parametrize("suffix", [".nc", ".tif"])
def test_a_large_grid_is_written_in_pieces(tmp_path, suffix):
    values = np.broadcast_to(np.arange(4000.0), (2000, 4000))
    grid = sl.Grid((np.arange(2000.0), values[0]), values, tuple("xyz"))
    tracemalloc.start()
    grid.save(path := tmp_path / f"a{suffix}")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    with rasterio.open(path) as image:
        assert peak < values.nbytes / 3 and at(image, 1999, 3333) == 3333


@pytest.mark.parametrize(
    ("name", "grid", "crs", "cause"),
    [
        *[
            ("a.tif", ramp(0, 0), crs, "not a known")
            for crs in ["EPSG:1", "UTM", "", 10**30, 1.5, "+proj=no", "PROJCS[", "EPSG:5703"]
        ],
        ("a.nc", ramp(5e5, 6e6), 4326, "longitude and latitude"),
        ("a.nc", ramp(40, 120), 4326, "longitude first"),
        ("a.asc", ramp(0, 0, geographic=True), 32633, "not reprojected"),
        ("a.csv", ramp(0, 0), 32633, "no place"),
    ],
)
def test_a_bad_crs_gets_a_sentence_and_no_file(tmp_path, capfd, name, grid, crs, cause):
    with pytest.raises(sl.DataError, match=cause):
        grid.save(tmp_path / name, crs=crs)
    assert not list(tmp_path.iterdir()) and not capfd.readouterr().err


def test_a_crs_is_never_read_from_a_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("system", "EPSG:1"):
        (tmp_path / name).write_text(CRS.from_epsg(32633).to_wkt())
    for crs in ("system", "EPSG:1", str(tmp_path / "system")):
        with pytest.raises(sl.DataError, match="not a known"):
            ramp(0, 0).save("a.tif", crs=crs)


def test_without_rasterio_only_a_geotiff_and_a_crs_are_refused(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    for name, crs in [("a.tif", None), ("a.nc", 32633)]:
        with pytest.raises(sl.DataError, match="pip install rasterio"):
            ramp(0, 0).save(tmp_path / name, crs=crs)
    ramp(0, 0, geographic=True).save(tmp_path / "a.nc")
    assert [path.name for path in tmp_path.iterdir()] == ["a.nc"]


def test_an_older_prj_is_pointed_out_and_a_shapefiles_is_kept(tmp_path):
    ramp(0, 0).save(tmp_path / "a.asc", crs=32633)
    before = (tmp_path / "a.prj").read_text()
    with pytest.warns(sl.DataWarning, match="older a.prj"):
        ramp(0, 0).save(tmp_path / "a.asc")
    (tmp_path / "a.shp").touch()
    with pytest.raises(sl.DataError, match="shapefile"):
        ramp(0, 0).save(tmp_path / "a.asc", crs=32634)
    assert (tmp_path / "a.prj").read_text() == before


@pytest.mark.skipif(sys.platform == "win32", reason="no limit on a file's size")
def test_a_geotiff_that_does_not_fit_leaves_the_old_one(tmp_path):
    (path := tmp_path / "a.tif").write_text("old")
    work = (
        "import resource, sys, numpy as np, rasterio, surfacelab as sl\n"
        "grid = sl.Grid((np.arange(99.0),) * 2, np.random.default_rng(0).random((99, 99)), 'xyz')\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))\n"
        "grid.save(sys.argv[1])"
    )
    ended = subprocess.run([sys.executable, "-c", work, path], capture_output=True, text=True)
    assert "cannot be written" in ended.stderr.splitlines()[-1]
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("centre", "cell", "crs", "place"),
    [
        ((5e5, 0), 10, "EPSG:32633", (15, 0)),
        ((0, 0), 10, CUSTOM, (11.25, 52.5)),
        ((179, -17), 0.1, None, (179, -17)),
    ],
)
def test_contours_are_circles_round_a_known_place(tmp_path, centre, cell, crs, place):
    path = tmp_path / "a.geojson"
    cone(*centre, cell, geographic=crs is None).save_contours(path, [20, 10], crs=crs)
    about, lines, levels = lines_in(path)
    assert levels == [10, 20] and about["geometry_type"] == "LineString"
    found = np.ravel(transform("EPSG:4326", about["crs"], *np.transpose([place])))
    for line, level in zip(lines, levels, strict=True):
        assert_allclose(np.hypot(*(line - found).T) / cell, level, atol=0.02)
        assert_array_equal(line[0], line[-1])


def test_contours_stop_at_blanks_and_local_ones_claim_no_place(tmp_path):
    grid = cone(0, 0, 1)
    grid.values[grid.axes[0] < 0] = np.nan
    grid.save_contours(path := tmp_path / "a.json", [0, 10])
    about, (line,), _ = lines_in(path)
    assert line[:, 0].min() == 0 and not CRS.from_user_input(about["crs"]).is_geographic
    with pytest.warns(sl.DataWarning, match="from 0 to 50"):
        grid.save_contours(path, [99])
    assert json.loads(path.read_text())["features"] == []


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.floats(-1e4, 1e4), st.floats(1e-3, 1e4), st.integers(1, 60))
def test_a_number_of_levels_gives_round_even_heights_within_the_grid(low, span, most):
    grid = sl.Grid((np.arange(2.0),) * 2, np.array([[low, low], [low, low + span]]), tuple("xyz"))
    heights = contour_levels(grid, most)
    assert most // 3 <= len(heights) <= most and low <= heights[0] <= heights[-1] <= low + span
    assert len({f"{step:.4e}" for step in np.diff(heights)}) <= 1
    assert all(f"{step:.2e}"[:4] in ("1.00", "2.00", "5.00") for step in np.diff(heights))


@pytest.mark.parametrize("levels", [0, 2.5, True, "10", [], [np.nan], ["a"], [[1, 2]], 10**6])
def test_bad_levels(tmp_path, levels):
    with pytest.raises(sl.DataError, match="levels cannot be used"):
        cone(0, 0, 1).save_contours(tmp_path / "a.geojson", levels)
