"""What reaches the browser, and how soon it is drawn. WebGL is rendered in software here."""

import json
from tempfile import TemporaryDirectory

import numpy as np
import psutil

import surfacelab as sl
from surfacelab.course.copying import shipped_lessons
from tools.jupyter import Tab, chromium, serve

SURFACE = """
import ipywidgets, numpy as np, plotly.graph_objects as go, surfacelab as sl
x = np.linspace(0, 1, 80)
heights = lambda k: np.sin(6 * x + k / 3)[:, None] * np.cos(5 * x)
layout = {"height": 400, "template": "none"}
figure = go.Figure(go.Surface(x=x, y=x, z=heights(0)), layout)
slider = ipywidgets.IntSlider()
"""
VOLUME = """
import ipywidgets, numpy as np, plotly.graph_objects as go, surfacelab as sl
nodes = sl.datasets.grid_points(36, dimension=3)
field = lambda k: sl.datasets.trivariate(3)(nodes) + k / 100
levels, slider = [-0.6, -0.2, 0.2, 0.6], ipywidgets.IntSlider()
"""
REDRAWN = """
plot = sl.widgets.Plot(draw(0))
slider.observe(lambda change: setattr(plot, "figure", draw(change.new)), "value")
ipywidgets.VBox([slider, plot])
"""
PLOT = """
start = figure.to_dict()
draw = lambda k: start | {"data": [{"type": "surface", "x": x, "y": x, "z": heights(k)}]}
"""
FIGURE_WIDGET = """
plot = go.FigureWidget(figure)
slider.observe(lambda change: plot.data[0].update(z=heights(change.new)), "value")
ipywidgets.VBox([slider, plot])
"""
MESHES = """
axes = (np.linspace(0, 1, 36),) * 3
grid = lambda k: sl.Grid(axes, field(k).reshape(36, 36, 36), tuple("xyzF"))
draw = lambda k: sl.figures.isosurfaces(grid(k), levels)
"""
ISOSURFACE = """
caps = {axis: {"show": False} for axis in "xyz"}
trace = {"type": "isosurface", "isomin": -0.6, "isomax": 0.6, "surface": {"count": 4}, "caps": caps}
trace |= {"opacity": 0.6, **dict(zip("xyz", nodes.T))}
draw = lambda k: {"data": [trace | {"value": field(k)}], "layout": {"scene": {}}}
"""
# From a key on the slider to the frame after Plotly has drawn new data.
STEP = """async () => {
    const graph = document.querySelector(".js-plotly-plot"), start = performance.now();
    const drawn = new Promise((resolve) => graph.once("plotly_afterplot", resolve));
    const key = new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true });
    document.querySelector(".noUi-handle").dispatchEvent(key);
    await drawn;
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def race(browser, server, title, rivals, rounds):
    tabs = [
        Tab(browser, server).run_cells(f"{i}.ipynb", code) for i, code in enumerate(rivals.values())
    ]
    for tab in tabs:
        tab.page.locator(".js-plotly-plot canvas").first.wait_for()
        tab.page.wait_for_timeout(3000)
        tab.received.clear()
    milliseconds = np.empty((rounds, len(tabs)))
    for turn, index in np.ndindex(milliseconds.shape):
        milliseconds[turn, index] = tabs[index].page.evaluate(STEP)
        tabs[index].page.wait_for_timeout(1000)
    sent = [sum(tab.received) / rounds / 1e3 for tab in tabs]
    for tab in tabs:
        tab.close()
    server.stop_kernels()
    rows = zip(rivals, np.median(milliseconds, axis=0), sent, strict=True)
    return sl.Table(["drawn by", "ms to the picture", "kB a move"], rows, title, ".0f")


def run_all(browser, server, name):
    tab = Tab(browser, server).open(name).run_all()
    for index in tab.widget_cells():
        tab.show(index)
    (session,) = json.loads(server.api("api/sessions"))
    ours = psutil.Process().children(recursive=True)
    kernel = next(p for p in ours if session["kernel"]["id"] in " ".join(p.cmdline()))
    with open(f"/proc/{kernel.pid}/status") as status:
        peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    row = name, sum(tab.received) / 1e6, peak / 1e3, kernel.parent().memory_info().rss / 1e6
    tab.close()
    server.stop_kernels()
    return row


def run():
    with TemporaryDirectory() as folder, serve(folder) as server, chromium() as browser:
        rivals = {"Plot": SURFACE + PLOT + REDRAWN, "FigureWidget": SURFACE + FIGURE_WIDGET}
        yield race(browser, server, "A slider over an 80 × 80 surface", rivals, 15)
        rivals = {"scikit-image meshes": MESHES, "Plotly's isosurface": ISOSURFACE}
        rivals = {name: VOLUME + code + REDRAWN for name, code in rivals.items()}
        yield race(browser, server, "A slider over four isosurfaces of 36³ nodes", rivals, 7)
        yield sl.Table(
            ["notebook", "websocket MB", "kernel's peak MB", "server MB"],
            [run_all(browser, server, path.name) for path in shipped_lessons()],
            "Run All, and a look at every figure (memory is read from Linux's /proc)",
            ".1f",
        )
