"""What keeps a figure legible, wherever it is drawn."""

import copy
import pickle
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial import Delaunay

import surfacelab as sl
from surfacelab.figures import still
from surfacelab.figures.ticks import upright_ticks


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e6), st.sampled_from([-1, 1]), st.integers(3, 5))
def test_an_upright_axis_has_numbers_and_none_at_its_foot(foot, length, way, most):
    shares = (np.array(upright_ticks(foot, foot + way * length, most)) - foot) / (way * length)
    assert 1 <= len(shares) <= most + 1
    assert (np.diff(shares) > 0).all() and shares[0] > 0.24 and shares[-1] < 1.01


@pytest.mark.parametrize("latitude", [0, 45, 60, -70])
def test_a_square_on_the_globe_is_drawn_square(latitude):
    across = 2 / np.cos(np.radians(latitude))
    points = sl.datasets.grid_points(4) * [across, 2] + [10, latitude - 1]
    surface = sl.interpolate(points, points[:, 0], geographic=True)
    sides = sl.figures.relief(surface)["layout"]["scene"]["aspectratio"]
    assert sides["x"] == pytest.approx(sides["y"], rel=0.03)
    drawing = still.draw(sl.figures.contour_map(surface), 700, 400)
    size = re.search(r'<image[^>]* width="([\d.]+)" height="([\d.]+)"', drawing)
    assert float(size[1]) == pytest.approx(float(size[2]), rel=0.03)


def test_isosurfaces_lie_on_their_levels_and_within_the_hull():
    cube = sl.datasets.random_points(216, dimension=3)
    figure = sl.interpolate(cube, cube @ [1, 2, 3]).plot()
    sheets = [trace for trace in figure.data if trace.type == "mesh3d"]
    assert len({sheet.color for sheet in sheets}) == 4
    assert {trace.type for trace in figure.data} == {"mesh3d", "surface", "scatter3d"}
    for sheet in sheets:
        vertices = np.column_stack([sheet.x, sheet.y, sheet.z])
        assert_allclose(vertices @ [1, 2, 3], float(sheet.name), atol=1e-5)
        assert (Delaunay(cube).find_simplex(vertices, tol=1e-6) >= 0).all()


def test_map_coordinates_are_shifted_for_webgl_and_the_axis_says_so():
    points = sl.datasets.whelan() * 10 + [500_000, 6_000_020]
    figure = sl.interpolate(points, sl.datasets.whelan()[:, 0]).plot()
    assert isinstance(figure, go.Figure)
    assert figure.layout.scene.yaxis.title.text == "y − 6000000"
    assert np.max(figure.data[0].y) == 30


@pytest.fixture(scope="module")
def surfaces():
    points = np.random.default_rng(0).random((60, 3))
    return {d: sl.interpolate(points[:, :d], points[:, 0] ** 2) for d in (2, 3)}


@pytest.mark.parametrize(("name", "d"), [("relief", 2), ("contour_map", 2), ("isosurfaces", 3)])
def test_a_figure_takes_a_surface_or_its_grid(surfaces, name, d):
    for source in (surfaces[d], surfaces[d].grid(12)):
        figure = go.Figure(getattr(sl.figures, name)(source))
        assert figure.data and "sendChartToCloud" in figure.layout.modebar.remove
    with pytest.raises(sl.DataError):
        getattr(sl.figures, name)(surfaces[5 - d])


@pytest.mark.parametrize("d", [2, 3])
def test_a_plot_of_a_surface_is_an_ordinary_figure_that_faces_like_a_map(surfaces, d):
    figure = surfaces[d].plot()
    for twin in (pickle.loads(pickle.dumps(figure)), copy.deepcopy(figure), go.Figure(figure)):
        assert twin.layout.scene.camera == figure.layout.scene.camera
    eye = figure.layout.scene.camera.eye
    assert eye.y < -2 * abs(eye.x) and eye.z > 0
    assert "sendChartToCloud" in figure.layout.modebar.remove
