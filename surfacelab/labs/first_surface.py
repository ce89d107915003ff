"""The course in one picture: a few measurements, a surface through them, and its error."""

from surfacelab.core.scheme import Scheme
from surfacelab.datasets import franke, grid_points, random_points
from surfacelab.figures import contour_map
from surfacelab.figures.theme import GREY
from surfacelab.fitting import interpolate
from surfacelab.labs.controls import code, franke_menu, literal, menu, script
from surfacelab.labs.truth import error_grid, error_span, fitted_relief, height_span, true_contours
from surfacelab.meshfree.polyharmonic import Polyharmonic
from surfacelab.meshfree.shepard import Shepard
from surfacelab.patches.clough_tocher import CloughTocher
from surfacelab.patches.linear import Linear
from surfacelab.studies import rms
from surfacelab.widgets import Lab, Marks, Sketch, View, shapes

# fmt: off
_START = [
    (0, 0), (1, 0), (1, 1), (0, 1), (0.5, 0.05), (0.95, 0.5), (0.5, 0.95), (0.05, 0.55),
    (0.45, 0.45), (0.75, 0.3), (0.75, 0.75), (0.25, 0.75),
]
# fmt: on
_METHODS = {
    "splines": Polyharmonic(3),
    "flat triangles": Linear(extrapolate=True),
    "curved triangles": CloughTocher(extrapolate=True),
    "distance weights": Shepard(),
}


def first_surface() -> Lab:
    """Choose where to measure a landscape, and watch the surface through the measurements."""
    controls = {
        "sketch": Sketch(_START, selected=8, fewest=4, title="The true contours, and your sites"),
        "method": menu("method", _METHODS),
        "function": franke_menu(),
    }
    return Lab(
        _view,
        controls,
        title="Survey a landscape",
        prompt="Each point measures the height. Drag the highlighted one onto the hill.",
        presets={
            "36 in rows": {"sketch": Marks.at(grid_points(6), 7)},
            "36 at random": {"sketch": Marks.at(random_points(36))},
        },
    )


def _view(sketch: Marks, method: Scheme, function: int) -> View:
    points, f = sketch.points, franke(function)
    surface = interpolate(points, f(points), method)
    grid = surface.grid(50, bounds=[(0, 1), (0, 1)], mask=False)
    errors = error_grid(grid, f)
    span = error_span(function, 0.25)
    return View(
        [
            fitted_relief(surface, grid, "The surface through them", height_span(function)),
            contour_map(errors, points, "Its error", span=span, diverging=True, contours=0),
        ],
        [shapes.lines(true_contours(function), GREY, width=1)],
        readout={"sites": len(points), "typical (RMS) error": f"{rms(errors.values):.3f}"},
        code=script(f"""
            points = {literal(points)}
            values = sl.datasets.franke({function})(points)
            sl.interpolate(points, values, {code(method)}).plot()
        """),
    )
