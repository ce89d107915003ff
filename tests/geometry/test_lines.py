import numpy as np
import pytest

import surfacelab as sl


@pytest.mark.parametrize("count", [5, 15, 25])
@pytest.mark.parametrize("seed", range(3))
def test_tracks_that_cross_at_all_angles_are_known_for_lines(count, seed):
    rng = np.random.default_rng(seed)
    through, heading = rng.random((count, 1, 2)), rng.uniform(0, np.pi, (count, 1))
    steps = np.arange(-1.5, 1.5, 0.012)[:, None]
    points = (through + steps * np.dstack([np.cos(heading), np.sin(heading)])).reshape(-1, 2)
    points = points[((points > 0) & (points < 1)).all(axis=1)]
    assert sl.Sites(points)._on_lines
    assert not sl.Sites(rng.random(points.shape))._on_lines


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_rows_of_a_square_lattice_are_not_lines(dimension):
    assert not sl.Sites(sl.datasets.grid_points(12, dimension=dimension))._on_lines
