"""Kriging with a trend and with covariates."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from tests.schemes.kriging.support import (
    SITES,
    VALUES,
    field,
    height,
    model,
    share_within,
    textbook,
)
from tests.support import numeric_gradient, rms

# By the trend and whether height is a covariate: two predictions and their variances, gstat 2.1.0.
GSTAT = {
    (0, False): (5.506761817921, 4.682093172147, 2.124558011633, 4.230329439967),
    (1, False): (5.500780818631, 3.589151853562, 2.124635108704, 5.956416095608),
    (2, False): (5.281484428516, 3.41288945223, 2.138042676097, 12.01962087135),
    (0, True): (5.257398707565, 5.080669639657, 2.129670174418, 4.243390053218),
    (1, True): (5.201825711655, 5.248143263423, 2.130502005517, 6.137085565801),
}
QUERIES = np.array([(310, 420), (1100, -50)])


@pytest.mark.parametrize("origin", [(0, 0), (5e5, 6e6)])
@pytest.mark.parametrize(("trend", "has_height"), GSTAT)
def test_a_given_model_agrees_with_gstat(trend, has_height, origin):
    covariates = {"height": lambda points: height(*(points - origin).T)} if has_height else None
    surface = sl.interpolate(SITES + origin, VALUES, model(trend=trend), covariates=covariates)
    found = np.r_[surface(QUERIES + origin), surface.std(QUERIES + origin) ** 2]
    assert_allclose(found, GSTAT[trend, has_height], rtol=1e-9)


@pytest.mark.parametrize(("count", "dimension"), [(30, 2), (60, 3), (520, 2)])
@pytest.mark.parametrize("trend", [1, 2])
def test_a_trend_is_reproduced_far_beyond_the_data(trend, count, dimension):
    points = sl.datasets.random_points(count, dimension=dimension)
    far = 8 * sl.datasets.random_points(5, dimension=dimension, seed=1) - 3

    def polynomial(p):
        return (1 + p @ np.arange(1, dimension + 1)) ** trend

    surface = sl.interpolate(points, polynomial(points), sl.Kriging("exponential", trend=trend))
    assert_allclose(surface(far), polynomial(far), rtol=1e-7, atol=1e-7)
    assert f"trend={trend}" in repr(surface.chosen)


def test_a_given_model_needs_no_more_sites_than_the_textbook():
    corners = np.array([(0, 0), (1, 0), (0, 1.0)])
    surface = sl.interpolate(corners, [1, 2, 4], sl.Kriging("exponential", 0.3, 1, 0.2, trend=1))
    value, variance = textbook(corners, np.array([1, 2, 4]), 0.2, [(2, 2)], corners, [(2, 2)])
    assert_allclose([surface((2, 2)), surface.std((2, 2)) ** 2], [value[0], variance[0, 0] + 0.2])


def test_the_cells_of_many_sites_come_near_the_one_system():
    rng = np.random.default_rng(0)
    points, queries = rng.random((2100, 2)), rng.random((60, 2))
    is_forest = [1.0 * (p[:, 0] > 0.7) for p in (points, queries)]  # constant in most cells
    values = np.sin(9 * points[:, 1]) + 2 * is_forest[0] + 0.3 * rng.normal(size=2100)
    expected, covariances = textbook(points, values, 0.1, queries, *is_forest)
    method = sl.Kriging("exponential", 0.3, 1, 0.1)
    surface = sl.interpolate(points, values, method, covariates={"forest": is_forest[0]})
    there = {"forest": is_forest[1]}
    assert rms(surface(queries, covariates=there) - expected) < 0.01
    assert_allclose(surface.std(queries, covariates=there) ** 2, covariances.diagonal() + 0.1, 0.01)


def mountains(seed, effect, count=120):
    """Return points, a rough covariate and noisy values: `count` to fit, and then 400 more."""
    rng = np.random.default_rng(seed)
    points = rng.random((count + 400, 2))
    elevation = rng.normal(size=len(points))
    values = field(points, rng) + effect(points, elevation) + 0.1 * rng.normal(size=len(points))
    return points, elevation, values


@pytest.mark.parametrize(
    ("effect", "gain"),
    [
        (lambda p, e: 2 * e, 7),
        (lambda p, e: 2 * np.cos(1.5 * e), 2),
        (lambda p, e: 4 * e * (p[:, 0] - 0.5), 2),
    ],
    ids=["linear", "bent", "changing sign across the map"],
)
def test_a_covariate_helps_whatever_the_shape_of_its_effect(effect, gain):
    points, elevation, values = mountains(0, effect)
    plain = sl.interpolate(points[:120], values[:120], "kriging")
    helped = sl.interpolate(
        points[:120], values[:120], "kriging", covariates={"e": elevation[:120]}
    )
    places, truth, there = points[120:], values[120:], {"e": elevation[120:]}
    assert gain * rms(helped(places, covariates=there) - truth) < rms(plain(places) - truth)
    assert 0.8 < share_within(helped, places, truth, covariates=there) < 0.98

    for again in (helped.with_method(helped.chosen), pickle.loads(pickle.dumps(helped))):
        assert_allclose(again(places, covariates=there), helped(places, covariates=there))


@pytest.mark.parametrize("seed", range(3))
def test_a_useless_covariate_is_dropped_and_a_useful_one_beside_it_is_kept(seed):
    points, elevation, values = mountains(seed, lambda p, e: 0 * e, count=60)
    useless = {"noise": elevation, "waves": np.sin(7 * points @ [1, 2])}

    def error(values, **covariates):
        here, there = ({n: c[part] for n, c in covariates.items()} for part in np.s_[:60, 60:])
        surface = sl.interpolate(points[:60], values[:60], "kriging", covariates=here)
        return rms(surface(points[60:], covariates=there or None) - values[60:]), surface.chosen

    plain, _ = error(values)
    for name, column in useless.items():
        spoilt, chosen = error(values, **{name: column})
        assert spoilt < 1.03 * plain and chosen.covariates == ()
    _, chosen = error(values + 3 * elevation, **useless)
    assert chosen.covariates == ("noise",)


def test_the_units_of_a_covariate_do_not_matter():
    points, elevation, values = mountains(1, lambda p, e: np.cos(e), count=60)
    found = []
    for column in (elevation, 1e6 - 3e-3 * elevation):
        surface = sl.interpolate(points[:60], values[:60], "kriging", covariates={"e": column[:60]})
        found.append(surface(points[60:], covariates={"e": column[60:]}))
    assert_allclose(*found, atol=1e-4)


@pytest.mark.parametrize("count", [60, 510])
@pytest.mark.parametrize("rescale", [False, True])
def test_the_gradient_includes_the_slope_of_a_map(count, rescale):
    points = sl.datasets.halton_points(count) * [1000, 800]
    values = np.cos(2 * height(*points.T)) + np.sin(points[:, 1] / 200)
    values += 0.02 * np.random.default_rng(0).normal(size=count)
    method = sl.Kriging("matern5/2", anisotropy=None, trend=1)
    surface = sl.interpolate(points, values, method, covariates={"h": height}, rescale=rescale)
    places = points[:9] + 7
    assert_allclose(surface.gradient(places), numeric_gradient(surface, places, 1e-2), atol=1e-7)

    def held(queries):
        return surface(queries, covariates={"h": 0.5})

    found = surface.gradient(places, covariates={"h": 0.5})
    assert_allclose(found, numeric_gradient(held, places, 1e-2), atol=1e-7)


def test_boreholes_keep_their_stretched_metric_beside_a_covariate():
    holes = 1000 * sl.datasets.halton_points(14)
    points = np.c_[holes.repeat(12, axis=0), np.tile(np.linspace(0, 5, 12), 14)]
    places = sl.datasets.random_points(50, dimension=3) * [600, 600, 5] + [200, 200, 0]

    def clay(p):
        return np.sin(p[:, 0] + p[:, 2])

    def truth(p):
        return np.sin(p[:, 2]) * (1 + p[:, 0] / 1000) + 0.3 * clay(p)

    surface = sl.interpolate(points, truth(points), "kriging", covariates={"clay": clay})
    assert rms(surface(places) - truth(places)) < 0.05


H = height(*SITES.T)
TWO_LINES = np.c_[SITES[:, 0], np.arange(40) % 2 * 500]


@pytest.mark.parametrize(
    ("points", "trend", "covariates", "words"),
    [
        (SITES, 0, {"a": 0 * H + 7}, "covariate a is constant, at 7"),
        (SITES, 0, {"m": H, "x": SITES[:, 0], "ft": 3.28 * H + 9}, "ft is collinear with m, and"),
        (SITES, 0, {"a": H, "b": H**2, "c": H - H**2}, "c is collinear with a and b"),
        (SITES, 1, {"a": SITES @ [1, 2]}, "a is collinear with the trend"),
        (TWO_LINES, 2, None, "too few lines to determine a trend of degree 2"),
        (SITES[:5], 2, None, "5 sites cannot determine the 5 terms"),
    ],
)
def test_a_drift_that_the_sites_cannot_determine_gets_a_sentence(points, trend, covariates, words):
    for method in (sl.Kriging(trend=trend), model(trend=trend)):
        with pytest.raises(sl.DataError, match=words):
            sl.interpolate(points, VALUES[: len(points)], method, covariates=covariates)


@pytest.mark.parametrize("trend", [-1, 3, 0.5, "linear"])
def test_a_trend_is_a_low_degree(trend):
    with pytest.raises(sl.DataError, match="trend"):
        sl.Kriging(trend=trend)


def test_the_variogram_is_that_of_what_the_drift_leaves():
    plain = sl.interpolate(SITES, VALUES, model(trend=1), covariates={"h": H})
    tilted = plain.with_values(VALUES + SITES @ [1, 2] + 50 * H)
    first, second = (sl.figures.variogram(each)["data"][1]["y"] for each in (plain, tilted))
    assert_allclose(first, second, rtol=1e-5)
