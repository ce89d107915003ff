"""Each stand-in for SciPy or scikit-image gives what the original does."""

import json
import subprocess
import sys
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

import surfacelab as sl
from surfacelab import compiled
from surfacelab.arrays import lattice
from surfacelab.geometry import delaunay, hull, tetrahedra
from tools.book.browser import stand_ins
from tools.book.downloads import node_command

SEEDED = settings(derandomize=True, deadline=None, max_examples=25, database=None)
SEEDS = st.integers(0, 10**6)
DELAUNATOR = """
import { createInterface } from "node:readline";
import Delaunator from "delaunator";

for await (const line of createInterface({ input: process.stdin })) {
  const mesh = new Delaunator(Float64Array.from(JSON.parse(line)));
  console.log(JSON.stringify([[...mesh.triangles], [...mesh.halfedges]]));
}
"""


def scattered(count, dimension, seed=0):
    return np.random.default_rng(seed).random((count, dimension))


def square_lattice(side, dimension):
    return lattice((np.arange(side, dtype=float),) * dimension)


def turned(points):
    if points.shape[1] == 3:
        return Rotation.from_rotvec([0.3, 0.5, 0.7]).apply(points)
    return points @ [[0.8, 0.6], [-0.6, 0.8]]


def on_a_sphere(count, dimension):
    directions = np.random.default_rng(0).normal(size=(count, dimension))
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)


LAYOUTS = {
    "a simplex": lambda d: np.vstack([np.zeros(d), np.eye(d)]),
    "scattered": lambda d: scattered(600, d),
    "a lattice": lambda d: square_lattice(7, d),
    "a turned lattice": lambda d: turned(square_lattice(6, d)),
    "a lattice on a map": lambda d: 10 * turned(square_lattice(5, d)) + 5e6,
    "far from the origin": lambda d: 100 * scattered(200, d) + 5e6,
    "on one circle or sphere": lambda d: on_a_sphere(40, d),
    "thin": lambda d: scattered(200, d) * [1, 1e-3, 1][:d],
    "with duplicates": lambda d: scattered(50, d).repeat(2, axis=0),
}
EACH_LAYOUT = pytest.mark.parametrize("layout", LAYOUTS)
EACH_DIMENSION = pytest.mark.parametrize("dimension", [2, 3])


@st.composite
def tied_points(draw, dimension):
    """Draw a simplex and more points of a small lattice, so that many share a line or a circle."""
    point = st.tuples(*[st.integers(0, 4)] * dimension)
    corners = map(tuple, LAYOUTS["a simplex"](dimension))
    points = sorted({*corners, *draw(st.lists(point, max_size=30))})
    return np.array(draw(st.permutations(points)), dtype=float)


def test_every_name_has_a_stand_in():
    assert sorted(stand_ins.__all__) == sorted(compiled.__all__)
    assert stand_ins.IN_BROWSER and not compiled.IN_BROWSER


def test_what_has_none_is_left_to_the_notebook():
    assert stand_ins.openblas_libraries() == []
    with pytest.raises(sl.DataError, match=r"^Reading NetCDF needs .* use the notebook instead"):
        stand_ins.scipy_module("io", "Reading NetCDF")


# Distances and neighbours


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean"])
@pytest.mark.parametrize("count", [1, 2, 900])
def test_tables_of_distances(count, metric):
    points = 100 * scattered(count, 3) + 5e6
    others = points[:5].tolist()
    assert_allclose(
        stand_ins.cdist(points, others, metric), compiled.cdist(points, others, metric), rtol=1e-15
    )
    pairs = compiled.pdist(points, metric)
    assert_allclose(stand_ins.pdist(points, metric), pairs, rtol=1e-15)
    assert_array_equal(stand_ins.squareform(pairs), compiled.squareform(pairs))


def assert_same_search(points, queries, *arguments, **options):
    """Among equally near points any may be chosen, so it is their distances that are compared."""
    distances, rows = stand_ins.KDTree(points).query(queries, *arguments, **options)
    expected, expected_rows = compiled.KDTree(points).query(queries, *arguments, **options)
    assert np.shape(distances) == np.shape(rows) == np.shape(expected)
    assert_allclose(distances, expected, rtol=1e-14)
    assert_array_equal(rows == len(points), expected_rows == len(points))
    padded = np.vstack([points, np.full(points.shape[1], np.inf)])
    if np.ndim(rows) == np.ndim(queries):
        queries = np.expand_dims(queries, -2)
    assert_allclose(np.linalg.norm(padded[rows] - queries, axis=-1), expected, rtol=1e-14)


