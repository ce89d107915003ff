import numpy as np
import pytest
from hypothesis import given

import surfacelab as sl
from surfacelab.studies import ExactDerivatives
from tests.support import (
    AKIMA_ESTIMATORS,
    each,
    jittered,
    jump,
    noise,
    polynomial,
    seeds,
)

QUERIES = 0.1 + 0.8 * sl.datasets.random_points(50)


@each("method", AKIMA_ESTIMATORS)
@given(seed=seeds)
def test_the_quintic_is_c1_across_every_edge(method, seed):
    points = jittered(6, seed)
    surface = sl.interpolate(points, noise(seed), sl.AkimaQuintic(method))
    assert jump(surface, points) < 1e-8
    assert jump(surface.gradient, points) < 1e-6 < 1 < jump(surface.hessian, points)


@pytest.mark.parametrize("degree", [4, 5])
def test_the_quintic_is_exact_for_quartics_only(degree):
    points, f = jittered(4), polynomial(degree)
    surface = sl.interpolate(points, f(points), sl.AkimaQuintic(ExactDerivatives(f)))
    assert (np.abs(surface(QUERIES) - f(QUERIES)).max() < 1e-12) == (degree == 4)
