import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.spatial import ConvexHull, KDTree
from scipy.spatial.distance import cdist

import surfacelab as sl
from tests.support import PATCHES, each, seeds

TURN = np.array([[0.8, 0.6], [-0.6, 0.8]])


def test_whelans_points_give_the_papers_triangulation():
    mesh = sl.Triangulation(sl.datasets.whelan())
    assert (len(mesh.triangles), mesh.boundary.sum(), len(mesh.edges)) == (54, 16, 89)


@given(seeds)
def test_measures_agree_with_elementary_geometry(seed):
    mesh = sl.Triangulation(sl.datasets.random_points(30, seed=seed))
    assert mesh.areas.sum() == pytest.approx(ConvexHull(mesh.points).volume)
    assert_allclose(mesh.angles.sum(axis=1), np.pi)
    centres, radii = mesh.circumcircles()
    assert_allclose(mesh.lengths / np.sin(mesh.angles), np.tile(2 * radii[:, None], 3), rtol=1e-6)
    assert_allclose(mesh.heights[:, 0], mesh.lengths[:, 1] * np.sin(mesh.angles[:, 2]), rtol=1e-6)
    assert_allclose(cdist(centres, mesh.points).min(axis=1), radii, rtol=1e-7)  # circles are empty


@pytest.mark.parametrize("layout", ["random", "turned lattice", "lines"])
def test_a_large_set_which_is_reordered_for_speed_has_empty_circles(layout):
    points = {
        "random": sl.datasets.random_points(32_000),
        "turned lattice": sl.datasets.grid_points(180) @ TURN,
        "lines": sl.datasets.survey_lines(40, 800),
    }[layout]
    mesh = sl.Triangulation(points)
    assert len(np.unique(mesh.triangles)) == len(points) and mesh.areas.min() > 0
    assert mesh.areas.sum() == pytest.approx(ConvexHull(points).volume)
    centres, radii = mesh.circumcircles()
    assert_allclose(KDTree(points).query(centres)[0], radii, rtol=1e-7)


def test_no_site_is_dropped_at_map_coordinates():
    points = sl.datasets.random_points(1000) * 10 + [500_000, 6_000_000]
    assert len(np.unique(sl.Triangulation(points).triangles)) == 1000


@each("method", PATCHES)
@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-9, 0), (1e9, 0), (10, 6e6)])
@pytest.mark.parametrize("lattice", [False, True])
def test_sites_and_hull_points_are_never_nan(method, scale, offset, lattice):
    unit = sl.datasets.grid_points(9) if lattice else sl.datasets.halton_points(80)
    points, values = unit @ TURN * scale + offset, sl.datasets.franke(4)(unit)
    surface = sl.interpolate(points, values, method)
    assert_allclose(surface(points), values, atol=1e-7)
    corners = points[ConvexHull(unit).vertices]
    t = np.linspace(0, 1, 17)[:, None, None]
    assert np.isfinite(surface(corners + t * (np.roll(corners, 1, axis=0) - corners))).all()


def test_points_are_found_in_a_tight_cluster():
    rng = np.random.default_rng(0)
    points = np.vstack([rng.random((50, 2)), 0.5 + 1e-4 * rng.random((3000, 2))])
    values = rng.random(len(points))
    assert_allclose(sl.interpolate(points, values, sl.Linear())(points), values, atol=1e-8)
