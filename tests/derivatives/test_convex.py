import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import surfacelab as sl
from tests.support import ESTIMATORS, each, polynomial, seeds


@each("method", ESTIMATORS)
@given(seed=seeds)
def test_planes_are_reproduced(method, seed):
    points, plane = sl.datasets.random_points(25, seed=seed), polynomial(1, seed=seed)
    estimate = sl.estimate_derivatives(points, plane(points), method, order=2)
    assert_allclose(estimate.gradient, plane.gradient(points), atol=1e-8)
    assert_allclose(estimate.hessian, 0, atol=1e-4)


@pytest.mark.parametrize("weight", ["area", "height", "angle", "surface-angle"])
def test_only_the_surface_angle_depends_on_the_scale_of_z(weight):
    points, method = sl.datasets.whelan(), sl.ConvexCombination(weight)
    values = sl.datasets.franke(1)(points)
    metres, centimetres = (sl.estimate_derivatives(points, k * values, method) for k in (1, 100))
    assert np.allclose(100 * metres.gradient, centimetres.gradient) == (weight != "surface-angle")


def test_power_zero_is_the_plain_mean_and_huge_powers_stay_finite():
    points = sl.datasets.whelan()
    values, mesh = sl.datasets.franke(1)(points), sl.Triangulation(points)
    plain = mesh.plane_gradients(values)[(mesh.triangles == 10).any(axis=1)].mean(axis=0)
    estimates = [sl.ConvexCombination("area", power) for power in (0, 500, -500)]
    gradients = [sl.estimate_derivatives(points, values, e).gradient for e in estimates]
    assert_allclose(gradients[0][10], plain)
    assert np.isfinite(gradients).all()
