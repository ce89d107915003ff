"""Renka and Cline's estimator."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl

F = sl.datasets.franke(1)


@pytest.mark.parametrize("neighbors", [8, 12])
def test_it_is_the_quadratic_that_ooi_et_al_describe(neighbors):
    points = sl.datasets.halton_points(60)
    values = F(points)
    found = sl.estimate_derivatives(points, values, sl.RenkaCline(neighbors), order=2)
    assert found.widened.mean() < 0.1
    for site in np.flatnonzero(~found.widened):
        near = np.linalg.norm(points - points[site], axis=1).argsort()[1 : neighbors + 1]
        x, y = (points[near] - points[site]).T
        design = np.column_stack([x * x, x * y, y * y, x, y])
        a, b, c, d, e = np.linalg.lstsq(design, values[near] - values[site], rcond=None)[0]
        assert_allclose(found.partials[site, 1:], [d, e, 2 * a, b, 2 * c], atol=1e-9)


@pytest.mark.parametrize("weight", ["none", "gaussian", "inverse-distance"])
@pytest.mark.parametrize(
    "points", [sl.datasets.whelan(), sl.datasets.grid_points(7), sl.datasets.random_points(50)]
)
def test_it_is_exact_for_quadratics(points, weight):
    f = sl.datasets.random_polynomial(2, seed=1)
    surface = sl.interpolate(points, f(points), sl.CloughTocher(sl.RenkaCline(weight=weight)))
    inside = 0.3 + 0.4 * sl.datasets.random_points(20, seed=2)
    assert_allclose(surface(inside), f(inside), atol=1e-10)


@pytest.mark.parametrize("points", [sl.datasets.survey_lines(), sl.datasets.random_points(3)])
def test_it_finds_a_plane_where_eight_neighbours_cannot_fix_a_quadratic(points):
    found = sl.estimate_derivatives(points, points @ [2, -1], sl.RenkaCline())
    assert_allclose(found.gradient - [2, -1], 0, atol=1e-9)


def test_its_error_falls_with_the_square_of_the_spacing():
    ((counts, errors),) = sl.studies.estimator_curves(
        {"fit": sl.RenkaCline()}, counts=[400, 1600, 6400]
    ).values()
    assert np.polyfit(-np.log(counts) / 2, np.log(errors), 1)[0] == pytest.approx(2, abs=0.2)


CUBE = sl.datasets.random_points(30, dimension=3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.RenkaCline(4), "neighbors"),
        (lambda: sl.RenkaCline(8.5), "neighbors"),
        (lambda: sl.RenkaCline(weight="area"), "weight"),
        (lambda: sl.estimate_derivatives(CUBE, CUBE[:, 0], sl.RenkaCline()), "LeastSquares"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
