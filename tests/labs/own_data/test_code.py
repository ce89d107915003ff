""" "Show code" gives the grid on show, or says which file to put where."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import surfacelab as sl
from tests.labs.own_data.support import PERMISSION, upload, upload_outline
from tests.support import widgets_in

POINTS = sl.datasets.random_points(40)


def survey(slope):
    return "\n".join(["x,y,z", *(f"{x},{y},{slope * x}" for x, y in POINTS)]).encode()


def shore(width):
    corners = [(0, 0), (width / 4, 0), (0, 1), (0, 0)]
    return json.dumps({"type": "Polygon", "coordinates": [corners]}).encode()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(PERMISSION, lambda: True)


def assert_gives_the_grid(lab):
    exec(lab.view.code, names := {})
    outline = lab.values["outline"].outline if lab.values["outline"] else None
    assert_array_equal(names["grid"].values, lab.surface.grid(outline=outline).values)


@pytest.mark.parametrize("name", ["survey.csv", 'it\'s "mine" \\ #1.csv'])
@pytest.mark.parametrize(("send", "content"), [(upload, survey), (upload_outline, shore)])
def test_after_an_upload(tmp_path, send, content, name):
    lab = sl.explore()
    if send is upload_outline:
        Path("data.csv").write_bytes(survey(1))
        lab = sl.explore("data.csv")
    before = set(tmp_path.iterdir())
    send(lab, name, content(2))
    assert set(tmp_path.iterdir()) == before
    for older, cause in [(None, "There is no file"), (content(3), "is not the one")]:
        if older:
            Path(name).write_bytes(older)
        with pytest.raises(sl.DataError, match=cause) as refusal:
            exec(lab.view.code, {})
        assert f"{name} in the folder {tmp_path}" in str(refusal.value)
    Path(name).write_bytes(content(2))
    assert_gives_the_grid(lab)


@pytest.mark.parametrize(
    ("name", "content", "section"), [("data.csv", survey, "Data"), ("lake.json", shore, "Map")]
)
def test_a_file_that_has_changed_since_it_was_opened(name, content, section):
    Path("data.csv").write_bytes(survey(2))
    Path("lake.json").write_bytes(shore(2))
    lab = sl.explore("data.csv", outline="lake.json")
    lab._sections.open(section)
    (box,) = [w for w in widgets_in(lab) if "a path" in getattr(w, "placeholder", "")]
    for edition in (3, 4):
        assert_gives_the_grid(lab)
        Path(name).write_bytes(content(edition))
        with pytest.raises(sl.DataError, match=f"{name} .* is not the one"):
            exec(lab.set(nodes=200).view.code, {})
        box.value = name
    assert_gives_the_grid(lab)


def test_the_checksum_is_that_of_sha256sum():
    Path("a").write_bytes(content := bytes(range(256)) * 9000)
    sl.check_file("a", hashlib.sha256(content).hexdigest()[:8])


@pytest.mark.parametrize("columns", [(1, 2, 3), (0, 1, 2)])
def test_rows_that_pass_for_a_matrix_can_be_read_as_points(columns):
    rows = np.c_[0:40, POINTS, POINTS**2, POINTS.sum(axis=1)]
    np.savetxt("a.csv", rows, "%.6g", ",", header=",0,1,2,3,4", comments="")
    lab = sl.explore("a.csv")
    assert lab.view.readout["rows"] == "200"
    lab.set(**dict(zip(("x", "y", "value"), columns, strict=True)), as_points=True, rescale=True)
    assert lab.view.readout["rows"] == "40" and "as_points" not in lab.view.unused
    assert_gives_the_grid(lab)


def test_the_b_spline_is_suggested_for_many_points_and_has_its_levels_in_the_code(monkeypatch):
    monkeypatch.setattr("surfacelab.schemes.registry.MANY_POINTS", len(POINTS))
    Path("survey.csv").write_bytes(survey(2) + b"\n0.5,0.5,1.2")
    lab = sl.explore("survey.csv")
    assert "B-spline is a much quicker" in lab.view.note
    assert lab.set(method="B-spline").surface.method == sl.BSpline()
    assert "quicker" not in lab.view.note and "spline_levels" not in lab.view.unused
    assert lab.set(spline_levels=3).view.readout["fitted"] == "BSpline(levels=3)"
    assert_gives_the_grid(lab)
