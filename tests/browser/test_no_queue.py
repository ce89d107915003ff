"""Moves must not pile up. The kernel is held shut during a drag, and its updates are counted."""

import pytest
from playwright.sync_api import expect

from tools.gestures import drag

LAB = """
import time
from pathlib import Path
from surfacelab.widgets import Lab, Sketch, View

updates = []

def view(amount, sketch, draft):
    while Path("shut").exists():
        time.sleep(0.01)
    updates.append(draft)
    position = amount + round(100 * sketch.points[0, 0])
    figure = sl.figures.curves({"line": ([0, 1], [0, position])}, title=f"at {position}")
    return View([figure], readout={"drafts": sum(updates), "fine": updates.count(False)})

Lab(view, {"amount": ipywidgets.IntSlider(0), "sketch": Sketch([(0, 0.5)])})
"""


@pytest.mark.parametrize("grip", [".noUi-handle", ".sl-selected"], ids=["slider", "point"])
def test_a_long_drag_costs_the_update_under_way_and_one_more(run, grip):
    tab = run(LAB, name=f"queue{len(grip)}.ipynb")
    lab, gate = tab.show(1), tab.server.folder / "shut"
    gate.touch()
    drag(lab.locator(grip), 600, 0, steps=120)  # past the far end, a frame for each step
    gate.unlink()
    expect(lab.locator(".gtitle")).to_have_text("at 100")
    expect(lab.locator(".sl-readout")).to_have_text("drafts 2fine 2")
