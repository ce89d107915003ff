import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline, RBFInterpolator

import surfacelab as sl
from surfacelab.datasets import random_points
from surfacelab.schemes.splines.dense_holes import level_for_dense_holes
from surfacelab.schemes.splines.wendland import WendlandSum
from tests.support import numeric_gradient, rms

DEPTHS = np.linspace(0, 1, 140)
HOLES = np.c_[random_points(16).repeat(140, axis=0), np.tile(DEPTHS, 16)]
PLACES = 0.3 + 0.4 * random_points(200, dimension=3, seed=1)


def smooth(points):
    return np.sin(3 * points[:, 0] + 2 * points[:, 2]) * np.cos(2 * points[:, 1])


def test_only_dense_lines_in_space_are_thinned():
    assert level_for_dense_holes(sl.Sites(HOLES))
    orebody = 0.4 + 0.1 * random_points(2000, dimension=3)
    for points in HOLES[::2], np.r_[HOLES, orebody], random_points(3000, dimension=3):
        assert level_for_dense_holes(sl.Sites(points)) is None


def test_a_sum_of_wendland_kernels_meets_its_data_and_has_the_right_derivatives():
    centres = random_points(150, dimension=3)
    fitted = WendlandSum.through(centres, smooth(centres), radius=0.4, negligible=0)
    assert_allclose(fitted.value(centres), smooth(centres), atol=1e-12)
    assert_allclose(fitted.gradient(PLACES), numeric_gradient(fitted.value, PLACES), atol=1e-6)
    row = numeric_gradient(lambda places: fitted.gradient(places)[:, 1], PLACES)
    assert_allclose(fitted.hessian(PLACES)[:, 1], row, atol=1e-5)
    assert np.isfinite(fitted.hessian(centres)).all() and not fitted.value(centres + 2).any()


def test_a_thin_layer_is_followed_down_each_hole_with_its_slope():
    profile = np.tanh((DEPTHS - 0.5) / 0.03)
    surface = sl.interpolate(HOLES, np.tile(profile, 16), sl.Polyharmonic(3))
    depths = np.linspace(0.3, 0.7, 333)
    down = np.c_[np.tile(HOLES[0, :2], (333, 1)), depths]
    spline = CubicSpline(DEPTHS, profile)
    assert_allclose(surface(down), spline(depths), atol=2e-3)
    assert_allclose(surface.gradient(down)[:, 2], spline(depths, 1), atol=0.02 / 0.03)


@pytest.mark.slow
@pytest.mark.parametrize("noise", [0, 0.1])
def test_dense_holes_meet_their_data_and_fill_the_gaps_as_one_spline_would(noise):
    repeats = HOLES[::300] + np.array([0, 0, 1e-7])
    points = np.r_[HOLES, repeats]
    values = (smooth(points) + np.random.default_rng(0).normal(0, noise, len(points))).round(3)
    surface = sl.interpolate(points, values)
    assert_allclose(surface(points), values, atol=1e-8)
    whole = RBFInterpolator(HOLES, values[: len(HOLES)], kernel="linear", degree=1)
    truth = smooth(PLACES)
    assert rms(surface(PLACES) - truth) < (1.1 if noise else 0.7) * rms(whole(PLACES) - truth)

    assert_allclose(surface.with_method(surface.chosen)(PLACES), surface(PLACES), atol=1e-12)
    rows = np.random.default_rng(0).permutation(len(points))
    moved = sl.interpolate(points[rows] * 730 + 5e4, values[rows])
    assert_allclose(moved(PLACES * 730 + 5e4), surface(PLACES), atol=1e-6)
    plane = surface.with_values(points @ (1, 2, 3))
    assert_allclose(plane(PLACES), PLACES @ (1, 2, 3), atol=1e-8)
