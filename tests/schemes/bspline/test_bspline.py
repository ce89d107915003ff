"""Multilevel B-splines, as a user meets them."""

import tracemalloc
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import RegularGridInterpolator, griddata

import surfacelab as sl
from tests.support import in_hull, numeric_gradient, rms, seeds, slope

FRANKE = sl.datasets.franke(1)
QUERIES = sl.datasets.random_points(2000, seed=9)
UTM = np.array([512_345.678, 6_123_456.789])


def fit(points, values, levels="auto"):
    return sl.interpolate(points, values, sl.BSpline(levels))


def noisy(points, deviation, seed=0):
    return FRANKE(points) + np.random.default_rng(seed).normal(0, deviation, len(points))


def ground():
    """Return real terrain, as a function on the unit square."""
    heights = sl.datasets.terrain_grid().values
    axes = [np.linspace(0, 1, count) for count in heights.shape]
    return RegularGridInterpolator(axes, heights)


@st.composite
def layouts(draw):
    """Scattered sites, lattices, lines or clusters: squeezed up to 10⁴ times, and turned."""
    rng = np.random.default_rng(draw(seeds))
    count = draw(st.sampled_from([3, 4, 9, 60, 400]))
    points = rng.random((count, 2))
    match draw(st.sampled_from(["scattered", "lattice", "lines", "clusters"])):
        case "lattice":
            points = sl.datasets.grid_points(max(2, int(count**0.5)))
        case "lines":
            points[:, 1] = np.arange(count) % 2
        case "clusters":
            points = points[np.arange(count) % 3] + 1e-6 * rng.normal(size=(count, 2))
    angle = draw(st.sampled_from([0, 0.3, np.pi / 4, np.pi / 2]))
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return points, points * [1, draw(st.sampled_from([1, 0.1, 1e-4]))] @ turn


@settings(max_examples=30, deadline=None)
@given(layouts())
def test_any_layout_gives_planes_exactly_and_stays_near_other_values(layout):
    unit, points = layout
    between = (points + np.roll(points, 1, axis=0)) / 2
    plane = 7 + unit @ [2, -3]
    rough = np.random.default_rng(0).random(len(points))
    with warnings.catch_warnings(action="ignore", category=sl.DataWarning):
        flat = fit(points, plane)
        other = flat.with_values(rough)
    assert flat.chosen == sl.BSpline(0)
    assert_allclose(flat(between), (plane + np.roll(plane, 1)) / 2, atol=1e-6)
    assert np.abs(other(points) - 0.5).max() < 1.5
    assert np.isfinite(other.gradient(between)).all() and np.isfinite(other.hessian(between)).all()


def test_a_plane_comes_back_at_any_level_and_at_any_distance():
    points = sl.datasets.random_points(200)
    far = 50 * (QUERIES - 0.5)
    surface = fit(points, 7 + points @ [2, -3], levels=6.5)
    assert_allclose(surface(far), 7 + far @ [2, -3], atol=1e-11)


def test_the_error_on_clean_data_falls_faster_than_that_of_flat_triangles():
    counts = np.array([500, 2000, 8000])
    samples = map(sl.datasets.halton_points, counts)
    inner = 0.05 + 0.9 * QUERIES
    errors = [rms(fit(points, FRANKE(points))(inner) - FRANKE(inner)) for points in samples]
    assert slope(counts**-0.5, errors) > 2.7
    assert errors[-1] < 2e-5


@pytest.mark.parametrize("deviation", [0.002, 0.02, 0.2])
def test_the_chosen_levels_are_nearly_the_best_and_even_out_the_noise(deviation):
    points = sl.datasets.random_points(10_000)
    surface = fit(points, noisy(points, deviation))
    fixed = [surface.with_method(sl.BSpline(levels)) for levels in range(1, 8)]
    least = min(rms(each(QUERIES) - FRANKE(QUERIES)) for each in fixed)
    assert rms(surface(QUERIES) - FRANKE(QUERIES)) < min(1.2 * least, deviation / 3)


