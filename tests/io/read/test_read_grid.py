"""`read_grid` gives the nodes and values that were written, by us or by GDAL."""

import shutil
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pytest
import rasterio
import rasterio.shutil
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.io.read.text import decoding
from tests.io.read.support import TABLE, lines, saved, write_tiff

X, Y = 500_010 + 20.0 * np.arange(5), 6_000_005 + 10.0 * np.arange(4)
VALUES = np.arange(5.0)[:, None] ** 2 + 30 * np.arange(4)  # changed by any flip or transposition
NORTH_UP = rasterio.Affine(20, 0, 500_000, 0, -10, 6_000_040)
ROWS = VALUES.T[::-1]


def assert_grid(grid, axes=(X, Y), values=VALUES):
    assert isinstance(grid, sl.Grid)
    for found, expected in zip(grid.axes, axes, strict=True):
        assert_allclose(found, expected, rtol=0, atol=1e-7 * (expected[1] - expected[0]))
    assert_array_equal(grid.values, values)


def with_gap(values=VALUES):
    values = values.astype(float)
    values[1, 2] = np.nan
    return values


@pytest.mark.parametrize("suffix", [".csv", ".npz", ".nc", ".tif", ".asc"])
@settings(max_examples=8, deadline=None, derandomize=True)
@given(
    shape=st.lists(st.integers(2, 7), min_size=2, max_size=3),
    start=st.floats(-1e6, 1e6),
    step=st.floats(0.1, 1e3),
    seed=st.integers(0, 99),
)
def test_a_grid_that_we_saved_comes_back(suffix, shape, start, step, seed):
    shape = shape[:2] if suffix == ".asc" else shape
    axes = [start + step * np.arange(count) for count in shape[:2]]
    axes += [np.linspace(-1, 1.1, count) for count in shape[2:]]
    values = np.random.default_rng(seed).normal(size=shape)
    values[0] = values[..., -1] = np.nan  # whole lines of blank nodes
    with TemporaryDirectory() as folder:
        sl.Grid(tuple(axes), values, (*"xyz"[: len(axes)], "heat")).save(f"{folder}/g{suffix}")
        grid = sl.read_grid(f"{folder}/g{suffix}")
    assert_grid(grid, axes, values)
    assert grid.names[-1] == ("z" if suffix == ".asc" else "heat")
    assert (grid.crs, grid.geographic) == (None, False)


@pytest.mark.parametrize("suffix", [".nc", ".tif", ".asc"])
@pytest.mark.parametrize("crs", ["EPSG:32633", "EPSG:27700", "EPSG:2263", "EPSG:4326", "EPSG:4269"])
def test_the_crs_comes_back_as_its_code(tmp_path, suffix, crs):
    axes = 170 + 5.0 * np.arange(5), 5.0 * np.arange(4)
    sl.Grid(axes, VALUES, ("x", "y", "z")).save(path := tmp_path / f"g{suffix}", crs=crs)
    grid = sl.read_grid(path)
    assert_grid(grid, axes)
    assert grid.crs == sl.read_samples(path).crs == crs
    assert grid.geographic == (crs in ("EPSG:4326", "EPSG:4269"))


@pytest.mark.parametrize("suffix", [".csv", ".npz", ".nc", ".tif", ".asc"])
@pytest.mark.parametrize("crs", [None, "EPSG:32633", "EPSG:4326"])
def test_a_grid_can_be_taken_from_its_saved_self(tmp_path, suffix, crs):
    samples = sl.Samples(TABLE[:, :2] / 7, TABLE[:, 2], ("along", "across", "heat"), crs=crs)
    grid = sl.interpolate(samples, "nearest", geographic=crs == "EPSG:4326").grid(spacing=0.3)
    grid.save(path := tmp_path / f"g{suffix}")
    assert np.nanmax(np.abs((grid - sl.read_grid(path)).values)) == 0


def test_a_crs_without_a_code_comes_back_as_wkt(tmp_path):
    crs = rasterio.crs.CRS.from_proj4("+proj=laea +lat_0=12 +lon_0=34 +datum=WGS84")
    grid = sl.read_grid(write_tiff(tmp_path, ROWS, NORTH_UP, crs=crs))
    assert rasterio.crs.CRS.from_wkt(grid.crs) == crs


@pytest.mark.parametrize("driver", ["GTiff", "COG", "AAIGrid", "netCDF"])
@pytest.mark.parametrize("kind", ["uint8", "int16", "float32"])
def test_what_gdal_writes(tmp_path, driver, kind):
    rows = np.nan_to_num(with_gap(2 * VALUES), nan=251).T[::-1].astype(kind)
    source = write_tiff(tmp_path, rows, NORTH_UP, crs="EPSG:32633", nodata=251)
    rasterio.shutil.copy(source, path := tmp_path / "copy.grid", driver=driver)
    grid = sl.read_grid(path)
    assert_grid(grid, values=with_gap(2 * VALUES))
    assert grid.crs == "EPSG:32633"


