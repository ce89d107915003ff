"""Kriging, against scikit-learn, the textbook's equations and simulated fields."""

import pickle
import tracemalloc
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, Matern, WhiteKernel

import surfacelab as sl
from surfacelab.cli import main
from surfacelab.schemes.by_name import parse_method
from tests.support import each, numeric_gradient, seeds

SMOOTHNESS = {"exponential": 0.5, "matern1": 1, "matern3/2": 1.5, "matern5/2": 2.5}
COVARIANCES = [*SMOOTHNESS, "gaussian", "spherical"]
FIXED = sl.Kriging("matern3/2", 0.3, 1, 0.01)
UTM = np.array([500_000, 6_000_000])


def correlation(covariance, reach):
    if covariance == "spherical":
        return lambda a, b: np.polyval([0.5, 0, -1.5, 1], (cdist(a, b) / reach).clip(0, 1))
    return RBF(reach) if covariance == "gaussian" else Matern(reach, nu=SMOOTHNESS[covariance])


def field(count, seed=0, dimension=2, covariance="matern3/2", reach=0.3, nugget=0.01):
    """Draw sites, and values of a random field with a sill of 1."""
    random = np.random.default_rng(seed)
    points = random.random((count, dimension))
    matrix = correlation(covariance, reach)(points, points) + nugget * np.eye(count)
    return points, 5 + np.linalg.cholesky(matrix) @ random.normal(size=count)


def queries_in(dimension, count=40):
    return np.random.default_rng(99).uniform(-0.1, 1.1, (count, dimension))


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("covariance", COVARIANCES)
def test_a_given_model_solves_the_textbooks_bordered_system(covariance, dimension):
    (points, values), queries = field(60, dimension=dimension), queries_in(dimension)
    rho, ones = correlation(covariance, 0.4), np.ones((60, 1))
    matrix = np.block([[2 * rho(points, points) + 0.1 * np.eye(60), ones], [ones.T, 0]])
    right = np.vstack([2 * rho(points, queries), np.ones(40)])
    weights = np.linalg.solve(matrix, right)
    surface = sl.interpolate(points, values, sl.Kriging(covariance, 0.4, 2, 0.1))
    assert_allclose(surface(queries), values @ weights[:-1], atol=1e-11)
    assert_allclose(surface.std(queries) ** 2, 2.1 - (weights * right).sum(axis=0), atol=1e-11)


@pytest.mark.parametrize("covariance", COVARIANCES[:5])
def test_it_is_scikit_learns_process_with_a_vague_mean(covariance):
    (points, values), queries = field(700), queries_in(2)
    kernel = ConstantKernel(1e6) + 2 * correlation(covariance, [0.4, 0.1]) + WhiteKernel(0.1)
    peer = GaussianProcessRegressor(kernel, alpha=0, optimizer=None).fit(points, values - 5)
    mean, std = peer.predict(queries, return_std=True)
    turn = np.array([[np.sqrt(3), 1], [-1, np.sqrt(3)]]) / 2  # takes the x axis to 30°
    surface = sl.interpolate(points @ turn, values, sl.Kriging(covariance, 0.4, 2, 0.1, (30, 0.25)))
    assert_allclose(surface(queries @ turn), 5 + mean, atol=1e-6)
    assert_allclose(surface.std(queries @ turn), std, atol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    "fixed", [{}, {"range": 0.2}, {"sill": 2}, {"nugget": 0.02}, {"nugget": 1e-20}], ids=str
)
def test_the_fit_maximises_the_restricted_likelihood(fixed):
    points, values = field(150)

    def loss(numbers):
        reach, sill, nugget = (numbers | fixed).values()
        matrix = sill * Matern(reach)(points) + nugget * np.eye(150)
        inverse = np.linalg.inv(matrix)
        rest = values - (inverse @ values).sum() / inverse.sum()
        return (np.linalg.slogdet(matrix)[1] + np.log(inverse.sum()) + rest @ inverse @ rest) / 2

    names, method = ("range", "sill", "nugget"), sl.Kriging("matern3/2", anisotropy=None, **fixed)
    best = minimize(lambda logs: loss(dict(zip(names, np.exp(logs), strict=True))), [-1, 0, -4])
    chosen = sl.interpolate(points, values, method).chosen
    assert loss({name: getattr(chosen, name) for name in names}) < best.fun + 0.3
    assert {name: getattr(chosen, name) for name in fixed} == fixed


