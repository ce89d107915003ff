"""Move every control of every lab, since running a notebook fires no callback."""

import plotly.graph_objects as go
import pytest

import surfacelab as sl
from surfacelab.widgets import Marks
from tests.labs.support import assert_drawn, settings
from tests.support import slow_if, widgets_in

LABS = pytest.mark.parametrize("name", sl.labs.__all__)
# At each move, explore fits 1,500 points. Its own tests, in own_data/, use fewer.
MOVED_LABS = pytest.mark.parametrize("name", slow_if(sl.labs.__all__, "explore"))


@pytest.mark.slow
@MOVED_LABS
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


@MOVED_LABS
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


def diagonals(lab):
    """Return the edge that is marked as near a flip, and its rival, as sets of points."""
    marked = {shape.get("label"): shape["points"] for shape in lab.view.shapes}
    return [set(map(tuple, marked[label][0])) for label in ("may flip", "to this")]


def test_the_triangulation_lab_marks_a_flip():
    lab = sl.labs.triangulation()
    points = lab.set(**lab.presets["Four points"]).values["sketch"].points
    lab.set(sketch=Marks.at([(0.32, 0.5), *points[1:]]))
    assert diagonals(lab) == [{(0.32, 0.5), (0.8, 0.5)}, {(0.5, 0.2), (0.5, 0.7)}]
    lab.set(sketch=Marks.at([(0.28, 0.5), *points[1:]]))
    assert diagonals(lab) == [{(0.5, 0.2), (0.5, 0.7)}, {(0.28, 0.5), (0.8, 0.5)}]


@pytest.mark.slow
@MOVED_LABS
def test_a_preset_shows_the_same_whichever_was_pressed_before(name):
    lab = getattr(sl.labs, name)()
    # The slice is laid over whichever figure is on show.
    presets = [preset for label, preset in lab.presets.items() if label != "With a slice"]

    def in_use():
        return {key: value for key, value in lab.values.items() if key not in lab.view.unused}

    initial = lab.values
    alone = []
    for preset in presets:
        lab.set(**initial | preset)
        alone.append(in_use())
    for preset in lab.presets.values():
        lab.set(**preset)
    for preset, expected in [*zip(presets, alone, strict=True)][::-1]:
        lab.set(**preset)
        assert in_use() == expected, preset.notice


@pytest.mark.parametrize(
    ("name", "label", "moved"),
    [
        ("bezier_triangle", "One basis function", {"degree": 1}),
        ("first_surface", "36 in rows", {"function": 2}),
        ("operators", "H(S₁ Δ H)", {"nodes": 2}),
        ("patches", "Shaded", {"mann": sl.Mann(5, 0)}),
        ("triangulation", "Four points", {"circles": "none"}),
        ("vanishing_triangle", "Almost on AB", {"n1": 0}),
        ("weights", "Random points", {"power": 0}),
    ],
)
def test_a_preset_undoes_a_move_that_would_make_its_notice_false(name, label, moved):
    lab = getattr(sl.labs, name)().set(**moved)
    lab.set(**lab.presets[label])
    assert all(lab.values[key] != value for key, value in moved.items())


def test_dragging_the_top_of_the_kite_up_flips_its_diagonal():
    lab = sl.labs.triangulation()
    points = lab.set(**lab.presets["Four points"]).values["sketch"].points
    level = {(0.2, 0.5), (0.8, 0.5)}
    assert diagonals(lab)[1] == level
    lab.set(sketch=Marks.at([*points[:3], (0.5, 0.9)], 3))
    assert diagonals(lab)[0] == level


def test_the_figures_in_the_notices_are_those_computed():
    lab = sl.labs.convergence()
    for ratio in (16, 32, 64):
        errors = lab.set(**lab.presets[f"Ratio {ratio}"]).view.tables[0]["error"]
        assert errors[-2] / errors[-1] == pytest.approx(ratio, rel=0.1)
    lab = sl.labs.least_squares()
    high = lab.set(**lab.presets["Noise"]).view.readout["error in the gradient"]
    assert float(lab.set(degree=1).view.readout["error in the gradient"]) < float(high) / 2
    lab = sl.explore()
    assert lab.view.readout == lab.set(**lab.presets["Smoothed"]).view.readout


def test_the_weight_is_put_away_when_all_triangles_have_the_same_say():
    lab = sl.labs.weights()
    assert "weight" not in lab.view.unused
    assert "weight" in lab.set(power=0).view.unused


@LABS
def test_our_labs_open_with_four_controls_at_most_and_explain_each_preset(name):
    lab = getattr(sl.labs, name)()
    shown = list(widgets_in(lab))
    assert sum(c in shown and hasattr(c, "description") for c in lab.controls.values()) <= 4
    assert len(lab.presets) >= 2 and all(preset.notice for preset in lab.presets.values())


@LABS
def test_no_lab_numbers_the_corner_where_two_axes_meet_twice(name):
    for figure in getattr(sl.labs, name)().view.figures:
        if upright := figure["layout"].get("scene", {}).get("zaxis"):
            foot, top = upright["range"]
            assert (upright["tickvals"][0] - foot) / (top - foot) > 0.2


def test_every_figure_of_the_isosurfaces_has_a_level_to_slide():
    lab = sl.labs.isosurfaces()
    for preset in lab.presets.values():
        shown = [getattr(w, "description", "") for w in widgets_in(lab.set(**preset))]
        assert "level 1" in shown
