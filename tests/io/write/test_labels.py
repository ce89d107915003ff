"""A grid's own CRS reaches its files, in the words of each format."""

import json
import sys
from dataclasses import replace

import netCDF4
import numpy as np
import pytest
import rasterio
import rioxarray  # noqa: F401 (it adds `rio` to xarray)
from numpy.testing import assert_array_equal
from rasterio.crs import CRS
from rasterio.warp import transform

import surfacelab as sl

pytestmark = pytest.mark.filterwarnings("ignore:numpy.* size changed")
AXES = (500_000 + 10 * np.arange(4.0), 6e6 + 5 * np.arange(3.0))
GRID = sl.Grid(AXES, np.arange(12.0).reshape(4, 3), ("East (m)", "North", "z"), crs="EPSG:32633")


def system_of(path):
    with rasterio.open(path) as image:
        return image.crs and image.crs.to_epsg()


def test_contours_a_table_and_an_archive_of_a_grid_that_has_a_crs(tmp_path):
    GRID.save_contours(path := tmp_path / "a.geojson")
    assert json.loads(path.read_text())["crs"]["properties"]["name"].endswith("EPSG::32633")
    GRID.save(tmp_path / "a.csv")
    assert len(sl.read_samples(tmp_path / "a.csv")) == 12
    small = replace(GRID, axes=(np.arange(4), np.arange(3)), crs=None)
    for grid in (GRID, small, replace(small, geographic=True, crs="EPSG:4269")):
        grid.save(path := tmp_path / "a.npz")
        again = sl.read_grid(path)
        assert (again.crs, again.geographic) == (grid.crs, grid.geographic)
        with np.load(path) as arrays:  # which refuses pickles
            assert {"x", "y", "values", "names"} <= set(dict(arrays))


@pytest.mark.parametrize("suffix", [".tif", ".nc", ".asc"])
def test_a_crs_that_contradicts_the_datas_is_used_with_a_warning(tmp_path, suffix):
    path = tmp_path / f"a{suffix}"
    grid = replace(GRID, axes=(AXES[0], 2 * AXES[1]))
    for same in (None, 32633, CRS.from_epsg(32633).to_wkt(version="WKT1_ESRI")):
        grid.save(path, crs=same)
        assert system_of(path) == 32633
    with pytest.warns(sl.DataWarning, match="came in EPSG:32633.*labelled EPSG:32634"):
        grid.save(path, crs=32634)
    assert system_of(path) == 32634


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:5703", "moon"])
def test_an_own_crs_that_cannot_be_right_does_not_stop_the_saving(tmp_path, crs):
    with pytest.warns(sl.DataWarning, match="own CRS.*left out"):
        replace(GRID, crs=crs).save(tmp_path / "a.tif")
    assert not system_of(tmp_path / "a.tif")


@pytest.mark.parametrize(
    ("code", "name", "place"),
    [
        (32633, "transverse_mercator", (15, 45)),
        (2154, "lambert_conformal_conic", (3, 47)),
        (3035, "lambert_azimuthal_equal_area", (12, 50)),
        (3031, "polar_stereographic", (100, -80)),
        (5070, "albers_conical_equal_area", (-100, 40)),
        (4269, "latitude_longitude", (-100, 40)),
    ],
)
def test_the_cf_parameters_alone_give_gdal_the_projection(tmp_path, code, name, place):
    replace(GRID, axes=(np.arange(4), np.arange(3)), crs=f"EPSG:{code}").save(
        path := tmp_path / "a.nc"
    )
    with netCDF4.Dataset(path, "a") as stored:
        assert stored["crs"].grid_mapping_name == name
        for text in ("crs_wkt", "spatial_ref"):
            stored["crs"].delncattr(text)
    with rasterio.open(path) as image:
        found = transform("EPSG:4326", image.crs, *np.transpose([place]))
    expected = transform("EPSG:4326", f"EPSG:{code}", *np.transpose([place]))
    assert np.abs(np.subtract(found, expected)).max() < 3  # metres, as CF gives no change of datum


def test_without_pyproj_or_a_name_in_cf_the_wkt_is_still_written(tmp_path, monkeypatch):
    replace(GRID, crs="EPSG:3857").save(tmp_path / "a.nc")
    monkeypatch.setitem(sys.modules, "pyproj", None)
    GRID.save(tmp_path / "b.nc")
    assert [system_of(tmp_path / name) for name in ("a.nc", "b.nc")] == [3857, 32633]


def test_the_range_passes_over_blanks_and_a_blank_grid_has_none(tmp_path):
    np.where(GRID > 1, GRID, np.nan).save(tmp_path / "a.nc")
    (GRID * np.nan).save(tmp_path / "b.nc")
    with netCDF4.Dataset(tmp_path / "a.nc") as some, netCDF4.Dataset(tmp_path / "b.nc") as none:
        assert list(some.variables.values())[-1].actual_range.tolist() == [2, 11]
        assert "actual_range" not in list(none.variables.values())[-1].ncattrs()


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_rioxarray_finds_the_axes_and_the_crs(tmp_path):
    array = GRID.to_xarray()
    assert array.dims == GRID.names[:2] and (array.rio.x_dim, array.rio.y_dim) == array.dims
    assert_array_equal(array, GRID.values)
    assert array.rio.crs.to_epsg() == (2 * array).rio.crs.to_epsg() == 32633
    assert tuple(array.rio.transform())[:6] == (10, 0, 499_995, 0, 5, 5_999_997.5)
    array.T.rio.to_raster(tmp_path / "a.tif")
    with rasterio.open(tmp_path / "a.tif") as image:
        assert next(image.sample([(500_020, 6_000_005)]))[0] == GRID.values[2, 1]
    assert replace(GRID, crs=None).to_xarray().rio.crs is None
