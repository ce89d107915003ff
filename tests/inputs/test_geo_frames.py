"""A GeoDataFrame, a GeoSeries and a Grid are data, and keep their CRS."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from shapely import MultiPoint

import surfacelab as sl

POINTS = [500_000, 6_000_000] + 100 * sl.datasets.halton_points(30)
ZINC = np.sin(POINTS[:, 0] / 50)


def wells(height=None, **columns):
    geometry = gpd.points_from_xy(*POINTS.T, height)
    return gpd.GeoDataFrame(columns, geometry=geometry, crs=32633)


def assert_fits_zinc(surface, crs="EPSG:32633"):
    assert_allclose(surface(POINTS), ZINC, atol=1e-9)
    assert surface.crs == crs


def test_the_sites_are_the_geometry_and_the_value_is_asked_for():
    frame = wells(head=ZINC**2, depth=-ZINC, zinc=ZINC)
    with pytest.raises(sl.DataError, match="'head', 'depth', 'zinc'"):
        sl.interpolate(frame)
    assert_fits_zinc(sl.interpolate(frame, "linear", columns="zinc"))
    assert_fits_zinc(sl.interpolate(frame[["zinc", "geometry"]].rename_geometry("place")))
    assert_fits_zinc(sl.interpolate(wells(zinc=ZINC).assign(plot=frame.buffer(1))))


def test_values_may_be_given_beside_the_geometry():
    frame = wells(0 * ZINC, zinc=ZINC, head=-ZINC)
    for points in (frame, frame.geometry):
        assert_fits_zinc(surface := sl.interpolate(points, frame.zinc))
        assert surface.names == ("x", "y", "zinc")
    with pytest.raises(sl.DataError, match="30 features but 29 values"):
        sl.interpolate(frame.geometry, ZINC[1:])
    with pytest.raises(sl.DataError, match="given twice"):
        sl.interpolate(frame, ZINC, columns="zinc")


def test_a_z_is_the_value_or_an_announced_coordinate():
    assert_fits_zinc(sl.interpolate(wells(ZINC).geometry, "linear"))
    with pytest.warns(sl.DataWarning, match="taken as 3-D"):
        assert sl.interpolate(wells(50 * ZINC).geometry, ZINC, "nearest").dimension == 3


def test_a_row_without_a_point_keeps_its_index():
    frame = wells(zinc=ZINC).set_axis(range(130, 100, -1))
    frame.loc[128, "geometry"] = None
    with pytest.warns(sl.DataWarning, match="index 2"):
        surface = sl.interpolate(frame, "nearest")
    assert surface.site_of_row[2] == -1 and len(surface.site_of_row) == len(frame)


def test_each_part_of_a_multipoint_has_its_value():
    shapes = [MultiPoint(POINTS[:10]), MultiPoint(POINTS[10:])]
    frame = gpd.GeoDataFrame({"v": [1.5, 2.5]}, [7, 3], geometry=shapes)
    for surface in (sl.interpolate(frame, "nearest"), sl.interpolate(frame, frame.v, "nearest")):
        assert_array_equal(surface(POINTS), np.repeat([1.5, 2.5], [10, 20]))


def test_a_frames_own_columns_can_still_be_the_coordinates():
    frame = wells(x=POINTS[:, 0], y=POINTS[:, 1], zinc=ZINC)
    plots = frame.set_geometry(frame.buffer(1))
    assert_fits_zinc(sl.interpolate(frame.to_crs(4326), columns=["x", "y", "zinc"]), None)
    assert_fits_zinc(sl.interpolate(frame.to_crs(3035), columns=["x", "y", "zinc"]), None)
    assert_fits_zinc(sl.interpolate(frame.to_crs(3035), columns=[0, 1, 2]), None)
    assert_fits_zinc(sl.interpolate(plots), None)
    assert_fits_zinc(sl.interpolate(plots, columns=["x", "y", "zinc"]), None)
    assert_fits_zinc(sl.interpolate(gpd.GeoDataFrame(pd.DataFrame(frame).iloc[:, :3])), None)
    with pytest.raises(sl.DataError, match="such as a Polygon"):
        sl.interpolate(plots[["zinc", "geometry"]])


def test_a_grid_is_data_too():
    grid = sl.interpolate(wells(zinc=ZINC)).grid(12)
    again = sl.interpolate(grid, "nearest")
    present = ~np.isnan(grid.values)
    assert_array_equal(again(grid.points)[present], grid.values[present])
    assert (again.names, again.crs, len(again.points)) == (grid.names, grid.crs, present.sum())
    assert sl.compare(grid, ["linear"], blocks=True).best == sl.Linear()
    with pytest.raises(sl.DataError, match="holds its own values"):
        sl.interpolate(grid, grid.values)


def test_the_crs_of_an_xarray_object_is_in_its_grid_mapping():
    array = xr.DataArray(np.eye(3), {"y": [0, 1, 2], "x": [0, 1, 2]}, name="t")
    array = array.assign_coords(u=array.x + array.y, v=array.x - array.y)
    assert sl.interpolate(array, "nearest", columns=["x", "y", "t"]).crs is None
    wkt = rasterio.crs.CRS.from_epsg(27700).to_wkt()
    array = array.assign_coords(osgb=((), 0, {"crs_wkt": wkt})).assign_attrs(grid_mapping="osgb")
    for data in (array, array.to_dataset().reset_coords()):
        assert sl.interpolate(data, "nearest", columns=["x", "y", "t"]).crs == "EPSG:27700"
        assert sl.interpolate(data, "nearest", columns=["u", "v", "t"]).crs is None


def test_copies_of_the_geometry_keep_its_crs():
    frame = wells(east=POINTS[:, 0], north=POINTS[:, 1], zinc=ZINC)
    assert_fits_zinc(sl.interpolate(frame))
    assert_fits_zinc(sl.interpolate(frame, columns=["east", "north", "zinc"]))
    assert_fits_zinc(sl.interpolate(frame, columns=["geometry", "zinc"]))
    assert sl.interpolate(frame, columns=["north", "east", "zinc"]).crs is None


def test_a_number_before_the_measurements_is_a_label_and_after_them_may_be_one():
    assert_fits_zinc(sl.interpolate(wells(number=range(30), zinc=ZINC, well_id=range(30))))
    with pytest.raises(sl.DataError, match="2 measurements"):
        sl.interpolate(wells(zinc=ZINC, number=np.arange(30) % 7))


@pytest.mark.parametrize("crs", [32633, 4326, 3857])
def test_points_are_a_query_in_any_crs(crs):
    surface = sl.interpolate(frame := wells(zinc=ZINC))
    for query in (frame.to_crs(crs), frame.geometry.to_crs(crs)):
        assert_allclose(surface(query), ZINC, atol=1e-7)
    with pytest.raises(sl.DataError, match="other shapes"):
        surface(frame.buffer(1))
