"""A two-stage method against its first stage evaluated directly."""

import numpy as np

import surfacelab as sl
from benchmarks.timing import alternate
from surfacelab.studies import rms


def run():
    points, first = sl.datasets.random_points(216, dimension=3), sl.Multiquadric(neighbors=20)
    rows = []
    for f in map(sl.datasets.trivariate, (1, 2, 3)):

        def on_the_cube(method, f=f):
            fit = sl.interpolate
            return lambda: fit(points, f(points), method).grid(64, bounds=[(0, 1)] * 3, mask=False)

        seconds, grids = alternate(on_the_cube(sl.Hermite(8) @ first), on_the_cube(first), rounds=3)
        errors = [rms(grid.values - f(grid.points)) for grid in grids]
        rows.append((f.name, *np.multiply(seconds, 1e3), seconds[1] / seconds[0], *errors))
    columns = ["function", "H @ M ms", "M ms", "times faster", "H @ M error", "M error"]
    yield sl.Table(columns, rows, "Hermite(8) @ Multiquadric(neighbors=20) on 64³ nodes")
