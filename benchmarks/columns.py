"""A hundred values in one call, against a hundred fits: fit, and evaluate at 10,000 points."""

from collections.abc import Iterator

import numpy as np

import surfacelab as sl
from benchmarks.timing import alternate
from surfacelab.arrays import Array

COLUMNS = 100
ON_TRIANGLES = (
    sl.Linear(),
    sl.CloughTocher(),
    sl.CloughTocher(variant="farin", extrapolate=True),
    sl.AkimaQuintic(),
    sl.Mann(),
    sl.NaturalNeighbor(),
)
SPLINES = (sl.Polyharmonic(2), sl.Polyharmonic(5))


def compared(layout: str, points: Array, method: sl.Scheme) -> tuple[str | float, ...]:
    """Return the seconds together, and those over the seconds one at a time."""
    values = np.sin(points @ np.random.default_rng(0).normal(0, 5, (2, COLUMNS)))
    queries = sl.datasets.random_points(10_000, seed=1)
    (together, apart), (found, expected) = alternate(
        lambda: sl.interpolate(points, values, method)(queries),
        lambda: [sl.interpolate(points, column, method)(queries) for column in values.T],
        rounds=1,
    )
    assert np.allclose(found.T, expected, atol=1e-6, equal_nan=True)
    return layout, repr(method), together, together / apart


def run() -> Iterator[sl.Table]:
    tracks = np.column_stack(
        [np.tile(np.linspace(0, 1, 250), 12), np.linspace(0, 1, 12).repeat(250)]
    )
    sl.interpolate(tracks, tracks, sl.Linear())  # so that no method is charged for the imports
    rows = []
    for count in (500, 5000):
        points = sl.datasets.random_points(count)
        rows += [compared(f"{count:,} points", points, each) for each in ON_TRIANGLES + SPLINES]
    rows += [compared("12 tracks", tracks, each) for each in SPLINES]
    yield sl.Table(["layout", "method", "seconds", "÷ 100 fits"], rows, __doc__, ".2g")
