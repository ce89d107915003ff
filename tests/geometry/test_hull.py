"""Leaving out the inner ones of many sites does not change their hull."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import surfacelab as sl

X, Y = sl.datasets.random_points(30_000).T
LAYOUTS = {
    "square": (X, Y),
    "ring": ((1 + Y / 100) * np.cos(7 * X), (1 + Y / 100) * np.sin(7 * X)),
    "diagonal band": (X, X + Y / 1000),
    "three columns": (np.floor(3 * X), Y + (np.floor(3 * X) == 1) / 10),
    "lattice": sl.datasets.grid_points(150).T,
    "far clusters": (X + 1e4 * (Y > 0.5), Y + X**2),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_corners_are_scipys_and_run_counter_clockwise(layout):
    points = np.column_stack(LAYOUTS[layout])
    found = sl.Sites(points).hull_corners
    expected = ConvexHull(points).vertices
    assert (
        np.roll(found, -found.argmin()).tolist() == np.roll(expected, -expected.argmin()).tolist()
    )
