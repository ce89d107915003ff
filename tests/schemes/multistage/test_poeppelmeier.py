"""Shepard's method ⊕ triangles on a subset of the sites (Barnhill & Stead 1984, section 2B)."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial.distance import cdist

import surfacelab as sl
from surfacelab.schemes.multistage.subset import well_spread

F, POINTS = sl.datasets.franke(1), sl.datasets.random_points(80)
INSIDE = 0.2 + 0.6 * sl.datasets.random_points(50, seed=1)
OUTSIDE = np.array([(1.3, 0.4), (-0.5, -0.5), (0.5, 2)])
KEPT = well_spread(sl.Sites(POINTS), 25)


def poeppelmeier(order=0, count=25, **options):
    return sl.boolean_sum(sl.Shepard(order), sl.on_subset(sl.CloughTocher(**options), count))


def fit(method, f=F, points=POINTS):
    return sl.interpolate(points, f(points), method, gradients=f.gradient(points))


@pytest.mark.parametrize(
    ("S", "B", "inherited"),
    [
        (sl.Shepard(), sl.Linear(), (True, False, 1, 0)),
        (sl.Shepard(), sl.CloughTocher(), (True, False, 2, 1)),
        (sl.Shepard(1), sl.CloughTocher(), (True, True, 2, 1)),
        (sl.Shepard(1), sl.AkimaQuintic(sl.LeastSquares(3)), (True, True, 3, 1)),
    ],
    ids=repr,
)
def test_interpolation_comes_from_shepard_and_the_rest_from_the_triangles(S, B, inherited):
    trend = sl.on_subset(B, 16)
    assert not sl.studies.probe(trend).values
    assert sl.studies.probe(sl.boolean_sum(S, trend)) == sl.studies.Properties(*inherited)


def test_only_the_sites_outside_the_subset_add_a_term_also_beyond_the_hull():
    B, queries = fit(sl.CloughTocher(extrapolate=True), F, POINTS[KEPT]), np.r_[INSIDE, OUTSIDE]
    rest, weights = np.setdiff1d(range(80), KEPT), cdist(queries, POINTS) ** -2
    terms = weights[:, rest] @ (F(POINTS[rest]) - B(POINTS[rest])) / weights.sum(axis=1)
    surface = fit(poeppelmeier(extrapolate=True))
    assert_allclose(surface(queries), B(queries) + terms, atol=1e-10)
    assert_allclose(surface.gradient(POINTS), B.gradient(POINTS), atol=1e-8)
    rises = [surface(queries + s) - surface(queries - s) for s in 1e-6 * np.eye(2)]
    assert_allclose(surface.gradient(queries), np.transpose(rises) / 2e-6, atol=1e-5)


def test_beyond_the_hull_it_has_values_where_the_triangles_do():
    assert np.isnan(fit(poeppelmeier())(OUTSIDE)).all()
    ours, triangles = (fit(m).grid(30).values for m in (poeppelmeier(), sl.CloughTocher()))
    assert (np.isnan(ours) == np.isnan(triangles)).all()
    assert np.isfinite(fit(poeppelmeier(extrapolate=True)).grid(30).values).all()
    plane = sl.datasets.random_polynomial(1)
    assert_allclose(fit(poeppelmeier(extrapolate=True), plane)(OUTSIDE), plane(OUTSIDE))


@pytest.mark.parametrize("count", [80, 500])
def test_triangles_on_every_site_leave_shepard_nothing(count):
    assert_allclose(fit(poeppelmeier(1, count))(INSIDE), fit(sl.CloughTocher())(INSIDE))


def test_the_four_point_example():
    points, values = np.array([(0, 0), (4, 0), (0, 4), (1, 1)]), np.array([1, 5, 9, 7])
    method = sl.boolean_sum(sl.Shepard(), sl.on_subset(sl.Linear(), 3))
    L, weights = LinearNDInterpolator(points[:3], values[:3]), cdist(INSIDE, points) ** -2
    expected = L(INSIDE) + weights[:, 3] / weights.sum(axis=1) * (7 - L(1, 1))
    assert_allclose(sl.interpolate(points, values, method)(INSIDE), expected)


@pytest.mark.parametrize("offset", [0, 4e6])
@pytest.mark.parametrize("angle", [0, 0.3])
def test_on_a_lattice_it_meets_the_sites_along_the_rim_in_any_order_of_rows(offset, angle):
    unit = sl.datasets.grid_points(9)
    turn = np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])
    points, queries = (100 * p @ turn + offset for p in (unit, INSIDE))
    rows = np.random.default_rng(0).permutation(81)
    one, other = (sl.interpolate(points[r], F(unit)[r], poeppelmeier()) for r in (..., rows))
    assert_allclose(one(points), F(unit), atol=1e-9)
    assert_allclose(one(queries), other(queries), atol=1e-9)


@pytest.mark.parametrize("dimension", [2, 3])
def test_no_site_is_farther_from_the_subset_than_its_last_was_from_the_others(dimension):
    points = sl.datasets.random_points(200, dimension=dimension)
    kept = points[well_spread(sl.Sites(points), 70)]
    assert len(np.unique(kept, axis=0)) == 70
    assert cdist(points, kept).min(axis=1).max() <= cdist(kept[-1:], kept[:-1]).min()
    surface = sl.interpolate(points, points[:, 0] ** 5, sl.on_subset(sl.Shepard(), 70))
    assert_allclose(surface(kept), kept[:, 0] ** 5)


def test_it_is_a_value_and_refuses_bad_arguments():
    method = poeppelmeier()
    assert eval(repr(method), vars(sl)) == method == pickle.loads(pickle.dumps(method))
    with pytest.raises(sl.DataError, match="at least 3"):
        sl.on_subset(sl.Linear(), 2)
    with pytest.raises(sl.DataError, match="not a method"):
        sl.on_subset(20, sl.Linear())
