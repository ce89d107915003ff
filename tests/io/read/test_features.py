"""The points of a GIS are read with their attributes and their CRS, from any of its formats."""

import json
import sqlite3
import sys
from contextlib import closing

import geopandas as gpd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyproj
import pytest
from shapely import GeometryCollection, LineString, MultiPoint, Point

import surfacelab as sl
from surfacelab.io.read.text import decoding
from tests.io.read.support import GIS_FORMATS, TABLE, assert_holds, exported, heard, saved

WELLS = TABLE + np.array([500_000, 6_000_000, 0])
X, Y, DEPTH = WELLS.T
NAMES = [f"W{n}" for n in range(len(WELLS))]
each_format = pytest.mark.parametrize("suffix", GIS_FORMATS)


def wells(crs="EPSG:32633", height=None, **attributes):
    return gpd.GeoDataFrame(attributes, geometry=gpd.points_from_xy(X, Y, height), crs=crs)


def collection(geometries, **members):
    features = [
        {"type": "Feature", "geometry": geometry, "properties": {"depth": depth}}
        for geometry, depth in zip(geometries, DEPTH, strict=False)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def points(table=WELLS):
    return [{"type": "Point", "coordinates": row[:2]} for row in table.tolist()]


@each_format
def test_one_measurement_is_the_value(tmp_path, suffix):
    frame = wells(well=NAMES, id=range(len(X)), depth=DEPTH, Easting=X, Northing=Y)
    samples = sl.read_samples(exported(tmp_path, frame, suffix))
    assert_holds(samples, WELLS)
    assert (samples.names, samples.crs) == (("x", "y", "depth"), "EPSG:32633")


@each_format
def test_several_measurements_are_asked_about(tmp_path, suffix):
    path = exported(tmp_path, wells(head=-DEPTH, depth=DEPTH, nitrate=DEPTH**2), suffix)
    assert "'head', 'depth', 'nitrate'" in str(heard(path)[0])
    for columns in ("depth", ["DEPTH"], ["x", "y", "depth"]):
        assert_holds(sl.read_samples(path, columns), WELLS)
    assert sl.read_samples(path, ["head", "depth", "nitrate"]).crs is None


@each_format
def test_a_z_is_the_value_or_a_coordinate_unless_it_is_level(tmp_path, suffix):
    assert_holds(sl.read_samples(exported(tmp_path, wells(height=DEPTH), suffix, "a")), WELLS)
    level = wells(height=0 * X, z=DEPTH)
    assert_holds(sl.read_samples(exported(tmp_path, level, suffix, "b"), "z"), WELLS)
    samples, said = heard(exported(tmp_path, wells(height=-DEPTH, t=DEPTH), suffix, "c"))
    assert_holds(samples, np.c_[X, Y, -DEPTH, DEPTH])
    assert "taken as 3-D" in said


@each_format
def test_degrees_come_longitude_first(tmp_path, suffix):
    frame = wells(depth=DEPTH).to_crs(4326)
    samples = sl.read_samples(exported(tmp_path, frame, suffix))
    assert (samples.names[:2], samples.crs) == (("longitude", "latitude"), "EPSG:4326")
    np.testing.assert_allclose(samples.points, frame.get_coordinates(), rtol=1e-14)


@each_format
def test_no_crs_is_none(tmp_path, suffix):
    assert sl.read_samples(exported(tmp_path, wells(None, depth=DEPTH), suffix)).crs is None


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".parquet"])
def test_a_crs_without_a_code_is_kept(tmp_path, suffix):
    crs = pyproj.CRS("+proj=laea +lat_0=12 +lon_0=34 +datum=WGS84")
    found = sl.read_samples(exported(tmp_path, wells(crs, depth=DEPTH), suffix)).crs
    moved = pyproj.Transformer.from_crs(found, crs).transform(X[0], Y[0])
    assert moved == pytest.approx((X[0], Y[0]), abs=1e-3)


def test_metres_that_are_labelled_as_degrees_lose_the_label(tmp_path):
    samples, said = heard(exported(tmp_path, wells(4326, depth=DEPTH), ".gpkg"))
    assert (samples.crs, samples.names[0]) == (None, "x")
    assert "too large for degrees" in said


@each_format
def test_multipoints_are_spread_and_empty_features_reported(tmp_path, suffix):
    shapes = [MultiPoint(WELLS[:3, :2]), None, MultiPoint(WELLS[3:5, :2]), MultiPoint()]
    frame = gpd.GeoDataFrame({"depth": [1.5, 2.5, 3.5, 4.5]}, geometry=shapes, crs=32633)
    samples, said = heard(exported(tmp_path, frame, suffix))
    assert_holds(samples, np.c_[WELLS[:5, :2], [1.5, 1.5, 1.5, 3.5, 3.5]])
    assert said == "Left out 2 rows with no geometry, on features 2, 4."


