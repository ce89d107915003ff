"""From three points to a slope."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.course.checking import Exercise
from surfacelab.polynomials import end_slope, inner_slope


def chord_weights(l1: float, l2: float) -> tuple[float, float]:
    return l2 / (l1 + l2), l1 / (l1 + l2)


def right_end_slope(x: Array, y: Array) -> float:
    l1, l2 = np.diff(x)
    g1, g2 = np.diff(y) / np.diff(x)
    return g2 + l2 / (l1 + l2) * (g2 - g1)


def second_derivative(x: Array, y: Array) -> float:
    g1, g2 = np.diff(y) / np.diff(x)
    return (g2 - g1) / ((x[2] - x[0]) / 2)


def _three_points(rng: np.random.Generator) -> tuple[Array, Array]:
    return rng.uniform(0.5, 3, 3).cumsum().round(2), rng.uniform(-3, 3, 3).round(2)


def _chords(x: Array, y: Array) -> Array:
    return np.diff(y) / np.diff(x)


EXERCISES = [
    Exercise(
        chord_weights,
        lambda rng: rng.uniform(0.5, 4, 2).round(2),
        "Start from 1/ℓ₁ and 1/ℓ₂, and divide each by their sum.",
        {
            "You favour the longer chord; the shorter should count more.": lambda a, b: (
                np.array([a, b]) / (a + b)
            ),
            "The proportion is right, but the weights must add up to one.": lambda a, b: (
                1 / a,
                1 / b,
            ),
            "Equal weights are right only for equal runs.": lambda a, b: (0.5, 0.5),
        },
    ),
    Exercise(
        right_end_slope,
        _three_points,
        "The near chord is now the second. Swap the indices 1 and 2 throughout eq. 10.",
        {
            "That is the slope at the left end; swap the roles of the chords.": end_slope,
            "That is the slope at the middle point.": inner_slope,
            "That is the last chord's slope; now extrapolate beyond it.": lambda x, y: _chords(
                x, y
            )[1],
            "You swapped the slopes but not the runs: the near run ℓ₂ goes on top.": lambda x, y: (
                _chords(x, y)[1] + (x[1] - x[0]) / (x[2] - x[0]) * np.diff(_chords(x, y))[0]
            ),
        },
    ),
    Exercise(
        second_derivative,
        _three_points,
        "The slope changes from g₁ to g₂ between the chords' midpoints, (ℓ₁ + ℓ₂)/2 apart.",
        {
            "That is the coefficient of x². The midpoints are only half of ℓ₁ + ℓ₂ apart.": (
                lambda x, y: np.polyfit(x, y, 2)[0]
            ),
            "That is the change of slope; divide it by the distance over which it happens.": (
                lambda x, y: np.diff(_chords(x, y))[0]
            ),
        },
    ),
]
