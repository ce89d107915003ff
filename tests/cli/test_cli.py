import json
import re
import shlex
import time

import numpy as np
import pytest
import rasterio
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.cli import main
from surfacelab.progress import working
from surfacelab.schemes.by_name import parse_method
from surfacelab.schemes.registry import SHORT_NAMES
from tests.support import SCHEMES, each

POINTS = sl.datasets.random_points(60) * [3, 2]


@pytest.fixture(autouse=True)
def survey(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = np.column_stack([POINTS, POINTS @ [1, 10], POINTS[:, 0] ** 2])
    np.savetxt("two.csv", table, delimiter=",", header="x,y,my temp,salt", comments="")
    np.savetxt("one.txt", table[:, :3])


def test_grid_with_every_option():
    command = "grid two.csv -o g.npz --columns 'X,1,My Temp' --method linear --shape 7x5 --rescale"
    assert main([*shlex.split(command), "--missing", "-9999"]) == 0
    with np.load("g.npz") as stored:
        plane = stored["x"][:, None] + 10 * stored["y"]
        assert plane.shape == (7, 5) and np.isfinite(stored["values"]).any()
        assert_allclose(stored["values"], plane + 0 * stored["values"])


@pytest.mark.parametrize("suffix", [".csv", ".asc", ".nc", ".tif", ".html"])
def test_each_format_needs_no_option_and_earns_no_warning(suffix, tmp_path, capsys):
    assert main(["grid", "one.txt", "-o", f"g{suffix}"]) == 0
    out, err = capsys.readouterr()
    assert (tmp_path / f"g{suffix}").stat().st_size > 10_000 and "60 points" in out and not err


def test_the_file_may_follow_a_list():
    assert main(["grid", "--columns", "0", "1", "2", "two.csv", "-o", "g.nc"]) == 0
    assert main(["grid", "-o", "g.nc", "--shape", "5", "6", "one.txt"]) == 0


def test_the_suggested_flags_work(capsys):
    assert main(["compare", "two.csv"]) == 1
    columns = shlex.split(re.search(r"--columns .*(?=\.)", capsys.readouterr().err)[0])
    assert main(["compare", "two.csv", *columns]) == 0
    out = capsys.readouterr().out
    method = shlex.split(re.search(r"(?<=ours: )--method .*", out)[0])
    assert "SciPy" in out and main(["grid", "two.csv", "-o", "g.nc", *columns, *method]) == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("absent.csv -o g.nc", "No such file"),
        ("one.txt -o g.png", "extension"),
        ("one.txt -o g.nc --limits 5,1", "lower and then"),
        ("one.txt -o g.nc --limits 0", "0,none"),
        ("one.txt -o g.nc --limits 5,none", "outside the limits"),
        ("one.txt -o g.nc --bounds 0,1,2", "west,east"),
        ("one.txt -o g.nc --bounds 0,1,0,1,0,1", "4 numbers"),
        ("one.txt -o g.nc --bounds 1,0,0,1", "low < high"),
        ("one.txt -o g.nc --max-distance -1", "--max-distance=-1"),
        ("one.txt -o g.nc --outline two.csv", "not GeoJSON"),
        ("one.txt -o g.nc --outline absent.json", "absent.json"),
        ("one.txt -o g.nc --crs UTM", "EPSG:32633"),
        ("one.txt -o g.csv --crs 32633", "no place"),
        ("one.txt -o g.html --crs 32633", "no place"),
        ("one.txt -o g.tif --crs 32633 --geographic", "not reprojected"),
        ("one.txt -o g.nc --contours c.shp", ".geojson"),
        ("one.txt -o g.nc --contours absent/c.geojson", "folder"),
        ("one.txt -o g.nc --contours c.geojson --levels many", "0,5,10"),
        ("one.txt -o g.nc --levels 5", "--contours"),
        ("one.txt -o absent/g.nc", "folder"),
        ("two.csv -o two.csv --columns 0,1,2", "measurements themselves"),
        ("one.txt -o g.nc --shape big", "300x200"),
        ("one.txt -o g.nc --shape 3x3x3", "2-D"),
        ("one.txt -o g.nc --shape 99999", "coarser"),
        ("one.txt -o g.nc --spacing 0", "spacing"),
        ("one.txt -o g.nc --bounds 50,60,50,60", "No node"),
        ("one.txt -o g.html --bounds 50,60,50,60", "No node"),
        ("one.txt -o g.asc --max-distance 1e-9 --volume", "--max-distance"),
        ("one.txt -o g.nc --shape 2 --contours c.geojson", "more nodes"),
        ("one.txt -o g.nc --shape 2 --method kriging --std", "more nodes"),
        ("one.txt -o two.csv --spacing 10", "--spacing"),
        ("two.csv -o g.html --columns 0,1,3,2 --shape 2", "No node"),
        ("one.txt -o g.nc --method magic", "clough-tocher"),
        ("one.txt -o g.nc --method Mann(degree=12)", "from 3 to 9"),
        ("one.txt -o g.nc --method Akima1984()", "builds no surface"),
        ("one.txt -o g.nc --method \"open('made', 'w')\"", "not understood"),
        ("one.txt", "-o"),
    ],
)
def test_an_error_is_one_line_and_writes_nothing(arguments, cause, capsys, tmp_path):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(SystemExit) as status:
        raise SystemExit(main(["grid", *shlex.split(arguments)]))
    (line,) = capsys.readouterr().err.splitlines()
    assert status.value.code != 0 and cause in line
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


