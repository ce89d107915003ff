from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicHermiteSpline

import surfacelab as sl
from surfacelab.studies import probe
from tests.support import jittered, polynomial, rms

CUBE = sl.datasets.random_points(216, dimension=3)
QUERIES = sl.datasets.random_points(200, dimension=3, seed=1)
F = sl.datasets.trivariate(3)


def test_s1_absorbs_l_when_l_is_a_single_plane():
    whole = sl.boolean_sum(sl.Shepard(1), sl.LocalPolynomial(1, neighbors=216))
    assert_allclose(
        *(
            sl.interpolate(CUBE, F(CUBE), m, gradients=F.gradient(CUBE))(QUERIES)
            for m in (whole, sl.Shepard(1))
        )
    )


def test_derivatives_of_boolean_sums():
    Q, given = sl.LocalPolynomial(2), {"gradients": F.gradient(CUBE)}
    slopes = [
        sl.interpolate(CUBE, F(CUBE), m, **given).gradient(CUBE)
        for m in (Q, sl.boolean_sum(sl.Shepard(0), Q), sl.boolean_sum(sl.Shepard(1), Q))
    ]
    assert_allclose(slopes[1], slopes[0], atol=1e-10)
    assert_allclose(slopes[2], F.gradient(CUBE), atol=1e-10)


def test_a_delta_sum_is_a_boolean_sum_and_iteration_improves_it():
    S, H = sl.Shepard(1, neighbors=12), sl.Hermite(6)
    fits = [
        sl.interpolate(CUBE, F(CUBE), sl.delta_sum(S, H, k), gradients=F.gradient(CUBE))(QUERIES)
        for k in (0, 1, 3)
    ]
    same = sl.interpolate(CUBE, F(CUBE), sl.boolean_sum(S, H @ S), gradients=F.gradient(CUBE))
    assert_allclose(fits[1], same(QUERIES), atol=1e-13)
    assert rms(fits[0] - F(QUERIES)) > rms(fits[1] - F(QUERIES)) > rms(fits[2] - F(QUERIES))


def test_hermite_is_exact_for_sums_of_cubics_but_misses_xy():
    lattice = np.random.default_rng(0).permutation(sl.datasets.grid_points(4, dimension=3) ** 1.5)
    for f, exact in [(sl.datasets.trivariate(1), True), (polynomial(2, 3), False)]:
        surface = sl.interpolate(lattice, f(lattice), sl.Hermite(), gradients=f.gradient(lattice))
        assert np.allclose(surface(QUERIES), f(QUERIES), atol=1e-13) == exact
        grid = surface.grid((5, 6, 7))
        assert_allclose(grid.values, surface(grid.points), atol=1e-13)


def test_hermite_along_a_grid_line_is_scipys_spline():
    points, f, x = sl.datasets.grid_points(5), sl.datasets.franke(1), np.linspace(0, 1, 33)
    surface, line = (
        sl.interpolate(points, f(points), sl.Hermite(), gradients=f.gradient(points)),
        points[2::5],
    )
    assert_allclose(
        surface(x, 0.5), CubicHermiteSpline(line[:, 0], f(line), f.gradient(line)[:, 0])(x)
    )


def test_a_students_own_scheme_joins_the_algebra():
    @dataclass(frozen=True, repr=False)
    class Nearest(sl.Scheme):
        def fit(self, sites, values, gradients):
            return lambda queries: values[sites.tree.query(queries)[1]]

    assert probe(sl.boolean_sum(Nearest(), sl.LocalPolynomial(2))).precision == 2
    assert probe(sl.Hermite(4) @ Nearest()).smoothness == 1
    assert probe(sl.delta_sum(Nearest(), sl.Hermite(4))).values


@pytest.mark.parametrize(
    ("scheme", "remedy"), [(sl.Hermite(), "@"), (sl.Hermite() @ sl.Linear(), "extrapolate=True")]
)
def test_a_stage_without_data_says_what_to_do(scheme, remedy):
    points = jittered()[1:]
    with pytest.raises(sl.DataError, match=remedy):
        sl.interpolate(points, points[:, 0], scheme)
