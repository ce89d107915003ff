"""Kriging with a fitted model, against scikit-learn's Gaussian process, and at large sizes."""

import resource
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import perf_counter

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Matern, WhiteKernel

import surfacelab as sl
from benchmarks.timing import alternate, rounded

HELD_OUT = 1000


def gaussian_process(points, values):
    kernel = 1.0 * Matern(0.3, nu=1.5) + WhiteKernel(0.01)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        return GaussianProcessRegressor(kernel, normalize_y=True).fit(points, values)


def against_the_peer(count):
    """Both get the terrain in the unit square, which suits the peer's first guess."""
    hills = sl.datasets.terrain(count + HELD_OUT)
    order = np.random.default_rng(0).permutation(len(hills.values))
    unit = (hills.points - hills.points.min(axis=0)) / np.ptp(hills.points, axis=0).max()
    (queries, points), (truth, values) = (
        np.split(each[order], [HELD_OUT]) for each in (unit, hills.values)
    )
    (ours, theirs), (surface, peer) = alternate(
        lambda: sl.interpolate(points, values, sl.Kriging()),
        lambda: gaussian_process(points, values),
        rounds=3 if count < 1000 else 1,
    )
    errors = [sl.studies.rms(predict(queries) - truth) for predict in (surface, peer.predict)]
    low, high = surface.interval(queries)
    held = np.mean((low <= truth) & (truth <= high))
    return count, ours, theirs, theirs / ours, errors[0] / errors[1], 100 * held


def at_size(count):
    """Return the seconds for each step, and the peak of the whole process, which must be new."""
    points = sl.datasets.random_points(count)
    values = sl.datasets.franke(1)(points) + np.random.default_rng(1).normal(0, 0.02, count)
    clock = [perf_counter()]
    surface = sl.interpolate(points, rounded(values), sl.Kriging())
    clock.append(perf_counter())
    for evaluate in (surface.grid, surface.std_grid):
        evaluate(round(count**0.5))
        clock.append(perf_counter())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = round(peak / (1e6 if sys.platform == "darwin" else 1e3))
    return count, len(surface.chosen.models), *np.diff(clock), megabytes


def run():
    columns = ["points", "ours s", "peer s", "times faster", "error ÷ peer's", "% in 90 % interval"]
    rows = [against_the_peer(count) for count in (200, 4000)]
    yield sl.Table(columns, rows, "Fit terrain, against scikit-learn's Gaussian process.", ".3g")
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        rows = list(pool.map(at_size, (10**4, 10**5)))
    columns = ["points", "models", "fit s", "grid s", "std_grid s", "MB"]
    yield sl.Table(columns, rows, "Fit n noisy points, and evaluate about n nodes.", ".3g")
