import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.datasets import random_points
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.partition.unity import PartitionOfUnity
from tests.support import numeric_gradient


@pytest.fixture(params=[2, 3])
def cells(request):
    crowded_in_a_corner = random_points(400, dimension=request.param) ** 2
    return Cells(sl.Sites(crowded_in_a_corner), count=40, growth=1.3001)


@pytest.fixture
def queries(cells):
    """Points in the data's box and beyond it."""
    return 1.2 * random_points(60, dimension=len(cells.box), seed=1) - 0.1


def test_the_search_finds_just_the_cells_whose_bumps_are_not_zero(cells, queries):
    bumps = cells.bumps(queries[:, None], np.arange(len(cells)))
    cell, row = np.nonzero(bumps.T)
    partition = PartitionOfUnity(cells, queries)
    assert len(cells) > 10
    assert_array_equal(partition.cell, cell)
    assert set(zip(partition.row, cell, strict=True)) == set(zip(row, cell, strict=True))


def test_local_fits_that_agree_are_blended_into_the_same_function(cells, queries):
    partition = PartitionOfUnity(cells, queries)
    assert_allclose(partition.blend(np.sin(partition.points())), np.sin(queries), atol=1e-15)


def test_the_derivatives_are_those_of_a_blend_of_fits_that_disagree(cells, queries):
    directions = np.random.default_rng(0).normal(size=cells.centres.shape)

    def blend(points):
        """Blend the fits exp(a · p), with another vector a in each cell."""
        partition = PartitionOfUnity(cells, points)
        a = directions[partition.cell]
        values = np.exp((a * partition.points()).sum(axis=1))
        gradients = values[:, None] * a
        hessians = gradients[:, :, None] * a[:, None, :]
        return (
            partition.blend(values),
            partition.gradient(values, gradients),
            partition.hessian(values, gradients, hessians),
        )

    _, gradient, hessian = blend(queries)
    expected = numeric_gradient(lambda p: blend(p)[0], queries, 1e-7)
    assert_allclose(gradient, expected, rtol=1e-6, atol=1e-6)
    for axis in range(queries.shape[1]):
        expected = numeric_gradient(lambda p, axis=axis: blend(p)[1][:, axis], queries, 1e-7)
        assert_allclose(hessian[:, axis], expected, rtol=1e-5, atol=1e-5)