@EACH_LAYOUT
@EACH_DIMENSION
@pytest.mark.parametrize("k", [1, 7, [1], [2, 5], 700], ids=str)
def test_nearest_points(layout, dimension, k):
    points = LAYOUTS[layout](dimension)
    size = np.ptp(points, axis=0).max()
    around = points.mean(axis=0) + 3 * size * (scattered(400, dimension, 1) - 0.5)
    queries = np.vstack([points, around])
    assert_same_search(points, queries, k)
    assert_same_search(points, queries, k, distance_upper_bound=0.313 * size)
    assert_same_search(points, queries[-1], k)


def test_searches_with_nothing_in_them():
    assert_same_search(np.empty((0, 2)), scattered(3, 2), distance_upper_bound=1)
    assert_same_search(scattered(3, 2), np.empty((0, 2)), 2)
    assert stand_ins.KDTree(np.empty((0, 2))).query_pairs(1, output_type="ndarray").shape == (0, 2)


def test_a_search_among_many_equal_points_ends():
    assert_same_search(np.ones((500, 2)), np.ones((500, 2)), 3)


def test_a_search_from_nowhere_is_refused():
    with pytest.raises(ValueError, match="finite"):
        stand_ins.KDTree(scattered(3, 2)).query([np.nan, 0])


@EACH_LAYOUT
@EACH_DIMENSION
def test_points_within_a_distance(layout, dimension):
    points = LAYOUTS[layout](dimension)
    reach = 0.313 * np.ptp(points, axis=0).max()
    found = []
    for module in (stand_ins, compiled):
        tree = module.KDTree(points)
        some = module.KDTree(points[::2])
        links = np.sort(some.sparse_distance_matrix(tree, reach, output_type="ndarray"))
        pairs = [tree.query_pairs(reach, p=p, output_type="ndarray") for p in (2, np.inf)]
        counts = tree.query_ball_point(points, reach, return_length=True)
        box = [tree.mins, tree.maxes]
        rows = np.sort(tree.indices)
        pairs = [np.unique(each, axis=0) for each in pairs]
        found.append([links["i"], links["j"], links["v"], *pairs, counts, box, rows])
    for ours, theirs in zip(*found, strict=True):
        assert_allclose(ours, theirs, rtol=1e-14)


# Hulls and triangulations


def assert_same_hull(points):
    ours = stand_ins.ConvexHull(points)
    theirs = compiled.ConvexHull(points)
    rounding = 1e-14 * np.abs(points).max()
    around = points.mean(axis=0) + np.ptp(points, axis=0) * (
        2 * scattered(500, len(points.T), 1) - 1
    )
    places = np.column_stack([np.vstack([points, around]), np.ones(len(points) + len(around))])
    heights, expected = ((places @ each.equations.T).max(axis=1) for each in (ours, theirs))
    assert_array_equal(heights <= rounding, expected <= rounding)
    corners = [list(map(tuple, points[each.vertices])) for each in (ours, theirs)]
    if points.shape[1] == 2:
        start = corners[0].index(corners[1][0])
        assert corners[0][start:] + corners[0][:start] == corners[1]
    else:
        assert set(corners[0]) >= set(corners[1])


@EACH_LAYOUT
@EACH_DIMENSION
def test_the_hull(layout, dimension):
    assert_same_hull(LAYOUTS[layout](dimension))


@SEEDED
@given(tied_points(2) | tied_points(3))
def test_the_hull_of_points_with_many_ties(points):
    assert_same_hull(points)


@EACH_DIMENSION
@pytest.mark.parametrize("count", [2, 30])
def test_flat_points_have_no_hull(dimension, count):
    flat = np.column_stack([scattered(count, dimension - 1), np.zeros(count)])
    for points in (flat, turned(flat)):
        for module in (stand_ins, compiled):
            with pytest.raises(module.QhullError):
                module.ConvexHull(points)


