"""Fit n random points and evaluate a grid of about n nodes."""

import resource
import sys
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import surfacelab as sl
from benchmarks.timing import alternate, rounded

COUNTS = (10**4, 10**5, 10**6)
METHODS = {
    "Polyharmonic": lambda count: sl.Polyharmonic(),
    "CloughTocher": lambda count: sl.CloughTocher(),
    "Linear": lambda count: sl.Linear(),
    "AkimaQuintic": lambda count: sl.AkimaQuintic(),
    "Mann": lambda count: sl.Mann(),
    "Shepard(12)": lambda count: sl.Shepard(neighbors=12),
    "Multiquadric(12)": lambda count: sl.Multiquadric(r=1 / count, neighbors=12),
    "LocalPolynomial": lambda count: sl.LocalPolynomial(),
}


def work(name, count):
    points = sl.datasets.random_points(count)
    values = rounded(sl.datasets.franke(1)(points))
    return lambda: sl.interpolate(points, values, METHODS[name](count)).grid(round(count**0.5))


def seconds(name):
    """Time the sizes in turn. The smallest runs ten times over, to outlast the machine's noise."""
    small, middle, large = (work(name, count) for count in COUNTS)
    (ten_small, *others), _ = alternate(
        lambda: [small() for _ in range(10)], middle, large, rounds=3
    )
    return ten_small / 10, *others


def megabytes(name, count):
    """Return the peak that arrays take, and the peak of the whole process, which must be new."""
    fit = work(name, count)
    tracemalloc.start()
    fit()
    whole = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return tracemalloc.get_traced_memory()[1] / 1e6, whole / unit


def run():
    rows = []
    # A spawned process would inherit this one's peak memory, left by earlier benchmarks.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        for name in METHODS:
            times = pool.submit(seconds, name).result()
            arrays, whole = zip(*pool.map(megabytes, [name] * 3, COUNTS), strict=True)
            steps = [f"{s[1] / s[0]:.1f}, {s[2] / s[1]:.1f}" for s in (times, arrays)]
            rows.append((name, *times, *steps, round(whole[-1])))
    columns = ["method", "10⁴ s", "10⁵ s", "10⁶ s", "time steps", "memory steps", "MB at 10⁶"]
    yield sl.Table(columns, rows, __doc__, ".3g")
