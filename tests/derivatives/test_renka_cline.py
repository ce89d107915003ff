"""Renka and Cline's estimator, and the studies that set estimators side by side."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl

F = sl.datasets.franke(1)
HEIGHT = {"height": sl.ConvexCombination()}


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


def test_boundary_and_inner_errors_add_up_to_the_printed_table():
    tables = sl.studies.ooi_boundary_table(), sl.studies.ooi_table(3), sl.studies.ooi_table(2)
    for weight in ("area", "height", "angle"):
        both = (16 * np.array(tables[0][weight]) + 20 * np.array(tables[1][weight])) / 36
        assert_allclose(both, tables[2][f"{weight}, printed"], atol=1e-6)


@pytest.mark.parametrize("where", ["all", "inner", "boundary"])
def test_the_table_holds_the_mean_angle_at_the_chosen_sites(where):
    points = sl.datasets.whelan()
    on_side = np.isin(points, (0, 1)).any(axis=1)
    counted = {"all": slice(None), "inner": ~on_side, "boundary": on_side}[where]
    errors = [
        sl.studies.gradient_errors(points, sl.datasets.franke(n), HEIGHT["height"])[counted, 2]
        for n in range(1, 7)
    ]
    assert_allclose(sl.studies.estimator_table(HEIGHT, where=where)[0]["height"], np.mean(errors))


@pytest.mark.parametrize("order", [1, 2])
def test_true_derivatives_have_no_error(order):
    exact = {"exact": sl.studies.ExactDerivatives(F)}
    curves = sl.studies.estimator_curves(exact, order=order, counts=[20])
    assert_allclose(curves["exact, all"][1], 0, atol=1e-12)


CUBE = sl.datasets.random_points(30, dimension=3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.RenkaCline(4), "neighbors"),
        (lambda: sl.RenkaCline(8.5), "neighbors"),
        (lambda: sl.RenkaCline(weight="area"), "weight"),
        (lambda: sl.estimate_derivatives(CUBE, CUBE[:, 0], sl.RenkaCline()), "LeastSquares"),
        (lambda: sl.studies.estimator_table([sl.RenkaCline()]), "needs a name"),
        (lambda: sl.studies.estimator_table({"fit": sl.RenkaCline}), "parentheses"),
        (lambda: sl.studies.estimator_table(HEIGHT, where="hull"), "boundary"),
        (lambda: sl.studies.estimator_curves(HEIGHT, order=3), "order"),
        (lambda: sl.studies.estimator_curves(HEIGHT, counts=100), "list"),
        (lambda: sl.studies.estimator_curves(HEIGHT, counts=[3]), "count"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(sl.DataError, match=words):
        call()
