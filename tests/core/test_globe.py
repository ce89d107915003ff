"""Fits in longitude and latitude, against spherical trigonometry."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

import surfacelab as sl
from tests.support import SCHEMES, each, jittered, rms, seeds

R = 6_371_008.8
CENTRES = [(180, 55), (0, 90), (40, -85), (0, -10)]
PLACES = pytest.mark.parametrize("centre", CENTRES, ids=str)
FIELD = sl.datasets.franke(1)


def walk(start, east, north):
    """Follow a great circle for so many metres, and give longitudes from −180 to 180."""
    angle, bearing = np.hypot(east, north) / R, np.arctan2(north, east)
    ends = np.c_[np.cos(angle), np.sin(angle) * np.cos(bearing), np.sin(angle) * np.sin(bearing)]
    x, y, z = Rotation.from_euler("yz", (-start[1], start[0]), degrees=True).apply(ends).T
    return np.degrees(np.c_[np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])


def laid(unit, centre, side=2e6):
    return walk(centre, *(side * (unit - 0.5)).T)


def fitted(centre, method=None, **options):
    unit = jittered(8)
    return sl.interpolate(laid(unit, centre), FIELD(unit), method, geographic=True, **options)


def haversine(a, b):
    (lon1, lat1), (lon2, lat2) = np.radians(a.T)[..., None], np.radians(b.T)
    across = np.cos(lat1) * np.cos(lat2) * np.sin((lon1 - lon2) / 2) ** 2
    return 2 * R * np.arcsin(np.sqrt(np.sin((lat1 - lat2) / 2) ** 2 + across))


def test_it_is_as_accurate_as_on_a_plane():
    unit, tests = sl.datasets.random_points(500), 0.1 + 0.8 * jittered(20)

    def error(move, **options):
        return rms(sl.interpolate(move(unit), FIELD(unit), **options)(move(tests)) - FIELD(tests))

    # Patches follow the axes, so on a plane the error varies twofold with how the map is turned.
    turns = Rotation.from_euler("z", np.arange(0, 90, 8)[:, None], degrees=True).as_matrix()
    flat = max(error(lambda points, t=turn: points @ t[:2, :2]) for turn in turns)
    for centre in CENTRES:
        assert error(lambda points, c=centre: laid(points, c), geographic=True) < 1.1 * flat


@each("method", SCHEMES)
def test_every_method_grids_in_one_piece_with_everything_at_once(method):
    surface = pickle.loads(pickle.dumps(fitted((180, 55), method, limits=(0, 1.3))))
    shore = [(172, 50), (-172, 50), (-172, 60), (172, 60)]
    grid = surface.grid(12, outline=shore, max_distance=1.5e5)
    known = np.isfinite(grid.values)
    assert_allclose(grid.axes[0][[0, -1]], (172, 188))
    assert grid.geographic and 0.5 < known.mean() < 1
    assert_allclose(grid.values[known], surface(grid.points[known] - (360, 0)), atol=1e-8)


@PLACES
@pytest.mark.parametrize("rescale", [False, True])
def test_derivatives_are_per_metre_along_great_circles(centre, rescale):
    surface, step = fitted(centre, rescale=rescale), 200.0
    for start in laid(np.array([(0.2, 0.75), (0.8, 0.3)]), centre):
        for way in np.array([(1, 0), (0, 1), (0.6, -0.8)]):
            back, here, on = surface(walk(start, *np.outer(way, [-step, 0, step])))
            assert surface.gradient(start) @ way == pytest.approx((on - back) / 2 / step, rel=1e-4)
            bend = (back - 2 * here + on) / step**2
            assert way @ surface.hessian(start) @ way == pytest.approx(bend, rel=1e-3, abs=0)


@PLACES
def test_given_gradients_come_back(centre):
    points, slopes = laid(jittered(5), centre), np.random.default_rng(0).normal(0, 1e-6, (25, 2))
    surface = sl.interpolate(points, np.ones(25), sl.CloughTocher(), geographic=True)
    other = surface.with_values(np.zeros(25), gradients=slopes)
    assert_allclose(other.gradient(points), slopes, atol=1e-12)


@PLACES
def test_masks_follow_the_globe(centre):
    surface = fitted(centre, sl.Linear())
    grid = surface.grid(60)
    inside, nodes = np.isfinite(grid.values).ravel(), grid.points.reshape(-1, 2)
    assert_array_equal(inside, np.isfinite(surface(nodes)))
    assert_array_equal(
        np.isfinite(surface.with_method(sl.Shepard()).grid(60).values).ravel(), inside
    )
    near = haversine(nodes, surface.points).min(axis=1) <= 1e5
    assert_array_equal(
        np.isfinite(surface.grid(60, max_distance=1e5).values).ravel(), near & inside
    )


@settings(max_examples=15)
@given(seeds)
def test_a_small_survey_anywhere_keeps_its_sites_whatever_the_turn(seed):
    rng = np.random.default_rng(seed)
    points = laid(
        rng.random((16, 2)), rng.uniform((-180, -90), (180, 90)), side=10 ** rng.uniform(1, 6)
    )
    values = rng.random(16)
    twice = np.vstack([points, np.add(points, (360, 0))]), np.tile(values, 2)
    surface = sl.interpolate(*twice, "linear", geographic=True)
    assert len(surface.points) == 16
    assert_allclose(surface(points - (360, 0)), values, atol=1e-6)


def test_a_pole_is_one_site_and_a_hemisphere_is_allowed():
    lon, lat = np.meshgrid(np.arange(0, 360, 30), np.arange(0, 91, 15))
    surface = sl.interpolate((lon, lat), np.sin(np.radians(lat)), geographic=True)
    assert len(surface.points) == 6 * 12 + 1
    assert surface.grid(60, mask=False).integral() == pytest.approx(np.pi * R**2, rel=2e-3)


RIM = np.c_[np.arange(-180, 180, 10), np.full(36, 80)]


@pytest.mark.parametrize("size", [{"shape": 30}, {"spacing": 0.7, "bounds": [(0, 360), (80, 90)]}])
@pytest.mark.parametrize(
    "cap",
    [
        RIM,
        np.roll(RIM, 7, axis=0)[::-1],
        [*RIM, (180, 80), (180, 90), (-180, 90)],
        [(-180, 80), (180, 80), (180, 90), (-180, 90)],
    ],
)
def test_the_area_of_a_polar_cap(cap, size):
    grid = fitted((0, 90)).with_values(np.ones(64)).grid(outline=cap, **size)
    exact = 2 * np.pi * R**2 * (1 - np.sin(np.radians(80)))
    assert grid.integral() == pytest.approx(exact, rel=1e-9)


def test_a_box_across_180_however_it_is_given():
    level = fitted((180, 55)).with_values(np.ones(64))
    halves = [[[(a, 50), (b, 50), (b, 60), (a, 60)]] for a, b in [(175, 180), (-180, -175)]]
    exact = R**2 * np.radians(10) * (np.sin(np.radians(60)) - np.sin(np.radians(50)))
    for region in (
        {"outline": {"type": "MultiPolygon", "coordinates": halves}},
        {"bounds": [(175, -175), (50, 60)]},
        {"bounds": [(-185, -175), (50, 60)], "outline": halves},
    ):
        assert level.grid(21, **region).integral() == pytest.approx(exact)


def test_a_third_coordinate_is_in_metres():
    unit = sl.datasets.random_points(80, dimension=3)
    points = np.c_[laid(unit[:, :2], (180, 0), 1e3), 1e3 * unit[:, 2]]
    surface = sl.interpolate(points, unit @ (1, 2, 3), geographic=True)
    assert_allclose(surface.gradient((180, 0, 500)), (1e-3, 2e-3, 3e-3), rtol=1e-5)
    grid = surface.grid(9, max_distance=150)
    assert 0.1 < np.isfinite(grid.values).mean() < 0.6


def test_error_bars_depend_on_metres():
    model = sl.Kriging("exponential", range=500, sill=1, nugget=0)
    unit, queries = jittered(4), sl.datasets.random_points(9)
    flat = sl.interpolate(1e3 * unit, FIELD(unit), model)
    globe = sl.interpolate(laid(unit, (180, 70), 1e3), FIELD(unit), model, geographic=True)
    assert_allclose(globe.std(laid(queries, (180, 70), 1e3)), flat.std(1e3 * queries), rtol=1e-5)
    grid = globe.std_grid(5, mask=False)
    assert_allclose(grid.values, globe.std(grid.points))


@pytest.mark.parametrize("centre", [(180, 55), (-175, -20), (0, 90)], ids=str)
def test_without_the_flag_a_seam_earns_one_warning(centre):
    with pytest.warns(sl.DataWarning, match="geographic=True") as said:
        sl.interpolate(laid(jittered(8), centre), FIELD(jittered(8)))
    assert len(said) == 1


def test_a_wide_flat_survey_earns_none():
    points = (sl.datasets.random_points(200) - 0.5) * (358, 170)
    assert not sl.interpolate(points, points[:, 0]).geographic


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([(0, 90, 0), (0, -20, 1), (120, -20, 2), (-120, -20, 4)], "more than a hemisphere"),
        ([(50, 120), (51, 121), (50, 122), (52, 121)], "longitude first"),
        ([(5e5, 0), (5e5, 10), (6e5, 0), (6e5, 10)], "not in degrees"),
        ([(10, 0), (10, 1), (10, 2), (10, 3)], "collinear"),
    ],
)
def test_what_cannot_lie_on_one_map_is_refused(points, cause):
    with pytest.raises(sl.DataError, match=cause):
        sl.interpolate(points, np.ones(4), geographic=True)


def test_queries_beyond_a_pole_are_refused_and_missing_ones_stay_missing():
    surface = fitted((180, 55))
    for call in (lambda: surface(55, 180), lambda: surface.grid(bounds=[(170, 190), (50, 91)])):
        with pytest.raises(sl.DataError, match="beyond 90"):
            call()
    assert np.isnan(surface.hessian([(np.nan, 50), (np.inf, 50), (180, np.inf)])).all()


ALONG = np.linspace(0, 20, 40)


@pytest.mark.parametrize(
    "transect",
    [
        (ALONG, 60 + 0 * ALONG),
        ((ALONG + 350) % 360 - 180, -35.3 + 0 * ALONG),
        (7 + 0 * ALONG, ALONG),
        (ALONG, 40 + ALONG / 3),
        (ALONG, 60 + 0 * ALONG, np.arange(40) % 5),
    ],
    ids=["parallel", "across 180", "meridian", "diagonal", "section"],
)
def test_a_transect_is_refused_however_it_bends_on_the_map(transect):
    with pytest.raises(sl.DataError, match=r"one line|one plane"):
        sl.interpolate(transect, ALONG, geographic=True)


def test_a_parallel_that_goes_round_a_pole_encloses_a_map():
    longitude = np.arange(0, 360, 15.0)
    values = 3 + np.cos(np.radians(longitude))
    surface = sl.interpolate((longitude, 80 + 0 * longitude), values, geographic=True)
    assert surface((0, 90)) == pytest.approx(3)
