"""Equal distances and shared circles are settled by position, not by row order or rounding."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import ConvexHull, KDTree

import surfacelab as sl
from surfacelab.geometry.neighbors import nearest
from tests.support import ESTIMATORS, SCHEMES, each

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
UTM = np.array([512_345.678, 6_123_456.789])


def turned(points, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return points @ [[cos, sin], [-sin, cos]]


def ring(count):
    angles = 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


SQUARE = sl.datasets.grid_points(11)
COLUMN, ROW = np.rint(10 * SQUARE.T)
HEXAGONAL = np.column_stack([COLUMN + ROW % 2 / 2, ROW * np.sqrt(3) / 2]) / 10
LAYOUTS = {
    "square": SQUARE,
    "rectangular": SQUARE * [1, 0.5],
    "turned 45": turned(SQUARE, 45),
    "turned 90": turned(SQUARE, 90),
    "turned rectangular": turned(SQUARE * [1, 0.7], 17),
    "hexagonal": HEXAGONAL,
    "honeycomb": HEXAGONAL[(COLUMN - ROW % 2) % 3 > 0],
    "round hole": SQUARE[np.hypot(COLUMN - 5, ROW - 5) > 3.5],
    "gaps": SQUARE[np.random.default_rng(0).random(121) > 0.25],
    "rings": np.vstack([radius * ring(24) for radius in (0.2, 0.3, 0.4, 0.5)]),
    "ring": ring(61) / 2,
}
MOVES = [(1, 0), (0.3048, 0), (1e-6, 0), (1e6, 0), (1000, UTM)]
layouts = pytest.mark.parametrize("points", LAYOUTS.values(), ids=LAYOUTS)


def copies(points, moves=MOVES):
    """Yield the order, scale and shift of each copy of the points, and the copy."""
    for seed, (scale, shift) in enumerate(moves):
        order = np.random.default_rng(seed).permutation(len(points))
        yield order, scale, shift, points[order] * scale + shift


def as_set(triangles):
    return set(map(tuple, np.sort(triangles).tolist()))


def heights(points):
    return np.sin(5 * points[:, 0] + 1) * np.cos(4 * points[:, 1] + points[:, 0])


def assert_sound(mesh):
    assert len(np.unique(mesh.triangles)) == len(mesh.points) and mesh.areas.min() > 0
    sides = {
        (corners[k - 2], corners[k - 1]): (triangle, k)
        for triangle, corners in enumerate(mesh.triangles.tolist())
        for k in range(3)
    }
    assert len(sides) == mesh.triangles.size
    for (start, end), place in sides.items():
        assert mesh.neighbors[place] == sides.get((end, start), [-1])[0]


def assert_one_delaunay_triangulation(points, moves=MOVES):
    mesh = sl.Triangulation(points)
    assert mesh.areas.sum() == pytest.approx(ConvexHull(points).volume)
    centres, radii = mesh.circumcircles()
    assert_allclose(KDTree(points).query(centres)[0], radii, rtol=1e-7)
    for order, _, _, copy in copies(points, moves):
        other = sl.Triangulation(copy)
        assert_sound(other)
        assert as_set(order[other.triangles]) == as_set(mesh.triangles)


@layouts
def test_the_triangles_depend_on_the_sites_alone(points):
    assert_one_delaunay_triangulation(points, [*MOVES, (1, UTM)] * 3)


@layouts
def test_another_platforms_rounding_changes_no_triangle(points):
    noise = np.random.default_rng(0).uniform(-4e-16, 4e-16, points.shape)
    assert as_set(sl.Triangulation(points + noise).triangles) == as_set(
        sl.Triangulation(points).triangles
    )


def test_a_ring_of_many_sites_is_one_fan():
    assert_one_delaunay_triangulation(ring(1000))
    assert (sl.Triangulation(ring(1000)).triangles == 500).any(axis=1).all()


def test_all_the_diagonals_of_a_large_lattice_fall_to_the_right():
    points = np.random.default_rng(0).permutation(sl.datasets.grid_points(180)) * 50 + UTM
    start, end = points[sl.Triangulation(points).edges.T]
    slant = (end - start).prod(axis=1)
    assert (slant < 0).sum() == 179**2 and slant.max() == 0


def test_near_ties_that_qhull_cannot_see_do_not_follow_the_rows():
    patch = sl.datasets.grid_points(12, jitter=1e-6) / 10_000
    points = np.vstack([patch, turned(ring(3), 10)])
    assert_one_delaunay_triangulation(points, [(1, 0)] * 4)


@pytest.mark.parametrize("size", [1e-5, 1e-6, 1e-7])
def test_sites_that_are_barely_told_apart_fold_no_triangle(size):
    cluster = sl.datasets.halton_points(200) * size
    mesh = sl.Triangulation(np.vstack([cluster, ring(5) * 10 * size]) + UTM)
    assert mesh.areas.min() > 0


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("count", [1, 3, 10, 30])
def test_neighbours_come_by_distance_and_then_by_position(dimension, count):
    whole = np.rint(4 * sl.datasets.grid_points(5, dimension=dimension))
    centres, count = np.vstack([whole, whole + 0.5]), min(count, len(whole))
    exact = [np.lexsort([*whole.T[::-1], ((whole - c) ** 2).sum(axis=1)])[:count] for c in centres]
    for order, scale, shift, copy in copies(whole, [*MOVES[:4], (0.1, UTM[1])]):
        assert_array_equal(order[nearest(sl.Sites(copy), centres * scale + shift, count)], exact)


@each("estimator", ESTIMATORS)
@layouts
def test_estimates_depend_on_the_sites_alone(estimator, points):
    values = heights(points)
    expected = sl.estimate_derivatives(points, values, estimator).gradient
    for order, scale, _, copy in copies(points):
        found = sl.estimate_derivatives(copy, values[order] * scale, estimator).gradient
        assert_allclose(found, expected[order], atol=1e-6, rtol=1e-6)


@pytest.mark.slow
@each("method", SCHEMES)
@layouts
def test_surfaces_depend_on_the_sites_alone(method, points):
    # Halfway between two sites, a query has ties of its own.
    queries = points[np.random.default_rng(0).integers(len(points), size=(2, 60))].mean(axis=0)
    values = heights(points)
    expected = sl.interpolate(points, values, method)(queries)
    has_a_unit = isinstance(method, sl.Multiquadric)  # r is a squared length
    for order, scale, shift, copy in copies(points, [(1, 0), (1, 100)] if has_a_unit else MOVES):
        found = sl.interpolate(copy, values[order] * scale, method)(queries * scale + shift)
        assert_allclose(found / scale, expected, atol=1e-6, rtol=1e-6)


@each("method", [sl.Linear(), sl.Mann(), sl.Shepard(neighbors=6, localize="truncate")])
@layouts
def test_rescaling_does_not_mistake_a_maps_rounding_for_data(method, points):
    queries = points[np.random.default_rng(0).integers(len(points), size=(2, 60))].mean(axis=0)
    values = heights(points)
    expected = sl.interpolate(points, values, method, rescale=True)(queries)
    found = sl.interpolate(points[::-1] * 100 + UTM, values[::-1], method, rescale=True)
    assert_allclose(found(queries * 100 + UTM), expected, atol=1e-6)


def test_the_far_sites_that_a_dense_track_needs_do_not_follow_the_rows():
    points = sl.datasets.survey_lines(2, 600)
    values, estimator = heights(points), sl.LeastSquares(1)
    forwards = sl.estimate_derivatives(points, values, estimator).gradient
    backwards = sl.estimate_derivatives(points[::-1], values[::-1], estimator).gradient
    assert_allclose(backwards[::-1], forwards, atol=1e-9)
