import pytest

from surfacelab.course.copying import shipped_lessons
from tools.gestures import changes, drag, is_painted

LESSONS = [path.name for path in shipped_lessons() if path.name[:2].isdigit()]


def test_the_command_opens_the_first_lesson(tab):
    tab.page.goto(tab.server.url(""))
    tab.await_kernel()
    assert tab.page.locator(".jp-NotebookPanel h1").first.inner_text().startswith(LESSONS[0][:2])


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_runs_draws_and_answers_the_mouse(tab, name):
    tab.open(name).run_all()
    outputs = [output for cell in tab.notebook()["cells"] for output in cell.get("outputs", ())]
    assert not [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
    assert sum(tab.received) < 8e6
    for index in tab.widget_cells():
        widget = tab.show(index)
        for plot in widget.locator("xpath=descendant-or-self::*[@class='sl-plot']").all():
            assert is_painted(plot), f"cell {index}"
        for grip in (".noUi-target:not([disabled]) .noUi-handle", ".sl-selected"):
            if widget.locator(grip).count():
                handle = widget.locator(grip).first
                at_top = handle.evaluate(
                    "n => +n.ariaValueNow > (+n.ariaValueMax + +n.ariaValueMin) / 2"
                )
                shift = (-70 if at_top else 70, 0) if "noUi" in grip else (14, -20)
                changes(widget.locator(".sl-panels"), lambda h=handle, s=shift: drag(h, *s))
        assert not widget.locator(".sl-error").count()
    assert not tab.page.locator("mjx-merror").count()
