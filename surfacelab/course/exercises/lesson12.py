"""Seeing a function of three variables."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.course.checking import Exercise


def crossing(p: Array, q: Array, a: float, b: float, level: float) -> Array:
    t = (level - a) / (b - a)
    return p + t * (q - p)


def sheet_shift(gradient: Array, error: float) -> Array:
    return -error * gradient / (gradient @ gradient)


def refine(values: Array, Ax: Array, Ay: Array, Az: Array) -> Array:
    return np.einsum("ijk,ai,bj,ck->abc", values, Ax, Ay, Az, optimize=True)


def _edge(rng: np.random.Generator) -> tuple[Array, Array, float, float, float]:
    start = rng.integers(1, 4, 3) / 4
    a, level, b = np.cumsum(rng.uniform(0.1, 1, 3)).round(2)
    return start, start + np.eye(3)[rng.integers(3)] / 4, a, b, level


EXERCISES = [
    Exercise(
        crossing,
        _edge,
        "Find the fraction t of the way from a to b, and go that fraction of the way from p to q.",
        {
            "The ends are swapped: t = 0 belongs to p.": lambda p, q, a, b, c: crossing(
                q, p, a, b, c
            ),
            "That is the midpoint; use the values.": lambda p, q, a, b, c: (p + q) / 2,
            "That is the fraction t; return the point.": lambda p, q, a, b, c: (c - a) / (b - a),
        },
    ),
    Exercise(
        sheet_shift,
        lambda rng: (rng.normal(size=3).round(2), rng.integers(1, 9) / 100),
        "Multiply δ = −e / |∇f| by the unit normal ∇f / |∇f|.",
        {
            "A fit that is too high reaches the level sooner: move against the gradient.": (
                lambda g, e: sheet_shift(g, -e)
            ),
            "Divide by |∇f| twice: once for δ, and once for the unit normal.": lambda g, e: (
                -e * g / np.linalg.norm(g)
            ),
            "That is the distance δ; multiply it by the unit normal.": lambda g, e: (
                -e / np.linalg.norm(g)
            ),
        },
    ),
    Exercise(
        refine,
        lambda rng: (rng.normal(size=(3, 3, 3)).round(1), *rng.random((3, 4, 3)).round(1)),
        "Entry (a, b, c) is the sum over i, j, k of values[i, j, k] Ax[a, i] Ay[b, j] Az[c, k].",
        {
            "The axes come out as z, y, x; reverse them.": lambda v, x, y, z: refine(v, x, y, z).T,
            "Ax belongs to the first axis of the values, and Az to the last.": lambda v, x, y, z: (
                refine(v, z, y, x)
            ),
        },
    ),
]
