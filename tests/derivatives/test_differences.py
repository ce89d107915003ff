import numpy as np
import pytest
from numpy.testing import assert_allclose

import surfacelab as sl
from tests.support import polynomial


@pytest.mark.parametrize(("kind", "order"), [("forward", 1), ("backward", 1), ("central", 2)])
def test_differences_converge(kind, order):
    study = sl.studies.convergence(sl.FiniteDifferences(kind), sl.datasets.franke(4), (21, 41, 81))
    assert study.order == pytest.approx(order, abs=0.1)


def test_differences_look_the_right_way_on_a_shuffled_uneven_grid():
    points = np.random.default_rng(0).permutation(sl.datasets.grid_points(5, dimension=3) ** 2)
    at, f = np.flatnonzero((points == 0.25).all(axis=1))[0], polynomial(2, 3)
    for kind, other in [("forward", 0.5625), ("backward", 0.0625)]:
        d = sl.estimate_derivatives(points, points[:, 1] ** 2, sl.FiniteDifferences(kind))
        assert_allclose(d.gradient[at], [0, 0.25 + other, 0])
    d = sl.estimate_derivatives(points, f(points), sl.FiniteDifferences(), order=2)
    assert_allclose(d.hessian, f.hessian(points), atol=1e-10)
    with pytest.raises(sl.DataError, match="LeastSquares"):
        sl.estimate_derivatives(points[1:], f(points[1:]), sl.FiniteDifferences())
