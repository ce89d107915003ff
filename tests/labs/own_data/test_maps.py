"""`explore`, from data as people have them to a map. "Show code" must give the same."""

import io
import json
import re
import warnings
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rasterio
import xarray
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.labs.own_data import pictures
from surfacelab.labs.own_data.export import FORMATS
from surfacelab.labs.own_data.methods import ANYWHERE, METHODS
from surfacelab.schemes.registry import SHORT_NAMES
from tests.labs.own_data.support import PERMISSION, run_code, upload, upload_outline
from tests.labs.support import assert_drawn
from tests.support import widgets_in, words_of

pytestmark = pytest.mark.filterwarnings("ignore:numpy.* size changed")
POINTS = sl.datasets.random_points(60) * [80, 60]
DEPTH = POINTS @ [0.1, 0.05]
FRAME = pd.DataFrame(
    {"hole": [f"H{i % 9}" for i in range(60)], "east": POINTS[:, 0], "north": POINTS[:, 1]}
).assign(depth=DEPTH)
SHORE = [[20, 10], [60, 10], [60, 40], [20, 40], [20, 10]]
GEOJSON = json.dumps({"type": "Polygon", "coordinates": [SHORE]}).encode()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lake.geojson").write_bytes(GEOJSON)


def on_show(lab, section):
    lab._sections.open(section)
    return {getattr(w, "description", "") or getattr(w, "label", "") for w in widgets_in(lab)}


def test_a_table_arrays_of_any_shape_and_xarray():
    table = FRAME.assign(salt=np.where(np.arange(60) == 4, -99, DEPTH**2))
    assert "guess" in words_of(sl.explore(table))
    lab = sl.explore(table, "linear", columns=["east", "north", "salt"], missing=-99)
    assert len(run_code(lab, table=table)["surface"].points) == 59
    assert run_code(lab.set(value="depth", missing=""), table=table)["surface"].names[2] == "depth"
    x, y = np.meshgrid(np.arange(6.0), np.arange(5.0))
    run_code(sl.explore((x + y / 9, y), x * y, "akima"), points=(x + y / 9, y), values=x * y)
    data = xarray.DataArray(x * y, {"y": y[:, 0], "x": x[0]}, ("y", "x"), "rain")
    with warnings.catch_warnings(action="ignore", category=sl.DataWarning):
        for given in (data, data.to_dataset()):
            assert run_code(sl.explore(given), data=given)["surface"].names == ("x", "y", "rain")


@pytest.mark.parametrize("name", [*SHORT_NAMES, "Shepard(power=3.5, neighbors=7)", "Mann(3, 0)"])
def test_the_lab_starts_on_the_method_that_is_named(name):
    lab = sl.explore(FRAME, name)
    assert lab.error is None and lab.surface.method == sl.interpolate(FRAME, name).method


def test_a_file_that_asks_for_its_decimal_mark_or_encoding_is_mended_by_the_controls(tmp_path):
    rows = [
        f"{x:.0f}\t{y:.0f}\t{1 + z / 20:.3f}".replace(".", ",") for x, y, z in FRAME.values[:, 1:]
    ]
    (path := tmp_path / "a.txt").write_bytes("\n".join(["x\ty\tHöhe", *rows]).encode("cp850"))
    lab = sl.explore()
    assert not {"sheet", "decimal mark", "encoding"} & on_show(lab, "Data")
    upload(lab, "a.txt", path.read_bytes())
    assert "decimal" in str(lab.error) and {"decimal mark", "encoding"} <= on_show(lab, "Data")
    surface = run_code(lab.set(decimal=",", encoding="cp850"))["surface"]
    assert surface.names[2] == "Höhe" and surface.values.max() < 2
    lab.set(x="y", y="x").set(decimal=".")
    assert lab.surface.names[0] == "y" and lab.surface.values.min() >= 1000


