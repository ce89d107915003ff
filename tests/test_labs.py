"""Move every control of every lab, since running a notebook fires no callback."""

import ipywidgets
import numpy as np
import plotly.graph_objects as go
import pytest

import surfacelab as sl
from surfacelab.widgets import Marks, Sketch

LABS = pytest.mark.parametrize("name", sl.labs.__all__)
PARTS = ("x", "y", "z, if 3-D", "value")


def settings(control):
    if isinstance(control, Sketch):
        points, (low, high) = control.value.points, np.transpose(control._options["bounds"])
        for index, corner in [
            (0, low),
            (len(points) - 1, high),
            (len(points) // 2, (low + 2 * high) / 3),
        ]:
            moved = points.copy()
            moved[index, control._options["onlyY"] :] = corner[control._options["onlyY"] :]
            yield Marks.at(moved, index)
    elif isinstance(control, ipywidgets.Checkbox):
        yield from (True, False)
    elif hasattr(control, "options"):
        # A column of one's own data cannot play two parts.
        yield from control._options_values if control.description not in PARTS else ()
    elif hasattr(control, "min"):
        yield from (control.min, control.max)


def assert_drawn(lab, where):
    assert lab.error is None, f"{where}: {lab.error!r}"
    assert lab.view.readout and lab.view.code, where
    assert lab.view.figures or lab.view.shapes, where
    for figure in lab.view.figures:
        drawn = [np.asarray(t.get("z", t.get("y")), dtype=float) for t in figure["data"]]
        assert any(np.isfinite(numbers).any() for numbers in drawn), f"{where}: an empty figure"


@LABS
def test_every_control_goes_to_both_ends_and_through_every_option(name):
    lab = getattr(sl.labs, name)()
    for control_name, control in lab.controls.items():
        # A control that is greyed out at first is tried under a preset that uses it.
        for preset in lab.presets.values():
            if control_name in lab.view.unused:
                lab.set(**preset)
        for value in list(settings(control)):
            control.value = value
            assert_drawn(lab, f"{control_name}={value}")
        lab.reset()


@LABS
def test_presets_draw_valid_figures_and_their_code_runs(name):
    lab = getattr(sl.labs, name)()
    initial = lab.values
    for label, preset in {"start": {}, **lab.presets}.items():
        assert_drawn(lab.set(**preset), label)
        for figure in lab.view.figures:
            go.Figure(figure)  # Plotly's own validation, which the labs skip for speed
        exec(lab.view.code, {})
    lab.reset()
    assert lab.values == initial


def test_the_weights_lab_shows_the_papers_figures():
    (table,) = sl.labs.weights().view.tables
    assert [round(error, 6) for error in table["∂z/∂x"]] == [0.311411, 0.835827]


def test_the_triangulation_lab_marks_a_flip():
    lab = sl.labs.triangulation()
    points = lab.set(**lab.presets["Four points"]).values["sketch"].points
    lab.set(sketch=Marks.at([(0.4, 0.5), *points[1:]]))
    assert "before the flip" in [shape.get("label") for shape in lab.view.shapes]
