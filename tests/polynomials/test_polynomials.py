import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly

import surfacelab as sl
from surfacelab.polynomials import (
    BezierCurve,
    BezierTriangle,
    bernstein_triangle,
    exponents,
    taylor,
)
from tests.support import polynomial, seeds, slope

CORNERS = [(0.1, -0.2), (1.3, 0.1), (0.4, 1.1)]
POINTS = sl.datasets.random_points(10)
degrees = st.integers(0, 9)


@given(degrees, seeds)
def test_curves_agree_with_scipy(degree, seed):
    values, t = np.random.default_rng(seed).normal(size=degree + 1), POINTS[:, 0]
    ours, theirs = BezierCurve(values), BPoly(values[:, None], [0, 1])
    for order in range(degree + 2):
        assert_allclose(ours.derivative(order)(t), theirs(t, order), rtol=1e-8, atol=1e-9)
    assert_allclose(ours.steps(0.3)[-1], theirs(0.3), atol=1e-12)
    assert_allclose(ours.elevate()(t), theirs(t), atol=1e-12)
    assert_allclose(np.polynomial.polynomial.polyval(t, ours.to_monomial()), theirs(t), atol=1e-10)
    assert_allclose(BezierCurve.from_monomial(ours.to_monomial()).coefficients, values, atol=1e-10)


@given(degrees, seeds)
def test_the_basis_on_a_triangle_is_positive_and_sums_to_one(degree, seed):
    basis = bernstein_triangle(degree, np.random.default_rng(seed).dirichlet([1, 1, 1], 5))
    assert basis.shape == (5, (degree + 1) * (degree + 2) // 2)
    assert (basis > 0).all()
    assert_allclose(basis.sum(axis=1), 1)


@given(degrees, seeds)
def test_a_patch_survives_elevation_de_casteljau_and_both_changes_of_basis(degree, seed):
    f = sl.datasets.random_polynomial(degree, seed=seed)
    patch = BezierTriangle.from_monomial(f, CORNERS)
    assert_allclose(patch(POINTS), f(POINTS), atol=1e-10)
    assert_allclose(patch.elevate()(POINTS), f(POINTS), atol=1e-10)
    assert patch.steps(POINTS[0])[-1][0, 2] == pytest.approx(f(POINTS[0]))
    assert_allclose(patch.to_monomial().coefficients, f.coefficients, atol=1e-8)


def test_derivatives_of_every_order_agree_with_sympy():
    x, y = sp.symbols("x y")
    f = polynomial(5)
    patch, formula = (
        BezierTriangle.from_monomial(taylor(f, (0.3, 0.6), 5), CORNERS),
        f.formula(x, y),
    )
    for i, j in exponents(6):
        expected = float(formula.diff(x, i, y, j).subs({x: 0.5, y: 0.25}))
        assert patch.partial((0.5, 0.25), i, j) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("order", range(5))
def test_taylors_remainder_has_the_next_order(order):
    f, steps = sl.datasets.franke(1), np.array([0.004, 0.002, 0.001])
    points = (0.3, 0.4) + steps[:, None] * (0.6, 0.8)
    errors = np.abs(taylor(f, (0.3, 0.4), order)(points) - f(points))
    assert slope(steps, errors) == pytest.approx(order + 1, abs=0.1)


@given(seeds)
def test_slopes_are_those_of_sympys_parabola(seed):
    rng = np.random.default_rng(seed)
    x, y, t = rng.uniform(0.1, 2, 3).cumsum(), rng.normal(size=3), sp.Symbol("t")
    parabola = sp.interpolate(list(zip(x, y, strict=True)), t)
    slopes = [float(parabola.diff(t).subs(t, at)) for at in x[:2]]
    assert_allclose([sl.polynomials.end_slope(x, y), sl.polynomials.inner_slope(x, y)], slopes)
    assert_allclose(sl.polynomials.lagrange_quadratic(x, y, 1.0), float(parabola.subs(t, 1)))