def test_the_sheets_of_a_workbook_are_offered():
    book = openpyxl.Workbook()
    for name, extra in [("May", ()), ("June", ("salt",))]:
        sheet = book.create_sheet(name)
        for row in [
            ("x", "y", name, *extra),
            *np.c_[POINTS, DEPTH, DEPTH][:, : 3 + len(extra)].tolist(),
        ]:
            sheet.append(row)
    book.save("a.xlsx")
    lab = sl.explore("a.xlsx")
    assert "sheet" in on_show(lab, "Data") and "encoding" not in on_show(lab, "Data")
    assert run_code(lab.set(sheet="June"))["surface"].names[2] == "June"
    assert isinstance(lab.set(sheet="Sheet").error, sl.DataError)  # it is empty
    lab.reset()
    assert lab.error is None and lab.surface.names[2] == "June"


def test_reset_gives_up_on_a_file_that_cannot_be_read():
    lab = sl.explore(FRAME, limits=(0, None))
    upload(lab, "notes.txt", b"no numbers here")
    assert isinstance(lab.error, sl.DataError)
    lab.reset()
    assert lab.error is None and lab.view.readout["rows"] == "60" and lab.surface.limits
    upload(lab, "b.csv", FRAME.assign(depth=-DEPTH).to_csv(index=False).encode())
    assert lab.error is None and lab.surface.limits is None


@pytest.mark.parametrize("suffix", FORMATS.values())
def test_the_download_is_the_file_that_the_code_writes(tmp_path, suffix):
    lab = sl.explore(FRAME, limits=(0, None), max_distance=9)
    upload_outline(lab, "lake.geojson", GEOJSON)
    lab.set(format=suffix, nodes=50, crs="EPSG:32633", contours="4, 5", bounds="0, 70, 0, 50")
    grid = run_code(lab, table=FRAME)["grid"]
    known = grid.points[np.isfinite(grid.values)]
    assert (known >= SHORE[0]).all() and (known <= SHORE[2]).all() and grid.axes[0][0] == 0
    name, content = lab._export()
    files = {name: content}
    if suffix == ".asc":
        archive = zipfile.ZipFile(io.BytesIO(content))
        files = {name: archive.read(name) for name in ("grid.asc", "grid.prj")}
    for name, content in files.items():
        if suffix == ".npz":  # an archive records the time
            assert_allclose(np.load(io.BytesIO(content))["values"], grid.values)
        else:
            assert content == (tmp_path / name).read_bytes()
    if suffix in (".tif", ".nc", ".asc"):
        with rasterio.open(f"grid{suffix}") as image:
            assert image.crs.to_epsg() == 32633


def test_the_volume_and_the_uncertainty(tmp_path, capsys):
    lab = sl.explore(FRAME, "kriging", outline=SHORE).set(volume=True, std=True, nodes=50)
    run_code(lab, table=FRAME, outline=SHORE)
    exact = 40 * 30 * (0.1 * 40 + 0.05 * 25)
    assert float(lab.view.readout["volume"].replace(",", "")) == pytest.approx(exact, rel=1e-3)
    assert float(capsys.readouterr().out) == pytest.approx(exact, rel=1e-3)
    name, content = lab._export()
    assert content == (tmp_path / name).read_bytes() and b"std of depth" in content


def test_the_volume_is_the_same_for_every_format_and_in_the_script(capsys):
    lab = sl.explore(FRAME, "linear").set(volume=True, nodes=50)
    shown = set()
    for suffix in (".nc", ".tif"):
        run_code(lab.set(format=suffix), table=FRAME)
        shown.add(lab.view.readout["volume"])
    first, second = map(float, capsys.readouterr().out.split())
    (volume,) = shown
    assert first == second == pytest.approx(float(volume.replace(",", "")), rel=5e-4)


def test_a_download_carries_the_datas_own_crs():
    samples = sl.Samples(POINTS, DEPTH, crs="EPSG:32633")
    lab = sl.explore(samples).set(format=".tif", nodes=50)
    with rasterio.open(io.BytesIO(lab._export()[1])) as image:
        assert image.crs.to_epsg() == 32633
    assert b"EPSG::32633" in lab.set(format=".geojson")._export()[1]
    assert lab.set(format=".asc")._export()[0] == "grid.zip"
    assert lab.set(format=".csv")._export()[0] == "grid.csv"


