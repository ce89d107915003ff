import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import RBFInterpolator

import surfacelab as sl
from surfacelab.datasets import franke, random_points
from surfacelab.schemes.splines import local_choice
from surfacelab.schemes.splines.gaps import Gaps
from surfacelab.schemes.splines.stencils import Stencils
from surfacelab.schemes.splines.systems import Systems
from tests.support import in_hull, numeric_gradient, polynomial, rms, slow_if

KERNELS = {1: "linear", 2: "thin_plate_spline", 3: "cubic", 5: "quintic"}
NORMAL = np.random.default_rng(0).normal


def drill_holes(holes, per_hole):
    collars = np.repeat(random_points(holes), per_hole, axis=0)
    return np.column_stack([collars, np.tile(np.linspace(0, 1, per_hole), holes)])


LAYOUTS = {
    "survey lines": sl.datasets.survey_lines(6, 400),
    "two lines": sl.datasets.survey_lines(2, 300),
    "three lines": sl.datasets.survey_lines(3, 300),
    "ring": 0.5 + 0.5 * np.column_stack([f(np.arange(400) / 63.7) for f in (np.cos, np.sin)]),
    "wobbly lines": sl.datasets.survey_lines(6, 400, wobble=1e-4),
    "lattice": sl.datasets.grid_points(30),
    "tight clusters": (random_points(30)[:, None] + NORMAL(0, 1e-4, (30, 90, 2))).reshape(-1, 2),
    "near repeats": (random_points(150)[:, None] + NORMAL(0, 1e-9, (150, 2, 2))).reshape(-1, 2),
    "wide gap": random_points(2000)[np.hypot(*(random_points(2000) - 0.5).T) > 0.4],
    "drill holes": drill_holes(12, 150),
    "3-D lattice": sl.datasets.grid_points(9, dimension=3),
    "three points": np.array([(0, 0), (1, 0), (0.2, 1.0)]),
}


@pytest.mark.parametrize("order", KERNELS)
@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("smoothing", [0, 0.7])
def test_a_single_spline_agrees_with_scipy(order, dimension, smoothing):
    points, queries = (random_points(n, dimension=dimension, seed=n) for n in (80, 30))
    values = np.sin(5 * points.sum(axis=1))
    spacing = np.median(np.sort(np.linalg.norm(points[:, None] - points, axis=2))[:, 1])
    theirs = RBFInterpolator(
        points, values, None, smoothing * spacing**order, KERNELS[order], degree=1 + (order == 5)
    )
    assert_allclose(
        sl.interpolate(points, values, sl.Polyharmonic(order, smoothing))(queries),
        theirs(queries),
        atol=1e-6,
    )


