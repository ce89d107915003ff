import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from tests.support import numeric_gradient

QUERIES = 0.1 + 0.8 * sl.datasets.random_points(50)


@pytest.mark.parametrize("scheme", [sl.Linear, sl.CloughTocher, sl.AkimaQuintic, sl.Mann])
def test_extrapolation_is_continuous_linear_and_exact_for_planes(scheme):
    points, f = sl.datasets.halton_points(60), sl.datasets.franke(4)
    surface, plain = (
        sl.interpolate(points, f(points), scheme(extrapolate=e)) for e in (True, False)
    )
    assert np.isnan(plain((2, 2)))
    assert_array_equal(surface(QUERIES[:9] / 2 + 0.25), plain(QUERIES[:9] / 2 + 0.25))
    assert np.isfinite(surface.grid(15, bounds=[(-1, 2), (-1, 2)]).values).all()

    # On a circle that runs in and out of the hull, ten times finer steps are ten times smaller.
    def largest_step(count):
        turn = np.linspace(0, 2 * np.pi, count)
        return np.abs(np.diff(surface(0.5 + 0.55 * np.cos(turn), 0.5 + 0.55 * np.sin(turn)))).max()

    assert largest_step(40_000) < 0.15 * largest_step(4000)
    around = sl.datasets.random_points(200) * 4 - 1.5
    assert_allclose(surface.gradient(around), numeric_gradient(surface, around), atol=1e-6)
    assert_allclose(surface.hessian(around), numeric_gradient(surface.gradient, around), atol=1e-4)
    far = surface(np.outer([100, 200, 300], (1, 1)))
    assert far[0] + far[2] == pytest.approx(2 * far[1])
    assert_allclose(surface.with_values(points @ [2, -3])(around), around @ [2, -3], atol=1e-7)