def test_across_180_and_in_three_dimensions():
    degrees = np.c_[(POINTS[:, 0] / 8 + 355) % 360 - 180, POINTS[:, 1] / 8]
    lab = sl.explore(degrees, DEPTH)
    assert "tick “x and y are longitude and latitude”" in words_of(lab)
    lab.set(geographic=True, max_distance="1e5", volume=True, slope=True, format=".tif")
    assert np.ptp(run_code(lab, points=degrees, values=DEPTH)["grid"].axes[0]) < 11
    assert "m²" in lab.view.readout["volume"] and "The volume leaves out" in words_of(lab)
    assert words_of(lab).count('sl-warning"') == 1
    assert 'sl-warning"' not in words_of(lab.set(max_distance=""))
    space = np.c_[POINTS, 50 * sl.datasets.random_points(60, dimension=3)[::-1, 2]]
    lab = sl.explore(space, DEPTH, outline="lake.geojson").set(volume=True, nodes_3d=25)
    assert run_code(lab, points=space, values=DEPTH)["grid"].values.shape == (25, 25, 25)


@pytest.mark.parametrize("folds", ["in blocks", "by hole"])
def test_the_comparison_takes_other_folds(folds, capsys):
    FRAME.assign(depth=np.r_[-99, np.sin(DEPTH[1:])]).to_csv("a.csv", index=False)
    lab = sl.explore("a.csv", missing=-99).set(ranked=True, folds=folds)
    run_code(lab)
    (table,), printed = lab.view.tables, capsys.readouterr().out
    assert table.title in printed and f"{table['RMS error'][0]:.4g}" in printed
    assert table.title.endswith("9 groups" if folds == "by hole" else "wide")


@pytest.mark.parametrize(("is_changed", "groups"), [(False, 6), (True, 5)])
def test_labels_are_taken_as_written_while_the_file_is_as_it_was_read(is_changed, groups):
    holes = np.resize(["1.1", "1.10", "1.2", "A", "B", "C"], len(FRAME))
    FRAME.assign(hole=holes).to_csv("a.csv", index=False)
    lab = sl.explore("a.csv")
    if is_changed:
        FRAME[::2].to_csv("a.csv", index=False)
    (table,) = lab.set(ranked=True, folds="by hole").view.tables
    assert table.title.endswith(f"{groups} groups")


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"limits": "5, 1"}, "lower and then"),
        ({"limits": "5, none"}, "outside the limits"),
        ({"max_distance": "far"}, "above 0"),
        ({"bounds": "1, 2"}, "west,east"),
    ],
)
def test_a_bad_setting_gets_a_sentence_and_no_download(values, cause):
    lab = sl.explore(FRAME).set(**values)
    assert isinstance(lab.error, sl.DataError) and cause in words_of(lab)
    assert lab._export() is None
    lab.reset()
    assert lab.error is None


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"format": ".tif", "crs": "lake.geojson"}, "not a known"),
        ({"format": ".asc", "crs": "EPSG:4326", "bounds": "0, 70, 0, 200"}, "grid reaches"),
        ({"format": ".nc", "crs": "EPSG:32633", "geographic": True}, "is a projection"),
        ({"format": ".geojson", "contours": "some"}, "0,5,10"),
        ({"format": ".geojson", "contours": "500, 600"}, "no contour line"),
    ],
)
def test_a_bad_setting_of_the_download_blocks_nothing_else(values, cause):
    lab = sl.explore(FRAME).set(volume=True, **values)
    assert cause in words_of(lab) and "Nothing can be downloaded" in words_of(lab)
    assert lab._export() is None and words_of(lab).count(cause) == 1
    run_code(lab, table=FRAME)
    assert "save" not in lab.view.code and "volume" in lab.view.readout
    assert lab.set(format=".csv")._export() and cause not in words_of(lab)


def test_a_download_shows_its_own_warnings_until_the_next_move():
    lab = sl.explore(POINTS, np.full(60, 5.0)).set(format=".geojson")
    assert "holds no line" not in words_of(lab)
    for _ in range(2):
        assert lab._export() and words_of(lab).count("holds no line") == 1
    assert "holds no line" not in words_of(lab.set(nodes=50))


