"""Fit n random points and evaluate a grid of about n nodes, each in a new process."""

import resource
import sys
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import surfacelab as sl
from benchmarks.timing import alternate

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


def measure(name, count):
    """Return the seconds, the peak MB that arrays take, and the peak MB of the whole process."""
    points = sl.datasets.random_points(count)
    values = sl.datasets.franke(1)(points)

    def work():
        sl.interpolate(points, values, METHODS[name](count)).grid(round(count**0.5))

    (seconds,), _ = alternate(work, rounds={10**4: 7, 10**5: 3}.get(count, 1))
    whole = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    tracemalloc.start()
    work()
    return (
        seconds,
        tracemalloc.get_traced_memory()[1] / 1e6,
        whole / (1e6 if sys.platform == "darwin" else 1e3),
    )


def run():
    rows = []
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in METHODS:
            seconds, arrays, whole = zip(*pool.map(measure, [name] * 3, COUNTS), strict=True)
            steps = [f"{s[1] / s[0]:.1f}, {s[2] / s[1]:.1f}" for s in (seconds, arrays)]
            rows.append((name, *seconds, *steps, round(whole[-1])))
    columns = ["method", "10⁴ s", "10⁵ s", "10⁶ s", "time steps", "memory steps", "MB at 10⁶"]
    yield sl.Table(columns, rows, __doc__, ".3g")
