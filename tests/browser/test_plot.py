from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from surfacelab.widgets.plot import _plotly_js
from tools.gestures import camera, changes, drag, is_painted, picture, swipe, uploading_buttons
from tools.jupyter import PANEL
from tools.walk import shown


def copies_of_plotly(tab):
    return sum(0 <= size - len(_plotly_js()) < 5000 for size in tab.received)


@pytest.mark.smoke
def test_a_slider_and_a_point_change_the_picture_and_the_camera_stays(run):
    lab = run("sl.labs.weights()").show(1)
    plot = lab.locator(".sl-plot").first
    start = camera(plot)
    drag(plot, 60, 25)
    pictures, turned = [picture(plot)], camera(plot)
    assert turned != pytest.approx(start, abs=0.1)
    for handle, dx, dy in [(".noUi-handle", 60, 0), (".sl-selected", -15, 20)]:
        changes(plot, lambda h=handle, x=dx, y=dy: drag(lab.locator(h), x, y))
        pictures.append(picture(plot))
        assert camera(plot) == pytest.approx(turned, abs=1e-3)
    assert len(set(pictures)) == 3
    lab.get_by_text("Show code").click()
    expect(lab.locator(".sl-code")).to_contain_text("power=")
    lab.get_by_text("Reset").click()
    lab.get_by_role("button", name="Table", exact=True).click()
    expect(lab.locator(".sl-tables")).to_contain_text("0.311411")


def test_plotly_crosses_the_wire_once_and_labs_survive_reruns_and_a_reload(run):
    tab = run("sl.labs.triangulation()", "sl.labs.weights()")
    drag(tab.show(2).locator(".noUi-handle"), 60, 0)
    assert copies_of_plotly(tab) == 1
    tab.command("docmanager:save")
    tab.page.reload()
    tab.await_kernel()
    lab = tab.show(2)
    plot = lab.locator(".sl-plot").first
    assert is_painted(plot)
    changes(plot, lambda: drag(lab.locator(".noUi-handle"), -60, 0))

    for _ in range(17):  # one more than a browser has WebGL contexts
        tab.page.evaluate(f"{PANEL}.content.activeCellIndex = 1")
        tab.command("notebook:run-cell")
        tab.page.evaluate(f"{PANEL}.content.scrollToItem(1)")
        tab.page.locator(".sl-lab").first.locator("canvas").first.wait_for()
    assert all(is_painted(tab.show(index).locator(".sl-plot").first) for index in (1, 2))
    assert copies_of_plotly(tab) == 2


def test_a_sketch_adds_deletes_and_moves_by_mouse_keyboard_and_touch(run):
    tab = run("sl.labs.triangulation()")
    lab = tab.show(1)
    readout, selected = lab.locator(".sl-readout"), lab.locator(".sl-selected")
    box = selected.bounding_box()
    tab.page.mouse.dblclick(box["x"] + 5, box["y"] + 90)
    expect(readout).to_contain_text("points 13")
    for key in ("ArrowUp", "n"):
        before = selected.bounding_box()
        changes(lab, lambda k=key: tab.page.keyboard.press(k))
        assert selected.bounding_box() != before
    tab.page.keyboard.press("Delete")
    expect(readout).to_contain_text("points 12")
    tab.page.keyboard.press("a")
    expect(readout).to_contain_text("points 13")
    assert len(tab.notebook()["cells"]) == 2  # JupyterLab did not take the key for itself

    box = selected.bounding_box()
    swipe(selected, 40, 0)
    assert selected.bounding_box()["x"] == pytest.approx(box["x"] + 40, abs=3)


def test_a_camera_that_a_finger_turned_stays_and_its_partner_follows(run):
    lab = run("sl.labs.isosurfaces()").show(1)
    first, second = lab.locator(".sl-plot").all()
    start = camera(second)
    swipe(second, 80, 20)
    turned = camera(second)
    assert turned != pytest.approx(start, abs=0.1)
    changes(second, lambda: drag(lab.locator(".noUi-handle").first, -30, 0, steps=1))
    for plot in (first, second):
        assert camera(plot) == pytest.approx(turned, abs=0.02)


def test_figures_share_a_row(run):
    tab = run(
        "from surfacelab.widgets import Plot, Sketch\n"
        "line = lambda: Plot(sl.figures.curves({'y': ([0, 1], [0, 1])}))",
        "ipywidgets.HBox([line(), ipywidgets.VBox([line()]), Sketch([(0, 0)])])",
    )
    tab.show(2)
    row = tab.page.locator(".widget-hbox").first
    widths = [p.bounding_box()["width"] for p in row.locator(".sl-plot, .sl-sketch").all()]
    assert widths == pytest.approx([row.bounding_box()["width"] / 3] * 3, rel=0.05)


