"""RMS error over that of SciPy's Clough–Tocher, at the nodes inside the hull."""

import numpy as np
from scipy.interpolate import CloughTocher2DInterpolator, RBFInterpolator

import surfacelab as sl
from surfacelab.studies import rms

RIVALS = {
    "default": sl.interpolate,
    "CloughTocher": lambda points, values: sl.interpolate(points, values, sl.CloughTocher()),
    "global RBFInterpolator": RBFInterpolator,
}


def ratios(points, values, nodes, truth):
    theirs = CloughTocher2DInterpolator(points, values)(nodes) - truth
    fits = (rival(points, values) for rival in RIVALS.values())
    return [rms(fit(nodes) - truth + 0 * theirs) / rms(theirs) for fit in fits]


def on_frankes_functions(points):
    nodes, functions = sl.datasets.grid_points(100), map(sl.datasets.franke, range(1, 7))
    each = [ratios(points, f(points), nodes, f(nodes)) for f in functions]
    return np.exp(np.log(each).mean(axis=0))


def run():
    layouts = {
        "1,000 random points": sl.datasets.random_points(1000),
        "100 random points": sl.datasets.random_points(100),
        "12 survey lines": sl.datasets.survey_lines(12, 200),
    }
    rows = [(f"Franke's six, {name}", *on_frankes_functions(p)) for name, p in layouts.items()]
    land = sl.datasets.terrain_grid()
    for count in (300, 1500, 6000):
        known = sl.datasets.terrain(count)
        found = ratios(known.points, known.values, land.points.reshape(-1, 2), land.values.ravel())
        rows.append((f"terrain, {count:,} points", *found))
    yield sl.Table(["data", *RIVALS], rows, __doc__, ".3f")
