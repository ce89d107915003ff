"""The lab for one's own data."""

from pathlib import Path
from typing import Any

from surfacelab.core.samples import as_samples
from surfacelab.datasets import terrain
from surfacelab.figures import contour_map, relief
from surfacelab.fitting import interpolate
from surfacelab.io.read import read_samples
from surfacelab.labs.controls import code, menu, script
from surfacelab.patches.clough_tocher import CloughTocher
from surfacelab.patches.linear import Linear
from surfacelab.widgets import Lab, View


def explore(points: Any = None, values: Any = None) -> Lab:
    """Look at your own measurements: a file's path, a `Samples`, or points and values."""
    if isinstance(points, str | Path):
        samples, source = read_samples(points), f"sl.read_samples({str(points)!r})"
    elif points is None:
        samples, source = terrain(), "sl.datasets.terrain()"
    else:
        samples, source = as_samples(points, values), "sl.Samples(points, values)"

    def view(method: Any) -> View:
        surface = interpolate(samples, method)
        return View(
            [relief(surface, bar=False), contour_map(surface.grid(150), surface.points)],
            readout={"points": len(surface.points)},
            code=script(f"sl.interpolate({source}, {code(method)}).plot()"),
        )

    methods = {"Clough–Tocher": CloughTocher(), "linear": Linear()}
    return Lab(view, {"method": menu("method", methods)}, title="Your data")