def test_rippas_formula_equals_really_leaving_each_point_out():
    points, method = random_points(25), sl.Polyharmonic(3)
    values, sites = franke(1)(points), sl.Sites(points)
    residuals = [
        sl.interpolate(np.delete(points, i, 0), np.delete(values, i), method)(points[i]) - values[i]
        for i in range(25)
    ]
    stencils = Stencils.around(sites, points[:3])
    found = Systems(values, 0, sites.spacing).residuals(stencils, 3)
    assert_allclose(found, -np.take(residuals, stencils.index), atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("name", LAYOUTS)
def test_awkward_layouts_at_map_offsets(name):
    unit = LAYOUTS[name]
    dimension, offset = unit.shape[1], np.array([5e5, 6e6, -300])[: unit.shape[1]]
    points, plane = unit * 1000 + offset, polynomial(1, dimension)
    unit = (points - offset) / 1000
    values = np.sin(2 * unit.sum(axis=1))
    surface = sl.interpolate(points, values)
    assert_allclose(surface(points), values, atol=1e-6)
    grid = surface.grid(40 if dimension == 2 else 14)
    nodes = (grid.points - offset) / 1000
    assert np.nanmax(np.abs(grid.values)) < 1.1
    errors = grid.values - np.sin(2 * nodes.sum(axis=-1))
    assert rms(errors[in_hull(unit, nodes)]) < (0.1 if len(unit) > 600 else 0.4)
    assert (
        np.nanmax(
            np.abs(surface.with_values(plane(unit)).grid(grid.values.shape).values - plane(nodes))
        )
        < 1e-4
    )


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("order", KERNELS)
def test_many_splines_blend_to_one_smooth_interpolant(dimension, order):
    points, queries = (
        random_points(900, dimension=dimension),
        random_points(80, dimension=dimension, seed=1) * 1.2 - 0.1,
    )
    values = np.cos(4 * points.sum(axis=1))
    surface = sl.interpolate(points, values, sl.Polyharmonic(order))
    assert_allclose(surface(points), values, atol=1e-9)
    assert_allclose(surface.gradient(queries), numeric_gradient(surface, queries), atol=1e-5)
    line = np.linspace([0.01] * dimension, [0.99, 0.9, 0.8][:dimension], 20_000)
    off_cusps = sl.Sites(points).tree.query(line[1:-1])[0] > (0.01 if order == 1 else 0)
    assert np.abs(np.diff(surface(line), 2))[off_cusps].max() < 1e-6
    grid = surface.grid(17, bounds=[(-0.2, 1.3)] * dimension, mask=False)
    assert_allclose(grid.values, surface(grid.points), atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["survey lines", "wobbly lines", "tight clusters", "drill holes"])
def test_gaps_are_spanned_as_one_spline_through_all_the_data_would_span_them(name):
    points, rough = LAYOUTS[name], sl.Polyharmonic(1)
    values = np.sin(9 * points[:, 0]) * np.cos(7 * points.sum(axis=1))
    grid = sl.interpolate(points, values, rough).grid(60 if points.shape[1] == 2 else 15)
    whole = RBFInterpolator(points, values, kernel="linear", degree=1)
    residuals = grid.values - whole(grid.points.reshape(grid.values.size, -1)).reshape(
        grid.values.shape
    )
    assert np.nanmax(np.abs(residuals)) < 0.02


def test_smoothing_works_on_noisy_survey_lines():
    points, f = sl.datasets.survey_lines(12, 300, wobble=0.003), franke(1)
    noisy = f(points) + np.random.default_rng(0).normal(0, 0.05, len(points))
    surface = sl.interpolate(points, noisy, sl.Polyharmonic(smoothing="auto"))
    assert rms(surface(points) - f(points)) < 0.015


@pytest.mark.parametrize("count", [150, 2000])
def test_automatic_smoothing_removes_noise_and_leaves_exact_data_alone(count):
    points, f, queries = random_points(count), franke(1), 0.1 + 0.8 * random_points(500, seed=1)
    noisy, method = (
        f(points) + np.random.default_rng(0).normal(0, 0.05, count),
        sl.Polyharmonic(smoothing="auto"),
    )
    smooth, rough = sl.interpolate(points, noisy, method), sl.interpolate(points, noisy)
    by_hand = [sl.Polyharmonic(order, 10.0**power) for order in (2, 3) for power in range(5)]
    best = min(rms(sl.interpolate(points, noisy, m)(queries) - f(queries)) for m in by_hand)
    assert rms(smooth(queries) - f(queries)) < 1.15 * best < rms(rough(queries) - f(queries))
    assert smooth.chosen.smoothing > 0 and rough.chosen.order == 1
    assert_allclose(sl.interpolate(points, noisy, smooth.chosen)(queries), smooth(queries))
    assert sl.interpolate(points, f(points), method).chosen.smoothing < 0.1


def crossing_tracks():
    lines = sl.datasets.survey_lines
    return np.vstack([lines(6, 250, wobble=1e-3), lines(4, 261, wobble=1e-3, seed=1)[:, ::-1]])


def hills_of_contours():
    turn = np.exp(2j * np.pi * np.arange(70) / 70).view(float).reshape(-1, 2)
    rings = [c + r * turn for c in sl.datasets.halton_points(9) for r in (0.02, 0.023)]
    return np.vstack(rings), np.tile(np.repeat([1.0, 0.0], 70), 9)


def rough_surveys():
    tracks, holes, clusters = crossing_tracks(), drill_holes(15, 80), LAYOUTS["tight clusters"]
    noise = np.random.default_rng(1).normal(0, 0.02, 3000)
    return {
        "a datum shift": (tracks, franke(1)(tracks) + (np.arange(len(tracks)) // 250 == 2)),
        "noisy tracks": (tracks, franke(1)(tracks) + noise[: len(tracks)]),
        "nested contours": hills_of_contours(),
        "noisy clusters": (clusters, franke(1)(clusters) + noise[: len(clusters)]),
        "layered holes": (holes, np.sign(np.sin(9 * holes[:, 2] + 3 * holes[:, 0]))),
    }


@pytest.mark.slow
@pytest.mark.parametrize("smoothing", [0, "auto"])
@pytest.mark.parametrize("name", rough_surveys())
def test_no_terrain_is_invented_in_gaps_and_chosen_rebuilds_it(name, smoothing):
    points, values = rough_surveys()[name]
    surface = sl.interpolate(points, values, sl.Polyharmonic(smoothing=smoothing))
    grid = surface.grid(120 if points.shape[1] == 2 else 20)
    # One spline of the lowest order through all the data is as calm as a spline can be.
    calm = RBFInterpolator(points, values, kernel="linear", degree=1)
    nodes = grid.points[np.isfinite(grid.values)]
    reach = np.r_[values, calm(nodes)]
    slack = 0.4 * np.ptp(values)
    assert (
        reach.min() - slack < np.nanmin(grid.values) < np.nanmax(grid.values) < reach.max() + slack
    )
    assert surface.chosen.smoothing != "auto"
    assert_allclose(surface.with_method(surface.chosen)(nodes), surface(nodes), atol=1e-12)


@pytest.mark.parametrize("name", slow_if(["nested contours", "noisy clusters"], "noisy clusters"))
def test_no_outline_of_a_cell_shows_in_a_gap(name):
    surface = sl.interpolate(*rough_surveys()[name])
    queries = surface.grid(150).points.reshape(-1, 2)
    distance = surface.sites.tree.query(queries)[0]
    away = surface.sites._hull.contains(queries) & (distance > 0.06)
    slopes = np.linalg.norm(surface.gradient(queries[away]), axis=1)
    calm = RBFInterpolator(surface.points, surface.values, kernel="linear", degree=1)
    assert slopes.max() < 2 * np.linalg.norm(numeric_gradient(calm, queries[away]), axis=1).max()


FLAWS = {
    "an outlier": lambda p, z: (p, z + 3 * (np.arange(len(z)) == 0)),
    "a bad repeat": lambda p, z: (np.r_[p, p[:1] + 1e-6], np.r_[z, z[0] + 0.02]),
    "a cliff": lambda p, z: (p, z + 0.3 * (p[:, 0] > 0.8)),
    "a noisy side": lambda p, z: (p, z + 0.05 * np.sin(1e5 * z) * (p[:, 0] > 0.75)),
}


@pytest.mark.slow
@pytest.mark.parametrize(("count", "dimension"), [(500, 2), (3000, 2), (3000, 3)])
@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flaw_does_harm_only_near_itself(flaw, count, dimension):
    def f(points):
        return np.sin(4 * points[:, 0]) * np.cos(3 * points[:, 1:].sum(axis=1))

    points = np.vstack([[0.9] * dimension, random_points(count, dimension=dimension)])
    far = 0.1 + 0.3 * random_points(400, dimension=dimension, seed=1)
    spoilt = sl.interpolate(*FLAWS[flaw](points, f(points)))
    assert rms(spoilt(far) - f(far)) < 3 * rms(sl.interpolate(points, f(points))(far) - f(far))
    assert spoilt.chosen.order == "auto"
    near = 0.8 + 0.15 * random_points(400, dimension=dimension, seed=2)
    assert np.abs(spoilt(near)).max() < 1.5 * np.abs(spoilt.values).max()


@pytest.mark.parametrize(
    "name", slow_if(["lattice", "survey lines", "wide gap", "drill holes"], "drill holes")
)
@pytest.mark.parametrize("smoothing", [0, 2])
def test_the_order_of_rows_shifts_and_units_change_nothing(name, smoothing):
    points, method = LAYOUTS[name], sl.Polyharmonic(smoothing=smoothing)
    values = np.sin(7 * points[:, 0]) + np.abs(points.sum(axis=1) - 0.77)
    queries = 0.2 + 0.6 * random_points(300, dimension=points.shape[1])
    expected = sl.interpolate(points, values, method)(queries)
    rows = np.random.default_rng(0).permutation(len(points))
    moved = sl.interpolate(points[rows] * 730 + 5e5, values[rows], method)
    assert_allclose(moved(queries * 730 + 5e5), expected, atol=1e-6)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("order", [*KERNELS, "auto"])
def test_the_hessian_is_the_gradients_gradient(order, dimension):
    points, queries = (random_points(n, dimension=dimension, seed=n) for n in (600, 40))
    values = np.cos(4 * points.sum(axis=1)) + (points[:, 0] > 0.8)
    surface = sl.interpolate(points, values, sl.Polyharmonic(order))
    rows = [
        numeric_gradient(lambda q, i=i: surface.gradient(q)[:, i], queries)
        for i in range(dimension)
    ]
    assert_allclose(surface.hessian(queries), np.stack(rows, axis=1), rtol=1e-4, atol=1e-3)
    assert np.isfinite(surface.hessian(points)).all()


def test_the_curvature_of_a_sphere_and_none_in_three_dimensions():
    points = random_points(800) - 0.5
    cap = sl.interpolate(points, np.sqrt(4 - (points**2).sum(axis=1)))
    assert_allclose(cap.curvature(0.8 * points), 1 / 4, rtol=0.01)
    with pytest.raises(sl.DataError, match="hessian"):
        sl.interpolate(drill_holes(5, 5), np.arange(25)).curvature((0.5, 0.5, 0.5))


@pytest.mark.parametrize("dimension", [2, 3])
def test_even_data_get_no_nodes(dimension):
    assert not Gaps(sl.Sites(random_points(20_000, dimension=dimension))).rounds


@pytest.mark.parametrize("order", [1, 2, 5])
def test_a_spline_of_another_order_is_smoothed_over_the_same_length(order):
    points = random_points(40)
    values, sites = franke(1)(points), sl.Sites(points)
    stencils = Stencils.around(sites, points[:1])
    length = 2 * sites.spacing
    ours = Systems(values, 2**3, sites.spacing, smoothing_order=3).residuals(stencils, order)[0, 0]
    theirs = RBFInterpolator(
        points[1:], values[1:], None, length**order, KERNELS[order], degree=1 + (order == 5)
    )
    assert ours == pytest.approx(values[0] - theirs(points[:1])[0], rel=1e-6)


def test_no_quadratic_bulges_between_two_short_lines():
    points = sl.datasets.survey_lines(2, 90)
    surface = sl.interpolate(points, franke(2)(points))
    assert surface.chosen.order != 5
    assert np.nanmax(np.abs(surface.grid(40).values)) < 2 * np.abs(surface.values).max()


def test_the_clean_part_of_a_noisy_map_gets_a_high_order():
    points = random_points(3000)
    noise = np.random.default_rng(0).normal(0, 0.01, len(points))
    values = franke(1)(points) + np.where(points[:, 0] > 0.3, noise, 0)
    clean = 0.02 + 0.2 * random_points(500, seed=1)
    assert rms(sl.interpolate(points, values)(clean) - franke(1)(clean)) < 1e-4


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize("spoil", ["5 decimals", "3 decimals", "whole numbers", "faint noise"])
def test_rounding_and_noise_have_few_cells_judged(monkeypatch, number, spoil):
    points = random_points(15_000)
    exact = 100 * franke(number)(points)
    values = {
        "5 decimals": exact.round(5),
        "3 decimals": exact.round(3),
        "whole numbers": exact.round(),
        "faint noise": exact + np.random.default_rng(0).normal(0, 0.01, len(exact)),
    }[spoil]
    judged = []
    errors = local_choice._errors

    def counting(systems, cells, cell, *rest):
        judged.append(len(cell) / len(cells))
        return errors(systems, cells, cell, *rest)

    monkeypatch.setattr(local_choice, "_errors", counting)
    sl.interpolate(points, values)
    assert sum(judged) < 0.08


@pytest.mark.slow
def test_each_of_many_bad_readings_gets_a_low_order():
    points = random_points(15_000)
    values = franke(1)(points)
    values[:30] += np.geomspace(0.01, 1, 30)
    surface = sl.interpolate(points, values)
    away = points[:30, None] + 0.03 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
    errors = np.abs(surface(away.clip(0, 1)) - franke(1)(away.clip(0, 1))).max(axis=1)
    assert np.median(errors / np.geomspace(0.01, 1, 30)) < 0.01
    assert sum(len(group.cell) for group in surface._fitted.groups if group.order < 5) > 60
