"""Derivatives by least squares."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.course.checking import Exercise


def quadratic_design(points: Array, centre: Array) -> Array:
    x, y = (points - centre).T
    return np.column_stack([np.ones_like(x), x, y, x**2, x * y, y**2])


def weighted_fit(A: Array, z: Array, w: Array) -> Array:
    return np.linalg.lstsq(w[:, None] * A, w * z, rcond=None)[0]


def second_derivatives(c: Array, R: float) -> Array:
    return np.array([2 * c[3], c[4], 2 * c[5]]) / R**2


EXERCISES = [
    Exercise(
        quadratic_design,
        lambda rng: (rng.uniform(0, 3, (8, 2)).round(1), rng.uniform(1, 2, 2).round(1)),
        "Subtract the centre, then put six columns side by side with np.column_stack.",
        {
            "Subtract the centre from the points first.": lambda p, c: quadratic_design(p, 0 * c),
            "That is the transpose; each site needs a row.": lambda p, c: quadratic_design(p, c).T,
            "The column of ones is missing.": lambda p, c: quadratic_design(p, c)[:, 1:],
            "The column xy belongs between x² and y².": lambda p, c: quadratic_design(p, c)[
                :, [0, 1, 2, 3, 5, 4]
            ],
        },
    ),
    Exercise(
        weighted_fit,
        lambda rng: (
            rng.normal(size=(7, 3)).round(2),
            rng.normal(size=7).round(2),
            rng.uniform(0.2, 3, 7).round(2),
        ),
        "`w[:, None] * A` weights the rows. The solution is the first thing that lstsq returns.",
        {
            "That fit ignores the weights.": lambda A, z, w: weighted_fit(A, z, w**0),
            "Weight the values too, not only the matrix.": lambda A, z, w: weighted_fit(
                A, z / w, w
            ),
            "Your squared misses count w times; they should count w² times.": lambda A, z, w: (
                weighted_fit(A, z, np.sqrt(w))
            ),
            "Multiply the rows by w, not w²: least squares does the squaring.": lambda A, z, w: (
                weighted_fit(A, z, w**2)
            ),
        },
    ),
    Exercise(
        second_derivatives,
        lambda rng: (rng.normal(size=6).round(2), rng.integers(2, 9) / 10),
        "Differentiate c[3] (x/R)² + c[4] (x/R)(y/R) + c[5] (y/R)² twice.",
        {
            "The factorials are missing: x² has the second derivative 2.": lambda c, R: (
                c[3:] / R**2
            ),
            "The mixed term has the factor 1! 1! = 1, not 2.": lambda c, R: 2 * c[3:] / R**2,
            "Those are in the scaled coordinates; undo the scaling.": lambda c, R: (
                second_derivatives(c, 1)
            ),
            "Each of the two differentiations brings a factor 1/R.": lambda c, R: (
                second_derivatives(c, R) * R
            ),
        },
    ),
]
