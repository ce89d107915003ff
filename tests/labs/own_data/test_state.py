"""What `explore` shows follows from its controls alone, and the comparison can move them."""

import json
import random

import numpy as np
import openpyxl
import pytest

import surfacelab as sl
from surfacelab.labs.own_data.labels import LABELS
from surfacelab.labs.own_data.ranking import candidates
from tests.labs.own_data.support import messages_of, upload
from tests.labs.support import assert_drawn
from tests.support import widgets_in, words_of

SPACE = sl.datasets.random_points(40, dimension=3)
POINTS, VALUES = SPACE[:, :2], np.sin(4 * SPACE[:, 0]) + SPACE[:, 1]
TYPED = {
    "missing": ["", "-9999,-999"],
    "limits": ["", "-9, 9"],
    "max_distance": ["", "0.2"],
    "bounds": ["", "", "0, 0.5, 0, 1"],
    "crs": ["", "32633", "nonsense"],
    "contours": ["", "0.5,", "99,"],
}


@pytest.fixture
def book(tmp_path):
    """A workbook with a sheet in the plane, and one in space whose columns are in doubt."""
    book = openpyxl.Workbook()
    for name, header, rows in [
        ("flat", ["lon", "lat", "rain"], np.c_[POINTS, VALUES]),
        ("deep", ["x", "y", "z", "heat", "salt"], np.c_[SPACE, VALUES, VALUES**2]),
    ]:
        sheet = book.create_sheet(name)
        for row in [header, *rows.tolist()]:
            sheet.append(row)
    del book["Sheet"]
    book.save(path := tmp_path / "a.xlsx")
    return path


def screen(lab):
    figures = json.dumps(lab.view.figures, default=lambda array: np.asarray(array).tolist())
    controls = [
        (w.description, getattr(w, "_options_labels", ()), w.disabled)
        for w in widgets_in(lab)
        if w in lab.controls.values()
    ]
    return words_of(lab), lab.view.code, figures, controls


def move(lab, dice):
    name = dice.choice(sorted({*lab.controls} - {*lab._unused()}) + ["sheet", "method"] * 3)
    control = lab.controls[name]
    if name == "best":
        control.click()
    elif name in TYPED:
        control.value = dice.choice(TYPED[name])
    elif hasattr(control, "options"):
        control.index = dice.randrange(min(len(control.options), 3 if "nodes" in name else 99))
    elif hasattr(control, "min"):
        control.value = dice.choice([control.min, control.max])
    else:
        control.value = not control.value
    lab.set()  # the hand comes to rest


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_new_lab_set_to_the_same_values_shows_the_same(book, seed):
    dice, old = random.Random(seed), sl.explore(book, outline=[(0, 0), (1, 0), (1, 1), (0, 1)])
    for _ in range(5):
        for _ in range(5):
            move(old, dice)
        values = dice.sample(list(old.values.items()), len(old.values))
        new = sl.explore(book, outline=[(0, 0), (1, 0), (1, 1), (0, 1)]).set(**dict(values))
        for lab in (old, new):
            lab._turn_to(old._tab)
            lab._sections.open(old._sections.current)
        assert new.values == old.values
        assert messages_of(new) == messages_of(old)
        assert old.error or screen(new) == screen(old)
        if old.error:
            old.reset()


def test_a_doubt_about_the_columns_outlasts_reading_the_file_again(book):
    lab = sl.explore(book, sheet="deep").set(value="salt").set(decimal=".")
    assert lab.surface.names[-1] == "salt" and "guess" not in words_of(lab)
    assert "guess" in words_of(lab.set(value="heat"))


def test_each_method_on_triangles_warns_of_the_points_that_they_leave_out():
    cluster = 0.5 + 1e-11 * sl.datasets.random_points(30, seed=1)
    lab = sl.explore(np.r_[POINTS, cluster], np.r_[VALUES, np.ones(30)])
    for method in ("Linear", "Natural neighbours", "Clough–Tocher"):
        assert "The triangles leave out" in words_of(lab.set(method=method))


def test_reset_after_a_file_in_3d_does_not_ask_for_triangles(book):
    lab = sl.explore(POINTS, VALUES, "linear")
    rows = "\n".join(",".join(map(str, row)) for row in np.c_[SPACE, VALUES])
    upload(lab, "a.csv", f"x,y,z,heat\n{rows}".encode())
    lab.reset()
    assert lab.error is None and lab.surface.dimension == 3


def test_every_control_has_its_label_and_at_most_four_stand_in_front():
    lab = sl.explore(POINTS, VALUES).set(ranked=True)
    assert {name: control.description for name, control in lab.controls.items()} == LABELS
    assert sum(widget in lab.controls.values() for widget in widgets_in(lab)) == 4


@pytest.mark.slow
@pytest.mark.parametrize("points", [POINTS, SPACE], ids=["2-D", "3-D"])
def test_whichever_method_wins_can_be_adopted_with_a_click(points):
    lab = sl.explore(points, VALUES).set(ranked=True, with_kriging=True, order=5, neighbors=6)
    (table,) = lab.view.tables
    assert "Kriging()" in table["method"] and "seconds" not in table.columns
    ours = [method for method in candidates(points.shape[1], True) if not isinstance(method, str)]
    for winner in [table.best, *ours]:
        table.best = winner
        lab.controls["best"].click()
        assert_drawn(lab, winner)
        assert lab.surface.method == winner and lab._tab == "Surface"
        assert f"sl.interpolate(samples, sl.{type(winner).__name__}(" in lab.view.code


def test_the_code_of_a_comparison_with_kriging_prints_the_same_table(capsys):
    lab = sl.explore(POINTS, VALUES).set(ranked=True)
    assert "Kriging()" not in lab.view.tables[0]["method"]
    (table,) = lab.set(with_kriging=True).view.tables
    exec(lab.view.code, {"points": POINTS, "values": VALUES})
    printed = capsys.readouterr().out.splitlines()[2:]
    for line, row in zip(printed, table, strict=True):
        assert line.startswith(row["method"]) and f"{row['RMS error']:.4g}" in line
