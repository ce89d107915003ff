import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.polynomials import exponents, monomials, taylor
from tests.support import each, jittered, polynomial

CLARKES_GRID = 2 * sl.datasets.grid_points(21) - 1  # that of Tables 4.3 to 4.7
QUERIES = sl.datasets.random_points(300)


@pytest.mark.parametrize(
    ("surface", "fit"), [(1, 3), (3, 3), (4, 4), (2, 5), (5, 5), (7, 7), (3, 9), (9, 9)]
)
@pytest.mark.parametrize("basis", ["monomial", "bernstein", "chebyshev"])
@pytest.mark.parametrize(
    ("weight", "tangents"), [("none", False), ("inverse-distance", False), ("gaussian", True)]
)
def test_coefficients_and_derivatives_of_polynomials_are_reproduced(
    surface, fit, basis, weight, tangents
):
    f, points = sl.datasets.random_polynomial(surface), CLARKES_GRID
    method = sl.LeastSquares(fit, basis=basis, weight=weight)
    gradients = f.gradient(points) if tangents else None
    d = sl.estimate_derivatives(points, f(points), method, order=fit + 1, gradients=gradients)
    assert not d.lowered.any()
    # Multiplying out Chebyshev polynomials, whose coefficients are large, costs another digit.
    rounding = 1e-10 if basis == "chebyshev" else 1e-11
    for counts in exponents(fit):
        # A derivative of order k magnifies rounding by about h⁻ᵏ, with h = 0.1.
        assert_allclose(
            d.partial(*counts), f.partial(points, *counts), atol=rounding * 10 ** sum(counts)
        )
    assert not d.partial(fit, 1).any()
    centre = {counts: d.partial(*counts)[220] for counts in exponents(fit)}  # at the origin
    as_function = type("Table", (), {"partial": lambda _, at, *counts: centre[counts]})()
    assert_allclose(taylor(as_function, (0, 0), surface).coefficients, f.coefficients, atol=1e-8)


@pytest.mark.parametrize("tangents", [False, True])
@pytest.mark.parametrize("degree", [1, 2, 4])
def test_polynomials_in_three_dimensions(degree, tangents):
    points, f = sl.datasets.random_points(300, dimension=3), polynomial(degree, 3)
    method, gradients = (
        sl.LeastSquares(degree, basis="bernstein"),
        f.gradient(points) if tangents else None,
    )
    d = sl.estimate_derivatives(points, f(points), method, order=2, gradients=gradients)
    assert_allclose(d.gradient, f.gradient(points), atol=1e-9)
    assert_allclose(d.hessian, f.hessian(points), atol=1e-8)


@pytest.mark.parametrize("points", [sl.datasets.grid_points(21), jittered(21)])
@pytest.mark.parametrize("tangents", [False, True])
def test_at_degree_nine_the_bases_agree_in_the_surface(points, tangents):
    f = sl.datasets.franke(1)
    gradients = f.gradient(points) if tangents else None
    methods = (
        sl.Mann(9, 2, sl.LeastSquares(9, basis=basis)) for basis in ("monomial", "bernstein")
    )
    first, second = (
        sl.interpolate(points, f(points), m, gradients=gradients)(QUERIES) for m in methods
    )
    assert 0 < np.abs(first - second).max() < 1e-8


def test_the_fit_and_its_condition_number_agree_with_numpy():
    points, values = sl.datasets.random_points(80), np.random.default_rng(1).random(80)
    method = sl.LeastSquares(2, 14, weight="none", condition_numbers=True)
    d = sl.estimate_derivatives(points, values, method)
    near = np.argsort(np.hypot(*(points - points[0]).T))[:14]
    radius = np.hypot(*(points[near[-1]] - points[0]))
    design = monomials((points[near] - points[0]) / radius, 2)[:, 1:]
    assert_allclose(
        d.gradient[0], np.linalg.lstsq(design, values[near] - values[0])[0][:2] / radius
    )
    assert d.condition[0] == pytest.approx(np.linalg.cond(design))
    assert sl.estimate_derivatives(points, values, sl.LeastSquares()).condition is None


def test_awkward_neighbourhoods_are_widened_then_lowered_and_recorded():
    lattice, cubic = sl.datasets.grid_points(9), polynomial(3)
    d = sl.estimate_derivatives(lattice, cubic(lattice), sl.LeastSquares(3, neighbors=10))
    assert d.widened.any() and not d.lowered.any()
    assert_array_equal(d.widened, d.neighbors > 10)
    assert_allclose(d.gradient, cubic.gradient(lattice), atol=1e-9)

    lines, quadratic = sl.datasets.survey_lines(3, 15), polynomial(2)  # three lines fix no cubic
    d = sl.estimate_derivatives(lines, quadratic(lines), sl.LeastSquares(3))
    assert d.lowered.all() and (d.degree == 2).all()
    assert_allclose(d.gradient, quadratic.gradient(lines), atol=1e-9)


@pytest.mark.parametrize("per_line", [30, 300, 3000])
def test_a_plane_is_found_however_dense_the_tracks(per_line):
    points = sl.datasets.survey_lines(2, per_line)
    assert_allclose(
        sl.estimate_derivatives(points, points @ [2, 3]).gradient - [2, 3], 0, atol=1e-8
    )


@each("method", [sl.LeastSquares(degree) for degree in (1, 2, 3, 4)])
def test_gradients_converge_with_the_degree(method):
    study = sl.studies.convergence(
        method, sl.datasets.franke(4), (21, 41, 81), jitter=0.3, norm="rms"
    )
    assert study.order == pytest.approx(method.degree, abs=0.35)
