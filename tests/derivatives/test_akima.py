import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import surfacelab as sl
from tests.support import (
    AKIMA_ESTIMATORS,
    each,
    jittered,
    noise,
    seeds,
)

ENDS = [sl.Akima1978(2), sl.Akima1978(12), *(sl.Akima1984(a, b) for a in (-1, 4) for b in (-2, 4))]
QUERIES = 0.1 + 0.8 * sl.datasets.random_points(50)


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


@each("method", AKIMA_ESTIMATORS)
def test_second_derivatives_repeat_the_step_and_average_the_mixed_one(method):
    points = jittered(6)
    both = sl.estimate_derivatives(points, noise(0), method, order=2)
    again = np.stack(
        [sl.estimate_derivatives(points, g, method).gradient for g in both.gradient.T], 1
    )
    assert_allclose(both.hessian, (again + again.swapaxes(1, 2)) / 2, atol=1e-9)


@each("method", AKIMA_ESTIMATORS)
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
