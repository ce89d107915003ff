"""Bernstein bases and Bézier triangles."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.course.checking import Exercise


def cubic_controls(z0: float, g0: float, z1: float, g1: float, length: float) -> Array:
    return np.array([z0, z0 + g0 * length / 3, z1 - g1 * length / 3, z1])


def second_derivative_at_start(b: Array) -> float:
    n = len(b) - 1
    return n * (n - 1) * (b[2] - 2 * b[1] + b[0])


def middle_control(corner_values: Array, edge_values: Array, target: float) -> float:
    # At the centre the basis is 1/27 for a corner, 3/27 on an edge and 6/27 in the middle.
    return (27 * target - corner_values.sum() - 3 * edge_values.sum()) / 6


EXERCISES = [
    Exercise(
        cubic_controls,
        lambda rng: (*rng.normal(size=4).round(2), rng.integers(4, 9) / 2),
        "Each inner control point lies on an end's tangent, a third of the interval from it.",
        {
            "The slopes are per unit of length, not of t; use the length.": (
                lambda z0, g0, z1, g1, length: cubic_controls(z0, g0, z1, g1, 1)
            ),
            "From the right end you step backwards; subtract.": (
                lambda z0, g0, z1, g1, length: cubic_controls(z0, g0, z1, -g1, length)
            ),
            "Follow each tangent for only a third of the interval.": (
                lambda z0, g0, z1, g1, length: cubic_controls(z0, g0, z1, g1, 3 * length)
            ),
        },
    ),
    Exercise(
        second_derivative_at_start,
        lambda rng: (rng.normal(size=rng.integers(3, 8)).round(2),),
        "The derivative is a Bézier curve of degree n − 1. Apply the rule for slopes to it.",
        {
            "Each derivative brings a factor, the degree at that stage.": lambda b: np.diff(b, 2)[
                0
            ],
            "After one derivative the degree is n − 1, not n.": lambda b: (
                (len(b) - 1) ** 2 * np.diff(b, 2)[0]
            ),
            "The degree is one less than the number of control values.": lambda b: (
                len(b) * (len(b) - 1) * np.diff(b, 2)[0]
            ),
        },
    ),
    Exercise(
        middle_control,
        lambda rng: (*np.split(rng.normal(size=9).round(2), [3]), rng.integers(1, 9) / 4),
        "Work out the ten basis functions at the centre, set the sum to the target, and solve.",
        {
            "The patch does not pass through its middle control point.": lambda c, e, z: z,
            "You left out the factors 3!/(i! j! k!).": lambda c, e, z: 27 * z - c.sum() - e.sum(),
            "The factor of the middle point is 3!/(1! 1! 1!) = 6.": lambda c, e, z: (
                6 * middle_control(c, e, z)
            ),
        },
    ),
]
