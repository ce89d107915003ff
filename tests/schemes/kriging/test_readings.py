"""Repeats and known errors, in kriging."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import surfacelab as sl
from tests.schemes.kriging.support import SITES, VALUES, field, model, share_within, textbook
from tests.support import rms

QUERIES = sl.datasets.random_points(7, seed=3)


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.booleans(), st.booleans())
def test_a_given_model_equals_the_system_over_all_the_rows(seed, with_errors, with_covariate):
    rng = np.random.default_rng(seed)
    rows = rng.permutation(np.repeat(rng.random((12, 2)), rng.integers(1, 6, 12), axis=0))
    values, weather = rng.normal(size=(2, len(rows)))  # which differs among the repeats too
    errors = rng.choice([0, 0.1, 2], len(rows)) if with_errors else None
    noise = 0.2 + (errors**2 if with_errors else 0)
    drift = (weather, QUERIES[:, 0]) if with_covariate else (None, None)
    expected, covariances = textbook(rows, values, noise, QUERIES, *drift)

    here, there = ({"weather": each} if with_covariate else None for each in drift)
    method = sl.Kriging("exponential", 0.3, 1, 0.2)
    surface = sl.interpolate(rows, values, method, errors=errors, covariates=here)
    assert_allclose(surface(QUERIES, covariates=there), expected, atol=1e-10)
    assert_allclose(surface.std(QUERIES, covariates=there) ** 2, covariances.diagonal() + 0.2)


def test_known_errors_agree_with_gstat():
    """Expected: gstat 2.1.0, with weights = 1 / errors²."""
    surface = sl.interpolate(SITES, VALUES, model(), errors=0.1 + np.arange(40) % 4 / 4)
    queries = [(310, 420), (1100, -50)]
    assert_allclose(surface(queries), [5.556034739055, 4.773254275754], rtol=1e-10)
    assert_allclose(surface.std(queries) ** 2, [2.15042386328, 4.293989596073], rtol=1e-10)


def monitored(seed, sites, readings, noise, detail=0.0):
    """Return the rows, their values, some other places, and a new reading at each."""
    rng = np.random.default_rng(seed)
    points = rng.random((sites + 300, 2))
    truth = field(points, rng) + detail * rng.normal(size=len(points))
    site = np.repeat(np.arange(sites), readings)
    values = truth[site] + noise * rng.normal(size=len(site))
    return points[site], values, points[sites:], truth[sites:] + noise * rng.normal(size=300)


@pytest.mark.parametrize(
    ("sites", "readings"),
    [(80, 3), (80, 10), (80, 1 + np.arange(80) % 12), pytest.param(600, 3, marks=pytest.mark.slow)],
    ids=["3", "10", "1 to 12", "many sites"],
)
def test_intervals_hold_new_readings_at_any_number_of_repeats(sites, readings):
    shares, nuggets = [], []
    for seed in range(4 if sites < 100 else 1):
        rows, values, places, new = monitored(seed, sites, readings, noise=0.4)
        surface = sl.interpolate(rows, values, "kriging")
        shares.append(share_within(surface, places, new))
        nuggets.append(surface.chosen.nugget)
    assert 0.85 < np.mean(shares) < 0.95
    assert np.mean(nuggets) == pytest.approx(0.4**2, rel=0.15)


def test_a_precise_instrument_does_not_hide_the_detail_between_the_sites():
    rows, values, places, new = monitored(0, 150, 4, noise=0.01, detail=0.5)
    surface = sl.interpolate(rows, values, "kriging")
    of_means = sl.interpolate(rows[::4], values.reshape(-1, 4).mean(axis=1), "kriging")
    assert rms(surface(places) - new) < 1.03 * rms(of_means(places) - new)
    assert share_within(surface, places, new) > 0.85


def test_copies_of_rows_and_their_order_change_nothing():
    rows, values, places, _ = monitored(1, 50, 1, noise=0.3)
    once = sl.interpolate(rows, values, "kriging")
    twice = sl.interpolate(np.r_[rows, rows[:30]], np.r_[values, values[:30]], "kriging")
    assert_allclose(twice(places), once(places), atol=1e-9)
    assert_allclose(twice.std(places), once.std(places), atol=1e-9)

    rows, values, places, _ = monitored(1, 50, 3, noise=0.3)
    forwards = sl.interpolate(rows, values, "kriging")
    backwards = sl.interpolate(rows[::-1], values[::-1], "kriging")
    assert_allclose(backwards.std(places), forwards.std(places), rtol=1e-8)
    again = sl.interpolate(rows, values, forwards.chosen)
    assert_allclose(again.std(places), forwards.std(places))


def test_repeats_with_equal_means_everywhere_still_have_a_nugget():
    rows = np.repeat(SITES, 2, axis=0)
    surface = sl.interpolate(rows, np.tile([4.0, 6.0], 40), "kriging")
    assert surface((500, 400)) == pytest.approx(5) and 1 <= surface.chosen.nugget <= 2


def test_without_a_nugget_repeats_can_only_be_averaged():
    with pytest.warns(sl.DataWarning, match="were averaged at 1 site"):
        surface = sl.interpolate(
            np.r_[SITES, SITES[:1]], np.r_[VALUES, VALUES[0] + 2], sl.Kriging(nugget=0)
        )
    assert surface(SITES[0]) == pytest.approx(VALUES[0] + 1)


def test_a_row_with_no_error_is_met_and_a_hopeless_one_is_ignored():
    errors = np.r_[0, 1e8, np.full(38, 0.5)]
    method = sl.Kriging("exponential", 300, 4, 0)
    surface = sl.interpolate(SITES, VALUES + 1e3 * (errors > 1), method, errors=errors)
    kept = errors < 1
    without = sl.interpolate(SITES[kept], VALUES[kept], method, errors=errors[kept])
    assert surface(SITES[0]) == pytest.approx(VALUES[0])
    assert_allclose(surface(SITES), without(SITES), atol=1e-8)


def test_intervals_hold_across_the_gaps_between_tracks():
    rng = np.random.default_rng(0)
    terrain = sl.datasets.terrain_grid()
    x, y = terrain.axes
    ground = sl.interpolate(terrain.points[::6, ::6], terrain.values[::6, ::6], "bspline")
    tracks = np.c_[np.tile(np.linspace(*x[[0, -1]], 70), 6), np.linspace(*y[[0, -1]], 6).repeat(70)]
    places = rng.uniform((x[0], y[0]), (x[-1], y[-1]), (2000, 2))
    surface = sl.interpolate(tracks, ground(tracks), "kriging")
    assert 0.85 < share_within(surface, places, ground(places)) < 0.98
