"""The command line, with several values, errors, covariates, risks and draws."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.cli import main

X, Y = 10 * sl.datasets.halton_points(40).T
AXES = np.linspace(0, 10, 21), np.linspace(0, 10, 21)
DEM = sl.Grid(AXES, np.outer(*AXES), ("x", "y", "h"))
TABLE = pd.DataFrame({"x": X, "y": Y, "h": X * Y + np.sin(9 * X), "sigma": 0.1 + X / 20}).assign(
    t=np.sin(X) - (X * Y + np.sin(9 * X)) / 10, u=np.cos(Y)
)
METHOD = sl.Kriging("exponential", 3, 1, 0.1)
GRID = f"grid a.csv --method {shlex.quote(repr(METHOD))}"
ONE = f"{GRID} --columns x,y,t"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("a.csv", index=False)
    DEM.save("dem.tif")


def run(command):
    return main(shlex.split(command))


def fit(**options):
    return sl.interpolate(TABLE, METHOD, columns=[*"xyt"], **options)


@pytest.mark.parametrize(
    ("flags", "surface"),
    [
        ("--errors sigma", lambda: fit(errors="sigma")),
        ("--errors 0.5", lambda: fit(errors=0.5)),
        ("--covariates dem.tif", lambda: fit(covariates=[DEM])),
        ("--covariates h --covariates h=dem.tif", lambda: fit(covariates="h").with_maps([DEM])),
    ],
)
def test_the_grid_and_its_volume_are_those_of_the_library(flags, surface, capsys):
    assert run(f"{ONE} {flags} --shape 30 --volume -o g.nc") == 0
    grid = surface().grid(30)
    assert_allclose(sl.read_grid("g.nc").values, grid.values, atol=1e-10)
    volume, error = re.search(r"(?s)Volume: (\S+),.*± (\S+)\.\n", capsys.readouterr().out).groups()
    assert float(volume) == pytest.approx(grid.integral(), rel=1e-6)
    assert float(error) == pytest.approx(surface().block(grid).total_std, rel=5e-3)


def test_a_page_follows_the_covariates_map(tmp_path):
    assert run(f"{ONE} --covariates h --covariates h=dem.tif --shape 12 -o g.html") == 0
    assert (tmp_path / "g.html").stat().st_size > 10_000


def test_risks_and_draws():
    assert run(f"{ONE} --shape 9 --exceedance -1.5 -o risk.nc") == 0
    assert_allclose(sl.read_grid("risk.nc").values, fit().exceedance_grid(-1.5, 9).values)
    assert run(f"{ONE} --shape 9 --simulate 3 --seed 4 -o draws.tif") == 0
    assert_allclose(
        sl.read_grid("draws.tif", 3).values, fit().simulate_grid(9, count=3, seed=4)[2].values
    )


@pytest.mark.parametrize(("flag", "name"), [("--volume", "t"), ("--std", "std of t")])
def test_several_values_go_into_one_file(flag, name, capsys):
    assert run(f"{GRID} --columns x,y --values u,t --errors sigma --shape 9 {flag} -o g.tif") == 0
    surface = fit(errors="sigma")
    expected = surface.std_grid(9) if flag == "--std" else surface.grid(9)
    assert_allclose(sl.read_grid("g.tif", name).values, expected.values)
    assert capsys.readouterr().out.count("Volume") == 2 * (flag == "--volume")


def test_compare_says_whether_a_covariate_helps(capsys):
    assert run("compare a.csv --columns x,y,t --covariates h --method kriging --folds 3") == 0
    assert "--method 'Kriging()', with h" in capsys.readouterr().out


def test_flags_that_were_shortened_still_mean_the_same(capsys):
    assert run("grid a.csv --columns x,y,t --e utf-8 --v --shape 5 -o g.nc") == 0
    assert "Volume" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"{ONE} --covariates h -o g.nc", "add a raster of it, as in --covariates h=map.tif"),
        (f"{ONE} --covariates dem.tif -o dem.tif", "holds the map of dem"),
        (f"{ONE} --errors absent -o g.nc", "no column 'absent'"),
        (f"{ONE} --simulate 2 -o g.asc", "holds one value"),
        (f"{ONE} --simulate 0 -o g.nc", "--simulate"),
        (f"{ONE} --seed 2 -o g.nc", "add --simulate"),
        (f"{ONE} --exceedance 1 --volume -o g.nc", "not a volume"),
        (f"{GRID} --columns x,y --values t,u -o g.html", "show one grid"),
        (f"{GRID} --values t,u -o g.nc", "name the coordinates with --columns"),
        ("grid a.csv --errors sigma -o g.nc", "cannot weigh"),
        ("grid a.csv --exceedance 1 -o g.nc", "add --method kriging"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(command, words, capsys, tmp_path):
    assert run(command) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line and len(list(tmp_path.iterdir())) == 2
