"""`explore` takes what a GIS gives, and keeps its CRS through to the download and the script."""

import gzip
from pathlib import Path

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from tests.io.read.support import GIS_FORMATS, exported, lines, packed, write_tiff
from tests.labs.own_data.support import PERMISSION, messages_of, upload, upload_outline

CORNER = np.array([500_000, 6_000_000])
POINTS = CORNER + 1000 * sl.datasets.halton_points(40)
DEPTH = 2 + (POINTS[:, 0] - CORNER[0]) / 500
WELLS = gpd.GeoDataFrame(
    {"depth": DEPTH, "zinc": -DEPTH}, geometry=gpd.points_from_xy(*POINTS.T), crs=32633
)
SITE = gpd.GeoSeries([shapely.box(*CORNER + 200, *CORNER + 800)], crs=32633)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(PERMISSION, lambda: True)


def assert_script_and_download_agree(lab, **variables):
    _, content = lab.set(format=".tif", nodes=50)._export()
    exec(lab.view.code.replace("# grid.save", "grid.save"), variables)
    with (
        rasterio.MemoryFile(content) as file,
        file.open() as image,
        rasterio.open("grid.tif") as own,
    ):
        assert image.crs == own.crs == rasterio.crs.CRS.from_epsg(32633)
        assert_array_equal(image.read(), own.read())
    return variables["grid"]


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [s for s in GIS_FORMATS if s != ".shp"])
def test_uploads_of_points_and_of_an_outline_in_another_crs(suffix):
    lab = sl.explore()
    data = exported(".", WELLS, suffix, "wells")
    site = exported(".", SITE.to_crs(4326).to_frame("geometry"), suffix, "site")
    upload(lab, data.name, data.read_bytes())
    assert "several measurements" in messages_of(lab)[0]
    assert lab.controls["crs"].placeholder == "EPSG:32633 (data)"
    upload_outline(lab, site.name, site.read_bytes())
    lab.set(value="zinc", volume=True)
    assert lab.view.readout["volume"] == "-1,080,000"
    assert_script_and_download_agree(lab)


def test_a_shapefile_is_opened_by_its_path_but_an_upload_finds_no_side_files():
    path = exported(".", WELLS, ".shp")
    lab = sl.explore(path, columns="zinc", outline=exported(".", SITE.to_crs(3035), ".shp", "site"))
    assert not messages_of(lab)
    assert assert_script_and_download_agree(lab).names[-1] == "zinc"
    upload(lab, str(path.absolute()), path.read_bytes())
    assert "pack them all in a .zip" in messages_of(lab)[0]


@pytest.mark.slow
def test_what_is_passed_in_from_the_notebook():
    coded = WELLS.assign(depth=np.r_[-9999, DEPTH[1:]])
    lab = sl.explore(coded, missing=-9999, outline=(outline := SITE.to_crs(4326)))
    with pytest.warns(sl.DataWarning, match="Left out 1 row"):
        assert_script_and_download_agree(lab, table=coded, outline=outline)
    lab = sl.explore(WELLS.geometry, WELLS.zinc)
    assert_script_and_download_agree(lab, points=WELLS.geometry, values=WELLS.zinc)
    heights = gpd.GeoSeries.from_xy(*POINTS.T, DEPTH, crs=32633)
    assert_script_and_download_agree(sl.explore(heights, missing=-1), points=heights)
    samples = sl.Samples(POINTS, DEPTH, crs="EPSG:32633")
    assert_script_and_download_agree(sl.explore(samples, missing=-1), samples=samples)

    grid = sl.interpolate(samples).grid(9)
    assert_script_and_download_agree(sl.explore(grid, "linear"), data=grid)
    mapping = ((), 0, {"crs_wkt": WELLS.crs.to_wkt()})
    axes = {"x": grid.axes[0], "y": grid.axes[1], "spatial_ref": mapping}
    array = xr.DataArray(np.nan_to_num(grid.values), axes, ("x", "y"), "t")
    assert_script_and_download_agree(sl.explore(array, "linear"), data=array)


def test_the_sheet_menu_offers_layers_and_packed_files():
    lab = sl.explore()
    for name, sign in {"May": 1, "June": -1}.items():
        WELLS[["geometry"]].assign(z=sign * DEPTH).to_file("a.gpkg", layer=name)
    tables = {"May": lines(np.c_[POINTS, DEPTH]), "June": lines(np.c_[POINTS, -DEPTH])}
    for path in (Path("a.gpkg"), packed(".", tables)):
        upload(lab, path.name, path.read_bytes())
        assert "“sheet”" in messages_of(lab)[0] and "sheet" not in lab.view.unused
        assert_allclose(lab.set(sheet="June").surface(POINTS), -DEPTH)
        assert "sheet='June'" in lab.view.code


def test_degrees_earn_one_warning():
    lab = sl.explore(WELLS.to_crs(4326), columns="zinc", outline=SITE)
    (message,) = messages_of(lab)
    assert "“x and y are longitude and latitude”" in message
    assert not messages_of(lab.set(geographic=True))


def test_a_small_upload_that_unpacks_beyond_the_memory_is_refused(monkeypatch):
    lab = sl.explore()
    monkeypatch.setattr("surfacelab.labs.own_data.capacity.free_bytes", lambda: 150 * 10**6)
    place = rasterio.Affine(1, 0, 5, 0, -1, 9)
    image = write_tiff(".", np.zeros((1000, 1000), "uint8"), place, compress="deflate")
    for content in (image.read_bytes(), gzip.compress(b"1,2,3\n" * 10**6)):
        upload(lab, "a", content)
        assert "The file unpacks to" in messages_of(lab)[0]


def test_a_frames_text_is_judged_in_the_lab_as_in_the_library():
    table = {"x": POINTS[:, 0], "y": POINTS[:, 1]}
    doubtful = sl.explore(table | {"v": [f"{depth:.3f}".replace(".", ",") for depth in DEPTH]})
    assert "may be a decimal mark" in " ".join(messages_of(doubtful))
    censored = sl.explore(table | {"As": ["ND"] * len(DEPTH), "v": DEPTH})
    assert "'As' holds text such as 'ND'" in " ".join(messages_of(censored))
