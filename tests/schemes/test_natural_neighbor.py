"""Sibson's surface against the areas of SciPy's Voronoi cells, and what it promises."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import ConvexHull, Voronoi

import surfacelab as sl
from surfacelab.geometry.voronoi import pieces, polygon_area, rectangle
from tests.support import jump, numeric_gradient, seeds

METHOD = sl.NaturalNeighbor()
TURN = np.array([(0.8, 0.6), (-0.6, 0.8)])
ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
LAYOUTS = {
    "random": sl.datasets.random_points(60, seed=4),
    "lattice": sl.datasets.grid_points(6),
    "turned lattice": sl.datasets.grid_points(6) @ TURN,
    "lines": np.array([(x, y) for x in np.linspace(0, 1, 25) for y in (0, 0.4, 1)]),
    "circle": np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]),
    "triangle": np.array([(0.0, 0), (1, 0), (0.2, 1)]),
}
EACH = pytest.mark.parametrize("points", LAYOUTS.values(), ids=LAYOUTS)


def noise(points, seed=0):
    return np.random.default_rng(seed).normal(size=len(points))


def inside(points, count, seed=0):
    rng = np.random.default_rng(seed)
    corners = points[rng.choice(sl.Triangulation(points).triangles, count)]
    return np.einsum("mk,mkd->md", rng.dirichlet([2, 2, 2], count), corners)


def on_edges(points, along=0.3):
    """Return the ends of each edge, a point on it, and whether it is on the hull."""
    edges = sl.Triangulation(points).edges
    queries = (1 - along) * points[edges[:, 0]] + along * points[edges[:, 1]]
    planes = ConvexHull(points).equations
    return edges, queries, (queries @ planes[:, :2].T + planes[:, 2]).max(axis=1) > -1e-12


def scipy_weights(points, query):
    """Measure each cell with and without the query. Four far sites close the outer cells."""

    def areas(sites):
        cells = Voronoi(np.vstack([sites, rectangle((-200, 200), (-200, 200))]))
        regions = [cells.regions[k] for k in cells.point_region[: len(points)]]
        return np.array([ConvexHull(cells.vertices[region]).volume for region in regions])

    lost = areas(points) - areas(np.vstack([points, query]))
    return lost / lost.sum()


def well_inside(points, queries):
    """Keep the queries whose cells do not reach the far sites' cells."""
    planes = ConvexHull(points).equations
    return queries[(queries @ planes[:, :2].T + planes[:, 2]).max(axis=1) < -0.005]


@EACH
def test_weights_are_the_areas_lost_by_scipys_cells(points):
    centres = sl.Triangulation(points).circumcircles()[0]
    kinds = inside(points, 12), on_edges(points)[1], on_edges(points, 0.5)[1], centres
    queries = np.vstack([well_inside(points, kind)[:8] for kind in kinds])
    surface = sl.interpolate(points, noise(points), METHOD)
    weights = np.transpose([surface.with_values(unit)(queries) for unit in np.eye(len(points))])
    for query, ours in zip(queries, weights, strict=True):
        expected = scipy_weights(points, query)
        assert_allclose(ours, expected, rtol=0, atol=1e-7)
        drawn = np.zeros(len(points))
        for site, piece in pieces(query, points, rectangle((-500, 500), (-500, 500))).items():
            drawn[site] = polygon_area(piece)
        assert_allclose(drawn / drawn.sum(), expected, rtol=0, atol=1e-7)


@EACH
def test_it_is_exact_at_sites_and_straight_along_the_hull(points):
    values = noise(points)
    surface = sl.interpolate(points, values, METHOD)
    assert_array_equal(surface(points), values)
    for along in (1e-14, 1e-12, 1e-7, 0.3, 0.5):
        edges, queries, hull = on_edges(points, along)
        straight = values[edges] @ [1 - along, along]
        assert_allclose(surface(queries[hull]), straight[hull], atol=1e-11)
        if along < 1e-6:
            assert_allclose(surface(queries), straight, atol=1e4 * along)


