import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from numpy.testing import assert_allclose

import surfacelab as sl
from tests.support import ESTIMATORS, each, polynomial, seeds


@pytest.mark.parametrize("number", [2, 4])
@pytest.mark.parametrize("weight", ["area", "height", "angle"])
def test_oois_tables_match_to_six_decimals(number, weight):
    table = sl.studies.ooi_table(number)
    assert len(table) == 6
    assert [round(error, 6) for error in table[weight]] == table[f"{weight}, printed"]


def test_the_angle_as_described_beats_height_where_the_printed_one_does_not():
    row = sl.studies.ooi_table(2, angle="angle")[3]
    assert row["angle"] < row["height"] < row["angle, printed"]


@given(seeds)
def test_slopes_are_those_of_sympys_parabola(seed):
    rng = np.random.default_rng(seed)
    x, y, t = rng.uniform(0.1, 2, 3).cumsum(), rng.normal(size=3), sp.Symbol("t")
    parabola = sp.interpolate(list(zip(x, y, strict=True)), t)
    slopes = [float(parabola.diff(t).subs(t, at)) for at in x[:2]]
    assert_allclose([sl.polynomials.end_slope(x, y), sl.polynomials.inner_slope(x, y)], slopes)
    assert_allclose(sl.polynomials.lagrange_quadratic(x, y, 1.0), float(parabola.subs(t, 1)))


@each("method", ESTIMATORS)
@given(seed=seeds)
def test_planes_are_reproduced(method, seed):
    points, plane = sl.datasets.random_points(25, seed=seed), polynomial(1, seed=seed)
    estimate = sl.estimate_derivatives(points, plane(points), method, order=2)
    assert_allclose(estimate.gradient, plane.gradient(points), atol=1e-8)
    assert_allclose(estimate.hessian, 0, atol=1e-4)


@pytest.mark.parametrize("weight", ["area", "height", "angle", "surface-angle"])
def test_only_the_surface_angle_depends_on_the_scale_of_z(weight):
    points, method = sl.datasets.whelan(), sl.ConvexCombination(weight)
    values = sl.datasets.franke(1)(points)
    metres, centimetres = (sl.estimate_derivatives(points, k * values, method) for k in (1, 100))
    assert np.allclose(100 * metres.gradient, centimetres.gradient) == (weight != "surface-angle")


def test_power_zero_is_the_plain_mean_and_huge_powers_stay_finite():
    points = sl.datasets.whelan()
    values, mesh = sl.datasets.franke(1)(points), sl.Triangulation(points)
    plain = mesh.plane_gradients(values)[(mesh.triangles == 10).any(axis=1)].mean(axis=0)
    estimates = [sl.ConvexCombination("area", power) for power in (0, 500, -500)]
    gradients = [sl.estimate_derivatives(points, values, e).gradient for e in estimates]
    assert_allclose(gradients[0][10], plain)
    assert np.isfinite(gradients).all()
