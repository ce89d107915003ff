"""Volumes, the nodes of another grid, and cut and fill on the command line."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.cli import main

POINTS = sl.datasets.grid_points(5) * (100, 22)
X, Y = np.linspace(0, 100, 11), np.linspace(0, 22, 5)
GROUND = sl.Grid((X, Y), np.full((11, 5), 30.0), ("x", "y", "height"), crs="EPSG:32633")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("ramp.txt", np.c_[POINTS, POINTS[:, 0]])
    scattered = sl.datasets.random_points(30) * (100, 22)
    np.savetxt("scattered.txt", np.c_[scattered, scattered[:, 0]])
    GROUND.save("ground.tif")


def numbers(command, capsys):
    assert main(command.split()) == 0
    out, err = capsys.readouterr()
    assert "warning" not in err
    return [float(number) for number in re.findall(r"(?:Volume|\)): (-?[\d.]*\d)", out)]


@pytest.mark.parametrize("options", ["", "--bounds 10,90,2,19"])
def test_the_volume_is_the_same_for_every_extension(capsys, options):
    command = f"grid scattered.txt --method linear --volume {options} -o v."
    found = [numbers(command + suffix, capsys) for suffix in ("nc", "tif", "asc", "npz")]
    assert found[0][0] > 0 and found == [found[0]] * 4


def test_a_spacing_for_each_axis_keeps_to_the_bounds(capsys):
    for spacing in ("10,3", "10x3", "10 3"):
        command = f"grid --bounds 10,90,2,19 -o v.nc --volume --spacing {spacing} ramp.txt"
        assert numbers(command, capsys) == [80 * 17 * 50]
        assert [axis[1] - axis[0] for axis in sl.read_grid("v.nc").axes] == [10, 3]


def test_like_gives_the_nodes_and_the_crs_of_a_file(capsys):
    numbers("grid ramp.txt -o v.tif --like ground.tif --li 0,none", capsys)
    grid = sl.read_grid("v.tif")
    assert_allclose((grid - GROUND).values, GROUND.points[..., 0] - 30, atol=1e-9)
    assert grid.crs == "EPSG:32633"


def test_cut_and_fill(capsys):
    found = numbers("grid ramp.txt -o v.nc --subtract ground.tif --volume", capsys)
    fill, cut = 22 * 70**2 / 2, 22 * 30**2 / 2
    assert found == [fill - cut, fill, cut]
    assert np.nanmin(sl.read_grid("v.nc")) == pytest.approx(-30)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o v.nc --like ground.tif --bounds 0,1,0,1", "leave out --bounds"),
        ("-o v.nc --like absent.tif", "absent.tif"),
        ("-o ground.tif --like ground.tif", "choose another name"),
        ("-o ground.tif --subtract ground.tif", "the grid to subtract"),
        ("-o v.html --subtract ground.tif", "writes a grid"),
        ("-o v.nc --subtract ground.tif --std --method kriging", "leave out --std"),
        ("-o v.nc --subtract blank.npz", "is blank"),
        ("-o v.nc --spacing 1,2,3", "--spacing=1,2,3 does not suit"),
        ("-o v.nc --spacing wide", "write 10"),
        ("-o v.nc --spacing -1,2", "greater than 0"),
    ],
)
def test_a_bad_request_gets_one_line(capsys, tmp_path, options, cause):
    np.where(GROUND.points[..., 0] > 85, GROUND, np.nan).save("blank.npz")
    np.savetxt("part.txt", np.c_[POINTS / 2, POINTS[:, 0]])
    assert main(f"grid part.txt {options}".split()) == 1
    assert cause in capsys.readouterr().err.splitlines()[-1] and not list(tmp_path.glob("v.*"))
