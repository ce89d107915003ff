"""Triangles and their planes."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.course.checking import Exercise


def signed_area(corners: Array) -> float:
    a, b = corners[1:] - corners[0]
    return (a[0] * b[1] - a[1] * b[0]) / 2


def plane_gradient(corners: Array, values: Array) -> Array:
    return np.linalg.solve(corners[1:] - corners[0], values[1:] - values[0])


def circumcentre(corners: Array) -> Array:
    # |c − pᵢ|² = |c − p₁|² becomes 2 (pᵢ − p₁)·c = |pᵢ|² − |p₁|².
    squares = (corners**2).sum(axis=1)
    return np.linalg.solve(2 * (corners[1:] - corners[0]), squares[1:] - squares[0])


def _corners(rng: np.random.Generator) -> Array:
    return (rng.permutation([(0, 0), (3, 1), (1, 4)]) + rng.uniform(0, 1, (3, 2))).round(2)


EXERCISES = [
    Exercise(
        signed_area,
        lambda rng: (_corners(rng),),
        "Take the two sides a and b that leave the first corner, and halve a × b.",
        {
            "That is the parallelogram; the triangle is half of it.": lambda c: 2 * signed_area(c),
            "Keep the sign: clockwise corners give a negative area.": lambda c: abs(signed_area(c)),
        },
    ),
    Exercise(
        plane_gradient,
        lambda rng: (_corners(rng), rng.uniform(-3, 3, 3).round(2)),
        "Section 3 gives two linear equations, one for each side. np.linalg.solve takes them.",
        {
            "Your matrix is transposed: each side is a row.": lambda c, z: np.linalg.solve(
                (c[1:] - c[0]).T, z[1:] - z[0]
            ),
            "Those are the slopes along two sides, not along x and y.": lambda c, z: (
                (z[1:] - z[0]) / np.linalg.norm(c[1:] - c[0], axis=1)
            ),
        },
    ),
    Exercise(
        circumcentre,
        lambda rng: (_corners(rng),),
        "Expand |c − p₂|² = |c − p₁|², and the same for p₃. Both are linear in c.",
        {
            "That is the centroid, which is not equally far from the corners.": lambda c: c.mean(0),
            "That is the centre as seen from the first corner; add that corner.": lambda c: (
                circumcentre(c) - c[0]
            ),
            "Expanding the squares gives a factor 2 that you have lost.": lambda c: (
                2 * circumcentre(c)
            ),
        },
    ),
]
