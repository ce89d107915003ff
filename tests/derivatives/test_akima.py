import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from surfacelab.studies import ExactDerivatives
from tests.support import each, jittered, jump, numeric_gradient, polynomial, seeds

BOTH = [
    sl.Akima1978(),
    sl.Akima1978(7),
    sl.Akima1984(),
    sl.Akima1984(0, 0),
    sl.Akima1984(1.3, -0.4),
]
ENDS = [sl.Akima1978(2), sl.Akima1978(12), *(sl.Akima1984(a, b) for a in (-1, 4) for b in (-2, 4))]
QUERIES = 0.1 + 0.8 * sl.datasets.random_points(50)


def noise(seed, count=36):
    return np.random.default_rng(seed).random(count)


def upward_product(a, b):
    product = np.cross(a, b)
    return product * np.sign(product[2])


def test_1978_is_the_sum_of_vector_products_over_all_pairs():
    points = sl.datasets.random_points(30)
    lifted = np.column_stack([points, noise(1, 30)])
    ours = sl.estimate_derivatives(points, lifted[:, 2], sl.Akima1978(5)).gradient
    for point, gradient in zip(lifted, ours, strict=True):
        near = (lifted - point)[np.argsort(np.hypot(*(points - point[:2]).T))[1:6]]
        total = sum(upward_product(near[i], near[j]) for i in range(5) for j in range(i))
        assert_allclose(gradient, -total[:2] / total[2])


@pytest.mark.parametrize(("n1", "n2"), [(0, 0), (2, 1), (-0.5, 2.5)])
def test_1984_is_the_weighted_sum_of_vector_products(n1, n2):
    points = sl.datasets.random_points(30)
    lifted, totals = np.column_stack([points, noise(1, 30)]), np.zeros((30, 3))
    for triangle in sl.Triangulation(points).triangles:
        for own, *others in (np.roll(triangle, k) for k in range(3)):
            a, b = lifted[others] - lifted[own]
            product, sides = upward_product(a, b), np.hypot(*a[:2]) * np.hypot(*b[:2])
            totals[own] += product * sides**-n1 * (product[2] / sides) ** n2
    ours = sl.estimate_derivatives(points, lifted[:, 2], sl.Akima1984(n1, n2)).gradient
    assert_allclose(ours, -totals[:, :2] / totals[:, 2:])


def test_one_family_holds_goodmans_rule_and_the_plain_mean():
    points = sl.datasets.whelan()
    inner = ~sl.Triangulation(points).boundary
    for akima, power in [(sl.Akima1984(2, -2), 1), (sl.Akima1984(1, -1), 0)]:
        pair = (akima, sl.ConvexCombination("area", power))
        assert_allclose(
            *(sl.estimate_derivatives(points, noise(0), m).gradient[inner] for m in pair)
        )


@each("method", BOTH)
def test_second_derivatives_repeat_the_step_and_average_the_mixed_one(method):
    points = jittered(6)
    both = sl.estimate_derivatives(points, noise(0), method, order=2)
    again = np.stack(
        [sl.estimate_derivatives(points, g, method).gradient for g in both.gradient.T], 1
    )
    assert_allclose(both.hessian, (again + again.swapaxes(1, 2)) / 2, atol=1e-9)


@each("method", BOTH)
@given(seed=seeds, angle=st.floats(0, 6.3), scale=st.floats(-50, 50), tilt=st.floats(-9, 9))
def test_invariance_under_rotation_scaling_and_tilting(method, seed, angle, scale, tilt):
    points, values, slope = jittered(6, seed), noise(seed), np.array([tilt, 1 - tilt])
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    changed = (points @ turn, scale * values + points @ slope)
    before, after = (
        sl.estimate_derivatives(*d, method, order=2) for d in ((points, values), changed)
    )
    assert_allclose(after.gradient, (scale * before.gradient + slope) @ turn, atol=1e-8)
    assert_allclose(after.hessian, scale * turn.T @ before.hessian @ turn, atol=1e-6)
    first, second = (
        sl.interpolate(*d, sl.AkimaQuintic(method)) for d in ((points, values), changed)
    )
    assert_allclose(second(QUERIES @ turn), scale * first(QUERIES) + QUERIES @ slope, atol=1e-8)


@each("method", BOTH)
@given(seed=seeds)
def test_the_quintic_is_c1_across_every_edge(method, seed):
    points = jittered(6, seed)
    surface = sl.interpolate(points, noise(seed), sl.AkimaQuintic(method))
    assert jump(surface, points) < 1e-8
    assert jump(surface.gradient, points) < 1e-6 < 1 < jump(surface.hessian, points)


@pytest.mark.parametrize("degree", [4, 5])
def test_the_quintic_is_exact_for_quartics_only(degree):
    points, f = jittered(4), polynomial(degree)
    surface = sl.interpolate(points, f(points), sl.AkimaQuintic(ExactDerivatives(f)))
    assert (np.abs(surface(QUERIES) - f(QUERIES)).max() < 1e-12) == (degree == 4)


@each("method", ENDS)
@pytest.mark.parametrize("points", [sl.datasets.grid_points(8), sl.datasets.survey_lines(4, 60)])
@pytest.mark.parametrize(("scale", "offset"), [(1e-30, 0), (1e30, 0), (3.7, 0), (10, 6e6)])
def test_ties_lines_and_extreme_exponents_at_any_scale(method, points, scale, offset):
    values, scheme = sl.datasets.franke(4)(points), sl.AkimaQuintic(method)
    first, second = (sl.interpolate(points * scale + offset, values, scheme).grid(20) for _ in "12")
    assert np.isfinite(first.values).all()
    assert_array_equal(first.values, second.values)
    if isinstance(method, sl.Akima1978):  # no triangles, so a lattice leaves no choice open
        plain = sl.estimate_derivatives(points, values, method).gradient
        scaled = sl.estimate_derivatives(points * scale + offset, values, method).gradient
        assert_allclose(scaled * scale, plain, atol=1e-6)


def test_only_the_sine_weight_lets_a_triangle_vanish_without_a_jump():
    def estimate(height, n2):
        points = np.array([(0.45, height), (0, 0), (1, 0), (0.2, 0.5), (0.8, 0.5)])
        return sl.estimate_derivatives(points, points[:, 0] ** 2, sl.Akima1984(2, n2)).gradient[
            0, 1
        ]

    assert (
        abs(estimate(1e-7, 1) - estimate(0, 1))
        < 1e-5
        < 0.1
        < abs(estimate(1e-7, 0) - estimate(0, 0))
    )


def test_the_trend_of_akimas_tables():
    scores = {row["version"]: row["score"] for row in sl.studies.akima_table(1, draws=30)}
    assert scores["n1=0, n2=0"] > scores["n1=1, n2=1"] > scores["n1=2, n2=1"] < scores["n1=3, n2=1"]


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
