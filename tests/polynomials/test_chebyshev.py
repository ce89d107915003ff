"""The Chebyshev basis, against NumPy's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import null_space

import surfacelab as sl
from surfacelab.polynomials import monomials
from surfacelab.polynomials.chebyshev import chebyshev_in_monomials
from tests.support import chebyshev_products


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("degree", [1, 2, 5, 9])
def test_the_products_are_numpys(degree, dimension):
    points = 2 * sl.datasets.random_points(40, dimension=dimension) - 1
    ours = monomials(points, degree) @ chebyshev_in_monomials(degree, dimension)
    assert_allclose(ours, chebyshev_products(points, degree), atol=1e-12)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_fit_and_its_condition_number_are_those_of_the_chebyshev_matrix(dimension):
    points = sl.datasets.halton_points(100, dimension=dimension)
    values = np.random.default_rng(1).random(100)
    method = sl.LeastSquares(3, 60, "chebyshev", "none", condition_numbers=True)
    fitted = sl.estimate_derivatives(points, values, method)
    near = np.linalg.norm(points - points[0], axis=1).argsort()[: fitted.neighbors[0]]
    radius = np.linalg.norm(points[near[-1]] - points[0])
    design = chebyshev_products((points[near] - points[0]) / radius, 3)
    through_centre = null_space(design[:1])
    design = design @ through_centre
    assert fitted.condition[0] == pytest.approx(np.linalg.cond(design))
    coefficients = through_centre @ np.linalg.lstsq(design, values[near] - values[0], rcond=None)[0]
    steps = 1e-5 * np.eye(dimension)
    slopes = (chebyshev_products(steps, 3) - chebyshev_products(-steps, 3)) @ coefficients / 2e-5
    assert_allclose(fitted.gradient[0], slopes / radius, rtol=1e-6)


@pytest.mark.parametrize("tangents", [False, True])
@pytest.mark.parametrize(("degree", "dimension"), [(1, 2), (4, 2), (9, 2), (1, 3), (4, 3)])
def test_it_gives_the_derivatives_that_monomials_give(degree, dimension, tangents):
    points = sl.datasets.halton_points(160, dimension=dimension)
    values = np.sin(3 * points).sum(axis=1)
    gradients = 3 * np.cos(3 * points) if tangents else None
    first, second = (
        sl.estimate_derivatives(
            points, values, sl.LeastSquares(degree, basis=basis), order=2, gradients=gradients
        )
        for basis in ("monomial", "chebyshev")
    )
    assert_allclose(second.partials, first.partials, atol=1e-7)
    assert_array_equal(second.neighbors, first.neighbors)