@EACH
@pytest.mark.parametrize("extrapolate", [False, True])
def test_planes_and_their_gradients_are_reproduced_in_the_hard_places(points, extrapolate):
    method = sl.NaturalNeighbor(extrapolate=extrapolate)
    surface = sl.interpolate(points, points @ [2, -3] + 1, method)
    queries = [points, inside(points, 50), *(on_edges(points, t)[1] for t in (1e-5, 0.3, 0.5))]
    queries = np.vstack(queries + [3 * points - 1] * extrapolate)
    assert_allclose(surface(queries), queries @ [2, -3] + 1, atol=1e-10)
    assert_allclose(surface.gradient(queries) - [2, -3], 0, atol=1e-7)


@EACH
def test_the_gradient_has_no_jump_at_edges_and_is_the_limit_at_the_hull(points):
    surface = sl.interpolate(points, np.sin(3 * points[:, 0]) * points[:, 1], METHOD)
    _, queries, hull = on_edges(points)
    within = queries + 1e-10 * (points.mean(axis=0) - queries)
    assert_allclose(surface.gradient(queries), surface.gradient(within), rtol=1e-4, atol=1e-5)
    if not hull.all():
        assert jump(surface.gradient, points) < 1e-4


def test_on_a_square_it_is_bilinear():
    queries = sl.datasets.random_points(50)
    surface = sl.interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [0, 0, 0, 1], METHOD)
    assert_allclose(surface(queries), queries.prod(axis=1), atol=1e-13)
    assert_allclose(surface.gradient(queries), queries[:, ::-1], atol=1e-12)


@given(seeds, st.integers(4, 60))
def test_it_stays_within_the_data_and_has_the_gradient_of_its_values(seed, count):
    points = np.random.default_rng(seed).random((count, 2))
    values, queries = noise(points, seed), inside(points, 40, seed)
    surface = sl.interpolate(points, values, METHOD)
    assert values.min() < surface(queries).min() and surface(queries).max() < values.max()
    queries = well_inside(points, queries)
    numeric = numeric_gradient(surface, queries, 1e-8)
    assert_allclose(surface.gradient(queries), numeric, rtol=1e-4, atol=1e-4)


@given(seeds, st.floats(0, 7), st.integers(-9, 9), st.sampled_from(list(LAYOUTS)))
def test_turning_scaling_and_reordering_change_nothing(seed, angle, power, layout):
    points = LAYOUTS[layout]
    values, queries = noise(points, seed), inside(points, 30, seed)
    move = 10.0**power * np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])
    order = np.random.default_rng(seed).permutation(len(points))
    moved = sl.interpolate(points[order] @ move, values[order], METHOD)
    assert_allclose(
        moved(queries @ move), sl.interpolate(points, values, METHOD)(queries), atol=1e-8
    )


@given(seeds, st.integers(3, 9))
@pytest.mark.filterwarnings("ignore::surfacelab.DataWarning")
def test_a_tight_cluster_does_no_harm(seed, digits):
    rng = np.random.default_rng(seed)
    cluster = 0.5 + 10.0**-digits * rng.random((30, 2))
    points = np.vstack([sl.datasets.grid_points(4), cluster])
    queries = np.vstack([cluster, (cluster[1:] + cluster[:-1]) / 2, rng.random((30, 2))])
    surface = sl.interpolate(points, points @ [2, -3], METHOD)
    assert_allclose(surface(queries), queries @ [2, -3], atol=1e-6)


def test_beyond_the_hull_it_is_nan_or_continues_without_a_step():
    points = LAYOUTS["random"]
    _, queries, hull = on_edges(points)
    beyond = queries[hull] + 1e-9 * (queries[hull] - 0.5)
    plain = sl.interpolate(points, points.prod(axis=1), METHOD)
    assert np.isnan(plain(beyond)).all() and np.isnan(plain.gradient(beyond)).all()
    extended = plain.with_method(sl.NaturalNeighbor(extrapolate=True))
    assert_allclose(extended(beyond), plain(queries[hull]), atol=1e-7)
    assert np.isfinite(extended.grid(20).values).all()


def test_what_it_cannot_do_earns_a_sentence():
    with pytest.raises(sl.DataError, match="in the plane"):
        sl.interpolate(sl.datasets.random_points(20, dimension=3), np.arange(20), METHOD)
    with pytest.raises(sl.DataError, match="extrapolate"):
        sl.NaturalNeighbor(extrapolate="yes")
    with pytest.raises(sl.DataError, match="second derivatives"):
        sl.interpolate(LAYOUTS["triangle"], [1, 2, 3], METHOD).hessian((0.3, 0.3))