@pytest.mark.slow
def test_fine_detail_is_found_beyond_levels_that_gain_nothing():
    def ripples(points):
        return np.sin(200 * points[:, 0]) * np.sin(170 * points[:, 1])

    points = sl.datasets.random_points(100_000)
    assert rms(fit(points, ripples(points))(QUERIES) - ripples(QUERIES)) < 0.02


@pytest.mark.parametrize("count", [40, 3000, pytest.param(150_000, marks=pytest.mark.slow)])
def test_the_choice_rebuilds_the_fit_and_depends_on_no_order_shift_or_unit(count):
    points = sl.datasets.random_points(count).round(5)
    values = noisy(points, 0.01)
    surface = fit(points, values)
    rebuilt = sl.interpolate(points, values, repr(surface.chosen))
    assert surface.chosen.levels > 0
    assert_array_equal(rebuilt(QUERIES), surface(QUERIES))

    order = np.random.default_rng(0).permutation(count)
    moved = fit(points[order] * 3000 + UTM, values[order] * 1e-3 + 2)
    assert moved.chosen == surface.chosen
    assert_allclose((moved(QUERIES * 3000 + UTM) - 2) * 1e3, surface(QUERIES), atol=1e-8)


@pytest.mark.parametrize("size", [0, 1e-200, 1e200])
def test_values_of_any_size_are_fitted_alike(size):
    points = sl.datasets.random_points(100)
    surface = fit(points, FRANKE(points))
    assert_allclose(surface.with_values(size * FRANKE(points))(QUERIES), size * surface(QUERIES))


def test_a_fraction_of_a_level_lies_between_the_whole_ones():
    points = sl.datasets.random_points(300)
    three, four, between = (fit(points, FRANKE(points), k)(3 * QUERIES - 1) for k in (3, 4, 3.25))
    assert_allclose(between, 0.75 * three + 0.25 * four, atol=1e-12)


def test_derivatives_and_grids_agree_with_the_values_within_the_data_and_beyond():
    points = sl.datasets.random_points(300) * [2, 0.7]
    surface = fit(points, noisy(points, 0.05), levels=4.5)
    around = 5 * QUERIES[:300] - 2
    assert_allclose(surface.gradient(around), numeric_gradient(surface, around), atol=1e-7)
    assert_allclose(surface.hessian(around), numeric_gradient(surface.gradient, around), atol=1e-4)
    for bounds in (None, [(-3, 5), (-1, 2)], [(-1, 1), (0.2, 0.5)]):
        grid = surface.grid((41, 23), bounds=bounds, mask=False)
        assert_allclose(grid.values, surface(grid.points), atol=1e-12)


@pytest.mark.parametrize("direction", [(1, 0), (-1, 0), (0, 1), (0, -1), (0.8, 0.6)])
def test_the_surface_leaves_the_data_with_no_seam_and_returns_to_the_plane(direction):
    points = sl.datasets.random_points(300) * [1, 0.6]
    values = noisy(points, 0.05)
    surface = fit(points, values, levels=4)
    distances = np.linspace(0, 4, 40_001)
    ray = np.outer(distances, direction) + np.array([0.5, 0.3])
    # A jump in the value or in a derivative would spoil the trapezoid rule at that step.
    slopes = surface.gradient(ray) @ direction
    bends = surface.hessian(ray) @ direction @ direction
    for function, derivative in [(surface(ray), slopes), (slopes, bends)]:
        steps = np.diff(distances) * (derivative[1:] + derivative[:-1]) / 2
        assert_allclose(np.diff(function), steps, atol=1e-5 * np.abs(derivative).max())
    plane = np.linalg.lstsq(np.c_[points, np.ones(300)], values)[0]
    assert surface(ray[-1]) == pytest.approx(plane @ [*ray[-1], 1])
    assert np.abs(surface(ray) - np.c_[ray, np.ones(len(ray))] @ plane).max() < np.ptp(values)


