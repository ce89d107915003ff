"""Shepard and Hardy."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.course.checking import Exercise


def shepard_weights(sites: Array, query: Array, power: float) -> Array:
    weights = np.linalg.norm(sites - query, axis=1) ** -power
    return weights / weights.sum()


def blend_planes(w: Array, sites: Array, values: Array, gradients: Array, query: Array) -> float:
    planes = values + (gradients * (query - sites)).sum(axis=1)
    return float(w @ planes)


def kernel_coefficients(sites: Array, values: Array, mu: float, r: float) -> Array:
    squares = ((sites[:, None] - sites) ** 2).sum(axis=2)
    return np.linalg.solve((squares + r) ** (mu / 2), values)


def franke_little(distances: Array, radii: Array) -> Array:
    weights = np.maximum(1 - distances / radii, 0) ** 2 / distances**2
    return weights / weights.sum()


def _shares(weights: Array) -> Array:
    return weights / weights.sum()


EXERCISES = [
    Exercise(
        shepard_weights,
        lambda rng: (rng.random((5, 2)).round(2), rng.random(2).round(3), int(rng.integers(1, 5))),
        "np.linalg.norm(sites - query, axis=1) gives the distances. The weights must sum to one.",
        {
            "Divide by the sum of the weights.": lambda p, q, a: (
                np.linalg.norm(p - q, axis=1) ** -a
            ),
            "The far sites count for most; the exponent is minus the power.": lambda p, q, a: (
                shepard_weights(p, q, -a)
            ),
            "You use squared distances; take the root first.": lambda p, q, a: shepard_weights(
                p, q, 2 * a
            ),
        },
    ),
    Exercise(
        blend_planes,
        lambda rng: (
            rng.dirichlet(np.ones(4)),
            rng.random((4, 2)).round(2),
            rng.normal(size=4).round(2),
            rng.normal(size=(4, 2)).round(2),
            rng.random(2).round(2),
        ),
        "Find the height of each site's tangent plane at the query, then take the weighted sum.",
        {
            "That is S₀; add each plane's rise to its value.": lambda w, p, z, g, q: w @ z,
            "The step runs from the site to the query: query − site.": lambda w, p, z, g, q: (
                blend_planes(w, p, z, -g, q)
            ),
            "Measure the step from each site, not from the origin.": lambda w, p, z, g, q: (
                w @ (z + g @ q)
            ),
        },
    ),
    Exercise(
        kernel_coefficients,
        lambda rng: (
            rng.uniform(0, 3, (5, 2)).round(2),
            rng.normal(size=5).round(2),
            float(rng.choice([-1, 0.5, 1])),
            rng.integers(1, 6) / 10,
        ),
        "sites[:, None] - sites holds every difference. Build A from it, and use np.linalg.solve.",
        {
            "r is a squared length already; do not square it.": lambda p, z, mu, r: (
                kernel_coefficients(p, z, mu, r**2)
            ),
            "The exponent is μ/2, as the distance is squared.": lambda p, z, mu, r: (
                kernel_coefficients(p, z, 2 * mu, r)
            ),
            "That is Hardy's kernel whatever μ is; use the exponent μ/2.": lambda p, z, mu, r: (
                kernel_coefficients(p, z, 1, r)
            ),
        },
    ),
    Exercise(
        franke_little,
        lambda rng: (
            (np.array([0.2, 0.3, 0.5, 0.9, 1.1]) + rng.uniform(0, 0.1, 5)).round(2),
            rng.uniform(0.5, 0.8, 5).round(2),
        ),
        "np.maximum(bracket, 0) is the subscript +. Square after that, and divide by the sum last.",
        {
            "Sites beyond their radius still count; cut at zero before squaring.": lambda d, r: (
                _shares((1 - d / r) ** 2 / d**2)
            ),
            "Square the taper, or the surface has creases.": lambda d, r: _shares(
                np.maximum(1 - d / r, 0) / d**2
            ),
            "That is the taper alone; multiply it by 1/d² to meet the data.": lambda d, r: _shares(
                np.maximum(1 - d / r, 0) ** 2
            ),
        },
    ),
]
