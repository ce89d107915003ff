"""An outline comes from any of a GIS's formats, and is brought into the data's CRS."""

import json
import sys

import geopandas as gpd
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.io.read.outlines import outline_for
from tests.io.read.support import GIS_FORMATS, exported, packed, saved

CORNER = np.array([500_000, 6_000_000])
POINTS = CORNER + 1000 * sl.datasets.halton_points(30)
SITE = shapely.Point(CORNER + 500).buffer(400).difference(shapely.Point(CORNER + 450).buffer(100))
IN_METRES = gpd.GeoSeries([SITE], crs=32633)
IN_DEGREES = IN_METRES.to_crs(4326)


def slab(crs="EPSG:32633", points=POINTS, **options):
    return sl.interpolate(sl.Samples(points, np.ones(len(points)), crs=crs), "nearest", **options)


def assert_is_the_site(outline, surface=None):
    grid = (surface or slab()).grid(37, bounds=np.c_[CORNER + 3, CORNER + 990], outline=outline)
    assert_array_equal(grid.values == 1, shapely.contains_xy(SITE, *grid.points.T).T)


@pytest.mark.parametrize("suffix", GIS_FORMATS)
@pytest.mark.parametrize("crs", [32633, 4326, 3035])
def test_a_file_in_any_crs(tmp_path, suffix, crs):
    frame = IN_METRES.to_crs(crs).to_frame("geometry")
    assert_is_the_site(exported(tmp_path, frame, suffix))


@pytest.mark.parametrize("crs", [32633, 4326, 25832])
def test_objects_in_any_crs(crs):
    series = IN_METRES.to_crs(crs)
    frame = gpd.GeoDataFrame({"day": [np.datetime64("2020")]}, geometry=series)
    for outline in (series, frame, [series], json.loads(series.to_json()), series.boundary):
        assert_is_the_site(outline)


def test_with_no_crs_on_either_side_it_is_as_given(tmp_path):
    assert_is_the_site(IN_METRES, slab(None))
    assert_is_the_site(SITE)
    assert_is_the_site(exported(tmp_path, gpd.GeoSeries([SITE]), ".shp"))
    with pytest.raises(sl.DataError, match="The outline spans"):
        slab(None).grid(outline=IN_DEGREES)


def test_geojson_that_states_no_crs_is_wherever_the_data_are(tmp_path):
    for shape in (SITE, IN_DEGREES[0]):
        assert_is_the_site(saved(tmp_path, shapely.to_geojson(shape)))
    small = slab(points=(POINTS - CORNER) / 20)  # metres that could be degrees
    grid = small.grid(outline=saved(tmp_path, shapely.to_geojson(shapely.box(10, 10, 30, 40))))
    assert grid.integral() == pytest.approx(600)
    with pytest.raises(sl.DataError, match=r"The outline spans .*70"):
        small.grid(outline=saved(tmp_path, shapely.to_geojson(shapely.box(60, 60, 70, 70))))


def test_data_on_the_globe_are_in_wgs84():
    points = gpd.GeoSeries.from_xy(*POINTS.T, crs=32633).to_crs(4326).get_coordinates()
    grid = slab(None, points, geographic=True).grid(outline=IN_METRES)
    assert grid.integral() == pytest.approx(SITE.area, rel=0.01)  # a sphere, and not the ellipsoid


@pytest.mark.parametrize(("west", "east", "crs"), [(10, 20, 32633), (175, 185, 32660)])
def test_long_sides_bend(west, east, crs):
    box = shapely.box(west, 50, east, 58)
    wrapped = shapely.transform(box, lambda corners: (corners + 180) % 360 - 180)
    (ring,) = outline_for(gpd.GeoSeries([wrapped], crs=4326), POINTS, f"EPSG:{crs}", False).rings
    expected = gpd.GeoSeries([box.segmentize(0.01)], crs=4326).to_crs(crs)[0]
    assert shapely.hausdorff_distance(shapely.Polygon(ring), expected) < 5


def test_a_picture_is_cut_by_the_transformed_outline():
    transformed, direct = (slab().plot(30, outline=shape).data[0] for shape in (IN_DEGREES, SITE))
    assert_allclose(np.isnan(transformed.z).mean(), np.isnan(direct.z).mean(), atol=0.01)
    assert_allclose(np.nanmax(transformed.x), np.nanmax(direct.x), atol=0.1)


def test_the_layer_of_polygons_is_found_and_two_are_refused(tmp_path):
    path = tmp_path / "a.gpkg"
    IN_METRES.centroid.to_file(path, layer="wells")
    with pytest.raises(sl.DataError, match="holds no polygon"):
        slab().grid(outline=path)
    IN_METRES.to_file(path, layer="site")
    assert_is_the_site(path)
    IN_METRES.to_file(path, layer="county")
    with pytest.raises(sl.DataError, match="'site', 'county'"):
        slab().grid(outline=path)
    path = packed(tmp_path, dict.fromkeys(["a.json", "b.json"], shapely.to_geojson(SITE)))
    with pytest.raises(sl.DataError, match=r"'b.json'.; pack the outline alone"):
        slab().grid(outline=path)


def test_what_cannot_be_transformed_is_refused(monkeypatch):
    with pytest.raises(sl.DataError, match="cannot be transformed from EPSG:4326"):
        slab().grid(outline=gpd.GeoSeries([SITE], crs=4326))
    with pytest.raises(sl.DataError, match="different coordinate systems"):
        slab().grid(outline=[IN_METRES, IN_DEGREES])
    monkeypatch.setitem(sys.modules, "rasterio", None)
    with pytest.raises(sl.DataError, match=r"Transforming an outline .* needs rasterio"):
        slab().grid(outline=IN_DEGREES)
