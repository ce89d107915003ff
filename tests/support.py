"""What several test files share: the methods to try, and independent measurements."""

import numpy as np
import pytest
from hypothesis import strategies as st
from numpy.polynomial.chebyshev import chebval
from scipy.spatial import Delaunay

import surfacelab as sl
from surfacelab.polynomials import exponents

ESTIMATORS = [
    *(sl.ConvexCombination(weight) for weight in ("area", "height", "angle", "surface-angle")),
    sl.Akima1984(),
    sl.Akima1984(-1, 3.5),
    sl.Akima1978(),
    sl.LeastSquares(),
    sl.LeastSquares(2, 12, "bernstein", "gaussian"),
]
AKIMA_ESTIMATORS = [
    sl.Akima1978(),
    sl.Akima1978(7),
    sl.Akima1984(),
    sl.Akima1984(0, 0),
    sl.Akima1984(1.3, -0.4),
]
PATCHES = [
    sl.Linear(),
    sl.CloughTocher(),
    sl.CloughTocher(sl.ConvexCombination()),
    sl.CloughTocher(variant="farin"),
    sl.AkimaQuintic(),
    sl.AkimaQuintic(sl.Akima1978(), extrapolate=True),
    sl.Mann(),
]
MESHFREE = [
    sl.Shepard(),
    sl.Shepard(1, 3.5),
    sl.Shepard(1, neighbors=9),
    sl.Shepard(0, neighbors=9, localize="truncate"),
    sl.Multiquadric(r=0.05),
    sl.Multiquadric(-1, 0.05, 15),
    sl.Multiquadric(1, 0.05, 15, "truncate"),
    sl.Polyharmonic(),
    sl.Polyharmonic(2),
    sl.boolean_sum(sl.Shepard(), sl.LocalPolynomial(2)),
    sl.delta_sum(sl.Shepard(1), sl.Hermite(5), iterations=2),
]
SCHEMES = [
    *PATCHES,
    *MESHFREE,
    sl.NaturalNeighbor(),
    sl.NaturalNeighbor(extrapolate=True),
    sl.Nearest(),
    sl.BSpline(),
    sl.Kriging(),
    sl.LocalPolynomial(),
    sl.Polyharmonic(3, smoothing=0.5),
    sl.Hermite((6, 7)) @ sl.Shepard(1),
]

seeds = st.integers(0, 10_000)


def each(name, methods):
    return pytest.mark.parametrize(name, methods, ids=repr)


def slow_if(cases, *slow):
    """Mark some of a test's cases as slow. Plain pytest still runs the others."""
    assert all(case in cases for case in slow)
    return [pytest.param(case, marks=pytest.mark.slow) if case in slow else case for case in cases]


def jittered(side=7, seed=0):
    return sl.datasets.grid_points(side, jitter=0.3, seed=seed)


def polynomial(degree, dimension=2, seed=0):
    """A random polynomial with every term up to the degree."""
    powers = [p for p in np.ndindex(*[degree + 1] * dimension) if sum(p) <= degree]
    factors = np.random.default_rng(seed).uniform(-1, 1, len(powers))

    def formula(*x):
        # Each power once, as for exact derivatives it is a whole Taylor series.
        raised = [[coordinate**power for power in range(degree + 1)] for coordinate in x]
        total = 0
        for factor, term in zip(factors, powers, strict=True):
            for of_coordinate, power in zip(raised, term, strict=True):
                factor = of_coordinate[power] * factor
            total = total + factor
        return total

    return sl.datasets.KnownFunction(f"degree {degree}", formula)


def jump(function, points, step=1e-10):
    """The largest difference between the two sides of any inner edge."""
    start, end = points[sl.Triangulation(points).edges].transpose(1, 0, 2)
    across = (end - start)[:, ::-1] * [step, -step]
    on_edges = [start + t * (end - start) for t in (0.2, 0.5, 0.9)]
    return np.nanmax([np.abs(function(q + across) - function(q - across)) for q in on_edges])


def rms(errors):
    """The root mean square. It fails on NaN, which the library's would pass over."""
    errors = np.asarray(errors)
    assert errors.size, "There are no errors to measure."
    assert not np.isnan(errors).any(), f"{np.isnan(errors).sum()} of {errors.size} errors are NaN."
    return float(np.sqrt(np.mean(errors**2)))


def in_hull(points, queries):
    """Tell, by SciPy's triangles, which queries lie in the convex hull of the points."""
    return Delaunay(points).find_simplex(queries) >= 0


def slope(spacings, errors):
    return np.polyfit(np.log(spacings), np.log(errors), 1)[0]


def numeric_gradient(function, queries, step=1e-6):
    steps = step * np.eye(queries.shape[1])
    return np.stack([function(queries + s) - function(queries - s) for s in steps], -1) / (2 * step)


def widgets_in(widget):
    """Yield a widget and everything within it that is not put away."""
    if "sl-away" not in widget._dom_classes:
        yield widget
        for child in getattr(widget, "children", ()):
            yield from widgets_in(child)


def words_of(lab):
    """Return all the HTML that a lab shows."""
    return "".join(w.value for w in widgets_in(lab) if type(w).__name__ == "HTML")


def noise(seed, count=36):
    return np.random.default_rng(seed).random(count)


def chebyshev_products(points, degree):
    """The Chebyshev design matrix, from NumPy's own polynomials."""
    single = chebval(points.T, np.eye(degree + 1))
    axes = np.arange(points.shape[1])
    return np.transpose([single[p, axes].prod(axis=0) for p in exponents(degree, len(axes))])
