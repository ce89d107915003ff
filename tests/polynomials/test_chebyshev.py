"""The Chebyshev basis, and the studies of coordinates, bases and noise."""

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import null_space

import surfacelab as sl
from surfacelab.polynomials import exponents, monomials
from surfacelab.polynomials.chebyshev import chebyshev_in_monomials


def products(points, degree):
    """The Chebyshev design matrix, from NumPy's own polynomials."""
    single = chebval(points.T, np.eye(degree + 1))
    axes = np.arange(points.shape[1])
    return np.transpose([single[p, axes].prod(axis=0) for p in exponents(degree, len(axes))])


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("degree", [1, 2, 5, 9])
def test_the_products_are_numpys(degree, dimension):
    points = 2 * sl.datasets.random_points(40, dimension=dimension) - 1
    ours = monomials(points, degree) @ chebyshev_in_monomials(degree, dimension)
    assert_allclose(ours, products(points, degree), atol=1e-12)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_fit_and_its_condition_number_are_those_of_the_chebyshev_matrix(dimension):
    points = sl.datasets.halton_points(100, dimension=dimension)
    values = np.random.default_rng(1).random(100)
    method = sl.LeastSquares(3, 60, "chebyshev", "none", condition_numbers=True)
    fitted = sl.estimate_derivatives(points, values, method)
    near = np.linalg.norm(points - points[0], axis=1).argsort()[: fitted.neighbors[0]]
    radius = np.linalg.norm(points[near[-1]] - points[0])
    design = products((points[near] - points[0]) / radius, 3)
    through_centre = null_space(design[:1])
    design = design @ through_centre
    assert fitted.condition[0] == pytest.approx(np.linalg.cond(design))
    coefficients = through_centre @ np.linalg.lstsq(design, values[near] - values[0], rcond=None)[0]
    steps = 1e-5 * np.eye(dimension)
    slopes = (products(steps, 3) - products(-steps, 3)) @ coefficients / 2e-5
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


def test_the_table_of_bases_starts_from_plain_design_matrices():
    table = sl.studies.basis_table(4)
    for row, dimension in ((table[0], 2), (table[3], 3)):
        box = 2 * sl.datasets.grid_points(15, dimension=dimension) - 1
        assert row["chebyshev"] == pytest.approx(np.linalg.cond(products(box, 4)))
        assert row["monomial"] == pytest.approx(np.linalg.cond(monomials(box, 4)))


def test_the_condition_number_bounds_the_error_in_every_system():
    conditions, errors = map(sl.studies.coordinate_curves, ("condition", "error"))
    for name in conditions:
        assert (errors[name][1] < 1e-14 * conditions[name][1]).all()


def test_without_noise_the_noisy_columns_are_the_exact_ones():
    table = sl.studies.noise_table(0)
    assert table["noisy, weighted"] == table["exact, weighted"] != table["exact, unweighted"]


@pytest.mark.parametrize(
    ("name", "argument"),
    [("coordinate_curves", "cond"), ("basis_table", 10), ("noise_table", -1)],
)
def test_bad_input_is_refused(name, argument):
    with pytest.raises(sl.DataError):
        getattr(sl.studies, name)(argument)
