"""Kriging as in a textbook, with one equation for each row, and fields with a known truth."""

import numpy as np
from scipy.spatial.distance import cdist

import surfacelab as sl

SITES = sl.datasets.halton_points(40) * [1000, 800]


def height(x, y):
    return np.cos(x / 170) + y / 900


VALUES = 10 * sl.datasets.franke(1)(SITES / [1000, 800]) + 2 * height(*SITES.T)


def model(**trend):
    """In gstat, vgm(4, "Exp", 300, 0.2, anis = c(60, 0.5))."""
    return sl.Kriging("exponential", 300, 4, 0.2, (30, 0.5), **trend)


def exponential(a, b, reach=0.3):
    return np.exp(-cdist(a, b) / reach)


def matern(a, b, reach=0.25):
    r = np.sqrt(3) * cdist(a, b) / reach
    return (1 + r) * np.exp(-r)


def textbook(rows, values, noise, queries, drift=None, drift_there=None):
    """Return the prediction, and the covariances of its errors, for an exponential of sill 1."""
    F = np.ones((len(rows), 1)) if drift is None else np.c_[np.ones(len(rows)), drift]
    f = np.ones((len(queries), 1)) if drift is None else np.c_[np.ones(len(queries)), drift_there]
    K = exponential(rows, rows) + np.diag(noise * np.ones(len(rows)))
    A = np.block([[K, F], [F.T, np.zeros((F.shape[1],) * 2)]])
    right = np.c_[exponential(queries, rows), f].T
    weights = np.linalg.solve(A, right)
    return values @ weights[: len(rows)], exponential(queries, queries) - right.T @ weights


def field(points, rng, covariance=matern):
    K = covariance(points, points) + 1e-10 * np.eye(len(points))
    return np.linalg.cholesky(K) @ rng.normal(size=len(points))


def share_within(surface, queries, values, **options):
    low, high = surface.interval(queries, **options)
    return np.mean((low <= values) & (values <= high))
