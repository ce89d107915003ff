"""GDAL's and GMT's own programs read what is written. CI requires them; elsewhere they may lack."""

import json
import os
import shutil
import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pyproj import CRS

import surfacelab as sl

PLACES = {
    "projected": (500_000, 6_000_000, {"crs": "EPSG:32633"}),
    "in feet": (200, 300, {"crs": "EPSG:2263"}),
    "near the origin": (200, 300, {"crs": "EPSG:3031"}),
    "geographic": (170, -20, {"geographic": True}),
    "local": (200, 10, {}),
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a program in a new folder, and return what it prints."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GMT_USERDIR", str(tmp_path / "gmt"))

    def run_program(command, typed=""):
        words = command.split()
        if not shutil.which(words[0]):
            required = os.environ.get("SURFACELAB_REQUIRE_GIS")
            (pytest.fail if required else pytest.skip)(f"{words[0]} is not installed")
        return subprocess.run(words, input=typed, capture_output=True, text=True, check=True).stdout

    return run_program


def ramp(west, south, place, shape=(12, 7)):
    """The value of node (i, j) is 100 i + j − 5, and the south-west node is blank."""
    i, j = (np.arange(float(count)) for count in shape)
    values = 100 * i[:, None] + j - 5
    values[0, 0] = np.nan
    return sl.Grid((west + 2 * i, south + 2 * j), values, ("x", "y", "depth"), **place)


@pytest.mark.parametrize("place", PLACES)
def test_gmt_sees_the_range_the_registration_and_the_system(run, place):
    west, south, labels = PLACES[place]
    ramp(west, south, labels).save("a.nc")
    found = list(map(float, run("gmt grdinfo -Cn a.nc").split()))
    assert found[:10] == [west, west + 22, south, south + 12, -4, 1101, 2, 2, 12, 7]
    assert found[10:] == [0, place == "geographic"]  # on the gridlines; in degrees or not
    assert float(run("gmt grdtrack -Ga.nc -nn", f"{west + 6} {south + 4}\n").split()[2]) == 297
    if "crs" in labels:
        assert CRS(labels["crs"]).name in run("gmt grdinfo a.nc")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a.tif", "a.nc", "a.asc", "xarray.nc"])
@pytest.mark.parametrize("place", PLACES)
def test_gdal_sees_the_cells_the_range_and_the_grids_own_system(run, place, name):
    west, south, labels = PLACES[place]
    grid = ramp(west, south, labels)
    if name == "xarray.nc":
        grid.to_xarray().T.to_netcdf(name)
    else:
        grid.save(name)
    about = json.loads(run(f"gdalinfo -json -mm {name}"))
    assert_allclose(about["geoTransform"], [west - 1, 2, 0, south + 13, 0, -2])
    assert [about["bands"][0][end] for end in ("computedMin", "computedMax")] == [-4, 1101]
    wkt = about.get("coordinateSystem", {}).get("wkt")
    if labels:
        assert CRS(wkt).equals(labels.get("crs", "EPSG:4326"), ignore_axis_order=True)
    else:
        assert not wkt


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a.tif", "a.asc", "a.nc"])
def test_gdal_shows_the_new_map_after_one_with_overviews_and_statistics(run, name):
    old = ramp(0, 0, {"crs": "EPSG:32633"}, (64, 64))
    old.save(name)
    run(f"gdaladdo -ro {name} 2 4")
    run(f"gdalinfo -stats -hist {name}")
    assert os.path.exists(f"{name}.ovr") and os.path.exists(f"{name}.aux.xml")
    (0 * old + 7).save(name)
    assert set(os.listdir()) <= {name, "a.prj"}
    (band,) = json.loads(run(f"gdalinfo -json -stats {name}"))["bands"]
    assert band["maximum"] == 7 and "overviews" not in band
