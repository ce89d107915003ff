"""What several test files share: the methods to try, and independent measurements."""

import numpy as np
import pytest
from hypothesis import strategies as st

import surfacelab as sl

ESTIMATORS = [
    *(sl.ConvexCombination(weight) for weight in ("area", "height", "angle", "surface-angle")),
    sl.Akima1984(),
]
PATCHES = [sl.Linear(), sl.CloughTocher(), sl.CloughTocher(sl.ConvexCombination())]
SCHEMES = [*PATCHES]

seeds = st.integers(0, 10_000)


def each(name, methods):
    return pytest.mark.parametrize(name, methods, ids=repr)


def jittered(side=7, seed=0):
    return sl.datasets.grid_points(side, jitter=0.3, seed=seed)


def polynomial(degree, dimension=2, seed=0):
    """A random polynomial with every term up to the degree."""
    powers = [p for p in np.ndindex(*[degree + 1] * dimension) if sum(p) <= degree]
    factors = np.random.default_rng(seed).uniform(-1, 1, len(powers))

    def formula(*x):
        total = 0
        for factor, term in zip(factors, powers, strict=True):
            for coordinate, power in zip(x, term, strict=True):
                factor = coordinate**power * factor
            total = total + factor
        return total

    return sl.datasets.KnownFunction(f"degree {degree}", formula)


def jump(function, points, step=1e-10):
    """The largest difference between the two sides of any inner edge."""
    start, end = points[sl.Triangulation(points).edges].transpose(1, 0, 2)
    across = (end - start)[:, ::-1] * [step, -step]
    on_edges = [start + t * (end - start) for t in (0.2, 0.5, 0.9)]
    return np.nanmax([np.abs(function(q + across) - function(q - across)) for q in on_edges])


def slope(spacings, errors):
    return np.polyfit(np.log(spacings), np.log(errors), 1)[0]


def numeric_gradient(function, queries, step=1e-6):
    steps = step * np.eye(queries.shape[1])
    return np.stack([function(queries + s) - function(queries - s) for s in steps], -1) / (2 * step)