def test_no_figure_offers_to_upload_its_data(run):
    tab = run(
        "import plotly.graph_objects as go\n"
        "surface = sl.interpolate(sl.datasets.whelan(), sl.datasets.whelan()[:, 0])",
        "sl.widgets.Plot(go.Figure(go.Scatter(y=[1, 2])), height=150)",
        "sl.widgets.Plot(surface.plot(), height=150)",
        "surface.plot().update_layout(height=200)",
    )
    expect(tab.page.locator(".modebar:has(.modebar-btn)")).to_have_count(3)
    assert not uploading_buttons(tab.page)


def test_a_lab_lives_though_its_front_ends_load_slowly(run, tab):
    tab.stall_first_widgets(2)
    lab = run("sl.labs.first_surface()").show(1)
    plot = lab.locator(".sl-plot")
    assert is_painted(plot)
    lab.get_by_role("button", name="36 in rows").click()
    expect(lab.locator(".sl-handle")).to_have_count(36)
    changes(plot, lambda: drag(lab.locator(".sl-selected"), 20, -20, steps=1))
    assert tab.late  # anywidget gave up


def test_a_camera_outlasts_a_tab_and_reaches_a_new_partner_until_reset(run):
    tab = run("sl.labs.operators()")
    lab = tab.show(1)
    plots = lab.locator(".sl-plot")

    def press(name):
        lab.get_by_role("button", name=name, exact=True).click()
        tab.settle()

    start = camera(plots.first)
    press("HM")
    drag(plots.first, 60, 25)
    tab.page.wait_for_timeout(500)
    turned = camera(plots.first)
    assert turned != pytest.approx(start, abs=0.1)
    for name in ("Their errors", "H(S₁ Δ H)", "Stages"):
        press(name)
    assert [camera(plot) for plot in plots.all()] == [pytest.approx(turned, abs=0.02)] * 3
    press("Reset")
    assert [camera(plot) for plot in plots.all()] == [pytest.approx(start, abs=1e-3)] * 3


def test_reset_undoes_the_zoom_of_a_map_and_returns_to_the_first_tab(run):
    tab = run("sl.labs.soundings()")
    lab = tab.show(1)
    opening = shown(lab)
    drag(lab.locator(".nsewdrag"), 90, 60)
    tab.settle()
    assert shown(lab) != opening
    lab.get_by_role("button", name="Reset", exact=True).click()
    tab.settle()
    assert shown(lab) == opening
    for name in ("Error", "Reset"):
        lab.get_by_role("button", name=name, exact=True).click()
        tab.settle()
    assert shown(lab) == opening


def test_a_later_class_or_layout_reaches_a_plot_and_a_sketch(run):
    tab = run(
        "parts = [sl.widgets.Plot(height=99), sl.widgets.Sketch([(0, 0)], height=99)]\n"
        "ipywidgets.VBox([part.add_class('early') for part in parts])",
        "",
    )
    tab.show(1)
    tab.run_cell(
        2,
        "for part in parts:\n"
        "    part.remove_class('early').add_class('late')\n"
        "    part.layout = ipywidgets.Layout(width='321px')",
    )
    expect(tab.page.locator(".late")).to_have_count(2)
    expect(tab.page.locator(".early")).to_have_count(0)
    for part in tab.page.locator(".late").all():
        expect(part).to_have_css("width", "321px")


@pytest.mark.parametrize("slope", [0, 1])
def test_a_site_on_a_surface_is_a_whole_disc_from_any_side(run, slope):
    tab = run(
        "points = [(0, 0), (1, 0), (0, 1), (1, 1), (0.5, 0.5)]\n"
        f"heights = np.dot(points, [0, {slope}])\n"
        "figure = sl.figures.relief(sl.interpolate(points, heights), bar=False)\n"
        "site = [(0.5, 0.5, heights[-1])]\n"
        "figure['data'][1] = sl.figures.traces.dots(site, color='#ff00ff', size=20)\n"
        "sl.widgets.Plot(figure)",
        name=f"disc{slope}.ipynb",
    )
    plot = tab.show(1)
    for _ in range(2):
        pixels = np.asarray(Image.open(BytesIO(picture(plot))).convert("RGB"))
        rows, columns = np.nonzero((pixels == (255, 0, 255)).all(axis=2))
        diameter = max(np.ptp(rows), np.ptp(columns)) + 1
        assert len(rows) > 0.9 * np.pi * diameter**2 / 4 > 100
        drag(plot, 40, 0)


def test_a_map_of_the_globe_is_drawn_to_scale(run):
    tab = run(
        "points = sl.datasets.grid_points(4) * [4, 2] + [10, 59]\n"
        "surface = sl.interpolate(points, points[:, 0], geographic=True)\n"
        "sl.widgets.Plot(sl.figures.contour_map(surface))"
    )
    area = tab.show(1).locator(".nsewdrag").bounding_box()
    assert area["width"] / area["height"] == pytest.approx(1, abs=0.03)  # cos 60° is a half