@pytest.mark.parametrize("output", ["g.nc", "g.html"])
def test_a_method_that_reaches_no_node_replaces_no_file(output, capsys, tmp_path):
    ring = [(-1, -1), (4, -1), (4, 3), (-1, 3), (-1, -1)]
    (tmp_path / "box.json").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    (tmp_path / output).write_text("older")
    flags = "--method linear --outline box.json --bounds 3.5,3.9,0,1"
    assert main(["grid", "one.txt", "-o", output, *flags.split()]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "no value at any node" in line and "extrapolate=True" in line
    assert (tmp_path / output).read_text() == "older"


@each("method", [*SCHEMES, *SHORT_NAMES.values()])
def test_a_methods_repr_is_understood(method):
    assert parse_method(repr(method)) == method


def test_long_work_shows_a_clock(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    shown = ""
    with working("fitting"):
        for _ in range(300):
            time.sleep(0.1)
            if shown := capsys.readouterr().err:
                break
    assert "fitting 00:" in shown


def run(command):
    return main(shlex.split(command))


def test_from_a_file_to_a_map_with_contours_and_a_volume(tmp_path, capsys):
    shore = [[0.5, 0.5], [2.5, 0.5], [2.5, 1.5], [0.5, 1.5], [0.5, 0.5]]
    (tmp_path / "lake.json").write_text(json.dumps({"type": "Polygon", "coordinates": [shore]}))
    command = "grid one.txt -o g.tif --crs EPSG:32633 --outline lake.json --contours"
    assert run(f"{command} c.geojson --levels -1,10 --volume") == 0
    volume = float(re.search(r"Volume: ([\d.]+)", capsys.readouterr().out)[1])
    assert volume == pytest.approx(2 * (1.5 + 10 * 1), rel=0.02)
    with rasterio.open("g.tif") as image:
        assert image.crs.to_epsg() == 32633 and image.res == pytest.approx((0.01, 0.01))
        assert next(image.sample([(2, 1)])) == pytest.approx(12)
    (line,) = json.loads((tmp_path / "c.geojson").read_text())["features"]
    assert_allclose(np.dot(line["geometry"]["coordinates"], [1, 10]), 10)
    assert run(f"{command} lake.json") == 1 and "holds the outline" in capsys.readouterr().err
    assert run("grid one.txt -o g.html --outline lake.json --max-distance 1 --volume") == 0


@pytest.mark.parametrize("bounds", ["-1,2,-1e0,1", "-1 2 -1e0 1", "-1/2/-1/1"])
def test_bounds_limits_and_distance_are_as_in_python(bounds):
    flags = f"--limits -inf 30 --max-distance 0.3 --shape 30 --bounds {bounds}"
    assert run(f"grid --out g.npz {flags} one.txt") == 0
    surface = sl.interpolate("one.txt", limits=(None, 30))
    expected = surface.grid(30, bounds=[(-1, 2), (-1, 1)], max_distance=0.3)
    with np.load("g.npz") as stored:
        assert_allclose(stored["values"], expected.values)


def test_the_advice_on_longitudes_names_a_flag_that_works(capsys):
    np.savetxt("fiji.txt", np.c_[(POINTS[:, 0] + 359) % 360 - 180, POINTS[:, 1], POINTS[:, 0]])
    assert run("grid fiji.txt -o g.nc --shape 5") == 0 and "--geographic" in capsys.readouterr().err
    assert run("grid fiji.txt -o g.tif --geographic") == 0
    with rasterio.open("g.tif") as image:
        assert next(image.sample([(180.5, 1)])) == pytest.approx(1.5, abs=0.02)


def test_notes_are_shown_once_each(tmp_path, capsys):
    (tmp_path / "gap.csv").write_text((tmp_path / "two.csv").read_text() + "1,1,NA,2\n")
    assert run("grid gap.csv -o g.nc --shape 5 --columns 0,1,2") == 0
    note, warning = capsys.readouterr().err.splitlines()
    assert re.match("note: .*salt", note) and re.match("warning: .*line 62", warning)


def test_compare_advises_folds_and_takes_them(capsys):
    x, track = np.tile(np.linspace(0, 1, 60), 8), np.repeat(np.arange(8), 60)
    table = np.column_stack([track, x, track / 7, np.sin(x + track)])
    np.savetxt("lines.csv", table, delimiter=";", header="run;x;y;depth", comments="")
    command = "compare lines.csv --method linear"
    assert run(f"{command} --columns x,y,depth") == 0
    assert re.search("--blocks auto.*--groups", capsys.readouterr().err)
    for flags, title in [
        ("--groups run", "in 8 groups"),
        ("--columns x,y,depth --blocks auto --limits -1,1", "in blocks"),
        ("--columns x,y,depth --blocks 25000 --geographic", "25,000 m wide"),
    ]:
        assert run(f"{command} {flags}") == 0
        out, err = capsys.readouterr()
        assert title in out and "warning" not in err
    assert run(f"{command} --groups hole") == 1 and "no column 'hole'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("many", "method", "is_told"),
    [
        (60, "polyharmonic", True),
        (60, "smooth", True),
        (61, "smooth", False),
        (60, "linear", False),
    ],
)
def test_a_long_fit_of_the_default_mentions_the_quick_method(
    many, method, is_told, monkeypatch, capsys
):
    monkeypatch.setattr("surfacelab.schemes.registry.MANY_POINTS", many)
    assert main(["grid", "one.txt", "-o", "g.nc", "--method", method]) == 0
    note = "note: For 60 points, --method bspline is much quicker.\n"
    assert capsys.readouterr().err == (note if is_told else "")
