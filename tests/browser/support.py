"""What the walk through the labs needs, in JupyterLab and in the book."""

import json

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


def without_pixels(page):
    """Let Plotly do all but fill a scene's pixels, which in software is half of a test's time."""
    page.add_init_script(
        """for (const { prototype } of [WebGLRenderingContext, WebGL2RenderingContext]) {
            prototype.drawArrays = prototype.drawElements = () => {};
        }"""
    )
    return page
