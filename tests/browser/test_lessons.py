"""Every lesson, run in one JupyterLab page."""

import json
from functools import partial

import pytest

from surfacelab.course.copying import shipped_lessons
from tools.gestures import changes, drag, is_painted
from tools.jupyter import PLOTS, Tab, is_complaint

LESSONS = [path.name for path in shipped_lessons() if path.name[:2].isdigit()]


@pytest.fixture(scope="module")
def desk(browser, server):
    tab = Tab(browser, server, width=1200, height=900)
    tab.page.goto(server.url(""))
    tab.await_kernel()
    tab.first_heading = tab.page.locator(".jp-NotebookPanel h1").first.inner_text()
    tab.page.evaluate("jupyterapp.shell.collapseLeft()")
    yield tab
    tab.close()
    server.stop_kernels()


def bring_up(desk, name):
    desk.command("docmanager:open", path=name)
    desk.await_kernel()
    if not desk.widget_cells():
        desk.run_all()


def move(widget):
    """Drag a slider and a point, or else press a preset, and see the picture answer each."""
    moves = []
    for slider in widget.locator(".noUi-handle:visible").all()[:1]:
        at_top = slider.evaluate("n => +n.ariaValueNow > (+n.ariaValueMax + +n.ariaValueMin) / 2")
        moves.append(partial(drag, slider, -70 if at_top else 70, 0, steps=1))
    for point in widget.locator(".sl-selected .sl-knob").all():
        moves.append(partial(drag, point, 14, -20, steps=1))
    for action in moves or [widget.locator(".sl-presets button").nth(-2).click]:
        changes(widget, action)


def test_the_command_opens_the_first_lesson(desk):
    assert desk.first_heading.startswith("00 · Start here")


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_runs_draws_and_answers_the_mouse(desk, name):
    for record in (desk.received, desk.errors, desk.outside):
        record.clear()
    bring_up(desk, name)
    cells = desk.notebook()["cells"]
    assert not list(filter(is_complaint, (o for cell in cells for o in cell.get("outputs", ()))))
    assert sum(desk.received) < 6e6
    assert len(json.dumps(cells)) < 1.5e6
    live = desk.widget_cells()
    diagrams = [index for index in live if "sl.diagrams." in cells[index]["source"]]
    assert diagrams or "sl.diagrams." not in json.dumps(cells)
    # Diagrams all share one front end, so the first of each lesson stands for the rest.
    for index in sorted(set(live) - set(diagrams[1:])):
        widget = desk.show(index)
        for plot in widget.locator(PLOTS).all():
            assert is_painted(plot), f"cell {index}"
        if not widget.evaluate("node => node.matches('.sl-plot')"):
            move(widget)
        assert not widget.locator(".sl-error").count()
    assert not desk.page.locator("mjx-merror").count()
    assert (desk.errors, desk.outside) == ([], [])


def test_with_all_lessons_open_no_scene_stays_blank(desk):
    for name in LESSONS:
        bring_up(desk, name)
    for name in (LESSONS[3], LESSONS[9], LESSONS[0]):  # the oldest are the first to lose a context
        bring_up(desk, name)
        assert all(map(is_painted, desk.show(desk.widget_cells()[0]).locator(PLOTS).all()))
    assert desk.page.locator(".sl-plot canvas").count() == 1  # the hidden ones gave up theirs
