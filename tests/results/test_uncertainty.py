"""Blocks, risks and draws: against gstat, the textbook, each other, and a known truth."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm

import surfacelab as sl
from surfacelab.schemes.kriging import field as random_field
from surfacelab.schemes.kriging.covariance import Model
from tests.schemes.kriging.support import SITES, VALUES, field, height, model, textbook

PLOT = [(300, 200), (600, 200), (600, 400), (300, 400)]
SQUARE = [(0.2, 0.2), (0.7, 0.2), (0.7, 0.7), (0.2, 0.7)]
# By the trend and whether height is a covariate: gstat 2.1.0, with 80 × 80 points in the block.
GSTAT = {
    (0, False): (4.665212500059, 0.1442370338508),
    (1, False): (4.668228105647, 0.1442380033745),
    (0, True): (4.546634603172, 0.1453930070056),
    (1, True): (4.531246416221, 0.1454697504299),
}


@pytest.fixture(scope="module")
def fitted():
    noise = 0.3 * np.random.default_rng(0).normal(size=40)
    return sl.interpolate(SITES, VALUES + noise, "kriging", covariates={"height": height})


@pytest.mark.parametrize(("trend", "has_height"), GSTAT)
def test_a_block_agrees_with_gstat(trend, has_height):
    covariates = {"height": height} if has_height else None
    block = sl.interpolate(SITES, VALUES, model(trend=trend), covariates=covariates).block(PLOT)
    mean, variance = GSTAT[trend, has_height]
    assert block.mean == pytest.approx(mean, rel=1e-4)
    assert block.std == pytest.approx(variance**0.5, rel=2e-3)
    assert (block.area, block.total) == pytest.approx((60_000, 60_000 * block.mean))


def test_a_block_follows_holes_thin_outlines_and_the_blanks_of_a_grid(fitted):
    hole = [(400, 250), (500, 250), (500, 350), (400, 350)]
    whole, ring, core = (fitted.block(each) for each in (PLOT, [PLOT, hole], hole))
    assert (ring.area, ring.total) == pytest.approx((50_000, whole.total - core.total), rel=1e-4)
    assert abs(whole.total_std - core.total_std) < ring.total_std < whole.total_std + core.total_std

    ditch = fitted.block([(100, 100), (102, 100), (902, 700), (900, 700)])
    along = np.linspace((101, 100), (901, 700), 400)
    assert (ditch.area, ditch.mean) == pytest.approx((1200, fitted(along).mean()), rel=3e-3)

    for grid in (fitted.grid(60, max_distance=70), fitted.grid(spacing=7, outline=[PLOT, hole])):
        assert fitted.block(grid).total == pytest.approx(grid.integral(), rel=1e-12)
    assert fitted.block().total == pytest.approx(fitted.grid().integral(), rel=3e-3)


def test_a_tiny_block_is_a_point_without_its_nugget():
    surface = sl.interpolate(SITES, VALUES, model())
    block = surface.block((310, 420) + 1e-3 * np.array(SQUARE))
    assert block.std**2 == pytest.approx(surface.std((310, 420)) ** 2 - 0.2, rel=1e-4)


def test_a_block_in_space_is_a_prism():
    points = sl.datasets.grid_points(4, dimension=3)
    method = sl.Kriging("exponential", 1, 1, 0, trend=1)
    block = sl.interpolate(points, points @ [1, 2, 4], method).block(SQUARE)
    assert (block.mean, block.area) == pytest.approx((0.45 * 3 + 2, 0.25)) and 0 < block.std < 0.2


def test_draws_have_the_textbook_mean_and_covariances():
    rng = np.random.default_rng(0)
    rows = np.repeat(rng.random((10, 2)), 2, axis=0)
    values, errors = rng.normal(size=20), rng.random(20)
    queries = np.r_[rng.random((4, 2)), rows[:1], [(3, 3), (3, 3)]]
    mean, covariances = textbook(rows, values, 0.2 + errors**2, queries, rows, queries)
    method = sl.Kriging("exponential", 0.3, 1, 0.2, trend=1)
    draws = sl.interpolate(rows, values, method, errors=errors).simulate(queries, count=40_000)
    std = np.sqrt(covariances.diagonal())
    assert_allclose((draws.mean(axis=0) - mean) / std, 0, atol=0.02)
    assert_allclose((np.cov(draws.T) - covariances) / np.outer(std, std), 0, atol=0.03)


def test_draws_blocks_and_risks_agree_with_each_other(fitted):
    draws = fitted.simulate_grid((46, 36), outline=PLOT, count=1500)
    block = fitted.block(PLOT)
    weights = np.outer(*(np.r_[0.5, np.ones(count - 2), 0.5] for count in (46, 36)))
    means = np.tensordot(weights / weights.sum(), draws.values)
    assert means[0] * block.area == pytest.approx(draws[0].integral())
    assert abs(means.mean() - block.mean) < 0.1 * block.std
    assert means.std() == pytest.approx(block.std, rel=0.06)

    risk = fitted.exceedance_grid(block.mean, like=draws[0], nugget=False)
    assert np.abs((draws.values > block.mean).mean(axis=-1) - risk.values).max() < 0.07
    _, high = fitted.interval((450, 300))
    assert fitted.exceedance((450, 300), high) == pytest.approx(0.05)
    expected = norm.sf(9, fitted(SITES), fitted.std(SITES))
    assert_allclose(fitted.exceedance(tuple(SITES.T), 9), expected, rtol=1e-9, atol=1e-300)


@pytest.mark.parametrize("family", ["exponential", "matern5/2"])
def test_the_sequential_field_of_many_points_has_the_variances_of_the_exact_one(
    family, monkeypatch
):
    rng = np.random.default_rng(0)
    points = np.r_[rng.random((1200, 2)), 0.5 + 1e-4 * rng.random((300, 2))]
    weights = np.cos(9 * points[:, 0]) + rng.normal(size=1500)
    own = Model(family, 0.3, 1, 0)
    exact = random_field.variance_of_sum(own, points, weights)
    monkeypatch.setattr(random_field, "_MOST_FOR_ALL_PAIRS", 0)
    monkeypatch.setattr(random_field, "_MOST_AT_ONCE", 150)
    assert random_field.variance_of_sum(own, points, weights) == pytest.approx(exact, rel=0.03)
    assert (weights @ random_field.draw(own, points, 3000, rng)).var() == pytest.approx(
        exact, rel=0.1
    )


@pytest.mark.slow
def test_many_sites_in_cells_give_draws_and_blocks_that_agree():
    rng = np.random.default_rng(0)
    points = rng.random((700, 2)) * (1, 12)
    values = np.sin(5 * points[:, 0]) * np.cos(points[:, 1] / 2) + 0.1 * rng.normal(size=700)
    surface = sl.interpolate(points, values, sl.Kriging("matern3/2"))
    outline = np.multiply(SQUARE, (1, 12))
    totals = [draw.integral() for draw in surface.simulate_grid(40, outline=outline, count=600)]
    assert np.std(totals) == pytest.approx(surface.block(outline).total_std, rel=0.1)


@pytest.mark.slow
def test_a_blocks_interval_holds_the_true_mean_and_risks_come_true():
    centres = 0.2 + (sl.datasets.grid_points(16) * 15 + 0.5) / 32
    scores, chances, outcomes = [], [], []
    for seed in range(40):
        rng = np.random.default_rng(seed)
        points = rng.random((70, 2))
        truth = field(np.r_[points, centres], rng)
        values = truth[:70] + 0.2 * rng.normal(size=70)
        surface = sl.interpolate(points, values, sl.Kriging("matern3/2", anisotropy=None))
        block = surface.block(surface.grid(30, outline=SQUARE))
        scores.append((truth[70:].mean() - block.mean) / block.std)
        chances.append(surface.exceedance(centres, 0.3, nugget=False))
        outcomes.append(truth[70:] > 0.3)
    assert np.mean(np.abs(scores) < 1.645) >= 0.8 and 0.7 < np.std(scores) < 1.25
    surprises = np.subtract(outcomes, chances)
    for third in range(3):  # the places in one field go together, so each field is one trial
        alike = np.minimum(np.multiply(chances, 3).astype(int), 2) == third
        by_field = (surprises * alike).sum(axis=1)
        assert abs(by_field.mean()) < 3 * by_field.std() / np.sqrt(40)
    assert np.mean(surprises**2) == pytest.approx(np.mean(chances * (1 - np.array(chances))), 0.25)


def test_draws_are_seeded_meet_exact_data_and_keep_the_shape_of_the_queries():
    surface = sl.interpolate(SITES, VALUES, sl.Kriging("spherical", 400, 4, 0))
    queries = np.r_[SITES[:4], [(500, 500), (np.nan, 0)]].reshape(2, 3, 2)
    draws = surface.simulate(queries, count=5, seed=1)
    assert draws.shape == (5, 2, 3) and np.isnan(draws[:, 1, 2]).all()
    assert_allclose(draws.reshape(5, 6)[:, :4] - VALUES[:4], 0, atol=1e-9)
    assert_array_equal(surface.simulate(*np.moveaxis(queries, -1, 0), count=5, seed=1), draws)
    assert (surface.simulate(queries, count=5, seed=2)[:, 1, 1] != draws[:, 1, 1]).all()
    assert surface.simulate(np.empty((0, 2)), count=3).shape == (3, 0)
    assert_array_equal(surface.exceedance(SITES, 5.0).round(9), VALUES > 5)


def test_limits_cut_off_draws_risks_and_the_mean_of_a_block():
    values = np.clip(VALUES - 4, 0, 5)
    free = sl.interpolate(SITES, values, model(trend=1))
    limited = sl.interpolate(SITES, values, model(trend=1), limits=(0, 5))
    places = [(900, 750), (1500, 1500), (200, 150)]
    assert_allclose(limited.simulate(places), free.simulate(places).clip(0, 5))
    assert_allclose(limited.exceedance(places, 0), free.exceedance(places, 0))
    assert (limited.exceedance(places, -1) == 1).all() and not limited.exceedance(places, 5).any()
    corner = [(900, 700), (2000, 700), (2000, 2000)]
    assert free.block(corner).mean < 0 <= limited.block(corner).mean


@pytest.mark.slow
def test_a_hundred_draws_on_the_usual_grid_fit_in_memory():
    surface = sl.interpolate(SITES, VALUES, model())
    tracemalloc.start()
    draws = surface.simulate_grid(200, mask=False)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    variances = surface.std_grid(200, mask=False).values ** 2 - 0.2
    assert peak < 300e6 and np.mean(draws.values.var(axis=-1) / variances) == pytest.approx(
        1, abs=0.04
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: s.with_method("linear").block(PLOT), "fit with Kriging"),
        (lambda s: s.with_method("linear").simulate((0, 0)), "fit with Kriging"),
        (lambda s: s.with_method(None).exceedance_grid(1), "fit with Kriging"),
        (lambda s: s.simulate((0, 0), count=0), "count"),
        (lambda s: s.simulate((0, 0), seed=None), "seed"),
        (lambda s: s.simulate_grid(1000, count=1000), "would not fit in memory"),
        (lambda s: s.exceedance((0, 0), np.nan), "threshold"),
        (lambda s: s.block(np.add(PLOT, 5000)), "The outline spans"),
        (lambda s: s.block(s.grid(5) * np.nan), "no value on this ground"),
    ],
)
def test_bad_input_gets_a_sentence(call, words):
    with pytest.raises(sl.DataError, match=words):
        call(sl.interpolate(SITES, VALUES, model()))