@pytest.fixture(scope="module")
def delaunator(packages):
    """Delaunator in Node, behind as much of Pyodide's interface as the stand-in uses."""
    folder = packages.modules.parent
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}

    def new(coordinates):
        print(json.dumps(coordinates), file=node.stdin, flush=True)
        lists = json.loads(node.stdout.readline())
        triangles, halfedges = (SimpleNamespace(to_py=each.copy) for each in lists)
        return SimpleNamespace(triangles=triangles, halfedges=halfedges)

    with (
        subprocess.Popen(node_command(DELAUNATOR), cwd=folder, **pipes) as node,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setitem(sys.modules, "pyodide.ffi", SimpleNamespace(to_js=np.ndarray.tolist))
        patch.setitem(stand_ins.javascript, "Delaunator", SimpleNamespace(new=new))
        yield


def by_stand_ins(work):
    """Do some of the library's work with the stand-ins in Qhull's place."""
    with pytest.MonkeyPatch.context() as patch:
        for module in (delaunay, hull, tetrahedra):
            for name in {"ConvexHull", "Delaunay", "QhullError"} & set(vars(module)):
                patch.setattr(module, name, getattr(stand_ins, name))
        return work()


def assert_same_triangles(points):
    """The library settles ties by position, so the triangles and neighbours must be the same."""

    def triangles():
        mesh = sl.Triangulation(points)
        assert (mesh.areas > 0).all()
        names = [*map(frozenset, mesh.triangles.tolist()), None]
        return {
            (names[row], corner): names[beyond]
            for row in range(len(mesh.triangles))
            for corner, beyond in zip(mesh.triangles[row], mesh.neighbors[row], strict=True)
        }

    assert by_stand_ins(triangles) == triangles()


@EACH_LAYOUT
def test_the_triangles(delaunator, layout):
    assert_same_triangles(np.unique(LAYOUTS[layout](2), axis=0))


@SEEDED
@given(tied_points(2))
def test_the_triangles_of_points_with_many_ties(delaunator, points):
    assert_same_triangles(points)
    assert_same_triangles(turned(points) + 1000)


@EACH_DIMENSION
def test_of_two_equal_points_one_is_a_corner(delaunator, dimension):
    points = LAYOUTS["with duplicates"](dimension)
    corners = np.unique(stand_ins.Delaunay(points).simplices)
    assert_array_equal(corners // 2, np.arange(len(points) // 2))


def test_points_on_a_line_have_no_triangles(delaunator):
    line = np.column_stack([np.arange(9.0), np.zeros(9)])
    for points in (line, turned(line)):
        with pytest.raises(sl.DataError, match="on one line"):
            by_stand_ins(lambda points=points: sl.Triangulation(points))


def test_the_tetrahedra_of_scattered_points_and_the_one_at_each_place():
    points = scattered(300, 3)
    places = 1.2 * scattered(2000, 3, 1) - 0.1
    found = []
    for module in (stand_ins, compiled):
        mesh = module.Delaunay(points)
        corners = [*map(frozenset, mesh.simplices.tolist()), None]
        found.append((set(corners), [corners[row] for row in mesh.find_simplex(places)]))
    assert found[0] == found[1]


def assert_same_linear_surface(points):
    points = np.unique(points, axis=0)
    values = scattered(len(points), 1)[:, 0]
    shares = np.random.default_rng(0).dirichlet(np.ones(4), 500)
    some = points[np.random.default_rng(1).integers(len(points), size=(500, 4))]
    places = np.vstack([points, np.einsum("mk,mkd->md", shares, some)])

    def sampled():
        return sl.Linear().fit(sl.Sites(points), values, None).value(places)

    assert_allclose(by_stand_ins(sampled), sampled(), atol=1e-6)


@EACH_LAYOUT
def test_the_linear_surface_in_space(layout):
    assert_same_linear_surface(LAYOUTS[layout](3))


@SEEDED
@given(tied_points(3))
def test_the_linear_surface_on_points_with_many_ties(points):
    assert_same_linear_surface(points)


# Equations, graphs and functions


@pytest.mark.parametrize("count", [1, 32, 100])
def test_cholesky_and_the_equations_in_its_factor(count):
    points = scattered(count, 2)
    K = np.exp(-10 * compiled.cdist(points, points))
    L, failed = stand_ins.cholesky(K)
    assert not failed and stand_ins.cholesky(-K)[1]
    assert_allclose(L, compiled.cholesky(K)[0], atol=1e-13)
    assert_allclose(stand_ins.invert_lower(L), compiled.invert_lower(L), atol=1e-12)
    for right in (points, points[:, 0]):
        assert_allclose(stand_ins.solve_lower(L, right), compiled.solve_lower(L, right), atol=1e-12)
        expected = compiled.solve_cholesky(L, right)
        assert_allclose(stand_ins.solve_cholesky(L, right), expected, atol=1e-11)


def test_sparse_products():
    entries = scattered(30, 4)
    columns = np.random.default_rng(0).integers(9, size=entries.shape)
    ours = stand_ins.matrix_by_rows(entries, columns, 10)
    theirs = compiled.matrix_by_rows(entries, columns, 10)
    for right in (scattered(10, 3), scattered(10, 1)[:, 0]):
        assert_allclose(ours @ right, theirs @ right, rtol=1e-14)
        assert_allclose(ours.T @ (ours @ right), theirs.T @ (theirs @ right), rtol=1e-14)


@pytest.mark.parametrize("size", [0, 1, 1e-200, 1e200])
def test_sparse_equations(size):
    points = sl.datasets.halton_points(500)
    r = compiled.cdist(points, points) / 0.15
    rows, columns = np.nonzero(r < 1)
    entries = ((1 - r) ** 4 * (4 * r + 1))[rows, columns]
    system = entries, rows, columns, size * np.sin(9 * points[:, 0])
    expected = compiled.solve_sparse(*system)
    assert_allclose(stand_ins.solve_sparse(*system), expected, atol=1e-11 * size)


@SEEDED
@given(st.integers(1, 30), st.integers(1, 12), SEEDS)
def test_nonnegative_least_squares(height, width, seed):
    random = np.random.default_rng(seed)
    matrix = random.normal(size=(height, width))
    wanted = random.normal(size=height)
    x = stand_ins.nonnegative_least_squares(matrix, wanted)
    expected = compiled.nonnegative_least_squares(matrix, wanted)
    assert (x >= 0).all()
    assert_allclose(matrix @ x, matrix @ expected, atol=1e-10)  # x itself need not be unique


@pytest.mark.parametrize("width", [1e-3, 0.1, 1])
def test_the_middle_of_a_cap_on_the_globe(width):
    vectors = turned(np.column_stack([width * scattered(500, 2), np.ones(500)]))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    problem = np.vstack([vectors.T, np.ones(500)]), np.array([0, 0, 0, 1.0])
    ours = stand_ins.nonnegative_least_squares(*problem) @ vectors
    assert_allclose(ours, compiled.nonnegative_least_squares(*problem) @ vectors, atol=1e-9)


@SEEDED
@given(st.integers(1, 300), st.integers(0, 300), SEEDS)
def test_connected_components(count, links, seed):
    graph = count, *np.random.default_rng(seed).integers(count, size=(2, links))
    assert_array_equal(
        stand_ins.connected_components(*graph), compiled.connected_components(*graph)
    )


@pytest.mark.parametrize("name", ["k0", "k1"])
def test_bessel_functions(name):
    x = np.concatenate([np.geomspace(1e-150, 600, 2000), np.linspace(0.01, 5, 500)]).reshape(50, 50)
    assert_allclose(getattr(stand_ins, name)(x), getattr(compiled, name)(x), rtol=2e-14)
    assert_allclose(getattr(stand_ins, name)(1.5), getattr(compiled, name)(1.5), rtol=2e-14)


# Marching cubes


def test_an_ellipsoid_has_the_same_vertices_area_and_volume():
    nodes = lattice(tuple(np.linspace(-1, 1, count) for count in (20, 24, 28)))
    values = (nodes**2 @ [1, 2, 3] - 0.8).reshape(20, 24, 28)
    ours = stand_ins.marching_cubes(values)
    theirs = compiled.marching_cubes(values)
    assert [len(part) for part in ours] == [len(part) for part in theirs]
    gaps, _ = compiled.KDTree(theirs[0]).query(ours[0])
    assert gaps.max() < 1e-5  # scikit-image works in single precision

    def area_and_signed_volume(vertices, triangles):
        a, b, c = (vertices - vertices.mean(axis=0))[triangles.T]
        normals = np.cross(b - a, c - a)
        return np.linalg.norm(normals, axis=1).sum() / 2, (a * normals).sum() / 6

    # A loop of more than three vertices may be cut along other diagonals.
    assert_allclose(area_and_signed_volume(*ours), area_and_signed_volume(*theirs), rtol=2e-3)


@SEEDED
@given(SEEDS)
def test_the_mesh_of_any_values_is_closed_and_turns_one_way(seed):
    noise = np.random.default_rng(seed).integers(-3, 4, size=(7, 8, 9))  # with some zeros
    vertices, triangles = stand_ins.marching_cubes(np.pad(noise, 1, constant_values=-1))
    sides = triangles[:, [(0, 1), (1, 2), (2, 0)]].reshape(-1, 2)
    assert Counter(map(tuple, sides)) == Counter(map(tuple, sides[:, ::-1]))
    assert np.isfinite(vertices).all()
