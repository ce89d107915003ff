"""The nearest site's value, against SciPy and where sites tie."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.interpolate import griddata

import surfacelab as sl
from tests.support import noise

pytestmark = pytest.mark.parametrize("dimension", [2, 3])


def test_it_equals_griddata_inside_the_hull_and_beyond(dimension):
    points = sl.datasets.random_points(200, dimension=dimension)
    queries = 3 * sl.datasets.random_points(500, dimension=dimension, seed=1) - 1
    values = noise(0, 200)
    surface = sl.interpolate(points, values, "nearest")
    assert_array_equal(surface(queries), griddata(points, values, queries, "nearest"))
    assert_array_equal(surface(points), values)
    assert_array_equal(surface.gradient(queries), 0 * queries)


@pytest.mark.parametrize(("unit", "origin"), [(1, 0), (0.3, 4.5e6), (1e-9, 0)])
def test_the_middle_of_a_cell_goes_to_its_lowest_corner(dimension, unit, origin):
    points = np.random.default_rng(0).permutation(list(np.ndindex(*[5] * dimension)))
    values = noise(1, len(points))
    surface = sl.interpolate(points * unit + origin, values, sl.Nearest())
    lowest = (points < 4).all(axis=1)
    assert_array_equal(surface((points[lowest] + 0.5) * unit + origin), values[lowest])


def test_a_query_too_far_to_measure_has_no_nearest_site(dimension):
    points = sl.datasets.random_points(20, dimension=dimension)
    assert np.isnan(sl.interpolate(points, noise(0, 20), "nearest")([1e200] * dimension))
