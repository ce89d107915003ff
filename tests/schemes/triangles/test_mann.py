import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.studies import ExactDerivatives
from tests.support import jittered, jump, polynomial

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


@pytest.mark.slow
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


def test_the_curvature_of_a_sphere_is_one_over_its_radius_squared():
    points, sphere = jittered(21), sl.datasets.franke(6)
    surface = sl.interpolate(
        points, sphere(points), sl.Mann(9, 2), gradients=sphere.gradient(points)
    )
    assert_allclose(surface.curvature(QUERIES), (9 / 8) ** 2, rtol=1e-3)