def test_scale_and_offset_apply_to_all_but_no_data(tmp_path):
    rows = np.nan_to_num(with_gap(), nan=-1).T[::-1].astype("int16")
    with rasterio.open(path := write_tiff(tmp_path, rows, NORTH_UP, nodata=-1), "r+") as image:
        image.scales, image.offsets = [0.5], [-1]
    assert_grid(sl.read_grid(path), values=with_gap() / 2 - 1)


@pytest.mark.parametrize("mask", ["internal", "external", "alpha"])
def test_masks(tmp_path, mask):
    seen = (255 * ~np.isnan(with_gap()).T[::-1]).astype("uint8")
    if mask == "alpha":
        path = write_tiff(tmp_path, np.uint8([ROWS, seen]), NORTH_UP, alpha="yes")
    else:
        path = write_tiff(tmp_path, ROWS, NORTH_UP)
        with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=mask == "internal"):  # noqa: SIM117
            with rasterio.open(path, "r+") as image:
                image.write_mask(seen)
    assert_grid(sl.read_grid(path), values=with_gap())


def test_values_at_points_lie_where_gdal_puts_them(tmp_path):
    with rasterio.open(path := write_tiff(tmp_path, ROWS, NORTH_UP, crs=32633), "r+") as image:
        image.update_tags(AREA_OR_POINT="Point")
    with rasterio.open(path) as image:
        assert image.tags()["AREA_OR_POINT"] == "Point"
        assert image.xy(0, 0) == (X[0], Y[-1])
    assert_grid(sl.read_grid(path))


def test_a_raster_that_runs_south_up_and_westwards(tmp_path):
    place = rasterio.Affine(-20, 0, 500_100, 0, 10, 6_000_000)
    assert_grid(sl.read_grid(write_tiff(tmp_path, VALUES.T[:, ::-1], place)))


def test_side_files_place_a_plain_tiff(tmp_path):
    path = write_tiff(tmp_path, ROWS, NORTH_UP, crs=32633, profile="BASELINE", tfw="YES")
    assert_grid(grid := sl.read_grid(path))
    assert grid.crs == "EPSG:32633"
    alone = shutil.copy(path, tmp_path / "alone.tif")
    with pytest.warns(sl.DataWarning, match="does not say where it lies"):
        assert sl.read_grid(alone).crs is None


def test_a_rotated_raster_gives_samples_and_no_grid(tmp_path):
    path = write_tiff(tmp_path, ROWS, rasterio.Affine(16, 6, 500_000, 12, -8, 6_000_040))
    with pytest.raises(sl.DataError, match="rotated"):
        sl.read_grid(path)
    samples = sl.read_samples(path)
    with rasterio.open(path) as image:
        assert_array_equal(np.ravel(list(image.sample(samples.points))), samples.values)
    assert len(samples) == VALUES.size


def test_a_band_is_chosen_by_name_or_number(tmp_path):
    with rasterio.open(path := write_tiff(tmp_path, [ROWS, -ROWS], NORTH_UP), "r+") as image:
        image.set_band_description(2, "Depth")
    with pytest.raises(sl.DataError, match=r"2 variables.*'band 1', 'Depth'.*variable='band 1'"):
        sl.read_grid(path)
    assert_grid(sl.read_grid(path, 1))
    assert_grid(sl.read_grid(path, 2), values=-VALUES)
    assert_grid(sl.read_grid(path, "depth"), values=-VALUES)
    assert sl.read_samples(path, ["x", "y", "Depth"]).values.min() == -VALUES.max()
    for absent in (0, 3, "height", 1.5):
        with pytest.raises(sl.DataError, match="There is no variable"):
            sl.read_grid(path, absent)


def test_a_netcdf_variable_is_chosen_by_either_name_and_coordinates_are_not_offered(tmp_path):
    on_grid = ("x", "y")
    coordinates = {"x": X, "y": Y, "lat": (on_grid, VALUES / 9)}
    dataset = xr.Dataset({"t": (on_grid, VALUES, {"long_name": "heat"})}, coordinates)
    dataset.to_netcdf(path := tmp_path / "a.nc")
    for variable in (None, "t", "heat", 1):
        assert_grid(sl.read_grid(path, variable))


