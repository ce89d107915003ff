"""With Colab's IPython and ipywidgets, in Notebook 6. `.ci/installs colab` runs these."""

import ipywidgets
import numpy as np
import pytest
from playwright.sync_api import expect

import surfacelab as sl
from tools.classic import ClassicTab, serve_classic
from tools.gestures import changes, drag, is_painted, presented

pytestmark = pytest.mark.skipif(
    not ipywidgets.__version__.startswith("7."), reason="needs ipywidgets 7"
)

CELLS = {
    "imports": "import ipywidgets, surfacelab as sl",
    "lab": "sl.labs.weights()",
    "diagram": "sl.diagrams.three_areas()",
    "exercise": "sl.course.exercise('01.1').check(lambda l1, l2: (0.5, 0.5))",
    "explore": "p = sl.datasets.random_points(30); sl.explore(p, p[:, 0])",
    "plain box": "ipywidgets.HBox([ipywidgets.Button(description='Plain')])",
    "own box": "ipywidgets.HBox([sl.widgets.Sketch([(0.5, 0.5)])])",
}
PLACE = {name: index for index, name in enumerate(CELLS)}


@pytest.fixture(scope="module")
def classic(browser, tmp_path_factory):
    with serve_classic(tmp_path_factory.mktemp("classic")) as server:
        tab = ClassicTab(browser, server)
        yield tab.run_cells("classic.ipynb", *CELLS.values())
        complaints = (list(tab.errors), list(tab.outside))
        tab.close()
    assert complaints == ([], [])


def test_a_lab_answers_its_slider_point_menu_preset_and_tab(classic):
    lab = classic.show(PLACE["lab"])
    plot = lab.locator(".sl-plot").first
    readout = lab.locator(".sl-readout")
    assert is_painted(plot)
    moves = [
        lambda: drag(lab.locator(".ui-slider-handle:visible"), 40, 0, steps=1),
        lambda: drag(lab.locator(".sl-selected .sl-knob"), 20, 20, steps=1),
        lambda: lab.get_by_label("weight", exact=True).select_option("area"),
        lambda: lab.get_by_role("button", name="Random points").click(),
    ]
    for move in moves:
        before = readout.text_content()
        changes(plot, move)
        expect(readout).not_to_have_text(before)
    expect(lab.locator(".sl-caption")).to_contain_text("Random points.")
    lab.get_by_role("button", name="Table", exact=True).click()
    expect(lab.locator(".sl-table-panel")).to_contain_text("∂z/∂x")
    lab.get_by_role("button", name="Reset").click()
    expect(classic.output(PLACE["lab"]).locator(".sl-still")).to_be_hidden()


def test_while_presented_the_arrows_move_a_slider_that_has_the_focus(classic):
    lab = classic.show(PLACE["lab"])
    power = lab.locator(".widget-readout:visible")
    with presented(lab):
        before = float(power.inner_text())
        lab.locator(".ui-slider-handle:visible").press("ArrowRight")
        expect(power).not_to_have_text(f"{before:.1f}")
        assert float(power.inner_text()) > before
        expect(lab.locator(".sl-presets .sl-lit")).to_have_count(0)


def test_a_diagram_follows_a_drag(classic):
    sketch = classic.show(PLACE["diagram"])
    expect(sketch).to_contain_text("4.00 / 8 = 0.50")
    drag(sketch.locator(".sl-selected"), 0, 300)  # which stops at the edge of its range
    expect(sketch).to_contain_text("−0.60 / 8")
    expect(classic.output(PLACE["diagram"]).locator("img:visible")).to_have_count(0)


def test_an_exercise_diagnoses_a_mistake(classic):
    expect(classic.output(PLACE["exercise"])).to_contain_text("right only for equal runs")


def test_a_file_goes_up_and_its_grid_comes_down(classic, tmp_path):
    points = sl.datasets.grid_points(7)
    survey = tmp_path / "survey.csv"
    table = np.column_stack([points, points @ [1, 2]])
    np.savetxt(survey, table, delimiter=",", header="x,y,depth", comments="")
    lab = classic.show(PLACE["explore"])
    expect(lab.locator("input[type=file]:visible")).to_have_count(0)
    with classic.page.expect_file_chooser() as chooser:
        lab.get_by_text("Upload a file").click()
    chooser.value.set_files(survey)
    expect(lab.locator(".sl-readout")).to_contain_text("rows 49")
    with classic.page.expect_download() as download:
        lab.get_by_text("Download the grid").click()
    grid = sl.read_samples(download.value.path())
    assert grid.names == ("x", "y", "depth")
    assert np.allclose(grid.values, grid.points @ [1, 2])


def test_boxes_show_whether_or_not_they_hold_our_widgets(classic):
    expect(classic.output(PLACE["plain box"]).get_by_role("button", name="Plain")).to_be_visible()
    expect(classic.output(PLACE["own box"]).locator(".sl-knob")).to_be_visible()
