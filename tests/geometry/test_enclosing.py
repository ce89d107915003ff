import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.interpolate import LinearNDInterpolator

from surfacelab.geometry.enclosing import enclosing_weights
from tests.support import seeds


@given(seeds, st.sampled_from([2, 3]), st.sampled_from([1, 0.05]))
def test_the_weights_are_those_of_scipys_triangulation(seed, dimension, thinness):
    rng = np.random.default_rng(seed)
    size = [*[1] * (dimension - 1), thinness]
    points, places = rng.random((60, dimension)) * size, rng.random((12, dimension)) * size
    values = rng.random(60)
    usable = np.arange(60) % 4 > 0
    corners, weights = enclosing_weights(points - places[:, None], np.tile(usable, (12, 1)))
    expected = LinearNDInterpolator(points[usable], values[usable])(places)
    assert_allclose((weights * values[corners]).sum(axis=1), expected, atol=1e-9)


@pytest.mark.parametrize("place", [(1.5, 1.5), (2, 2), (2, 1.25), (1.5, 0)])
def test_a_place_on_the_edges_of_a_lattice_is_enclosed_by_its_own_square(place):
    offsets = np.indices((5, 5)).reshape(2, -1).T - np.array(place, dtype=float)
    [corners], [weights] = enclosing_weights(offsets[None], np.full((1, 25), True))
    assert_allclose(weights @ offsets[corners], 0, atol=1e-12)
    assert weights.min() > -1e-12 and np.abs(offsets[corners][weights > 1e-9]).max() < 1
