"""What a lab shows depends on its controls and its open tab, and not on the moves that led there.

Set SURFACELAB_WALK to any word for other walks than the usual ones.
"""

import json
import os

import pytest

import surfacelab as sl
from tools.jupyter import Tab
from tools.walk import Walk, pictures, share_that_differs, shown

# Tabs that the lab makes itself, with titles that follow a slider; Plotly's own figures, one of
# them only at times; a table below; and a sketch and a foreign anywidget that are put away.
A_TEACHERS_OWN = """
import anywidget, ipywidgets, plotly.graph_objects as go, traitlets
from surfacelab.widgets import Lab, Preset, Sketch, View

class Dial(anywidget.AnyWidget):
    _esm = "export default { render({ el }) { el.textContent = 'a dial'; } }"
    value = traitlets.Int(1)

def view(sketch, power, bars, layout, dial, nodes, draft):
    points = sketch.points if layout == "mine" else sl.datasets.halton_points(20)
    surface = sl.interpolate(points, sl.datasets.franke(1)(points), sl.Shepard(power=power))
    figures = [
        sl.figures.relief(surface, f"Power {power}", shape=10 if draft else nodes),
        sl.figures.contour_map(surface, title="Map"),
        go.Figure(go.Scatter(y=surface(points / 2)), {"title": "Halfway"}),
    ]
    if bars:
        figures.insert(0, go.Figure(go.Bar(y=surface.values * power), {"title": "Values"}))
    return View(
        figures,
        readout={"centre": float(surface((0.5, 0.5)))},
        tables=[sl.Table(["sites", "power"], [(len(points), power)])],
        code=f"sl.Shepard(power={power})",
        unused=[] if layout == "mine" else ["sketch", "dial"],
    )

def make():
    controls = {
        "sketch": Sketch(sl.datasets.halton_points(9), fewest=3),
        "power": ipywidgets.IntSlider(3, min=1, max=6, description="power"),
        "bars": ipywidgets.Checkbox(description="bars"),
        "layout": ipywidgets.Dropdown(options=["mine", "Halton's"], description="sites"),
        "dial": Dial(),
        "nodes": ipywidgets.IntSlider(30, min=20, max=40, description="nodes"),
    }
    presets = {"Cusps": Preset({"power": 1}, "Cones."), "Even": {"layout": "Halton's"}}
    return Lab(view, controls, title="Shepard's power", presets=presets)
"""
LABS = {name: f"make = sl.labs.{name}" for name in sl.labs.__all__} | {"own": A_TEACHERS_OWN}
CELLS = [
    "import surfacelab as sl",
    "",  # defines make()
    "walked = make(); walked",
    "make().set(**walked.values)",
]


@pytest.fixture(scope="module")
def laptop(browser, server):
    tab = Tab(browser, server, width=1366, height=768)
    yield tab.run_cells("walk.ipynb", CELLS[0], "", "", "")
    tab.close()
    server.stop_kernels()


def open_the_same(lab, walked, settle):
    """Press what is not a control: More, Show code, the tab, and the section under More."""
    for toggle in (".sl-under > button", "button:text-is('Show code')"):
        states = [each.locator(f"{toggle}.mod-active:visible").count() for each in (lab, walked)]
        if states[0] != states[1]:
            lab.locator(toggle).click()
            settle()
    for name in walked.locator(".sl-tabs .sl-lit:visible").all_inner_texts():
        lab.locator(".sl-tabs").get_by_role("button", name=name, exact=True).click()
        settle()


def as_lines(description):
    return json.dumps(description, indent=1, ensure_ascii=False).splitlines()


@pytest.mark.parametrize("name", LABS)
def test_after_a_walk_a_lab_shows_what_a_new_one_would(laptop, name):
    laptop.errors.clear()
    laptop.run_cell(3, "")
    laptop.run_cell(1, LABS[name])
    laptop.run_cell(2, CELLS[2])
    walked = laptop.show(2)
    walk = Walk(walked, name + os.environ.get("SURFACELAB_WALK", ""), laptop.settle)
    walk.go()
    assert len(walk.moves) >= 20
    after_the_walk, its_pictures = shown(laptop.show(2)), pictures(walked)

    laptop.run_cell(3, CELLS[3])
    new = laptop.show(3)
    open_the_same(new, walked, laptop.settle)
    assert as_lines(after_the_walk) == as_lines(shown(laptop.show(3))), walk.moves
    for old_picture, new_picture in zip(its_pictures, pictures(new), strict=True):
        assert share_that_differs(old_picture, new_picture) < 0.002, walk.moves
    assert after_the_walk["panels"] and after_the_walk["readout"]
    assert (laptop.errors, laptop.outside) == ([], [])
