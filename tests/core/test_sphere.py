"""Stations all over the Earth."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import RBFInterpolator
from scipy.spatial.transform import Rotation

import surfacelab as sl
from tests.support import rms

RADIUS = 6_371_008.8
METHODS = ["polyharmonic", "smooth", "kriging", "shepard", "nearest"]


def directions(points):
    longitude, latitude = np.radians(points).T
    across = np.cos(latitude)
    return np.c_[across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]


def degrees(vectors):
    x, y, z = vectors.T
    return np.degrees(np.c_[np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])


def stations(count, seed=0):
    return degrees(np.random.default_rng(seed).normal(size=(count, 3)))


def truth(points):
    """Its mean over the sphere is 2 + 1/3."""
    x, y, z = directions(points).T
    return 2 + z**2 + np.sin(3 * x + 2 * y)


POINTS, QUERIES = stations(300), stations(400, seed=1)


@pytest.fixture(scope="module", params=METHODS)
def surface(request):
    return sl.interpolate(POINTS, truth(POINTS), request.param, geographic=True)


def test_there_is_no_seam_at_the_date_line_or_a_pole(surface):
    grid = surface.grid((73, 37))
    assert_array_equal([axis[[0, -1]] for axis in grid.axes], [(-180, 180), (-90, 90)])
    assert np.isfinite(grid.values).all() and surface.dimension == 2
    assert_allclose(grid.values[0], grid.values[-1], atol=1e-7)
    assert np.ptp(grid.values[:, [0, -1]], axis=0).max() < 1e-7
    assert_allclose(surface(QUERIES + np.array([360, 0])), surface(QUERIES), atol=1e-7)


def test_it_is_as_accurate_as_on_a_plane(surface):
    """There the stations are as dense, and the same waves as long."""
    side = np.sqrt(4 * np.pi)
    points, queries = (side * sl.datasets.random_points(n, seed=n) for n in (300, 400))
    queries = 0.1 * side + 0.8 * queries

    def waves(p):
        return np.sin(p @ [3, 2]) + np.cos(2 * p[:, 1]) / 2

    flat = sl.interpolate(points, waves(points), surface.method)
    assert rms(surface(QUERIES) - truth(QUERIES)) < 1.3 * rms(flat(queries) - waves(queries))


def test_the_integral_is_that_over_the_sphere(surface):
    allowed = (
        1e-4 if surface.method.capabilities.hessian or surface.method.capabilities.std else 0.01
    )
    for grid in (surface.grid(), surface.grid(spacing=1.7)):
        assert grid.integral() == pytest.approx(4 * np.pi * RADIUS**2 * 7 / 3, rel=allowed)


@pytest.mark.parametrize("method", [sl.Nearest(), sl.Shepard(), sl.Kriging("matern1", 3e6, 1, 0.1)])
def test_turning_the_earth_changes_nothing(method):
    turn = Rotation.from_euler("xyz", [40, 75, 10], degrees=True)
    points, queries = (degrees(turn.apply(directions(each))) for each in (POINTS, QUERIES))
    before = sl.interpolate(POINTS, truth(POINTS), method, geographic=True)
    after = sl.interpolate(points, truth(POINTS), method, geographic=True)
    assert_allclose(after(queries), before(QUERIES), atol=1e-9)


def test_derivatives_are_per_metre_along_great_circles():
    surface = sl.interpolate(POINTS, truth(POINTS), geographic=True)
    places = np.r_[QUERIES[:5], [(180, 10), (30, 89.9)]]
    up = directions(places)
    east = directions(np.c_[places[:, 0] + 90, 0 * places[:, 1]])
    heading = np.array([0.6, 0.8])
    along = heading[0] * east + heading[1] * np.cross(up, east)
    angle = 1e-4
    behind, ahead = (surface(degrees(np.cos(a) * up + np.sin(a) * along)) for a in (-angle, angle))
    slope = surface.gradient(places) @ heading * RADIUS
    bend = surface.hessian(places) @ heading @ heading * RADIUS**2
    assert_allclose(slope, (ahead - behind) / (2 * angle), atol=1e-5)
    assert_allclose(bend, (ahead + behind - 2 * surface(places)) / angle**2, atol=2e-3)


@pytest.mark.parametrize("layout", ["islands", "tracks"])
def test_the_default_spans_oceans_as_one_spline_through_all_the_stations_does(layout):
    rng = np.random.default_rng(0)
    if layout == "islands":
        vectors = directions(stations(12)).repeat(110, axis=0) + 0.05 * rng.normal(size=(1320, 3))
    else:
        equator = directions(np.c_[np.arange(0, 360, 1.5), np.zeros(240)])
        vectors = np.vstack(
            [Rotation.from_rotvec(v).apply(equator) for v in rng.normal(size=(6, 3))]
        )
    points = degrees(vectors)
    scales = np.geomspace(1, 60, 200)
    waves = rng.normal(size=(3, 200)) * scales

    def rough(p):
        return np.cos(directions(p) @ waves + np.arange(200)) @ scales**-0.8

    surface = sl.interpolate(points, rough(points), geographic=True)
    peer = RBFInterpolator(directions(points), rough(points), kernel="linear")
    assert_allclose(surface(points), rough(points), atol=1e-5)
    allowed = 1.3 * rms(peer(directions(QUERIES)) - rough(QUERIES))
    assert rms(surface(QUERIES) - rough(QUERIES)) < allowed


def test_totals_covariates_and_outlines_work_on_it():
    points = POINTS[:120]
    land = {"land": lambda lon, lat: np.cos(np.radians(9 * lon)) * np.cos(np.radians(lat))}
    values = truth(points) + land["land"](*points.T) + 0.05 * np.sin(np.arange(120.0) ** 2)
    method = sl.Kriging("matern3/2", trend=2)
    surface = sl.interpolate(points, values, method, geographic=True, covariates=land)
    whole = surface.block()
    assert whole.area == pytest.approx(4 * np.pi * RADIUS**2) and whole.std < 0.03
    assert abs(whole.mean - 7 / 3) < 3 * whole.std
    pacific = surface.block([(170, -30), (-170, -30), (-170, 30), (170, 30)])
    assert pacific.area == pytest.approx(whole.area / 36)
    east, west = surface.simulate([(180, 5), (-180, 5)], count=20).T
    assert np.abs(east - west).max() < 1e-3 * east.std()
    assert surface.plot(20).data[0].type == "surface"


def test_longitudes_from_zero_keep_that_frame_and_a_pole_is_one_station():
    lattice = np.stack(np.meshgrid(np.arange(0, 361, 30), np.arange(-90, 91, 30)), -1).reshape(
        -1, 2
    )
    surface = sl.interpolate(lattice, truth(lattice).round(9), geographic=True)
    assert len(surface.points) == 12 * 5 + 2
    assert_array_equal(surface.grid(5).axes[0], [0, 90, 180, 270, 360])
    assert np.isnan(surface([(np.inf, 0), (0, np.nan)])).all()


def test_compare_ranks_the_methods_that_can():
    for folds in ({}, {"blocks": True}):
        ranking = sl.compare(POINTS, truth(POINTS), geographic=True, folds=3, **folds)
        assert ranking["method"][2:] == ["Shepard(neighbors=12)", "Nearest()"]
        assert "300 held-out" in ranking.title


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        *((name, {}, "needs a plane; use the default") for name in ("linear", "bspline", "akima")),
        (sl.Shepard(1), {}, "needs a plane"),
        (sl.Polyharmonic(flat=True), {}, "needs a plane"),
        (sl.Kriging(anisotropy=(30, 2)), {}, "no anisotropy"),
        (sl.Polyharmonic(anisotropy=(30, 2)), {}, "no anisotropy"),
        (None, {"rescale": True}, "no axes to rescale"),
    ],
)
def test_what_needs_a_plane_says_so(method, options, words):
    with pytest.raises(sl.DataError, match=words):
        sl.interpolate(POINTS, truth(POINTS), method, geographic=True, **options)
