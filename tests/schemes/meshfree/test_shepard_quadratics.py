"""Shepard's method with Taylor polynomials of second order."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import surfacelab as sl
from tests.support import rms

DIMENSIONS = pytest.mark.parametrize("dimension", [2, 3])
METHODS = pytest.mark.parametrize(
    "method",
    [
        sl.Shepard(2),
        sl.Shepard(2, 3),
        sl.Shepard(2, neighbors=12),
        sl.Shepard(2, neighbors=12, localize="truncate"),
    ],
    ids=repr,
)


def data(degree, dimension):
    points = sl.datasets.halton_points(70, dimension=dimension)
    return points, sl.datasets.random_polynomial(degree, dimension=dimension)


def differences(function, points, step):
    steps = step * np.eye(points.shape[1])
    return np.stack([function(points + s) - function(points - s) for s in steps], -1) / (2 * step)


@DIMENSIONS
@METHODS
@pytest.mark.parametrize("given", [False, True])
def test_it_is_exact_for_quadratics_also_beyond_the_hull(method, dimension, given):
    points, f = data(2, dimension)
    gradients = f.gradient(points) if given else None
    surface = sl.interpolate(points, f(points), method, gradients=gradients)
    queries = 2 * sl.datasets.random_points(40, dimension=dimension) - 0.5
    assert_allclose(surface(queries), f(queries), atol=1e-8)
    assert_allclose(surface.gradient(queries), f.gradient(queries), atol=1e-7)


@DIMENSIONS
@METHODS
def test_it_has_a_cubics_value_gradient_and_second_derivatives_at_the_sites(method, dimension):
    points, f = data(3, dimension)
    surface = sl.interpolate(points, f(points), method)
    assert_allclose(surface(points), f(points), atol=1e-12)
    assert_allclose(surface.gradient(points), f.gradient(points), atol=1e-8)
    ours, true = (differences(u.gradient, points, 1e-7) for u in (surface, f))
    assert_allclose(ours, true, atol=2e-3)


@DIMENSIONS
@METHODS
def test_the_gradient_is_that_of_the_values(method, dimension):
    points, f = data(6, dimension)
    surface = sl.interpolate(points, f(points), method)
    queries = sl.datasets.random_points(40, dimension=dimension)
    assert_allclose(surface.gradient(queries), differences(surface, queries, 1e-6), atol=1e-6)


@DIMENSIONS
def test_it_is_the_papers_formula(dimension):
    points, f = data(3, dimension)
    query = np.full(dimension, 0.37)
    u, hessians = query - points, differences(f.gradient, points, 1e-3)
    taylor = f(points) + (f.gradient(points) * u).sum(1)
    taylor += np.einsum("ia,iab,ib->i", u, hessians, u) / 2
    expected = np.average(taylor, weights=np.linalg.norm(u, axis=1) ** -4)
    assert sl.interpolate(points, f(points), sl.Shepard(2))(query) == pytest.approx(expected)


@pytest.mark.parametrize("count", [3, 4, 7, 40])
def test_it_keeps_given_gradients_however_few_the_sites(count):
    rng = np.random.default_rng(0)
    points, values, gradients = rng.random((count, 2)), rng.random(count), rng.random((count, 2))
    assert_allclose(sl.interpolate(points, values, sl.Shepard(2))(points), values)
    surface = sl.interpolate(points, values, sl.Shepard(2), gradients=gradients)
    assert_allclose(surface.gradient(points), gradients)


def test_the_local_method_has_third_order():
    f, queries, errors = sl.datasets.random_polynomial(3), sl.datasets.random_points(2000), []
    for side in (21, 41):
        points = sl.datasets.grid_points(side, jitter=0.3)
        surface = sl.interpolate(points, f(points), sl.Shepard(2, neighbors=9))
        errors.append(rms(surface(queries) - f(queries)))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(3, abs=0.4)


def test_a_power_of_two_would_miss_the_second_derivative():
    x = sp.symbols("x", positive=True)
    for power, met in [(2, False), (3, True), (4, True)]:
        s = (x**power * 1 + (1 - x) ** power * x**2) / (x**power + (1 - x) ** power)
        assert (s.diff(x, 2).subs(x, 0) == 2) == met


@pytest.mark.parametrize("power", [2, 2.0, np.int64(2), 1])
def test_a_power_that_is_too_low_is_refused(power):
    with pytest.raises(sl.DataError, match="greater than 2, or leave it out"):
        sl.Shepard(2, power)


def test_the_power_that_is_chosen_shows():
    assert (sl.Shepard().power, sl.Shepard(1).power, sl.Shepard(2).power) == (2, 2, 4)
    assert sl.Shepard() == sl.Shepard(power=2) and repr(sl.Shepard()) == "Shepard()"
    assert eval(repr(sl.Shepard(2)), vars(sl)) == sl.Shepard(2)
    assert replace(pickle.loads(pickle.dumps(sl.Shepard())), order=2) == sl.Shepard(2, 4)
    with pytest.raises(sl.DataError, match="from 0 to 2"):
        sl.Shepard(3)
