"""`Linear` in space: against SciPy, and on the layouts whose tetrahedra are tied or flat."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import griddata
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

import surfacelab as sl
from tests.support import each, in_hull, noise, numeric_gradient

pytestmark = pytest.mark.filterwarnings("ignore:.*rescale=True")

SCATTERED = sl.datasets.random_points(150, dimension=3)
QUERIES = sl.datasets.random_points(400, dimension=3, seed=1)
LAYOUTS = {
    "scattered": SCATTERED,
    "lattice": sl.datasets.grid_points(5, dimension=3),
    "holes": np.c_[SCATTERED[:12, :2].repeat(9, axis=0), np.tile(np.linspace(0, 1, 9), 12)],
    "levels": np.c_[SCATTERED[:, :2], np.arange(150) % 3 / 2],
}
TURN = Rotation.from_euler("zyx", [0.4, 0.7, 0.2]).as_matrix()
PLACINGS = {
    "cube": lambda unit: unit,
    "slab": lambda unit: unit * (2000, 2000, 0.2),
    "rod": lambda unit: unit * (1, 1, 1e4),
    "turned, on a map": lambda unit: unit * (500, 500, 10) @ TURN + (6e5, 4.5e6, 0),
}


def on_faces(unit, count=300):
    rng = np.random.default_rng(0)
    faces = rng.choice(ConvexHull(unit).simplices, count)
    return np.einsum("mk,mkd->md", rng.dirichlet([1, 1, 1], count), unit[faces])


@each("size", [(1, 1, 1), (300, 200, 5)])
def test_it_equals_griddata_and_is_blank_where_that_is(size):
    points, queries, values = SCATTERED * size, QUERIES * size, noise(0, 150)
    surface = sl.interpolate(points, values, "linear")
    expected = griddata(points, values, queries)
    assert 0 < np.isnan(expected).sum() < 200
    assert_allclose(surface(queries), expected, atol=1e-10)
    slopes = numeric_gradient(lambda q: griddata(points, values, q), queries, 1e-7)
    assert_allclose(surface.gradient(queries), slopes, rtol=1e-5, atol=1e-6)
    assert_array_equal(surface.hessian(queries)[:, 0, 1], 0 * expected)
    assert_array_equal(pickle.loads(pickle.dumps(surface))(queries), surface(queries))


@each("placing", PLACINGS)
@each("layout", LAYOUTS)
def test_sites_and_planes_are_met_up_to_the_hull_in_any_order_and_unit(layout, placing):
    unit, place = LAYOUTS[layout], PLACINGS[placing]
    values = noise(0, len(unit))
    surface = sl.interpolate(place(unit), values, sl.Linear())
    assert_allclose(surface(place(unit)), values, atol=1e-12)

    queries = np.r_[QUERIES[in_hull(unit, QUERIES)], on_faces(unit), unit]
    plane = surface.with_values(unit @ (1, 2, 3))
    assert_allclose(plane(place(queries)), queries @ (1, 2, 3), atol=1e-7)
    steps = place(np.eye(3)) - place(np.zeros(3))
    assert_allclose(plane.gradient(place(queries)) @ steps.T - (1, 2, 3), 0, atol=1e-4)

    order = np.random.default_rng(0).permutation(len(unit))
    moved = sl.interpolate(3.3 * place(unit[order]) + 7, values[order], sl.Linear())
    assert_allclose(moved(3.3 * place(queries) + 7), surface(place(queries)), atol=1e-5)


@each("layout", ["lattice", "holes"])
def test_there_is_no_jump_between_cells_whose_corners_share_a_sphere(layout):
    unit = LAYOUTS[layout]
    surface = sl.interpolate(unit, noise(0, len(unit)), sl.Linear())
    first, second = unit[np.random.default_rng(0).integers(len(unit), size=(2, 2000))]
    places = 0.37 * first + 0.63 * second  # many lie in the planes between cells
    step = 1e-9 * np.array([0.8, 0.7, 0.5])
    assert np.nanmax(np.abs(surface(places + step) - surface(places - step))) < 1e-5


@each("layout", LAYOUTS)
def test_the_extension_keeps_planes_and_is_continuous_with_true_derivatives(layout):
    unit = LAYOUTS[layout]
    queries = 3 * QUERIES - 1
    plane = sl.interpolate(unit, unit @ (1, 2, 3), sl.Linear(extrapolate=True))
    assert_allclose(plane(queries), queries @ (1, 2, 3), atol=1e-9)
    assert np.isfinite(plane.grid(6).values).all()

    surface = plane.with_values(np.sin(unit @ (1, 2, 3)))
    rim = on_faces(unit)
    assert_allclose(surface(rim + 1e-10 * (rim - unit.mean(axis=0))), surface(rim), atol=1e-7)
    slopes = numeric_gradient(surface, queries, 1e-7)
    assert_allclose(surface.gradient(queries), slopes, rtol=1e-4, atol=1e-5)
    bends = numeric_gradient(surface.gradient, queries, 1e-7)
    assert_allclose(surface.hessian(queries), bends, rtol=1e-4, atol=1e-4)


def test_sites_in_one_plane_are_refused_by_the_scheme_itself():
    flat = sl.Sites(SCATTERED * (1, 1, 0) @ TURN)
    with pytest.raises(sl.DataError, match="one plane"):
        sl.Linear().fit(flat, noise(0, 150), None)
