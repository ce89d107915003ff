"""The default on tracks and contours: 10,000 points and 500² nodes."""

import tracemalloc
from functools import partial
from time import process_time

import numpy as np
from scipy.interpolate import RBFInterpolator

import surfacelab as sl
from benchmarks.layouts import columns, waves
from benchmarks.speed import COLUMNS, race
from benchmarks.timing import alternate, rounded
from surfacelab.errors import collected_warnings

F = sl.datasets.franke(1)


def tracks(count):
    """Return crossing lines, sampled some twenty times as densely as they are spaced."""
    lines = round((count / 40) ** 0.5)
    one_way = [
        sl.datasets.survey_lines(lines, count // lines // 2, wobble=0.02 / lines, seed=s)
        for s in (0, 1)
    ]
    return np.vstack([one_way[0], one_way[1][:, ::-1]])


def contours(count):
    """Return nested, wavy rings."""
    rings = round((count / 100) ** 0.5)
    ring, turn = np.divmod(np.arange(count) * rings / count, 1)
    radius = (ring + 1) / rings * (0.45 + 0.04 * np.sin(10 * np.pi * turn))
    return 0.5 + radius[:, None] * np.exp(2j * np.pi * turn).view(float).reshape(-1, 2)


def against_scipy(layout):
    points = layout(10_000)
    values = F(points)
    nodes = sl.interpolate(points, values).grid(500).points.reshape(-1, 2)
    return race(
        layout.__name__,
        "RBFInterpolator(30)",
        lambda values: sl.interpolate(points, values).grid(500).values,
        lambda values: RBFInterpolator(points, values, neighbors=30)(nodes),
        values,
        F(nodes),
        rounds=3,
    )


def growth(layout, count):
    points = layout(count)
    values = rounded(F(points))
    tracemalloc.start()
    (seconds,), _ = alternate(
        lambda: sl.interpolate(points, values).grid(round(count**0.5)), rounds=1
    )
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return layout.__name__, count, seconds, peak


def holes(count, per_hole, depth, dimension=3):
    """Return sites in the unit box, and the same with the last axis `depth` long."""
    collars = np.random.default_rng(0).random((count // per_hole, dimension - 1))
    natural = columns(collars, np.linspace(0, 1, per_hole))
    return natural, natural * [*[1] * (dimension - 1), depth]


def processor_seconds(points, values, method=None):
    """Return the least of three fits."""
    seconds = []
    for _ in range(3):
        start = process_time()
        with collected_warnings():  # of a thin box
            sl.interpolate(points, values, method)
        seconds.append(process_time() - start)
    return min(seconds)


def against_scattered(name, natural, points):
    """Divide the time of a fit by that for exact values at as many scattered sites."""
    scattered = sl.datasets.random_points(len(points), dimension=points.shape[1], seed=1)
    usual = processor_seconds(scattered, waves(scattered))
    values = waves(natural)
    noisy = values + np.random.default_rng(2).normal(0, 0.02, len(values))
    fit = partial(processor_seconds, points)
    return name, len(points), usual, fit(rounded(values)) / usual, fit(rounded(noisy)) / usual


def layouts():
    for count in (10_000, 100_000):
        for dimension in (2, 3):
            points = sl.datasets.random_points(count, dimension=dimension)
            yield f"scattered, {dimension}-D", points, points
        for layout in (tracks, contours):
            yield layout.__name__, layout(count), layout(count)
        yield "casts, 100 times as far as deep", *holes(count, 250, 0.01, dimension=2)
        yield "dense holes", *holes(count, 250, 1)
        yield "dense holes, 100 times as far as deep", *holes(count, 250, 0.01)
        yield "holes of 40 samples", *holes(count, 40, 0.1)


def run():
    rows = [against_scattered(*each) for each in layouts()]
    names = ["layout", "points", "scattered and exact, s", "÷ that, rounded", "÷ that, noisy"]
    yield sl.Table(names, rows, "Processor time of a fit.", ".2g")
    yield sl.Table(COLUMNS, map(against_scipy, (tracks, contours)), __doc__, ".3g")
    rows = [growth(layout, 10**power) for layout in (tracks, contours) for power in (4, 5, 6)]
    yield sl.Table(["layout", "points", "seconds", "MB of arrays"], rows, "About n nodes", ".3g")
