import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.interpolate import RBFInterpolator

import surfacelab as sl
from tests.support import MESHFREE, each, numeric_gradient, seeds

CUBE = sl.datasets.random_points(216, dimension=3)
QUERIES = sl.datasets.random_points(60, dimension=3, seed=1)
F = sl.datasets.trivariate(3)


@each("method", MESHFREE)
def test_sites_are_met_and_gradients_are_analytic_in_three_dimensions(method):
    surface = sl.interpolate(CUBE, F(CUBE), method)
    assert_allclose(surface(CUBE), F(CUBE), atol=1e-9)
    assert np.isfinite(surface.gradient(CUBE)).all()
    queries = np.vstack([QUERIES, 3 * QUERIES - 1])
    assert_allclose(
        surface.gradient(queries), numeric_gradient(surface, queries), atol=1e-5, rtol=1e-5
    )


def test_shepard_is_equation_1_1():
    weights = np.linalg.norm(QUERIES[:, None] - CUBE, axis=2) ** -2.0
    planes = F(CUBE) + ((QUERIES[:, None] - CUBE) * F.gradient(CUBE)).sum(axis=2)
    surface = sl.interpolate(CUBE, F(CUBE), sl.Shepard(1), gradients=F.gradient(CUBE))
    assert_allclose(surface(QUERIES), np.average(planes, axis=1, weights=weights))


@given(seeds)
@pytest.mark.parametrize("local", [{}, {"neighbors": 5}, {"neighbors": 5, "localize": "truncate"}])
def test_the_max_min_principles(local, seed):
    rng = np.random.default_rng(seed)
    points, values, gradients = CUBE[:20], rng.random(20), rng.normal(size=(20, 3))
    queries, power = 3 * QUERIES - 1, rng.uniform(0.3, 9)
    planes = values + ((queries[:, None] - points) * gradients).sum(axis=2)
    for order, bounds in enumerate([values[None], planes]):
        result = sl.interpolate(
            points, values, sl.Shepard(order, power, **local), gradients=gradients
        )(queries)
        assert (bounds.min(axis=1) - 1e-12 <= result).all()
        assert (result <= bounds.max(axis=1) + 1e-12).all()


def test_at_infinity_s0_tends_to_the_mean_and_s1_grows():
    values, far = CUBE[:, 0] ** 2, np.array([1e9, 2e9, -1e9])
    assert sl.interpolate(CUBE, values, sl.Shepard())(far) == pytest.approx(values.mean())
    assert sl.interpolate(CUBE, values, sl.Shepard(1))(far) == pytest.approx(
        2e9 * CUBE[:, 0].mean(), rel=1e-6
    )


@pytest.mark.parametrize("power", [0.01, 2, 400])
@pytest.mark.parametrize("scale", [1e-60, 1, 1e60])
def test_shepard_neither_overflows_nor_underflows(power, scale):
    points = sl.datasets.random_points(2000, dimension=3)
    plain, scaled = (
        sl.interpolate(points * s, F(points), sl.Shepard(0, power)) for s in (1, scale)
    )
    assert_allclose(scaled(QUERIES * scale), plain(QUERIES), atol=1e-12)
    assert_allclose(scaled(points[:50] * scale), F(points[:50]), atol=1e-15)


@pytest.mark.parametrize(
    ("mu", "kernel"), [(1, "multiquadric"), (-1, "inverse_multiquadric"), (-2, "inverse_quadratic")]
)
def test_the_global_multiquadric_agrees_with_scipy(mu, kernel):
    theirs = RBFInterpolator(CUBE, F(CUBE), kernel=kernel, epsilon=0.25**-0.5, degree=-1)
    assert_allclose(
        sl.interpolate(CUBE, F(CUBE), sl.Multiquadric(mu, 0.25))(QUERIES),
        theirs(QUERIES),
        atol=1e-9,
    )
    theirs = RBFInterpolator(CUBE, F(CUBE), 20, kernel=kernel, epsilon=0.25**-0.5, degree=-1)
    ours = sl.interpolate(CUBE, F(CUBE), sl.Multiquadric(mu, 0.25, 20, "truncate"))
    assert_allclose(ours(QUERIES), theirs(QUERIES), atol=1e-9)


@pytest.mark.parametrize("mu", [0, 2, 4.0])
def test_an_even_mu_is_refused(mu):
    with pytest.raises(sl.DataError, match="such as mu=1"):
        sl.Multiquadric(mu)


@pytest.mark.parametrize(
    "local", [{}, {"neighbors": 30}, {"neighbors": 30, "localize": "truncate"}]
)
def test_an_ill_conditioned_system_names_an_r_that_works(local):
    points = sl.datasets.halton_points(400)
    values = np.random.default_rng(0).random(400)
    with pytest.raises(sl.DataError, match="ill-conditioned") as caught:
        sl.interpolate(points, values, sl.Multiquadric(r=10, **local))
    r = float(str(caught.value).split("try r=")[1].split(",")[0])
    assert_allclose(
        sl.interpolate(points, values, sl.Multiquadric(r=r, **local))(points), values, atol=1e-7
    )


@each("method", [sl.Shepard(neighbors=4), sl.Multiquadric(r=1e-4, neighbors=6)])
def test_franke_little_weights_cover_wide_gaps_smoothly(method):
    points = np.vstack(
        [c + 0.02 * sl.datasets.halton_points(30) for c in [(0, 0), (1, 0.1), (0.3, 1)]]
    )
    surface = sl.interpolate(points, points[:, 0] + points[:, 1] ** 2, method)
    assert np.isfinite(surface.grid(60, mask=False).values).all()
    steps = [
        np.abs(np.diff(surface.gradient(np.linspace((0, 0.3), (1, 0.6), n)), axis=0)).max()
        for n in (4000, 40_000)
    ]
    assert steps[1] < 0.2 * steps[0]


@each("method", [sl.Shepard(), sl.Multiquadric()])
def test_a_global_method_refuses_many_points_before_it_allocates(method):
    points = sl.datasets.random_points(30_000)
    tracemalloc.start()
    with pytest.raises(sl.DataError, match="neighbors="):
        sl.interpolate(points, points[:, 0], method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50 * points.nbytes
