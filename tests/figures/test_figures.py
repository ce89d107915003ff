"""What keeps a figure legible, wherever it is drawn."""

import re

import ipywidgets
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import surfacelab as sl
from surfacelab.figures import still
from surfacelab.figures.ticks import upright_ticks
from surfacelab.widgets import Lab, Plot, View
from tests.support import widgets_in, words_of


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e6), st.sampled_from([-1, 1]), st.integers(3, 5))
def test_an_upright_axis_has_numbers_and_none_at_its_foot(foot, length, way, most):
    shares = (np.array(upright_ticks(foot, foot + way * length, most)) - foot) / (way * length)
    assert 1 <= len(shares) <= most + 1
    assert (np.diff(shares) > 0).all() and shares[0] > 0.24 and shares[-1] < 1.01


@pytest.mark.parametrize("name", sl.labs.__all__)
def test_no_lab_numbers_the_corner_where_two_axes_meet_twice(name):
    for figure in getattr(sl.labs, name)().view.figures:
        if upright := figure["layout"].get("scene", {}).get("zaxis"):
            foot, top = upright["range"]
            assert (upright["tickvals"][0] - foot) / (top - foot) > 0.2


@pytest.mark.parametrize("latitude", [0, 45, 60, -70])
def test_a_square_on_the_globe_is_drawn_square(latitude):
    across = 2 / np.cos(np.radians(latitude))
    points = sl.datasets.grid_points(4) * [across, 2] + [10, latitude - 1]
    surface = sl.interpolate(points, points[:, 0], geographic=True)
    sides = sl.figures.relief(surface)["layout"]["scene"]["aspectratio"]
    assert sides["x"] == pytest.approx(sides["y"], rel=0.03)
    drawing = still.draw(sl.figures.contour_map(surface), 700, 400)
    size = re.search(r'<image[^>]* width="([\d.]+)" height="([\d.]+)"', drawing)
    assert float(size[1]) == pytest.approx(float(size[2]), rel=0.03)


def test_a_still_is_seen_from_where_the_camera_was_turned():
    points = sl.datasets.whelan()
    figure = sl.figures.relief(sl.interpolate(points, points[:, 0]), shape=10)
    camera = {"eye": {"x": -2, "y": 1, "z": 0.5}, "center": {"x": 0, "y": 0, "z": 0}}
    plot = Plot(figure)
    opening = plot._still_html(500)
    plot._camera = camera
    turned = plot._still_html(500)
    assert plot.figure["layout"]["scene"]["camera"] != camera
    figure["layout"]["scene"]["camera"] = camera
    assert opening != turned == Plot(figure)._still_html(500)


def test_every_figure_of_the_isosurfaces_has_a_level_to_slide():
    lab = sl.labs.isosurfaces()
    for preset in lab.presets.values():
        shown = [getattr(w, "description", "") for w in widgets_in(lab.set(**preset))]
        assert "level 1" in shown


def test_code_is_not_shown_for_values_that_failed():
    lab = Lab(lambda n: View(code=f"print({1 / n})"), {"n": ipywidgets.IntSlider(1)})
    lab._stage.show_code.value = True
    assert "print(1.0)" in words_of(lab)
    assert "print" not in words_of(lab.set(n=0))
    assert "print(0.5)" in words_of(lab.set(n=2))