@pytest.mark.parametrize("seed", range(3))
def test_between_wandering_tracks_over_rough_ground_it_does_not_swing(seed):
    heading = np.random.default_rng(seed).normal(0, 0.04, 4000).cumsum()
    track = np.c_[np.cos(heading), np.sin(heading)].cumsum(axis=0)
    track = (track - track.min(axis=0)) / np.ptp(track, axis=0)
    height = ground()
    surface = fit(track, height(track))
    inside = QUERIES[in_hull(track, QUERIES)]
    triangles = griddata(track, height(track), inside)
    assert rms(surface(track) - height(track)) < 0.01 * np.ptp(height(track))
    assert rms(surface(inside) - height(inside)) < 1.3 * rms(triangles - height(inside))


def test_a_hole_in_smooth_data_is_bridged_better_than_by_flat_triangles():
    points = sl.datasets.random_points(10_000)
    points = points[np.hypot(*(points - 0.3).T) > 0.12]
    hole = QUERIES[np.hypot(*(QUERIES - 0.3).T) < 0.12]
    triangles = rms(griddata(points, FRANKE(points), hole) - FRANKE(hole))
    assert rms(fit(points, FRANKE(points))(hole) - FRANKE(hole)) < triangles / 3


@pytest.mark.parametrize("apart", [300, 1e6])
def test_sites_too_crowded_for_the_cells_earn_a_warning(apart):
    unit = sl.datasets.random_points(600)
    points = unit + apart * np.array([(0, 0), (1, 0), (0, 1)]).repeat(200, axis=0)
    with pytest.warns(sl.DataWarning, match="crowd too closely .* use the default method"):
        fit(points, FRANKE(unit))


def test_a_thin_layer_in_a_graded_mesh_earns_that_warning_and_noise_there_does_not():
    x, y = np.meshgrid(np.linspace(0, 1, 30), np.geomspace(1e-5, 1, 60))
    points = np.c_[x.ravel(), y.ravel()]
    with pytest.warns(sl.DataWarning, match="crowd too closely"):
        fit(points, np.tanh(points[:, 1] / 1e-3))
    surface = fit(points, noisy(points, 0.1))
    assert rms(surface(points) - FRANKE(points)) < 0.05


@pytest.mark.slow
@pytest.mark.parametrize("along", [0, 1])
def test_a_narrow_cliff_in_a_large_noisy_survey_gets_the_finest_level(along):
    def cliff(points):
        return np.tanh(1500 * (points[:, along] - 0.47))

    points = sl.datasets.random_points(400_000)
    noise = np.random.default_rng(1).normal(0, 0.003, len(points))
    assert fit(points, cliff(points) + noise).chosen.levels > 9.5
    assert fit(points, FRANKE(points) + noise).chosen.levels < 7


@pytest.mark.parametrize("levels", [-1, 16, np.nan, "many", None, True, [3]], ids=repr)
def test_unusable_levels_are_refused(levels):
    with pytest.raises(sl.DataError, match='cannot be used; give a number from 0 to 15, or "auto"'):
        sl.BSpline(levels)


def test_more_cells_than_there_is_room_for_are_refused_but_a_strip_may_have_more_levels():
    points = sl.datasets.random_points(50)
    with pytest.raises(sl.DataError, match=r"11\.1 levels need too many cells .* at most 11"):
        fit(points, FRANKE(points), levels=11.1)
    strip = points * [1, 1e-4]
    values = np.sin(9 * strip[:, 0])
    with warnings.catch_warnings(action="ignore", category=sl.DataWarning):
        assert_allclose(fit(strip, values, levels=15)(strip), values, atol=1e-3)


@pytest.mark.slow
def test_memory_is_in_proportion_to_the_data():
    points = sl.datasets.random_points(10**6)
    observations = sl.Observations(sl.Sites(points), FRANKE(points))
    tracemalloc.start()
    sl.BSpline().fit_observations(observations)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200 * len(points)