def test_it_finds_the_nugget_and_the_anisotropy_of_a_large_field():
    points, values = field(900, reach=[0.4, 0.1])
    turned = points @ np.array([[1, 1], [-1, 1]]) / np.sqrt(2)
    chosen = sl.interpolate(turned, values, sl.Kriging()).chosen
    assert chosen.nugget == pytest.approx(0.01, rel=0.3)
    assert chosen.anisotropy[0] == pytest.approx(45, abs=6)
    assert chosen.anisotropy[1] == pytest.approx(0.25, rel=0.3)


def test_intervals_hold_their_share_where_the_noise_varies():
    random = np.random.default_rng(0)
    points = random.random((4400, 2))
    values = np.sin(5 * points[:, 1]) + random.normal(size=4400) * 0.02 * 10 ** points[:, 0]
    low, high = sl.interpolate(points[:400], values[:400], sl.Kriging()).interval(points[400:])
    held, quiet = (low < values[400:]) & (values[400:] < high), points[400:, 0] < 0.5
    assert 0.87 < held.mean() < 0.93
    assert held[~quiet].mean() > 0.84 and held[quiet].mean() < 0.97


@pytest.mark.parametrize(("count", "dimension"), [(80, 2), (600, 2), (80, 3)])
def test_chosen_rebuilds_the_surface_and_shows_the_leading_model(count, dimension):
    (points, values), queries = field(count, dimension=dimension), queries_in(dimension)
    surface = sl.interpolate(points, values, sl.Kriging())
    chosen = pickle.loads(pickle.dumps(surface)).chosen
    again = sl.interpolate(points, values, chosen)
    assert_array_equal(again.interval(queries), surface.interval(queries))
    assert again.chosen == chosen and hash(chosen) == hash(surface.chosen)
    shares, models = zip(*chosen.models, strict=True)
    assert len(models) > 1 and sum(shares) == pytest.approx(1) and shares[0] == max(shares)
    assert replace(chosen) == models[0]
    assert parse_method(repr(chosen)).range == pytest.approx(chosen.range, rel=1e-3)
    if count < 500:
        parts = [surface.with_method(model)(queries) for model in models]
        assert_allclose(shares @ np.array(parts), surface(queries), atol=1e-9)


@pytest.mark.parametrize("covariance", COVARIANCES)
@pytest.mark.parametrize(("count", "anisotropy"), [(50, (20, 0.5, 2)), (2100, (20, 0.5))])
def test_gradients_are_those_of_the_values(covariance, count, anisotropy):
    points = sl.datasets.random_points(count, dimension=len(anisotropy))
    method = sl.Kriging(covariance, 0.3, 1, 0.05, anisotropy)
    surface, queries = sl.interpolate(points, np.sin(9 * points).sum(axis=1), method), points + 0.01
    assert_allclose(
        surface.gradient(queries[:20]), numeric_gradient(surface, queries[:20], 1e-7), atol=1e-5
    )
    assert np.isfinite(surface.gradient(points[:5])).all()


def test_blended_neighbourhoods_have_no_seams_and_are_close_to_one_system():
    points, values = field(700)
    surface = sl.interpolate(points, values, sl.Kriging("matern3/2", anisotropy=None))
    whole = surface.with_method(replace(surface.chosen))
    line = np.linspace((0.02, 0.1), (0.97, 0.9), 20_000)
    assert np.abs(surface(line) - whole(line)).max() < 0.2 * whole.std(line).min()
    assert np.abs(np.diff(surface(line), 2)).max() < 1e-5
    assert np.abs(np.diff(surface.std(line))).max() < 5e-4


@settings(max_examples=8, deadline=None)
@given(seeds, st.sampled_from([12, 60, 2100]), st.sampled_from([2, 3]))
def test_without_a_nugget_it_meets_the_data_and_is_sure_of_them(seed, count, dimension):
    random = np.random.default_rng(seed)
    points, values = random.random((count, dimension)), random.normal(size=count)
    surface = sl.interpolate(points, values, sl.Kriging("exponential", 0.5, 1, 0))
    assert_allclose(surface(points), values, atol=1e-9)
    assert_allclose(surface.std(points[:9]), 0, atol=1e-6)


@settings(max_examples=15, deadline=None)
@given(seeds, st.sampled_from(COVARIANCES))
def test_one_more_site_never_adds_to_the_variance(seed, covariance):
    (points, values), queries = field(25, seed), queries_in(2)
    method = replace(FIXED, covariance=covariance)
    fewer, more = (sl.interpolate(points[:n], values[:n], method).std(queries) for n in (24, 25))
    assert (more >= 0.1).all() and (more <= fewer + 1e-12).all()