def test_a_download_does_not_repeat_a_warning_with_other_numbers():
    lab = sl.explore(FRAME, "linear", outline=[(-9, -9), (90, -9), (40, 90)])
    assert lab._export() and words_of(lab).count("will fall short") == 1


def test_every_format_that_is_offered_in_3d_can_be_downloaded():
    space = np.c_[POINTS, 50 * sl.datasets.random_points(60, dimension=3)[::-1, 2]]
    lab = sl.explore(space, DEPTH).set(z="none", format=".geojson", nodes_3d=25).set(z=2)
    offered = [suffix for _, suffix in lab.controls["format"].options]
    assert offered == [".csv", ".tif", ".nc", ".npz"] and "contours" in lab.view.unused
    assert all(lab.set(format=suffix)._export() for suffix in offered)
    assert lab.set(format=".asc", method="Linear", z="none")._export()


@pytest.mark.parametrize("size", [None, 10**10], ids=["unreadable", "refused"])
def test_the_last_file_is_not_passed_off_as_one_that_could_not_be_read(size):
    lab = sl.explore()
    upload(lab, "first.csv", FRAME.to_csv(index=False).encode())
    lab._stage.show_code.value = True
    assert "first.csv" in words_of(lab)
    upload(lab, "second.csv", b"no numbers here", size=size)
    assert "first.csv" not in words_of(lab) and not lab.view.code and not lab.view.readout
    assert lab._export() is None


@pytest.mark.parametrize(
    ("typed", "left_out"),
    [
        *((text, 2) for text in ("-9999,-999", "-9999, -999", "-9999;-999", "-9999 -999,")),
        ("-999,9", 1),
        ("-999,9,-9999", 2),
        ("-999.9,9999", 2),
        ("n.d.,-999", 1),
        ("-9999,-999,-999,9 9999", 4),
    ],
)
def test_commas_part_the_codes_unless_they_are_decimal_marks(typed, left_out):
    table = FRAME.assign(depth=np.r_[-9999, -999, -999.9, 9999, 9, DEPTH[5:]])
    lab = sl.explore(table).set(missing=typed)
    assert lab.view.readout["left out"] == str(left_out) and "as one number" not in words_of(lab)
    run_code(lab, table=table)
    assert "Took -9999,9999 as one number" in words_of(lab.set(missing="-9999,9999"))


@pytest.mark.parametrize(
    ("values", "control", "percent"),
    [
        ({"bounds": "20, 40, 10, 40"}, "bounds", 50),
        ({"max_distance": "5"}, "blank beyond", None),
        ({"bounds": "20, 60, 10, 40"}, None, 0),
        ({"bounds": "0, 99, 0, 99", "max_distance": "99"}, None, 0),
    ],
)
def test_a_volume_says_how_much_was_left_out_of_it(values, control, percent):
    lab = sl.explore(POINTS, np.ones(60), outline=SHORE).set(**values)
    assert "leaves out" not in words_of(lab)
    said = re.findall(r"leaves out (\d+) %.*?“(.*?)”", words_of(lab.set(volume=True)))
    assert [label for _, label in said] == ([control] if control else [])
    lost = 100 - float(lab.view.readout["volume"].replace(",", "")) / 12
    assert sum(int(share) for share, _ in said) == pytest.approx(lost, abs=2)
    assert percent is None or lost == pytest.approx(percent, abs=2)


@pytest.mark.parametrize("method", sorted(METHODS.keys() - ANYWHERE.keys() - {"B-spline"}))
def test_a_volume_that_stops_at_the_hull_says_so_and_can_be_extended(method):
    box = [(-10, -10), (90, -10), (90, 70), (-10, 70)]
    lab = sl.explore(POINTS, np.ones(60), outline=box).set(method=method, volume=True, nodes=50)
    assert "will fall short; tick “extrapolate beyond the hull”" in words_of(lab)
    assert "fall short" not in words_of(lab.set(extrapolate=True))
    assert lab.view.readout["volume"] == "8,000"
    run_code(lab, points=POINTS, values=np.ones(60), outline=box)


