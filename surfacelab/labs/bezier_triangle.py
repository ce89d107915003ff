"""The Bernstein basis on a triangle, and de Casteljau's algorithm there."""

import numpy as np

from surfacelab.figures.patch import control_nets, net_lines
from surfacelab.figures.theme import GREEN, GREY, ORANGE, PURPLE, RED
from surfacelab.figures.traces import dots, segments
from surfacelab.labs.controls import HEIGHT, literal, menu, script, slider
from surfacelab.polynomials import BezierTriangle, bernstein_triangle, net_indices
from surfacelab.widgets import Lab, Marks, Preset, Sketch, View, shapes

_CORNERS = np.array([(0.5, 0.87), (0, 0), (1, 0)])
_START = [(0.66, 0.14), (0.5, 0.38)]
_NETS = {"flat: shows the basis": "flat", "a dome": "dome", "a saddle": "saddle"}


def bezier_triangle() -> Lab:
    """Lift a control point of a Bézier triangle, and evaluate it by de Casteljau at a point.

    Examples
    --------
    Lift one point of a flat net by 1, and the patch is that point's basis function.

    >>> readout = bezier_triangle().set(net="flat", lift=1).view.readout
    >>> print(f"{readout['value at p']:.4f} {readout['weight of b111 at p']:.4f}")
    0.1452 0.1452
    """
    sketch = Sketch(
        _START,
        ((-0.1, 1.1), (-0.1, 0.95)),
        labels=["p", "pick"],
        title="The net from above",
    )
    controls = {
        "sketch": sketch,
        "degree": slider("degree", 3, 1, 6),
        "net": menu("other points", _NETS, "dome"),
        "lift": slider("lift the pick", 0.4, -1, 1, 0.05),
        "step": slider("steps shown", 0, 0, 6),
    }
    return Lab(
        _view,
        controls,
        title="A Bézier triangle",
        prompt="Drag “pick” to a control point and lift it. Then add steps, and drag p.",
        height=HEIGHT,
        presets={
            "One basis function": Preset(
                {"sketch": Marks.at(_START), "degree": 3, "net": "flat", "lift": 1, "step": 0},
                "Only the picked point is lifted. The patch rises part of the way towards it.",
            ),
            "De Casteljau": Preset(
                {"net": "dome", "lift": 0.4, "step": 6},
                "Each step makes a smaller net. The last triangle touches the patch above p.",
            ),
        },
    )


def _view(sketch: Marks, degree: int, net: str, lift: float, step: int) -> View:
    labels = np.array(net_indices(degree))
    u, v, w = labels.T / degree
    heights = {
        "flat": 0 * u,
        "dome": 0.9 - 0.9 * (u * u + v * v + w * w),
        "saddle": 0.3 + 1.5 * u * (v - w),
    }[net]
    (point, pick), places = sketch.points, labels @ _CORNERS / degree
    picked = np.linalg.norm(places - pick, axis=1).argmin()
    heights[picked] += lift
    patch, name = BezierTriangle(heights, _CORNERS), "".join(map(str, labels[picked]))
    levels, weights = patch.steps(point), patch.barycentric(point)

    figure = control_nets(
        {"patch and net": patch},
        span=(-1.05 if lift < 0 else -0.05, 1.35 if net != "flat" else 1.05),
    )
    figure["data"].append(dots(levels[0][[picked]], f"b{name}", PURPLE, 13))
    drawn = [shapes.lines(net_lines(places), GREY, width=1), shapes.dots(places, GREY)]
    drawn.append(shapes.dots(places[picked], PURPLE, size=8, label=f"b{name}"))
    if degree <= 4:
        drawn += [
            shapes.text(at - (0, 0.05), "".join(map(str, ijk)), GREY)
            for at, ijk in zip(places, labels, strict=True)
        ]
    for number, level in enumerate(levels[1 : step + 1]):
        color = GREEN if number % 2 else ORANGE
        label = "" if number else "de Casteljau"
        drawn.append(shapes.lines(net_lines(level[:, :2]), color, width=2, label=label))
        figure["data"].append(segments(net_lines(level), label, color, 5))
    figure["data"].append(dots(levels[-1], "value at p", RED, 11))
    note = ""
    if weights.min() < 0:
        note = "p is outside the triangle: a λ is negative, and the steps extrapolate."
    return View(
        [figure],
        drawn,
        readout={
            "λ at p": "({:z.2f}, {:z.2f}, {:z.2f})".format(*weights),
            "value at p": levels[-1][0, 2],
            f"weight of b{name} at p": bernstein_triangle(degree, weights)[picked],
        },
        note=note,
        code=script(f"""
            patch = sl.polynomials.BezierTriangle({literal(heights)}, {literal(_CORNERS)})
            for level in patch.steps({literal(point)}):
                print(level[:, 2])
        """),
    )
