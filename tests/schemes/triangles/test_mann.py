import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.studies import ExactDerivatives
from tests.support import jittered, jump, polynomial, seeds

QUERIES = sl.datasets.random_points(200)
SWELL = sl.datasets.KnownFunction("swell", lambda x, y: np.sin(3 * x + 2 * y))
# At order 10 the swell reaches rounding before the slope settles.
CHOP = sl.datasets.KnownFunction("chop", lambda x, y: np.sin(9 * x + 6 * y))
ALLOWED = [(degree, c) for degree in range(3, 10) for c in range((degree - 1) // 4 + 1)]


@pytest.mark.parametrize(("degree", "continuity"), ALLOWED)
def test_polynomials_of_the_patchs_degree_are_reproduced(degree, continuity):
    points, f = jittered(4), polynomial(degree)
    surface = sl.interpolate(points, f(points), sl.Mann(degree, continuity, ExactDerivatives(f)))
    assert_allclose(surface(QUERIES), f(QUERIES), atol=1e-11)


@pytest.mark.parametrize(("degree", "continuity"), ALLOWED)
@pytest.mark.parametrize("seed", range(3))
def test_jumps_are_rounding_up_to_the_continuity_and_large_beyond(degree, continuity, seed):
    points, f = jittered(5, seed), sl.datasets.franke(1)
    surface = sl.interpolate(points, f(points), sl.Mann(degree, continuity, ExactDerivatives(f)))
    for order, function in enumerate([surface, surface.gradient, surface.hessian]):
        size = jump(function, points, 1e-13)
        assert size < 1e-12 * 100**order if order <= continuity else size > 1e-3


@pytest.mark.parametrize(
    ("degree", "continuity"), [(3, 1), (4, 1), (5, 2), (8, 2), (2, 0), (10, 1), (9, 3)]
)
def test_other_requests_are_refused(degree, continuity):
    with pytest.raises(sl.DataError, match=r"needs degree|whole number"):
        sl.Mann(degree, continuity)


@pytest.mark.parametrize(
    ("method", "sides", "order"),
    [
        (sl.CloughTocher(variant="farin"), (11, 21, 41), 4),
        (sl.AkimaQuintic(ExactDerivatives(SWELL)), (11, 21, 41), 5),
        *(
            (sl.Mann(5, 1, sl.LeastSquares(fit)), (11, 21, 41), min(fit, 5) + 1)
            for fit in (3, 4, 5, 7)
        ),
        (sl.Mann(9, 2, sl.LeastSquares(3)), (11, 21, 41), 4),
        (sl.Mann(9, 2, ExactDerivatives(CHOP)), (11, 21, 41), 10),
        (sl.Mann(9, 2), (21, 31, 41), 10),
    ],
    ids=str,
)
def test_order_of_convergence(method, sides, order):
    f = CHOP if order == 10 else SWELL
    study = sl.studies.convergence(method, f, sides, gradients=True, norm="rms", jitter=0.2)
    assert order - 0.4 < study.order < order + 0.7


@given(seeds)
def test_farins_variant_is_c1_and_exact_for_cubics(seed):
    points, f, method = (
        jittered(4, seed),
        polynomial(3, seed=seed),
        sl.CloughTocher(variant="farin"),
    )
    surface = sl.interpolate(points, f(points), method, gradients=f.gradient(points))
    assert_allclose(surface(QUERIES), f(QUERIES), atol=1e-11)
    assert jump(surface.with_values(np.random.default_rng(seed).random(16)).gradient, points) < 1e-6


def test_farins_variant_on_a_lone_triangle_is_exact_for_quadratics():
    points, f = np.array([(0, 0), (2, 0.1), (0.1, 2)]), polynomial(2)
    method = sl.CloughTocher(variant="farin")
    surface = sl.interpolate(points, f(points), method, gradients=f.gradient(points))
    assert surface((0.4, 0.7)) == pytest.approx(f((0.4, 0.7)))


def test_the_curvature_of_a_sphere_is_one_over_its_radius_squared():
    points, sphere = jittered(21), sl.datasets.franke(6)
    surface = sl.interpolate(
        points, sphere(points), sl.Mann(9, 2), gradients=sphere.gradient(points)
    )
    assert_allclose(surface.curvature(QUERIES), (9 / 8) ** 2, rtol=1e-3)


def test_clarkes_errors_are_beaten_at_the_two_coarse_spacings():
    tables = [sl.studies.clarke_table(f, spacings=2, progress=False) for f in (1, 3, 5)]
    ratios = np.array([np.divide(row[1::2], row[2::2]) for t in tables for row in t.rows[:8]])
    assert np.exp(np.log(ratios).mean()) < 0.6
    assert (ratios <= 1).mean() > 0.8
    assert_allclose(tables[0].rows[8][1::2], tables[0].rows[8][2::2], rtol=0.05)  # Farin's, on F1
