"""The command line takes what a GIS gives."""

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely

import surfacelab as sl
from surfacelab.cli import main
from tests.io.read.support import exported, lines, packed, write_tiff

CORNER = np.array([500_000, 6_000_000])
POINTS = CORNER + 1000 * sl.datasets.halton_points(40)
SITE = gpd.GeoSeries([shapely.box(*CORNER + 200, *CORNER + 800)], crs=32633).to_crs(4326)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    columns = {"head": POINTS[:, 0] % 7, "depth": 2.5}
    wells = gpd.GeoDataFrame(columns, geometry=gpd.points_from_xy(*POINTS.T), crs=32633)
    exported(".", wells, ".gpkg", "wells")
    exported(".", SITE, ".shp", "site")
    table = lines(POINTS, "{} {} 2.5")
    packed(".", {"May.txt": table, "June.txt": table})


@pytest.mark.parametrize(
    "data", ["wells.gpkg --columns depth", "packed.zip --sheet June --crs 32633"]
)
def test_the_outline_is_transformed_and_the_crs_saved(capsys, data):
    assert main(f"grid {data} --outline site.shp -o a.tif --volume".split()) == 0
    volume = capsys.readouterr().out.split("Volume: ")[1].split(",")[0]
    assert float(volume) == pytest.approx(2.5 * 600**2, rel=1e-6)
    with rasterio.open("a.tif") as image:
        assert image.crs.to_epsg() == 32633
    assert main(f"grid {data.split(' --crs')[0]} -o a.csv".split()) == 0


@pytest.mark.parametrize(
    ("file", "remedy"), [("wells.gpkg", "--columns x,y,head"), ("packed.zip", "--sheet='May.txt'")]
)
def test_a_question_names_the_flag_that_answers_it(capsys, file, remedy):
    assert main(["compare", file]) == 1
    assert remedy in capsys.readouterr().err
    assert main(["compare", file, *remedy.replace("'", "").split(), "--method", "linear"]) == 0


def test_any_band_gives_the_nodes_but_one_must_be_meant_for_subtracting(capsys):
    place = rasterio.Affine(100, 0, CORNER[0], 0, -100, CORNER[1] + 1000)
    write_tiff(".", np.ones((2, 10, 10)), place, crs=32633)
    command = "grid wells.gpkg --columns depth -o a.nc"
    assert main(f"{command} --like image.tif".split()) == 0
    assert sl.read_grid("a.nc").values.shape == (10, 10)
    assert main(f"{command} --subtract image.tif".split()) == 1
    assert "save one on its own" in capsys.readouterr().err
