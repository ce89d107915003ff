"""Rows at one site are found as a comparison of every pair would find them."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from surfacelab.geometry.precision import bounding_box, resolution
from surfacelab.inputs.repeats import first_at_same_site
from tests.support import seeds


@settings(max_examples=60)
@given(seeds, st.sampled_from([2, 3]), st.sampled_from([2, 5, 100]), st.sampled_from([0, 0.7, 1.3]))
def test_copies_and_chains_of_near_copies_lead_to_their_first_row(seed, dimension, side, jitter):
    rng = np.random.default_rng(seed)
    points = rng.integers(side, size=(80, dimension)) / side
    step = resolution(bounding_box(points))
    points += jitter * step * rng.integers(3, size=points.shape)
    _, group = connected_components(cdist(points / step, points / step, "chebyshev") <= 1)
    assert_array_equal(first_at_same_site(points), (group[:, None] == group).argmax(axis=1))
