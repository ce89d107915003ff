"""Fit 10,000 random points and evaluate a grid, against SciPy and matplotlib."""

import subprocess
import sys
from functools import partial

import numpy as np
from matplotlib import tri
from scipy.interpolate import CloughTocher2DInterpolator, RBFInterpolator
from scipy.spatial import Delaunay

import surfacelab as sl
from benchmarks.timing import alternate, rounded
from surfacelab.studies import rms

COLUMNS = ["work", "peer", "ours ms", "peer ms", "times faster", "our error", "peer's error"]


def race(work, peer, ours, theirs, values, truth, rounds):
    """Time two functions of the values, on rounded ones.

    Errors are from exact values, as rounding would hide the methods' own. They are RMS over the
    nodes where both have a value.
    """
    as_in_a_file = rounded(values)
    (our_time, their_time), _ = alternate(
        partial(ours, as_in_a_file), partial(theirs, as_in_a_file), rounds=rounds
    )
    differences = [np.reshape(rival(values), truth.shape) - truth for rival in (ours, theirs)]
    errors = [rms(difference + 0 * sum(differences)) for difference in differences]
    return work, peer, 1e3 * our_time, 1e3 * their_time, their_time / our_time, *errors


def default_method(dimension, f, side, neighbors):
    points = sl.datasets.random_points(10_000, dimension=dimension)
    values = f(points)
    nodes = sl.interpolate(points, values).grid(side).points.reshape(-1, dimension)
    return race(
        f"default, {dimension}-D",
        f"RBFInterpolator({neighbors})",
        lambda values: sl.interpolate(points, values).grid(side).values,
        lambda values: RBFInterpolator(points, values, neighbors=neighbors)(nodes),
        values,
        f(nodes),
        rounds=3,
    )


def clough_tocher():
    points, f, method = sl.datasets.random_points(10_000), sl.datasets.franke(1), sl.CloughTocher()
    values, mesh = f(points), Delaunay(points)
    earlier = sl.interpolate(points, points[:, 0], method)
    nodes = earlier.grid(500).points

    def first_fit(values):
        return sl.interpolate(points, values, method).grid(500).values

    def by_matplotlib(values):
        cubic = tri.CubicTriInterpolator(tri.Triangulation(*points.T), values)
        return cubic(nodes[..., 0], nodes[..., 1]).filled(np.nan)

    yield race(
        "CloughTocher",
        "SciPy",
        first_fit,
        lambda values: CloughTocher2DInterpolator(points, values)(nodes),
        values,
        f(nodes),
        rounds=21,
    )
    yield race(
        "with new values",
        "SciPy, same Delaunay",
        lambda values: earlier.with_values(values).grid(500).values,
        lambda values: CloughTocher2DInterpolator(mesh, values)(nodes),
        values,
        f(nodes),
        rounds=21,
    )
    yield race("CloughTocher", "matplotlib", first_fit, by_matplotlib, values, f(nodes), rounds=5)
    yield race(
        "default, 2-D",
        "SciPy's Clough–Tocher",
        lambda values: sl.interpolate(points, values).grid(500).values,
        lambda values: CloughTocher2DInterpolator(points, values)(nodes),
        values,
        f(nodes),
        rounds=7,
    )


def starting(work, peer, our_code, their_code):
    def in_a_new_process(code):
        return lambda: subprocess.run([sys.executable, "-c", code], check=True)

    (ours, theirs), _ = alternate(*map(in_a_new_process, (our_code, their_code)), rounds=11)
    return work, peer, 1e3 * ours, 1e3 * theirs, theirs / ours, np.nan, np.nan


def importing():
    """Names are loaded when they are used, so the first fit pays for most of the importing."""
    yield starting("import", "scipy.interpolate", "import surfacelab", "import scipy.interpolate")
    data = "[(0, 0), (1, 0), (0, 1), (1, 1)], [0, 1, 2, 4]"
    yield starting(
        "import, and a first fit",
        "griddata",
        f"import surfacelab as sl; sl.interpolate({data})((0.5, 0.5))",
        f"from scipy.interpolate import griddata; griddata({data}, (0.5, 0.5), 'cubic')",
    )


def run():
    rows = [
        *clough_tocher(),
        default_method(2, sl.datasets.franke(1), 500, 30),
        default_method(3, sl.datasets.trivariate(3), 64, 50),
        *importing(),
    ]
    formats = dict(zip(COLUMNS[2:], [".1f", ".1f", ".2f", ".1e", ".1e"], strict=True))
    yield sl.Table(COLUMNS, rows, __doc__, formats)
