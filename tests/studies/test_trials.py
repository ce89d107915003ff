"""The trials against known truths agree with the same trials made by SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import RBFInterpolator, griddata
from scipy.spatial import KDTree

import surfacelab as sl
from surfacelab.studies import smoothing_curves, terrain_errors, trivariate_errors
from tests.support import in_hull, rms


def test_trivariate_errors_are_those_of_the_nearest_site():
    sites, nodes = (
        sl.datasets.random_points(216, dimension=3),
        sl.datasets.grid_points(40, dimension=3),
    )
    _, nearest = KDTree(sites).query(nodes)
    (row,) = trivariate_errors({"nearest": sl.Shepard(neighbors=1, localize="truncate")})
    for f in map(sl.datasets.trivariate, (1, 2, 3)):
        assert_allclose(row[f.name], rms(f(sites)[nearest] - f(nodes)))


def test_terrain_errors_are_those_of_griddata():
    hills, truth = sl.datasets.terrain(600), sl.datasets.terrain_grid()
    error = griddata(hills.points, hills.values, truth.points) - truth.values
    inside = in_hull(hills.points, truth.points)
    middle = np.zeros_like(inside)
    middle[5:-5, 4:-4] = True  # the nodes are 74.6 m and 92.5 m apart
    (row,) = terrain_errors([sl.Linear()])
    expected = [rms(error[inside & middle]), rms(error[inside & ~middle]), 0]
    assert_allclose([row["middle"], row["rim"], row["overshoot"]], expected, rtol=0.01, atol=1e-6)


def test_smoothing_curves_are_those_of_one_spline_with_lengths_in_spacings():
    points = sl.datasets.random_points(30)
    truth = sl.datasets.franke(1)(points)
    noisy = truth + np.random.default_rng(0).normal(0, 0.05, 30)
    scaled = points / np.median(KDTree(points).query(points, [2])[0])
    curves = smoothing_curves(points, noisy, truth).values()
    for (amounts, distances), values in zip(curves, (noisy, truth), strict=True):
        fits = (RBFInterpolator(scaled, noisy, smoothing=a, kernel="cubic") for a in amounts)
        assert_allclose(distances, [rms(fit(scaled) - values) for fit in fits], rtol=1e-6)


@pytest.mark.parametrize(
    ("trial", "arguments", "words"),
    [
        (trivariate_errors, [[sl.Shepard()]], "give a dict"),
        (terrain_errors, [sl.Linear()], "in a list"),
        (smoothing_curves, [np.eye(3), np.ones(3), np.ones(2)], "differ in shape"),
    ],
)
def test_bad_input_is_explained(trial, arguments, words):
    with pytest.raises(sl.DataError, match=words):
        trial(*arguments)
