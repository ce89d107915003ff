"""A file cannot make GDAL open another file, or a web address."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely

import surfacelab as sl
from surfacelab.errors import collected_warnings
from tests.io.read.support import TABLE, assert_holds, heard, lines, packed, saved, write_tiff

# In a process of its own, as GDAL holds the interpreter's lock while it waits for an answer.
SERVER = """
import http.server

class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        print(self.path, flush=True)
        self.send_error(404)
    do_HEAD = do_GET

server = http.server.HTTPServer(("127.0.0.1", 0), Handler)
print(server.server_port, flush=True)
server.serve_forever()
"""
PLACE = rasterio.Affine(1, 0, 5, 0, -1, 9)
WELLS = gpd.GeoDataFrame({"z": TABLE[:, 2]}, geometry=gpd.points_from_xy(*TABLE.T[:2]), crs=32633)


@pytest.fixture
def address(monkeypatch):
    """Give the address of a server, and fail the test if anything is asked of it."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    command = [sys.executable, "-c", SERVER]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f"http://127.0.0.1:{int(server.stdout.readline())}/file"
        finally:
            server.terminate()
        assert server.stdout.read() == ""


def try_everything(path):
    surface = sl.interpolate(WELLS, "nearest")
    for read in (sl.read_samples, sl.read_grid, lambda path: surface.grid(5, outline=path)):
        with suppress(sl.DataError), collected_warnings():
            read(path)


def test_a_virtual_format_under_any_name(tmp_path, address):
    vector = f"""<OGRVRTDataSource><OGRVRTLayer name="a">
        <SrcDataSource>{address}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"""
    raster = f"""<VRTDataset rasterXSize="3" rasterYSize="3">
        <Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>
        <VRTRasterBand dataType="Byte" band="1"><SimpleSource>
        <SourceFilename>/vsicurl/{address}</SourceFilename>
        </SimpleSource></VRTRasterBand></VRTDataset>"""
    for start in (b"", b"\0\0\x27\x0a", b"SQLite format 3\0", b"II*\0"):
        for content in (vector, raster):
            for name in ("a.vrt", "a.shp", "a.gpkg", "a.tif"):
                path = packed(tmp_path, {name: start + content.encode(), "a.shx": start})
                assert isinstance(heard(path)[0], sl.DataError)
                try_everything(path)

    path = write_tiff(tmp_path, np.eye(3), PLACE)
    for side in (".msk", ".ovr"):
        path.with_suffix(f".tif{side}").write_text(raster)
    assert len(sl.read_samples(path)) == 9


def test_a_tiff_whose_overviews_are_elsewhere(tmp_path, address):
    path = write_tiff(tmp_path, np.eye(3), PLACE)
    item = f'<MDI key="OVERVIEW_FILE">/vsicurl/{address}</MDI>'
    about = f'<PAMDataset><Metadata domain="OVERVIEWS">{item}</Metadata></PAMDataset>'
    path.with_suffix(".tif.aux.xml").write_text(about)
    assert "refers to another file" in str(heard(path)[0])
    path.with_suffix(".tif.aux.xml").write_text(f"<PAMDataset><SRS>{address}</SRS></PAMDataset>")
    try_everything(path)


def test_a_crs_that_is_a_link(tmp_path, address):
    for member in ({"type": "link", "properties": {"href": address}}, address):
        path = saved(tmp_path, json.dumps(json.loads(WELLS.to_json()) | {"crs": member}))
        samples, said = heard(path)
        assert samples.crs is None and "not understood" in said
        try_everything(path)


def test_a_crs_that_names_a_file_is_not_used_to_transform(tmp_path):
    crs = f"+proj=utm +zone=33 +ellps=GRS80 +nadgrids={tmp_path / 'shift.gsb'}"
    outline = gpd.GeoSeries([shapely.box(0, 0, 50, 50)], crs=crs)
    with pytest.raises(sl.DataError, match="cannot be transformed"):
        sl.interpolate(WELLS, "nearest").grid(outline=outline)


def test_only_the_stored_tables_of_a_geopackage_are_read(tmp_path):
    WELLS.to_file(path := tmp_path / "a.gpkg", layer="my wells")

    def change(script):
        with closing(sqlite3.connect(path)) as database:
            database.executescript(script)

    change("""CREATE VIEW seen AS SELECT * FROM "my wells";
        INSERT INTO gpkg_contents (table_name, data_type) VALUES ('seen', 'attributes');""")
    before = path.read_bytes()
    assert_holds(sl.read_samples(path), TABLE)
    assert "There is no layer" in str(heard(path, sheet="seen")[0])
    assert path.read_bytes() == before

    (other := tmp_path / "other.csv").write_text("x,y,z\n" + lines(TABLE, "{},{},{}"))
    change(f"""PRAGMA writable_schema = ON;
        INSERT INTO sqlite_master VALUES ('table', 'linked', 'linked', 0,
            'CREATE VIRTUAL TABLE linked USING VirtualOGR(''{other}'')');""")
    assert "has a virtual table" in str(heard(path, sheet="linked")[0])