@pytest.mark.parametrize(
    "names",
    [("lon", "lat"), ("LONGITUDE", "Latitude"), ("Long (deg)", "Lat (deg)"), ("经度", "纬度")],
)
def test_degrees_on_a_flat_map_get_a_hint_and_their_volume_its_unit(names):
    table = pd.DataFrame(np.c_[POINTS / 50 + [10, 60], DEPTH], columns=[*names, "depth"])
    lab = sl.explore(table).set(volume=True)
    assert "tick “x and y are longitude and latitude”" in words_of(lab)
    assert lab.view.readout["volume"].endswith("depth × square degrees")
    assert "square degrees" in lab.view.code and not lab.surface.geographic
    assert "swap" in words_of(lab.set(x=1, y=0)) and "swap" in words_of(lab.set(geographic=True))
    lab.set(x=0, y=1)
    assert 'sl-warning"' not in words_of(lab) and lab.view.readout["volume"].endswith("× m²")


def test_other_coordinates_get_no_such_hint_but_a_volume_still_has_its_unit():
    metres = FRAME.assign(east=100 * FRAME.east, north=100 * FRAME.north)
    for table in (FRAME, metres.rename(columns={"east": "Länge", "north": "Breite"})):
        words = words_of(sl.explore(table).set(volume=True))
        assert (
            "longitude" not in words
            and "units of depth × {} × {}".format(*table.columns[1:]) in words
        )


@pytest.mark.parametrize("z", [2, -1], ids=["3-D", "2-D"])
def test_every_map_knows_that_it_is_on_the_globe(monkeypatch, z):
    grids, draw = [], pictures.contour_map
    monkeypatch.setattr(
        pictures, "contour_map", lambda g, *a, **k: grids.append(g) or draw(g, *a, **k)
    )
    space = np.c_[
        POINTS / 5000 + [10, 60], 900 * sl.datasets.random_points(60, dimension=3)[::-1, 2]
    ]
    lab = sl.explore(space, DEPTH, geographic=True)
    assert_drawn(lab.set(z=z, method="Kriging", slope=True), z)
    assert len(grids) == 3 and all(grid.geographic for grid in grids)


@pytest.mark.parametrize("permitted", [True, False])
def test_an_outline_can_be_uploaded_by_all_but_opened_only_by_who_can_run_code(
    monkeypatch, permitted
):
    monkeypatch.setattr(PERMISSION, lambda: permitted)
    lab = sl.explore(FRAME)
    shown = on_show(lab, "Map")
    assert "Upload an outline" in shown and ("open outline" in shown) == permitted
    lab._open_outline("lake.geojson")
    assert ("outline='lake.geojson'" in lab.view.code) == permitted
    upload_outline(lab, "<b>.txt", b"nonsense")
    assert "&lt;b&gt;.txt is not GeoJSON" in words_of(lab)
    upload_outline(lab, "pond.json", GEOJSON)
    assert "pond.json" in lab.view.code and "outline" not in lab.set(outline=False).view.code


def test_an_upload_is_never_read_from_the_server_whatever_its_name():
    FRAME.to_csv("private.csv")
    lab = sl.explore()
    upload(lab, "private.csv", b"")
    assert isinstance(lab.error, sl.DataError) and len(lab.surface.points) == 1500


def test_the_readers_doubts_are_shown_and_its_grids_are_read():
    rows = np.c_[1:61, POINTS[:, ::-1] + [4.5e6, 6e5], DEPTH].round(2).tolist()
    lab = sl.explore()
    text = "".join(f"{n:.0f},{north},{east},{z},GND\n" for n, north, east, z in rows)
    upload(lab, "points.csv", text.encode())
    assert "northing" in words_of(lab) and "northing" not in words_of(lab.set(x=2, y=1))
    for name in ("a.nc", "a.asc"):
        sl.interpolate(FRAME).grid(spacing=10, mask=False).save(name)
        surface = run_code(lab := sl.explore(name))["surface"]
        assert surface((30, 20)) == pytest.approx(4) and "guess" not in words_of(lab)
