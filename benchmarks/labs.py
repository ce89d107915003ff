"""Kernel milliseconds from a control's change to its serialised message."""

import json
import sys
from itertools import cycle

import ipywidgets
import numpy as np
import plotly.graph_objects as go
from comm import DummyComm

import surfacelab as sl
from benchmarks.timing import alternate
from surfacelab.labs.own_data.lab import Explorer
from surfacelab.labs.own_data.source import Source
from surfacelab.widgets import Marks, Sketch

STEPS = 12  # more than any cache holds, so that a value is new each time it comes round


def moves(control):
    """List the values that a hand would drag a control through."""
    if isinstance(control, Sketch):
        start, selected = control.value.points, control.value.selected or 0
        lift = np.outer(np.arange(len(start)) == selected, [0, 0.002])
        return [Marks.at(start + step * lift, selected) for step in range(1, STEPS + 1)]
    if hasattr(control, "options"):
        return list(control._options_values)
    values = control.min + control.step * np.arange((control.max - control.min) // control.step + 1)
    return values[:: max(1, len(values) // STEPS)].tolist()


def forget():
    for name, module in list(sys.modules.items()):
        if name.startswith("surfacelab.labs"):
            for member in vars(module).values():
                if getattr(member, "__module__", "") == name and hasattr(member, "cache_clear"):
                    member.cache_clear()


def with_interact(lab, name):
    """Do it the usual way: on each change compute everything, and send new figures."""

    def show(value):
        forget()
        if isinstance(lab, Explorer):  # it keeps its fits in its source
            lab._loader.source = Source(lab._loader.source.origin)
        view = lab._function(
            **lab.values | {name: value} | ({"draft": False} if lab._drafts else {})
        )
        drawn = [np.vstack(shape["points"]).T[:2] for shape in view.shapes if shape["points"]]
        sketch = [go.Figure([go.Scatter(x=x, y=y) for x, y in drawn])] if drawn else []
        for figure in [*sketch, *map(go.Figure, view.figures)]:
            figure.to_json()

    holder = ipywidgets.ValueWidget(value=None)
    holder.observe(lambda change: show(change.new), "value")  # what interact does, less its Output
    return holder


def measure(lab, name):
    """Return the median time of a move, and that of the baseline."""
    values = moves(lab.controls[name])

    def sweep(control):
        upcoming = cycle(values[1:] + values[:1])
        return lambda: setattr(control, "value", next(upcoming))

    # In turn by whole sweeps, as the baseline empties the caches that the lab relies on.
    (ours,), _ = alternate(sweep(lab.controls[name]), rounds=len(values))
    (theirs,), _ = alternate(sweep(with_interact(lab, name)), rounds=len(values))
    lab.reset()
    return ours, theirs


def explore_a_large_table():
    points = sl.datasets.random_points(100_000)
    values = sl.datasets.franke(1)(points)
    (opening,), (lab,) = alternate(lambda: sl.explore(points, values), rounds=1)
    control, upcoming = lab.controls["smoothing"], cycle(moves(lab.controls["smoothing"])[1:])

    def move():
        control.value = next(upcoming)

    (moving, resting), _ = alternate(move, lab.set, rounds=5)
    rows = [("opening", opening), ("a move of the smoothing", moving), ("on release", resting)]
    return sl.Table(["step", "seconds"], rows, "explore at 100,000 points", ".2f")


def run():
    DummyComm.publish_msg = lambda *_, data=None, **__: json.dumps(data, default=str)
    rows = []
    for title in sl.labs.__all__:
        lab = getattr(sl.labs, title)()
        dragged = [
            name
            for name, control in lab.controls.items()
            if name not in lab.view.unused
            and (isinstance(control, Sketch) or hasattr(control, "readout"))
        ]
        if not dragged:
            continue
        solid = any("scene" in figure["layout"] for figure in lab.view.figures)
        ours, theirs = 1e3 * np.transpose([measure(lab, name) for name in dragged])
        ratios = theirs / ours
        slowest = f"{ours.max():.0f} ({dragged[ours.argmax()]})"
        rows.append(
            (
                title,
                "3-D" if solid else "2-D",
                np.median(ours),
                slowest,
                np.median(theirs),
                np.median(ratios),
                ratios.min(),
            )
        )
    columns = ["lab", "scene", "median", "slowest", "baseline", "times faster", "at least"]
    yield sl.Table(columns, rows, __doc__, ".1f")
    yield explore_a_large_table()
