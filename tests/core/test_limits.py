import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from tests.support import SCHEMES, each, jittered, numeric_gradient

POINTS = jittered(8)
SHARE = (2 * sl.datasets.franke(1)(POINTS) - 0.6).clip(0, 1)  # a third are exactly 0
QUERIES = 0.1 + 0.8 * sl.datasets.random_points(300, seed=4)


@each("method", SCHEMES)
def test_a_method_changes_only_where_it_left_the_limits(method):
    free = sl.interpolate(POINTS, SHARE, method)
    held = pickle.loads(pickle.dumps(sl.interpolate(POINTS, SHARE, method, limits=(0, 1))))
    for at in (lambda s: s(POINTS), lambda s: s(QUERIES), lambda s: s.grid(20).values):
        assert_allclose(at(held), np.minimum(np.maximum(at(free), 0), 1), atol=1e-12)


@each("method", [sl.Polyharmonic(), sl.CloughTocher(), sl.Mann()])
def test_derivatives_agree_with_the_values(method):
    surface = sl.interpolate(POINTS, SHARE, method, limits=(0, 1))
    assert (surface(QUERIES) == 0).sum() > 10
    assert_allclose(surface.gradient(QUERIES), numeric_gradient(surface, QUERIES, 1e-7), atol=1e-4)
    second = numeric_gradient(surface.gradient, QUERIES, 1e-7)
    assert_allclose(surface.hessian(QUERIES), second, atol=1e-2)


def test_intervals_obey_the_limits_and_hold_the_value():
    surface = sl.interpolate(POINTS, SHARE, sl.Kriging("matern3/2", 0.3, 1, 0.01), limits=(0, 1))
    low, high = surface.interval(QUERIES)
    assert (low.min(), high.max()) == (0, 1) and (low < high).all()
    assert ((low <= surface(QUERIES)) & (surface(QUERIES) <= high)).all()


def test_a_refit_keeps_the_limits():
    surface = sl.interpolate(POINTS, SHARE, "linear", limits=(0, None)).with_method(sl.Mann())
    with pytest.warns(sl.DataWarning, match="Left out"):
        holed = surface.with_values(np.r_[np.nan, SHARE[1:]])
    for other in (surface, surface.with_values(3 * SHARE), holed):
        assert_array_equal((other.limits, (other(QUERIES).min(), np.inf)), [(0, np.inf)] * 2)
    with pytest.raises(sl.DataError, match="outside the limits"):
        surface.with_values(SHARE - 1)


def test_impossible_data_are_named_even_if_their_mean_is_possible():
    with pytest.raises(sl.DataError, match=r"2 rows \(-0.5 at index 64, 1.5 at index 65\)"):
        sl.interpolate([*POINTS, POINTS[0], POINTS[0]], [*SHARE, -0.5, 1.5], limits=(0, 1))


@pytest.mark.parametrize("limits", [0, (0,), (1, 0), (1, 1), (np.nan, 1), "01", (0, 1, 2), {0, 1}])
def test_bad_limits_are_refused(limits):
    with pytest.raises(sl.DataError, match=r"as in limits=\(0, None\)"):
        sl.interpolate(POINTS, SHARE, limits=limits)
