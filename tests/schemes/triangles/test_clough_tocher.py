import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.interpolate import CloughTocher2DInterpolator, LinearNDInterpolator

import surfacelab as sl
from tests.support import in_hull, jittered, jump, numeric_gradient, polynomial, rms, seeds, slope

QUERIES = sl.datasets.random_points(300, seed=1)


@given(seeds)
def test_linear_agrees_with_scipy(seed):
    points = sl.datasets.random_points(40, seed=seed)
    values = sl.datasets.franke(1)(points)
    ours = sl.interpolate(points, values, sl.Linear())(QUERIES)
    assert_allclose(ours, LinearNDInterpolator(points, values)(QUERIES), atol=1e-11)


@given(seeds)
def test_quadratics_are_reproduced_with_their_derivatives(seed):
    points, f = jittered(5, seed), polynomial(2, seed=seed)
    surface = sl.interpolate(points, f(points), sl.CloughTocher(), gradients=f.gradient(points))
    assert_allclose(surface(QUERIES), f(QUERIES), atol=1e-12)
    assert_allclose(surface.gradient(QUERIES), f.gradient(QUERIES), atol=1e-10)
    assert_allclose(surface.hessian(QUERIES), f.hessian(QUERIES), atol=1e-8)


@given(seeds)
def test_the_slope_is_continuous_across_outer_and_inner_edges(seed):
    points = jittered(5, seed)
    surface = sl.interpolate(points, np.random.default_rng(seed).random(25), sl.CloughTocher())
    assert jump(surface.gradient, points) < 1e-6 < 1 < jump(surface.hessian, points)
    corners = points[sl.Triangulation(points).triangles]
    spokes = (corners + corners.mean(axis=1, keepdims=True)) / 2
    step = np.array([1e-10, 1.7e-10])
    assert_allclose(surface.gradient(spokes + step), surface.gradient(spokes - step), atol=1e-5)


def test_the_hessian_is_the_derivative_of_the_gradient():
    points = jittered()
    surface = sl.interpolate(points, sl.datasets.franke(1)(points), sl.CloughTocher())
    expected = numeric_gradient(surface.gradient, QUERIES, 1e-7)
    assert_allclose(surface.hessian(QUERIES), expected, atol=1e-5)


@pytest.mark.parametrize(("method", "order"), [(sl.Linear(), 2), (sl.CloughTocher(), 3)])
def test_order_of_convergence(method, order):
    f, sides, errors = sl.datasets.franke(4), np.array([17, 33, 65]), []
    for side in sides:
        points = jittered(side)
        surface = sl.interpolate(points, f(points), method, gradients=f.gradient(points))
        errors.append(rms(surface(QUERIES) - f(QUERIES)))
    assert slope(1 / (sides - 1), errors) == pytest.approx(order, abs=0.3)


@pytest.mark.slow
@pytest.mark.parametrize("count", [100, 1000, 5000])
def test_the_default_gradients_withstand_hull_slivers_as_well_as_scipys(count):
    points, ratios = sl.datasets.random_points(count), []
    for f in map(sl.datasets.franke, range(1, 7)):
        grid = sl.interpolate(points, f(points), sl.CloughTocher()).grid(120)
        theirs, truth = CloughTocher2DInterpolator(points, f(points))(grid.points), f(grid.points)
        inside = in_hull(points, grid.points)
        ratios.append(rms((grid.values - truth)[inside]) / rms((theirs - truth)[inside]))
    assert np.exp(np.log(ratios).mean()) < 1.05


@given(seeds)
def test_farins_variant_is_c1_and_exact_for_cubics(seed):
    points, f, method = (
        jittered(4, seed),
        polynomial(3, seed=seed),
        sl.CloughTocher(variant="farin"),
    )
    surface = sl.interpolate(points, f(points), method, gradients=f.gradient(points))
    queries = sl.datasets.random_points(200)
    assert_allclose(surface(queries), f(queries), atol=1e-11)
    assert jump(surface.with_values(np.random.default_rng(seed).random(16)).gradient, points) < 1e-6


def test_farins_variant_on_a_lone_triangle_is_exact_for_quadratics():
    points, f = np.array([(0, 0), (2, 0.1), (0.1, 2)]), polynomial(2)
    method = sl.CloughTocher(variant="farin")
    surface = sl.interpolate(points, f(points), method, gradients=f.gradient(points))
    assert surface((0.4, 0.7)) == pytest.approx(f((0.4, 0.7)))
