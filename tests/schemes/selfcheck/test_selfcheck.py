"""The default, "smooth" and kriging on the layouts of instruments and solvers."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import RBFInterpolator, griddata

import surfacelab as sl
from benchmarks import layouts
from benchmarks.layouts import KINDS, columns, draw, fit
from surfacelab.datasets import franke, random_points
from surfacelab.errors import collected_warnings
from surfacelab.schemes.selfcheck.trials import Trials
from tests.support import numeric_gradient, rms

# A long, thin box earns advice on its shape. NumPy's RuntimeWarning stays an error.
pytestmark = pytest.mark.filterwarnings("ignore:.* spans .* but :surfacelab.DataWarning")

SEED = 20  # the benchmark draws others
MESHES = [layouts.channel, layouts.pipe]
ONE_OF_EACH_OUTCOME = [layouts.boreholes, layouts.turned_casts, layouts.channel]


def places_between(survey, count=200):
    rows = np.random.default_rng(1).integers(len(survey.natural), size=(5, count))
    weights = np.random.default_rng(2).dirichlet(np.ones(5), count).T
    return (weights[..., None] * survey.points[rows]).sum(axis=0)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["polyharmonic", "smooth"])
@pytest.mark.parametrize("kind", KINDS)
def test_splines_are_never_much_worse_than_flat_triangles_and_chosen_rebuilds_them(kind, method):
    survey = draw(kind, SEED)
    surface = sl.interpolate(survey.points, survey.values, method)
    assert survey.relative_error(surface) < 2
    assert (surface.chosen.flat is True) == (kind in MESHES)
    if method == "polyharmonic":
        assert_allclose(surface(survey.points), survey.values, atol=1e-6)
    typed = eval(repr(surface.chosen), {"Polyharmonic": sl.Polyharmonic})
    places = places_between(survey)
    assert_allclose(surface.with_method(typed)(places), surface(places), atol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [layouts.boreholes, layouts.turned_casts, layouts.pipe])
def test_kriging_stays_kriging_and_is_sound_or_warns(kind):
    survey = draw(kind, SEED)
    surface, is_beaten = fit(survey, "kriging")
    assert is_beaten == (kind in MESHES)
    assert is_beaten or survey.relative_error(surface) < 1
    places = places_between(survey)
    again = surface.with_method(surface.chosen)
    assert_allclose(again(places), surface(places), atol=1e-12)
    assert_allclose(again.std(places), surface.std(places), rtol=1e-9)


def test_a_kriging_model_from_a_stretched_fit_is_given_in_the_users_coordinates():
    natural = columns(np.random.default_rng(0).random(12), np.linspace(0, 1, 10))
    points = natural * (5000, 10) @ np.array([[0.8, 0.6], [-0.6, 0.8]])
    surface = sl.interpolate(points, layouts.waves(natural), sl.Kriging("matern3/2"))
    places = (points[:50] + points[-50:]) / 2
    by_hand = sum(share * surface.with_method(one)(places) for share, one in surface.chosen.models)
    assert_allclose(by_hand, surface(places), atol=1e-5)
    angle, ratio = surface.chosen.anisotropy
    assert angle == pytest.approx(np.degrees(np.arctan2(0.6, 0.8)), abs=0.5) and ratio < 0.02


@pytest.mark.slow
@pytest.mark.parametrize("kind", ONE_OF_EACH_OUTCOME)
def test_the_order_of_rows_shifts_and_the_unit_change_nothing(kind):
    survey = draw(kind, SEED)
    places = places_between(survey)
    surface = sl.interpolate(survey.points, survey.values)
    rows = np.random.default_rng(0).permutation(len(survey.values))
    moved = sl.interpolate(survey.points[rows] * 7300 + 5e5, 3 * survey.values[rows] + 40)
    assert moved.chosen == surface.chosen
    assert_allclose(moved(places * 7300 + 5e5), 3 * surface(places) + 40, atol=1e-4)


@pytest.mark.parametrize("kind", ONE_OF_EACH_OUTCOME)
def test_whatever_wins_has_derivatives_and_a_value_everywhere_and_reproduces_planes(kind):
    survey = draw(kind, SEED)
    surface = sl.interpolate(survey.points, survey.values)
    natural = np.linalg.solve(survey.matrix.T, places_between(survey, 30).T).T

    def slope(places):
        return surface.gradient(places @ survey.matrix) @ survey.matrix.T

    found = numeric_gradient(lambda places: surface(places @ survey.matrix), natural)
    assert_allclose(slope(natural), found, rtol=1e-4, atol=1e-4)
    bend = survey.matrix @ surface.hessian(natural @ survey.matrix) @ survey.matrix.T
    found = numeric_gradient(lambda places: slope(places)[:, -1], natural)
    assert_allclose(bend[:, -1], found, rtol=1e-3, atol=1e-2)

    outside = (3 * natural - 1) @ survey.matrix
    assert_allclose(pickle.loads(pickle.dumps(surface))(outside), surface(outside), equal_nan=False)
    plane = surface.with_method(surface.chosen).with_values(survey.natural.sum(axis=1))
    assert_allclose(plane(natural @ survey.matrix), natural.sum(axis=1), atol=1e-7)


def test_a_given_anisotropy_is_scipys_spline_in_those_coordinates():
    points, places = random_points(60), random_points(30, seed=1)
    values = franke(1)(points)
    along, across = np.array([[np.sqrt(3), 1], [-1, np.sqrt(3)]]) / 2
    matrix = np.column_stack([along, across / 0.2])
    ours = sl.interpolate(points, values, sl.Polyharmonic(2, anisotropy=(30, 0.2)))
    assert_allclose(ours(places), RBFInterpolator(points @ matrix, values)(places @ matrix), 1e-8)


@pytest.mark.parametrize("dimension", [2, 3])
def test_flat_is_griddatas_linear_and_its_grid_keeps_to_the_hull(dimension):
    points = random_points(80, dimension=dimension)
    values = np.sin(5 * points.sum(axis=1))
    grid = sl.interpolate(points, values, sl.Polyharmonic(flat=True)).grid(9)
    assert_allclose(grid.values, griddata(points, values, grid.points), atol=1e-9)


def test_what_the_user_has_fixed_is_kept():
    survey = draw(layouts.channel, SEED)
    surface = sl.interpolate(survey.points[::2], survey.values[::2])
    assert surface.chosen.flat is True
    for method in sl.Polyharmonic(flat=False), sl.Polyharmonic(2):
        assert surface.with_method(method).chosen.flat is not True
    with pytest.warns(sl.DataWarning, match="smoothing spline does far worse.*Linear"):
        assert surface.with_method(sl.Polyharmonic(smoothing=0.01)).chosen.smoothing == 0.01


@pytest.mark.slow
@pytest.mark.parametrize("method", ["polyharmonic", "smooth", "kriging"])
@pytest.mark.parametrize("width", [1, 0.15])
def test_rough_ground_that_is_alike_in_all_directions_keeps_the_plain_fit(width, method):
    land = sl.datasets.terrain_grid()
    rows = slice(0, round(width * land.values.shape[1]), 2)
    points, values = land.points[::14, rows].reshape(-1, 2), land.values[::14, rows].ravel()
    with collected_warnings() as messages:
        surface = sl.interpolate(points, values, method)
    assert Trials.of(surface.sites).on_lines and not messages
    if method == "kriging":
        assert surface.chosen.anisotropy == "auto"
    else:
        assert surface.chosen.flat is not True and not isinstance(surface.chosen.anisotropy, tuple)


@pytest.mark.parametrize("method", ["polyharmonic", sl.Kriging("exponential")])
def test_tracks_that_say_nothing_of_one_another_earn_a_warning(method):
    points = columns(np.linspace(0, 1, 9), np.linspace(0, 1, 40))
    values = np.cos(8 * np.pi * points[:, 0]) + points[:, 1] / 10
    with pytest.warns(sl.DataWarning, match="no better than by the mean.*max_distance"):
        sl.interpolate(points, values, method)


def test_a_steep_rim_does_not_dig_a_pit_in_the_void_but_a_bowl_is_followed():
    angle, radius = columns(np.arange(72) * np.pi / 36, 1 + np.geomspace(0.005, 3, 30)).T
    points = radius[:, None] * np.c_[np.cos(angle), np.sin(angle)]
    assert abs(sl.interpolate(points, np.tanh((radius - 1) / 0.1))((0.1, 0))) < 0.5
    ring = points[radius < 1.3]
    assert sl.interpolate(ring, (ring**2).sum(axis=1))((0.1, 0)) == pytest.approx(0.01, abs=1e-4)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_target_is_never_predicted_from_its_own_hole(dimension):
    collars = np.random.default_rng(0).random((20, dimension - 1))
    points = columns(collars, np.linspace(0, 1e-4, 25))
    trials = Trials(sl.Sites(points))
    for metric in None, *trials.stretches:
        assert not (trials.at_targets(metric).stencils // 25 == trials.targets[:, None] // 25).any()


@pytest.mark.parametrize("dimension", [2, 3])
def test_scattered_sites_are_not_checked(dimension):
    assert Trials.of(sl.Sites(random_points(2000, dimension=dimension))) is None


@pytest.mark.parametrize("size", [(500, 500, 10), (12_000, 50), (1, 1, 1e-4)])
def test_thinning_to_one_depth_leaves_no_nan_even_without_the_check(size):
    collars = np.random.default_rng(5).random((25, len(size) - 1))
    natural = columns(collars, np.linspace(0, 1, 12))
    values = layouts.waves(natural)
    surface = sl.interpolate(natural * size, values, sl.Polyharmonic(anisotropy=None))
    assert rms(surface(surface.points) - values) < 1e-3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"flat": "yes"}, "choose one of"),
        ({"flat": True, "order": 3}, "no order and no smoothing"),
        ({"anisotropy": 3}, "give .angle, ratio"),
        ({"anisotropy": (0, 0)}, "greater than 0"),
        ({"anisotropy": (0, 1e-300)}, "too extreme"),
        ({"anisotropy": (0, 1, 1)}, "for 3-D data.*Polyharmonic"),
    ],
)
def test_parameters_that_cannot_be_used_are_refused(arguments, message):
    with pytest.raises(sl.DataError, match=message):
        sl.interpolate(random_points(9), np.arange(9), sl.Polyharmonic(**arguments))