@pytest.mark.parametrize("suffix", [".geojson", ".gpkg", ".parquet"])
def test_other_shapes_among_points_are_reported(tmp_path, suffix):
    frame = wells(depth=DEPTH)
    frame.loc[0, "geometry"] = LineString(WELLS[:2, :2])
    frame.loc[1, "geometry"] = Point()
    frame.loc[2, "geometry"] = GeometryCollection([frame.geometry[2]])
    samples, said = heard(exported(tmp_path, frame, suffix))
    assert_holds(samples, WELLS[2:])
    assert "2 rows with a LineString or no geometry, on features 1, 2" in said


@each_format
def test_polygons_are_no_data(tmp_path, suffix):
    frame = wells(a=X, b=Y, depth=DEPTH)
    with pytest.raises(sl.DataError, match="such as a Polygon, and no points"):
        sl.read_samples(exported(tmp_path, frame.set_geometry(frame.buffer(1)), suffix))


@each_format
def test_text_attributes_follow_the_rules_of_a_file(tmp_path, suffix):
    cells = ["<0,5", None, *(f"{depth}".replace(".", ",") for depth in DEPTH[2:])]
    samples, said = heard(exported(tmp_path, wells(Höhe=cells), suffix))
    assert_holds(samples, WELLS[2:])
    assert "'<0,5' in place of a number, on feature 1" in said
    assert samples.names[-1] == "Höhe"


def test_attributes_named_as_axes_keep_their_names_unless_they_are_copies(tmp_path):
    samples = sl.read_samples(exported(tmp_path, wells(X=X, Y=Y, depth=DEPTH), ".gpkg", "same"))
    assert (samples.names, samples.crs) == (("x", "y", "depth"), "EPSG:32633")
    path = exported(tmp_path, wells(x=TABLE[:, 0], y=TABLE[:, 1], depth=DEPTH), ".gpkg")
    assert_holds(sl.read_samples(path), WELLS)
    assert_holds(samples := sl.read_samples(path, ["x", "y", "depth"]), TABLE)
    assert samples.crs is None


def test_the_layers_of_a_geopackage(tmp_path):
    path = tmp_path / "site.gpkg"
    wells().buffer(1).to_file(path, layer="plots")
    wells(depth=DEPTH).to_file(path, layer="May")
    assert_holds(sl.read_samples(path), WELLS)
    wells(depth=-DEPTH).to_file(path, layer="June")
    with pytest.warns(sl.DataWarning, match="Read the layer 'May'; for another, pass sheet='June'"):
        assert_holds(sl.read_samples(path), WELLS)
    assert_holds(sl.read_samples(path, sheet="june"), WELLS * [1, 1, -1])
    assert "choose from 'plots', 'May', 'June'" in str(heard(path, sheet="July")[0])


def test_a_plain_table_in_a_geopackage(tmp_path):
    import pyogrio

    pyogrio.write_dataframe(pd.DataFrame(TABLE, columns=[*"xyz"]), path := tmp_path / "a.gpkg")
    assert_holds(sl.read_samples(path), TABLE)


def test_edits_that_a_gis_still_holds_in_its_log_are_read(tmp_path):
    path = tmp_path / "a.gpkg"
    wells(depth=DEPTH).to_file(path, spatial_index=False)
    with closing(sqlite3.connect(path)) as database:
        database.executescript("PRAGMA journal_mode = WAL; UPDATE a SET depth = -depth;")
        assert_holds(sl.read_samples(path), WELLS * [1, 1, -1])


def test_a_shapefile_without_a_side_file(tmp_path):
    path = exported(tmp_path, wells(height=DEPTH, well=NAMES), ".shp")
    path.with_suffix(".prj").rename(path.with_suffix(".PRJ"))
    assert sl.read_samples(path).crs == "EPSG:32633"
    path.with_suffix(".PRJ").unlink()
    assert "no .prj" in " ".join(sl.read_samples(path).notes)
    path.with_suffix(".dbf").unlink()
    samples, said = heard(path)
    assert_holds(samples, WELLS)
    assert "without the .dbf" in said
    path.with_suffix(".shx").unlink()
    assert "without its .shx" in str(heard(path)[0])


def test_the_encoding_of_a_shapefile_can_be_named(tmp_path):
    wells(глубина=DEPTH).to_file(path := tmp_path / "a.shp", encoding="cp1251")
    assert sl.read_samples(path).names[-1] == "глубина"
    path.with_suffix(".cpg").unlink()
    assert sl.read_samples(path, encoding="cp1251").names[-1] == "глубина"