@settings(max_examples=6, deadline=None, derandomize=True)
@given(seeds, st.sampled_from([2, 3]), st.floats(-3, 3), st.floats(-6, 6))
def test_rows_offsets_and_units_change_nothing(seed, dimension, length, height):
    (points, values), queries = field(50, seed, dimension), queries_in(dimension)
    order, length, height = np.random.default_rng(seed).permutation(50), 10**length, 10**height
    surface = sl.interpolate(points, values, sl.Kriging())
    moved = sl.interpolate(
        (points[order] + 1e4) * length, (7 - values[order]) * height, sl.Kriging()
    )
    assert_allclose(7 - moved((queries + 1e4) * length) / height, surface(queries), atol=1e-6)
    assert_allclose(moved.std((queries + 1e4) * length) / height, surface.std(queries), rtol=1e-6)


def test_nor_do_they_on_a_large_lattice():
    points, queries = sl.datasets.grid_points(41), queries_in(2)
    values = sl.datasets.franke(1)(points) + np.random.default_rng(0).normal(0, 0.02, 41**2)
    method = sl.Kriging("matern3/2")
    surface = sl.interpolate(points, values, method)
    moved = sl.interpolate(points[::-1] * 300 + UTM, values[::-1], method)
    assert_allclose(moved.interval(queries * 300 + UTM), surface.interval(queries), atol=1e-7)


@pytest.mark.parametrize("value", [0, -3.7e9])
def test_constant_values_give_that_constant_and_no_doubt(value):
    surface = sl.interpolate(field(30)[0], np.full(30, value), sl.Kriging())
    assert_allclose(surface.interval(queries_in(2)), value, rtol=1e-14, atol=1e-14)
    go.Figure(sl.figures.variogram(surface))


@pytest.mark.parametrize("count", [3, 4, 5])
def test_a_handful_of_points_is_enough(count):
    points, values = field(count)
    surface = sl.interpolate(points, values, sl.Kriging())
    assert values.min() < surface(points.mean(axis=0)) < values.max()
    assert 0 < surface.std(points.mean(axis=0)) < surface.std((1e200, 3)) < np.inf
    go.Figure(sl.figures.variogram(surface))


def test_between_dense_lines_it_is_right_and_less_sure():
    x, y = np.meshgrid(np.linspace(0, 1, 150), np.linspace(0, 1, 5))
    values = np.sin(3 * x) + np.cos(2 * y)
    surface = sl.interpolate((x.ravel(), y.ravel()), values.ravel(), sl.Kriging())
    between = x[1:], y[1:] - 0.125
    assert_allclose(surface(between), np.sin(3 * between[0]) + np.cos(2 * between[1]), atol=0.02)
    assert surface.std(between).min() > surface.std(x, y).max()
    residuals = surface(between) - np.sin(3 * between[0]) - np.cos(2 * between[1])
    assert np.abs(residuals / surface.std(between)).max() < 4


def test_a_near_repeat_that_disagrees_is_taken_for_noise():
    points = sl.datasets.halton_points(60)
    points = np.vstack([points, points[7] + 1e-9])
    values = points.sum(axis=1) + 0.1 * (np.arange(61) == 60)
    grid = sl.interpolate(points, values, sl.Kriging()).grid(30)
    assert np.nanmax(np.abs(grid.values - grid.points.sum(axis=-1))) < 0.05
    with pytest.raises(sl.DataError, match="give a nugget"):
        sl.interpolate(points, values, sl.Kriging("gaussian", 1, 1, 0))


def test_memory_stays_small():
    points = sl.datasets.random_points(10_000)
    tracemalloc.start()
    sl.interpolate(points, points[:, 0], FIXED).std_grid(60)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 60e6


def test_the_map_of_uncertainty_has_the_grids_nodes_and_saves(tmp_path):
    points, values = field(40)
    surface = sl.interpolate(points * [100, 1], values, FIXED, rescale=True)
    grid, doubt = surface.grid((9, 7)), surface.std_grid((9, 7))
    assert_allclose(doubt.values, surface.std(grid.points) + 0 * grid.values)
    assert np.isfinite(surface.std_grid(5, mask=False).values).all()
    doubt.save(tmp_path / "doubt.csv")
    assert (tmp_path / "doubt.csv").read_text().startswith("x,y,std of z")
    go.Figure(sl.figures.contour_map(doubt, surface.points))


