"""Choose the order and the smoothing by leave-one-out error: for the whole, then for each patch."""

from collections.abc import Sequence
from functools import cache
from itertools import product
from math import comb

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.monomial import monomials
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.splines.evaluation import Splines
from surfacelab.schemes.splines.kernels import POLYNOMIAL_DEGREE
from surfacelab.schemes.splines.stencils import FEW, Patches
from surfacelab.schemes.splines.systems import Systems

_TRIALS = 56  # places at which a choice is tried, however many sites there are
_INNER = 32  # the points of a trial whose misses count: those at its rim are poorly supported
_ALL_JUDGED = 2000  # while the patches hold no more points, each is judged without being suspect


def possible_orders(sites: Sites) -> list[int]:
    """List the orders for which leaving a site out is a fair test, the safest choice first."""
    terms = {k: comb(degree + sites.dimension, degree) for k, degree in POLYNOMIAL_DEGREE.items()}
    orders = [order for order in (2, 3, 1, 5) if len(sites) > 2 * terms[order]]
    # Between two survey lines a quadratic is free to bulge, and no left-out site would tell.
    return [order for order in orders if order < 5 or not _lie_on_a_conic(sites)] or [2]


def _lie_on_a_conic(sites: Sites) -> bool:
    unit = (sites.sample(2000) - sites.box.mean(axis=1)) / np.diff(sites.box)[:, 0] * 2
    return np.linalg.eigvalsh(np.cov(monomials(unit, 2)[:, 1:].T, bias=True))[0] < 1e-4


def rounding_of(values: Array) -> float:
    """Return an error too small to choose by."""
    return float(1e-9 * np.ptp(values) + 1e-14 * np.abs(values).max() + 1e-150)


def typical(errors: Array, values: Array) -> float:
    """Return the RMS of local errors in some values, with the wild ones cut down to size.

    Otherwise it would be all the work of the worst place, and one bad reading would decide for the
    entire map.
    """
    errors = np.maximum(errors, rounding_of(values))
    return float(np.sqrt(np.mean(np.minimum(errors, 20 * np.quantile(errors, 0.4)) ** 2)))


def consensus(
    sites: Sites, values: Array, orders: Sequence[int], smoothing: float | str
) -> tuple[int, float]:
    """Return the order and the smoothing that suit most places. The smoothing may be "auto"."""
    if smoothing != "auto" and len(orders) == 1:
        return orders[0], float(smoothing)
    trials = Patches.around(sites, sites.sample(_TRIALS))

    @cache
    def error(choice: tuple[int, float]) -> float:
        misses = Systems(values, choice[1], sites.spacing).misses(trials, choice[0])
        return typical(np.sqrt(np.mean(misses[:, :_INNER] ** 2, axis=1)), values)

    if smoothing == "auto":
        # A coarse search for each order, then a finer one around its best.
        finalists: list[tuple[int, float]] = []
        for order in orders:
            _, best = min(product([order], (0, 0.01, 1, 100, 1e4)), key=error)
            for factor in (10, 3):
                around = (float(f"{best * scale:.1g}") for scale in (1, 1 / factor, factor))
                _, best = min(product([order], around), key=error)
            finalists.append((order, best))
        _, smoothing = min(finalists, key=error)
    return min(product(orders, [float(smoothing)]), key=error)


def fit_patches(
    systems: Systems, cells: Cells, patches: Patches, orders: Sequence[int], highest: Array
) -> list[Splines]:
    """Fit each patch at the first of the orders, or at another that does far better there.

    Given a choice, no patch exceeds its entry in `highest`, shape (p,).
    """
    usual = orders[0]
    coefficients, own = systems.coefficients(patches, usual), np.full(len(cells), usual)
    if len(orders) > 1:
        doubtful = np.flatnonzero(
            _suspects(systems, patches, coefficients, usual) | (highest < usual)
        )
        for part in chunks(len(doubtful), 8 * patches.index.shape[1]):
            cell = doubtful[part]
            errors = _errors(systems, cells, cell, patches[cell], orders)
            # A lower order must halve the error. A higher one, which risks more, must do so twice.
            # Where misses are wild, as where two tracks disagree, a lower one need only do better.
            wild = (errors[0] > 0.1 * np.ptp(systems.values)) & (len(patches.points) > FEW)
            errors[1:] *= np.where(np.less(orders[1:], usual)[:, None], 2 - wild, 4)
            errors[np.greater.outer(orders, highest[cell])] = np.inf
            own[cell] = np.take(orders, errors.argmin(axis=0))
    if (own == usual).all():
        return [Splines(usual, np.arange(len(cells)), patches, coefficients)]
    splines = []
    for order in np.unique(own).tolist():
        cell = np.flatnonzero(own == order)
        solved = (
            coefficients[cell] if order == usual else systems.coefficients(patches[cell], order)
        )
        splines.append(Splines(order, cell, patches[cell], solved))
    return splines


def _errors(
    systems: Systems, cells: Cells, cell: Array, patches: Patches, orders: Sequence[int]
) -> Array:
    """Return the mean leave-one-out error of each order on each patch, shape (orders, p)."""
    # A point counts as much as the patch does there. One beyond the cell can still do harm.
    weights = cells.weights(patches.points[patches.index], cell[:, None]) + 1e-3
    # Not squared, or an outlier's own miss, the same at every order, would hide its neighbours'.
    errors = [np.average(np.abs(systems.misses(patches, k)), 1, weights) for k in orders]
    return np.maximum(errors, rounding_of(systems.values))


def _suspects(systems: Systems, patches: Patches, coefficients: Array, order: int) -> Array:
    """Tell cheaply which patches are unlike the rest, as judging one costs ten fits."""
    if patches.index.size <= _ALL_JUDGED or len(patches.points) <= FEW:
        return np.full(len(patches), len(patches) > 1)
    count, sums = patches.index.shape[1], np.empty((3, len(patches)))
    for part in chunks(len(patches), 40 * count):
        batch = patches[part]
        values = systems.values[batch.index] - systems.values[batch.index[:, :1]]
        table = monomials(np.moveaxis(batch.local(), 0, -1), 3)
        sums[0, part] = np.abs((coefficients[part, :count] * values).sum(axis=1))
        for row, degree in enumerate((POLYNOMIAL_DEGREE[order], 3), 1):
            terms = comb(degree + batch.points.shape[1], degree)
            sums[row, part] = _left_over(table[..., :terms], values)
    energy, unexplained, beyond_cubic = sums + count * rounding_of(systems.values) ** 2
    # The bending energy is cᵀf. Smooth data need little of it for what the polynomial leaves over.
    strain = energy / unexplained
    too_rough = strain > 6 * np.quantile(strain, 0.25)
    too_smooth = (order < 5) & (beyond_cubic < 0.01 * unexplained)
    return too_rough | too_smooth


def _left_over(table: Array, values: Array) -> Array:
    """Return the sum of squares that each least-squares polynomial fails to explain."""
    across = table.swapaxes(1, 2)
    normal = across @ table + 1e-12 * np.eye(table.shape[-1])
    fitted = table @ np.linalg.solve(normal, across @ values[..., None])
    return ((values - fitted[..., 0]) ** 2).sum(axis=1)