@pytest.mark.parametrize("engine", ["scipy", "netcdf4"])
def test_degrees_in_single_precision_from_the_north_and_across_180(tmp_path, engine):
    east, north = 179.85 + np.arange(5) / 10, 60.1 + np.arange(4) / 10
    coordinates = {
        "lon": ("lon", np.float32((east + 180) % 360 - 180), {"units": "degrees_east"}),
        "lat": ("lat", np.float32(north[::-1]), {"units": "degrees_north"}),
    }
    array = xr.DataArray(ROWS, coordinates, ("lat", "lon"), "t")
    array.to_netcdf(path := tmp_path / "a.nc", engine=engine)
    grid = sl.read_grid(path)
    assert grid.geographic
    assert_array_equal(grid.values, VALUES)
    assert_allclose(np.concatenate(grid.axes), np.r_[east, north], atol=2e-5)
    assert np.ptp(np.diff(grid.axes[0])) < 1e-12


@pytest.mark.parametrize("y", [[0, 1, 2, 3.5], [0, 2, 1, 3], [0, 1, 2, np.nan]])
def test_uneven_axes_are_refused(tmp_path, y):
    xr.DataArray(VALUES, {"x": X, "y": y}, name="t").to_netcdf(path := tmp_path / "a.nc")
    with pytest.raises(sl.DataError, match="not evenly spaced along y"):
        sl.read_grid(path)


def test_a_matrix_keeps_its_empty_rows_and_columns(tmp_path):
    values = np.pad(VALUES, 1, constant_values=np.nan)
    values[3] = values[:, 2] = np.nan
    axes = 10.0 * np.arange(7), 5.0 * np.arange(6)
    frame = pd.DataFrame(values.T, axes[1], axes[0])[::-1]
    assert_grid(sl.read_grid(saved(tmp_path, frame.to_csv(index_label="y\\x"))), axes, values)


def test_a_list_of_nodes_in_any_order_and_without_its_blank_ones(tmp_path):
    values = with_gap()
    values[3] = np.nan
    nodes = np.stack([*np.meshgrid(X, Y, indexing="ij"), values], axis=-1)[~np.isnan(values)]
    np.random.default_rng(0).shuffle(nodes)
    assert_grid(sl.read_grid(saved(tmp_path, lines(nodes))), values=values)
    path = saved(tmp_path, "a,north,east,b\n" + lines(nodes, "0.5,{1},{0},{2}"))
    with pytest.warns(sl.DataWarning, match="took 'east', 'north' as x and y"):
        assert_grid(sl.read_grid(path, "b"), values=values)


@pytest.mark.parametrize("table", [TABLE, TABLE.round(), np.tile(np.eye(3), (2, 1)), TABLE[:, :2]])
def test_scattered_points_are_no_grid(tmp_path, table):
    with pytest.raises(sl.DataError, match="not the nodes of a grid"):
        sl.read_grid(saved(tmp_path, lines(table, "{} " * table.shape[1])))


def test_a_blank_grid_earns_a_warning(tmp_path):
    with pytest.warns(sl.DataWarning, match="No node"):
        sl.read_grid(write_tiff(tmp_path, np.nan * ROWS, NORTH_UP))


def test_an_undeclared_code_earns_a_warning(tmp_path):
    path = write_tiff(tmp_path, np.nan_to_num(with_gap(), nan=-9999).T[::-1], NORTH_UP)
    with pytest.warns(sl.DataWarning, match="missing=-9999"):
        sl.read_grid(path)
    assert_grid(sl.read_grid(path, missing=-9999), values=with_gap())


@pytest.mark.parametrize("read", [sl.read_grid, sl.read_samples])
def test_the_size_limit_holds_for_what_is_compressed(tmp_path, monkeypatch, read):
    monkeypatch.setattr(decoding, "MOST_BYTES", 10**6)
    zeros = np.zeros((500, 500), "uint8")
    array = xr.DataArray(zeros, {"x": range(500), "y": range(500)}, name="t")
    array.to_netcdf(tmp_path / "a.nc", encoding={"t": {"zlib": True}})
    for path in (tmp_path / "a.nc", write_tiff(tmp_path, zeros, NORTH_UP, compress="deflate")):
        assert path.stat().st_size < 10**5
        with pytest.raises(sl.DataError, match="more than 1 MB"):
            read(path)


@pytest.mark.parametrize("kept", [4, 100, -100])
def test_a_tiff_that_was_cut_short(tmp_path, capfd, kept):
    content = write_tiff(tmp_path, ROWS, NORTH_UP).read_bytes()
    with pytest.raises(sl.DataError, match="not a sound GeoTIFF"):
        sl.read_grid(saved(tmp_path, content[:kept]))
    assert not capfd.readouterr().err


def test_a_prj_that_is_not_understood_is_left_out(tmp_path):
    sl.Grid((X, 2 * Y), VALUES, ("x", "y", "z")).save(path := tmp_path / "g.asc")
    for content in ("Projection UTM\nZone 33\n", 'PROJCS["cut short', str(path)):
        path.with_suffix(".prj").write_text(content)
        with pytest.warns(sl.DataWarning, match="not understood"):
            assert sl.read_grid(path).crs is None
