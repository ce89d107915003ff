"""A notebook that was run and saved: reloaded, opened with a new kernel, and exported."""

import re

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from surfacelab.widgets.still import RUN_THE_CELL
from tools.gestures import camera, changes, drag, is_painted
from tools.jupyter import PANEL

CELLS = [
    "sl.labs.first_surface()",
    "sl.widgets.Plot(sl.figures.relief(surface), height=250)",
    "sl.widgets.Sketch([(0.2, 0.2), (0.7, 0.4)], height=150)",
    "ipywidgets.HBox([sl.widgets.Plot(sl.figures.contour_map(surface), height=250)])",
]
REST = 2500  # ms, after which a lab that was moved has asked for its still
MOST_SAVES = 8  # as a busy page asks later
FIT = "surface = sl.interpolate(sl.datasets.whelan(), sl.datasets.whelan()[:, 0])"


def assert_only_stills(page):
    stills = page.locator(".sl-still:visible")
    expect(stills).to_have_count(len(CELLS))
    for still in stills.all():
        expect(still).to_contain_text(RUN_THE_CELL)
        assert still.locator("img").evaluate_all("all => all.every(i => i.naturalWidth > 100)")
    assert is_painted(stills.first)
    for words in ("Error displaying", "Loading widget", "<Lab", "<Plot"):
        expect(page.get_by_text(words).locator("visible=true")).to_have_count(0)


def test_stills_hide_while_live_and_show_the_next_day_and_in_an_export(run, tab, server):
    tab.page.set_viewport_size({"width": 1200, "height": 2600})
    run(FIT, *CELLS, "surface.plot().update_layout(height=250)", name="day.ipynb")
    lab = tab.show(2)
    expect(tab.page.locator(".sl-still")).to_have_count(len(CELLS))
    expect(tab.page.locator(".sl-still:visible")).to_have_count(0)
    changes(lab.locator(".sl-plot"), lambda: drag(lab.locator(".sl-selected"), -60, 60, steps=1))
    error = lab.locator(".sl-readout b").last
    tab.page.wait_for_timeout(1000)
    expect(tab.page.locator(".sl-still").first).to_contain_text(error.inner_text())
    tab.command("docmanager:save")

    tab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    tab.open("day.ipynb")
    assert_only_stills(tab.page)
    tab.run_all().show(2)
    expect(tab.page.locator(".sl-still:visible")).to_have_count(0)
    tab.errors[:] = [e for e in tab.errors if "model not found" not in e]  # JupyterLab's own log

    page, _ = HTMLExporter().from_notebook_node(nbformat.read(server.folder / "day.ipynb", 4))
    offline = tab.page.context.browser.new_page(offline=True)
    offline.set_content(page)
    assert_only_stills(offline)
    assert is_painted(offline.get_by_alt_text("The fitted surface"))
    offline.close()


def saved_still(tab, index, is_fresh=bool):
    """Save the notebook until a cell's still in the file is as required, and return that still."""
    path = tab.server.folder / tab.page.evaluate(f"{PANEL}.context.path")
    for _ in range(MOST_SAVES):
        tab.page.wait_for_timeout(REST)
        tab.settle()
        tab.command("docmanager:save")
        _widget, still = nbformat.read(path, 4).cells[index].outputs
        if is_fresh(still.data["text/html"]):
            return still.data["text/html"]
    pytest.fail("The saved picture did not follow the lab.")


def test_the_saved_picture_follows_tabs_and_turns_even_after_a_reload(run):
    tab = run("sl.labs.weights()")
    lab = tab.show(1)
    opening = saved_still(tab, 1)
    drag(lab.locator(".sl-plot"), 80, 10)
    saved_still(tab, 1, lambda still: still != opening)
    eye = camera(lab.locator(".sl-plot"))

    lab.get_by_role("button", name="A boundary point").click()  # which is not saved
    tab.settle()
    tab.page.on("dialog", lambda dialog: dialog.accept())
    tab.page.reload()
    tab.await_kernel()
    lab = tab.show(1)
    assert camera(lab.locator(".sl-plot")) == pytest.approx(eye, abs=1e-3)
    saved_still(tab, 1, lambda still: "<b>A boundary point.</b>" in still)
    lab.get_by_role("button", name="Table", exact=True).click()
    saved_still(tab, 1, lambda still: "0.311411" in still)
    lab.get_by_role("button", name="Reset", exact=True).click()
    saved_still(tab, 1, lambda still: still == opening)


def test_a_restart_brings_back_the_still_of_each_kind_of_widget(run, tab):
    tab.page.set_viewport_size({"width": 1200, "height": 2600})
    run(FIT, *CELLS).show(2)
    expect(tab.page.locator(".sl-still:visible")).to_have_count(0)
    tab.page.evaluate(f"{PANEL}.sessionContext.restartKernel()")
    assert_only_stills(tab.page)


def choose(page, path):
    """Go through JupyterLab's menus, by a path such as "File → Download"."""
    for item in path.split(" → "):
        page.locator(".lm-MenuBar, .lm-Menu").get_by_text(item, exact=True).click()


def test_a_student_runs_lesson_00_as_its_stills_say_and_hands_it_in_as_it_says(tab, tmp_path):
    page = tab.page
    tab.open("00_start_here.ipynb")
    choose(page, RUN_THE_CELL.partition("choose ")[2].removesuffix("."))
    expect(page.get_by_text("Not attempted yet").first).to_be_attached()
    lab = tab.show(1)
    lab.get_by_role("button", name="36 in rows").click()
    expect(page.locator(".sl-still").first).to_contain_text("sites 36")

    advice = tab.notebook()["cells"][-1]["source"]
    assert "**Sanitize HTML output**" in advice
    choose(page, re.search(r"Choose \*\*(File .*)\*\*", advice)[1])
    page.get_by_label("Sanitize HTML output").uncheck()
    with page.expect_download() as download:
        page.locator(".jp-Dialog .jp-mod-accept").click()
    download.value.save_as(handed_in := tmp_path / "work.html")

    teacher = page.context.browser.new_page(offline=True)
    teacher.goto(handed_in.as_uri())
    expect(teacher.get_by_role("heading", name="Start here")).to_be_visible()
    still = teacher.locator(".sl-still:visible").first
    expect(still).to_contain_text("sites 36")
    assert is_painted(still)
    assert not re.search(r"</?(p|div|img|style|svg|Lab)\b", teacher.inner_text("body"))
    teacher.close()
