"""Input is checked once, so every method must forgive and refuse the same things."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from tests.support import ESTIMATORS, SCHEMES, each, jittered

POINTS = jittered(8)
VALUES = sl.datasets.franke(1)(POINTS)
QUERIES = sl.datasets.random_points(30)


def test_lists_integers_frames_and_coordinate_tuples_agree():
    points = (POINTS * 1000).astype(int)
    values = (VALUES * 1000).astype(int)
    expected = sl.interpolate(points.astype(float), values.astype(float))(QUERIES * 1000)
    frame = pd.DataFrame(points, columns=["east", "north"])
    for given in [
        (points.tolist(), values.tolist()),
        (points, values[:, None]),
        (frame, pd.Series(values, name="depth", dtype="Int64")),
        (tuple(points.T), values),
        (sl.Samples(points, values),),
    ]:
        assert_array_equal(sl.interpolate(*given)(QUERIES * 1000), expected)
    assert sl.interpolate(frame, pd.Series(values, name="depth")).names == (
        "east",
        "north",
        "depth",
    )


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, None])
@pytest.mark.parametrize("column", [0, 1, 2])
def test_unusable_rows_are_left_out_with_a_warning(bad, column):
    table = np.column_stack([POINTS, VALUES]).astype(object)
    table[20, column] = bad
    with pytest.warns(sl.DataWarning, match="1 row .* index 20") as caught:
        surface = sl.interpolate(table[:, :2], table[:, 2])
    assert caught[0].filename == __file__
    clean = sl.interpolate(np.delete(POINTS, 20, 0), np.delete(VALUES, 20))
    assert_array_equal(surface(QUERIES), clean(QUERIES))


def test_derivatives_have_one_row_for_each_input_row():
    points, values = np.vstack([POINTS, POINTS[3], (0.5, 0.5)]), [*VALUES, VALUES[3], np.nan]
    with pytest.warns(sl.DataWarning):
        gradient = sl.estimate_derivatives(points, values).gradient
    assert_array_equal(gradient[:-2], sl.estimate_derivatives(POINTS, VALUES).gradient)
    assert_array_equal(gradient[-2:], [gradient[3], [np.nan, np.nan]])


def test_repeats_are_merged_and_warn_only_where_they_differ():
    points = np.vstack([POINTS, POINTS[9]])
    assert len(sl.interpolate(points, [*VALUES, VALUES[9]]).points) == len(POINTS)
    with pytest.warns(sl.DataWarning, match="averaged at 1 site"):
        surface = sl.interpolate(points, [*VALUES, VALUES[9] + 1])
    assert surface(POINTS[9]) == pytest.approx(VALUES[9] + 0.5)
    with pytest.raises(sl.DataError, match="more than once"):
        sl.interpolate(points, [*VALUES, 0], duplicates="error")


@pytest.mark.parametrize(
    ("points", "values", "cause"),
    [
        ([(0, 0), (1, 1), (2, 2), (3, 3)], [1, 2, 3, 4], "collinear"),
        ([(0, 5), (1, 5), (2, 5)], [1, 2, 3], "collinear"),
        (np.outer(np.arange(9), [0.1, 0.3]) + 5e6, np.arange(9), "collinear"),
        ([(0, 0, 1), (1, 0, 1), (0, 1, 1), (1, 1, 1)], [1, 2, 3, 4], "one plane"),
        ([(0, 0), (1, 1)], [1, 2], "Too few"),
        ([(0, 0)] * 5, [1] * 5, "Too few"),
        (np.empty((0, 2)), [], "Too few"),
        (POINTS, VALUES[1:], "64 points but 63 values"),
        ([1, 2, 3], [1, 2, 3], "shape"),
        (POINTS, np.ones((2, 64)), "one number for each point"),
        ([("a", "b")] * 3, [1, 2, 3], "real numbers"),
        (POINTS, VALUES * 1j, "real numbers"),
        (POINTS, None, "missing"),
    ],
)
@pytest.mark.parametrize("entrance", [sl.interpolate, sl.estimate_derivatives])
def test_bad_input_gets_one_sentence(entrance, points, values, cause):
    with pytest.raises(sl.DataError, match=cause) as caught:
        entrance(points, values)
    assert ". " not in str(caught.value)


@pytest.mark.parametrize("method", [3, sl.Linear, sl.ConvexCombination()])
def test_something_else_in_place_of_a_scheme_is_explained(method):
    with pytest.raises(sl.DataError, match="CloughTocher"):
        sl.interpolate(POINTS, VALUES, method)


@each("method", SCHEMES)
def test_the_callers_arrays_are_neither_changed_nor_kept(method):
    points, values, gradients = POINTS.copy(), VALUES.copy(), np.ones_like(POINTS)
    surface = sl.interpolate(points, values, method, gradients=gradients)
    before = surface(QUERIES)
    assert_array_equal(np.column_stack([points, values]), np.column_stack([POINTS, VALUES]))
    points[:], values[:], gradients[:] = 0, 0, 0
    assert_array_equal(surface(QUERIES), before)


@each("method", SCHEMES)
def test_surfaces_pickle(method):
    surface = sl.interpolate(POINTS, VALUES, method)
    surface.grid(9)
    assert_array_equal(pickle.loads(pickle.dumps(surface))(QUERIES), surface(QUERIES))


@each("method", SCHEMES + ESTIMATORS)
def test_the_repr_rebuilds_the_method(method):
    assert eval(repr(method), vars(sl).copy()) == method


def test_mixed_units_earn_a_warning_and_rescale_cures_them():
    stretched = POINTS * [1e4, 1] + [5, 7]
    with pytest.warns(sl.DataWarning, match="rescale=True"):
        sl.interpolate(stretched, VALUES)
    surface, plain = sl.interpolate(stretched, VALUES, rescale=True), sl.interpolate(POINTS, VALUES)
    queries = QUERIES * [1e4, 1] + [5, 7]
    assert_allclose(surface(queries), plain(QUERIES), atol=1e-9)
    assert_allclose(surface.gradient(queries) * [1e4, 1], plain.gradient(QUERIES), atol=1e-7)
    assert_allclose(surface.grid(9).values, plain.grid(9).values, atol=1e-9)
