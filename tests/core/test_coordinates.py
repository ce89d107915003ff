"""Each kind of coordinates converts derivatives as differences along the ground say it should."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from surfacelab.arrays import lattice
from surfacelab.core.coordinates import Coordinates, Rescaled
from surfacelab.core.globe import Globe

METRES_PER_DEGREE = 6_371_008.8 * np.pi / 180
POINTS = np.array([(170.0, 40.0), (185.0, 55.0), (178.0, 62.0), (174.0, 47.0)])


def rescaled(ground):
    flat = ground.to_working(POINTS)
    return Rescaled(ground, np.c_[flat.min(axis=0), flat.max(axis=0)])


KINDS = {
    "plane": Coordinates(),
    "rescaled": rescaled(Coordinates()),
    "globe": Globe(POINTS),
    "rescaled globe": rescaled(Globe(POINTS)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_gradient_is_the_rise_over_a_step_on_the_ground(kind):
    coordinates = KINDS[kind]
    slope = np.array([2.0, -3.0])  # of a plane in working coordinates
    step = 1e-4
    runs = np.full(POINTS.shape, 2 * step)
    if "globe" in kind:
        runs *= METRES_PER_DEGREE
        runs[:, 0] *= np.cos(np.radians(POINTS[:, 1]))
    rises = [
        (coordinates.to_working(POINTS + move) - coordinates.to_working(POINTS - move)) @ slope
        for move in step * np.eye(2)
    ]
    slopes = np.tile(slope, (len(POINTS), 1))
    gradients = coordinates.gradient_from_working(POINTS, slopes)
    assert_allclose(gradients, np.column_stack(rises) / runs, rtol=1e-6)
    assert_allclose(coordinates.gradient_to_working(POINTS, gradients), slopes)


@pytest.mark.parametrize("kind", KINDS)
def test_the_nodes_of_a_grid_are_converted_as_any_points_are(kind):
    coordinates = KINDS[kind]
    axes = np.linspace(170, 190, 5), np.linspace(40, 60, 3)
    expected = coordinates.to_working(lattice(axes))
    assert_allclose(coordinates.working_nodes(axes), expected)
    if coordinates.is_flat:
        assert_allclose(lattice(coordinates.working_axes(axes)), expected)
