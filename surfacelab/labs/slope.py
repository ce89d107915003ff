"""Three points, their parabola, and its slope as a blend of the two chords."""

import numpy as np

from surfacelab.errors import DataError
from surfacelab.figures.theme import BLUE, GREEN, GREY, ORANGE, RED
from surfacelab.labs.controls import literal, menu, script
from surfacelab.polynomials import end_slope, inner_slope, lagrange_quadratic
from surfacelab.widgets import Lab, Marks, Sketch, View, shapes

_PLACES = {"the middle point": 1, "the left end": 0, "the right end": 2}


def slope() -> Lab:
    """Drag three points, and watch the slope of their parabola blend the two chords."""
    sketch = Sketch([(1, 1), (3, 4), (9, 2.5)], ((0, 10), (0, 6)), selected=1, equal=False)
    return Lab(
        _view,
        {"sketch": sketch, "place": menu("slope at", _PLACES)},
        title="The slope of three points",
        prompt="Drag the middle point towards a neighbour. Which chord does the tangent follow?",
    )


def _view(sketch: Marks, place: int) -> View:
    points = sketch.points[sketch.points[:, 0].argsort()]
    x, y = points.T
    runs = np.diff(x)
    if runs.min() == 0:
        raise DataError("Two points share an x, so no parabola fits them; drag one sideways.")
    chords = np.diff(y) / runs
    order = slice(None, None, -1 if place == 2 else 1)
    rule = inner_slope if place == 1 else end_slope
    tangent = rule(x[order], y[order])
    # The rule is linear, so a chord's weight is the result when that chord alone has slope 1.
    weights = [rule(x[order], np.cumsum([0, *(runs * unit)])[order]) for unit in np.eye(2)]

    t = np.linspace(0, 10, 121)
    drawn = [
        shapes.lines(
            np.column_stack([t, lagrange_quadratic(x, y, t)]), GREY, width=2, label="parabola"
        )
    ]
    for i, (color, index) in enumerate([(BLUE, "₁"), (ORANGE, "₂")]):
        ends, middle = points[i : i + 2], x[i : i + 2].mean()
        under = [(x[i], 0), (x[i + 1], 0), ends[1], ends[0]]
        drawn += [
            shapes.polygons(under, color, opacity=0.08),
            shapes.lines(
                ends, color, width=1 + 5 * min(abs(weights[i]), 1), label=f"chord g{index}"
            ),
            shapes.text((middle, 0.25), f"ℓ{index} = {runs[i]:.2f}", color),
            shapes.text((middle, 0.65), f"weight {weights[i]:.2f}", color),
        ]
    reach = np.array([-1.8, 1.8])[:, None] * [1, tangent] / np.hypot(1, tangent)
    drawn.append(
        shapes.lines(points[place] + reach, GREEN if place == 1 else RED, width=3, label="tangent")
    )
    blend = f"{weights[0]:.2f} g₁ {'+' if weights[1] >= 0 else '−'} {abs(weights[1]):.2f} g₂"
    return View(
        shapes=drawn,
        readout={"g₁": chords[0], "g₂": chords[1], f"slope = {blend} =": tangent},
        note="" if place == 1 else "At an end one weight is negative: the slope is extrapolated.",
        code=script(f"""
            x, y = {literal(x[order])}, {literal(y[order])}
            print(sl.polynomials.{rule.__name__}(x, y))
        """),
    )
