"""What every scheme's surface promises."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from tests.support import SCHEMES, each, jittered, numeric_gradient

POINTS = sl.datasets.halton_points(90) * [1.5, 1]
VALUES = sl.datasets.franke(1)(POINTS)
QUERIES = 0.15 + 0.7 * sl.datasets.random_points(40)


@each("method", SCHEMES)
def test_gradients_are_those_of_the_values(method):
    surface = sl.interpolate(POINTS, VALUES, method)
    assert_allclose(surface.gradient(QUERIES), numeric_gradient(surface, QUERIES), atol=2e-5)


@each("method", SCHEMES)
def test_a_grid_equals_its_nodes_and_is_masked_by_the_hull(method):
    from scipy.spatial import Delaunay

    surface = sl.interpolate(POINTS, VALUES, method)
    grid = surface.grid((31, 22), mask=True)
    inside = Delaunay(POINTS).find_simplex(grid.points) >= 0
    assert grid.values.shape == (31, 22)
    assert_array_equal(np.isfinite(grid.values), inside)
    assert_allclose(grid.values[inside], surface(grid.points[inside]), atol=1e-9)


@pytest.mark.filterwarnings("ignore:The surface runs")  # some schemes do, in the hull's slivers
@each("method", SCHEMES)
def test_with_values_equals_a_fresh_fit(method):
    surface = sl.interpolate(POINTS, VALUES, method)
    before = surface.grid(20).values
    other = np.cos(3 * POINTS[:, 0]) * POINTS[:, 1]
    fresh = sl.interpolate(POINTS, other, method)
    assert_allclose(surface.with_values(other).grid(20).values, fresh.grid(20).values, atol=1e-12)
    assert_array_equal(surface.grid(20).values, before)


@each("method", SCHEMES)
def test_map_offsets_change_nothing(method):
    points, offset = jittered(9) * 10, np.array([500_000, 6_000_000])
    values = sl.datasets.franke(1)(points / 10)
    near, far = (sl.interpolate(points + shift, values, method) for shift in (0, offset))
    assert_allclose(far(QUERIES * 10 + offset), near(QUERIES * 10), atol=1e-6)


def test_queries_keep_their_shape():
    surface = sl.interpolate(POINTS, VALUES, sl.CloughTocher())
    x, y = np.meshgrid([0.3, 0.4, 0.5], [0.5, 0.6])
    stacked = np.stack([x, y], axis=-1)
    assert surface.gradient(stacked).shape == (2, 3, 2)
    assert surface.hessian(stacked).shape == (2, 3, 2, 2)
    assert surface([]).shape == (0,)
    assert np.isnan(surface([np.nan, 0.5]))
    assert_array_equal(surface(x, y), surface(stacked))
    assert_array_equal(surface((x, y)), surface(stacked))


def test_queries_as_lists_of_coordinates_or_a_reordered_dataframe():
    frame = pd.DataFrame(sl.datasets.whelan(), columns=["east", "north"])
    surface, expected = sl.interpolate(frame, frame["east"]), frame["east"].to_numpy()
    assert_allclose(surface(frame[["north", "east"]]), expected, atol=1e-9)
    assert_allclose(surface((list(frame["east"]), list(frame["north"]))), expected, atol=1e-9)


def test_an_empty_or_wild_grid_earns_a_warning():
    points = sl.datasets.random_points(60)
    with pytest.warns(sl.DataWarning, match="No node"):
        sl.interpolate(points, points[:, 0]).grid(spacing=10)
    again = np.vstack([points, points[0] + 1e-6]), np.append(points[:, 0], points[0, 0] + 0.05)
    with pytest.warns(sl.DataWarning, match="nearly coincide"):
        sl.interpolate(*again, sl.CloughTocher()).grid()


@pytest.mark.parametrize("method", ["linear", "Mann(degree=7)", None])
def test_another_method_is_named_as_for_interpolate(method):
    points = sl.datasets.random_points(40)
    surface = sl.interpolate(points, points[:, 0], "nearest")
    assert surface.with_method(method).method == sl.interpolate(points, points[:, 0], method).method
    with pytest.raises(sl.DataError, match="not understood"):
        surface.with_method("magic")