@pytest.mark.parametrize("suffix", [".geojson", ".gpkg", ".shp.zip", ".parquet"])
def test_a_file_that_was_cut_short(tmp_path, capfd, suffix):
    content = exported(tmp_path, wells(depth=DEPTH), suffix).read_bytes()
    with pytest.raises(sl.DataError, match="not a sound"):
        sl.read_samples(saved(tmp_path, content[: len(content) // 2]))
    assert not capfd.readouterr().err


@pytest.mark.parametrize(
    ("member", "crs"),
    [
        ({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG:6.6:32633"}}, "EPSG:32633"),
        ({"type": "name", "properties": {"name": "epsg:32633"}}, "EPSG:32633"),
        ({"type": "EPSG", "properties": {"code": 32633}}, "EPSG:32633"),
        ("http://www.opengis.net/def/crs/EPSG/0/32633", "EPSG:32633"),
        (None, None),
    ],
)
def test_the_ways_in_which_geojson_names_a_crs(tmp_path, member, crs):
    assert sl.read_samples(saved(tmp_path, collection(points(), crs=member))).crs == crs


def test_geojson_needs_no_package_and_is_in_degrees_if_it_can_be(tmp_path, monkeypatch):
    for package in ("rasterio", "pyogrio", "shapely"):
        monkeypatch.setitem(sys.modules, package, None)
    assert sl.read_samples(saved(tmp_path, collection(points(TABLE)))).crs == "EPSG:4326"
    assert sl.read_samples(saved(tmp_path, collection(points(WELLS)))).crs is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("layout", ["one line", "indented", "sequence", "records"])
def test_the_layouts_of_geojson(tmp_path, layout, encoding):
    document = json.loads(collection(points()))
    text = {
        "one line": json.dumps(document),
        "indented": "\n\n" + json.dumps(document, indent=4),
        "sequence": "\r\n".join(map(json.dumps, document["features"])),
        "records": "".join(f"\x1e{json.dumps(feature)}\n" for feature in document["features"]),
    }
    assert_holds(sl.read_samples(saved(tmp_path, text[layout].encode(encoding))), WELLS)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"x": [1, 2, 3]}', "JSON, but not GeoJSON"),
        (collection([]), "holds no points"),
        (collection([{"type": "Point", "coordinates": [1]}]), "not a sound"),
        (collection([{"type": "Point", "coordinates": ["a", "b"]}]), "not a sound"),
        ('{"a":' * 100_000, "not a sound"),
        (collection(points()).replace('"depth"', '"northing"'), "2 columns"),
    ],
    ids=range(6),
)
def test_geojson_that_cannot_be_used(tmp_path, content, cause):
    with pytest.raises(sl.DataError, match=cause):
        sl.read_samples(saved(tmp_path, content))


def test_a_parquet_table_of_many_types(tmp_path):
    table = {
        "well": pa.array(NAMES).dictionary_encode(),
        "x": pa.array(TABLE[:, 0]).cast(pa.decimal128(9, 2)),
        "y": TABLE[:, 1],
        "day": np.arange(len(X)).astype("datetime64[ns]"),
        "tags": [[1, 2]] * len(X),
        "count": pa.array([None, *range(1, len(X))]),
    }
    pq.write_table(pa.table(table), path := tmp_path / "a.parquet")
    samples, said = heard(path)
    np.testing.assert_allclose(samples.points, TABLE[1:, :2], rtol=1e-15)
    assert samples.values.tolist() == list(range(1, len(X)))
    assert said == "Left out 1 row with a missing number, on row 1."


def test_the_index_that_pandas_stores_is_no_measurement(tmp_path):
    pd.DataFrame(TABLE, DEPTH, [*"abc"]).to_parquet(path := tmp_path / "a.parquet")
    assert_holds(sl.read_samples(path), TABLE)


def test_geoparquet_with_native_points(tmp_path):
    frame = wells(height=DEPTH)
    frame.loc[0, "geometry"] = None
    frame.to_parquet(path := tmp_path / "a.parquet", geometry_encoding="geoarrow")
    assert_holds(heard(path)[0], WELLS[1:])


@pytest.mark.parametrize("cells", [np.zeros(10**5), ["a" * 10**4] * 200])
def test_the_size_limit_holds_for_parquet_once_unpacked(tmp_path, monkeypatch, cells):
    monkeypatch.setattr(decoding, "MOST_BYTES", 10**6)
    pq.write_table(pa.table(dict.fromkeys("xyz", cells)), path := tmp_path / "a.parquet")
    assert path.stat().st_size < 10**5
    assert "more than 1 MB" in str(heard(path)[0])


@each_format
def test_groups_come_from_an_attribute(tmp_path, suffix):
    frame = wells(depth=DEPTH, track=np.arange(len(X)) % 6 + 0.5)
    for data in (frame, exported(tmp_path, frame, suffix)):
        assert "6 groups" in sl.compare(data, ["nearest"], groups="track").title
