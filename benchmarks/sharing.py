"""Seconds for four fits at once, as on a class server, and for one alone."""

import os
import subprocess
import sys

import surfacelab as sl
from benchmarks.timing import alternate

WORK = """
import surfacelab as sl
points = sl.datasets.random_points(10_000, dimension={dimension})
sl.interpolate(points, (points.prod(axis=1) ** 2).round(5), sl.{method}).grid({side})
"""
METHODS = [
    ("Polyharmonic()", 3, 40),
    ("Polyharmonic(smoothing='auto')", 2, 300),
    ("Kriging()", 2, 100),
    ("Multiquadric(r=1e-4, neighbors=20)", 2, 100),
    ("LocalPolynomial(3)", 3, 20),
    ("Shepard(order=1, neighbors=12)", 3, 20),
    ("Mann()", 2, 100),
]


def at_once(code, count, **settings):
    plain = {name: value for name, value in os.environ.items() if "_NUM_THREADS" not in name}

    def run_them():
        command = [sys.executable, "-c", code]
        processes = [subprocess.Popen(command, env=plain | settings) for _ in range(count)]
        if any([process.wait() for process in processes]):  # noqa: C419 (wait for them all)
            raise RuntimeError(code)

    return run_them


def run():
    rows = []
    for method, dimension, side in METHODS:
        code = WORK.format(method=method, dimension=dimension, side=side)
        rivals = [
            at_once(code, n, **s) for n in (4, 1) for s in ({}, {"OPENBLAS_NUM_THREADS": "1"})
        ]
        (four, limited, one, one_limited), _ = alternate(*rivals, rounds=2)
        rows.append((f"{method}, {dimension}-D", four, four / limited, one, one / one_limited))
    columns = ["method", "four", "÷ with one thread", "alone", "÷ with one thread "]
    yield sl.Table(columns, rows, __doc__, ".2f")