def test_an_interval_is_the_normal_one():
    surface = sl.interpolate(*field(20), FIXED)
    low, high = surface.interval([0.3, np.nan], [0.4, 0.4], level=0.95)
    assert high[0] - low[0] == pytest.approx(2 * 1.959964 * surface.std(0.3, 0.4))
    assert np.isnan(low[1])
    for level in (90, 0, 1, "wide", np.nan):
        with pytest.raises(sl.DataError, match=r"such as 0\.9"):
            surface.interval((0.3, 0.4), level=level)


def test_the_variogram_shows_half_the_mean_squared_differences_and_the_model():
    points = np.array([(x, y) for x in range(3) for y in range(3)])
    surface = sl.interpolate(points, points[:, 0] ** 2, sl.Kriging("spherical", 1.2, 3, 0.5))
    model, pairs = go.Figure(sl.figures.variogram(surface)).data
    assert_allclose([pairs.x, pairs.y], [[1, np.sqrt(2)], [1.25, 2.5]])
    assert_allclose([model.y[0], model.y[-1]], [0.5, 3.5])


@each("method", [sl.Polyharmonic(), sl.Linear(), sl.Hermite(4) @ FIXED])
def test_other_methods_name_kriging(method):
    surface = sl.interpolate(*field(20), method)
    for call in (surface.std, surface.interval):
        with pytest.raises(sl.DataError, match=r"Kriging\(\)"):
            call((0.5, 0.5))
    for call in (sl.Surface.std_grid, sl.figures.variogram):
        with pytest.raises(sl.DataError, match=r"Kriging\(\)"):
            call(surface)


@pytest.mark.parametrize(
    "wrong",
    [
        {"covariance": "linear"},
        {"range": 0},
        {"range": [1, 2]},
        {"sill": -1},
        {"nugget": -1},
        {"nugget": None},
        {"anisotropy": 2},
        {"anisotropy": (30, 0)},
        {"anisotropy": (30, 1, 1)},
    ],
    ids=str,
)
def test_a_wrong_parameter_is_refused(wrong):
    with pytest.raises(sl.DataError):
        sl.interpolate(*field(10), sl.Kriging(**wrong))


def test_compare_takes_it_and_otherwise_says_how_to_ask():
    points, values = field(80, nugget=0.3)
    ranking = sl.compare(points, values, [sl.Linear(), sl.Kriging()])
    assert ranking.best == sl.Kriging() and "methods=" not in repr(ranking)
    usual = sl.compare(points, values)
    assert "methods=[sl.Kriging()" in repr(usual) and "sl.Kriging()" in usual._repr_html_()


def test_the_command_line_writes_the_uncertainty(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    points, values = field(40)
    np.savetxt("in.csv", np.column_stack([points, values]), delimiter=",")
    words = ["grid", "in.csv", "-o", "out.npz", "--shape", "9", "--std"]
    assert main(words) != 0 and "--method kriging" in capsys.readouterr().err
    assert main([*words, "--method", "kriging"]) == 0
    expected = sl.interpolate(points, values, sl.Kriging()).std_grid(9).values
    assert any(
        np.array_equal(a, expected, equal_nan=True)
        for a in np.load("out.npz").values()
        if a.ndim == 2
    )
    assert main(["compare", "in.csv"]) == 0 and "--method kriging" in capsys.readouterr().out


@pytest.mark.parametrize("dimension", [2, 3])
def test_explore_shows_the_uncertainty(dimension):
    lab = sl.explore(*field(50, dimension=dimension))
    assert "Uncertainty" not in lab.view.tabs
    lab.set(method="Kriging")
    assert len(lab.view.tabs["Uncertainty"]) == 2
    assert lab.view.readout["fitted"] == repr(lab.surface.chosen)


@pytest.mark.parametrize("name", ["nugget", "sill", "range"])
@pytest.mark.parametrize("number", [5e-324, 1e-300, 1e-90, 1e200, 1e308])
def test_an_extreme_number_is_refused_or_gives_a_finite_surface(name, number):
    points = sl.datasets.random_points(20)
    try:
        surface = sl.interpolate(points, points[:, 0], sl.Kriging("exponential", **{name: number}))
    except sl.DataError as error:
        assert error.remedy and number not in (1e-90, 1e200)
    else:
        assert np.isfinite([surface(points), surface.std(points)]).all()
