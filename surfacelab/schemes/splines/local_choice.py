"""Fit a spline for each cell: at the usual order, or at another that is much better there.

Beside a cliff or a bad reading, a high order overshoots. A lower order in those few cells keeps the
harm near its cause, and the rest of the map keeps its accuracy.
"""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.splines.evaluation import SplineGroup
from surfacelab.schemes.splines.scores import negligible_error
from surfacelab.schemes.splines.screening import all_are_cheap, suspects
from surfacelab.schemes.splines.stencils import FEW_SITES, Stencils
from surfacelab.schemes.splines.systems import Systems

# Another order must have an error so many times smaller than the usual one. A higher order risks
# more, so it must gain more.
_GAIN_FOR_LOWER = 2
_GAIN_FOR_HIGHER = 4
# An error above this share of the values' spread is wild, as where two tracks cross and disagree.
# There a lower order need only be better, unless the sites are so few that each stencil has all.
_WILD_ERROR = 0.1

_LEAST_WEIGHT = 1e-3  # of a site's residual: a site beyond the cell can still do harm within it

# A batch of cells is a hundredth of all, and so takes a tenth of the time of the fit.
_BATCHES = 100
_LEAST_BATCH = 16  # cells
_LEAST_YIELD = 0.2  # the share of a batch that must take another order, for the next to be judged


def fit_cells(
    systems: Systems, cells: Cells, stencils: Stencils, orders: Sequence[int], highest: Array
) -> list[SplineGroup]:
    """Return the splines of all the cells, grouped by their order.

    Parameters
    ----------
    systems : Systems
    cells : Cells
    stencils : Stencils
        One for each cell.
    orders : sequence of int
        The orders to choose from. The first is the usual one.
    highest : ndarray, shape (cells,)
        The highest order that each cell may take, if there is a choice.
    """
    usual = orders[0]
    usual_coefficients = systems.coefficients(stencils, usual)

    order_of_cell = np.full(len(cells), usual)

    def judge(judged: Array) -> None:
        for part in chunks(len(judged), cost=8 * stencils.size):
            cell = judged[part]
            rivals = [usual, *(order for order in orders[1:] if order <= highest[cell].max())]
            errors = _errors(systems, cells, cell, stencils[cell], rivals)
            order_of_cell[cell] = _best_orders(errors, rivals, highest[cell], systems.values)

    if len(orders) > 1:
        is_barred = highest < usual
        judge(np.flatnonzero(is_barred))

        # Rounding and faint noise make most cells look unusual, though no order does much better
        # in them. So a queue is judged in batches, for as long as that repays.
        batch_size = max(_LEAST_BATCH, len(cells) // _BATCHES)
        if all_are_cheap(stencils):
            batch_size = len(cells)
        for queue in suspects(systems, stencils, usual_coefficients, usual):
            queue = queue[~is_barred[queue]]
            for batch in chunks(len(queue), budget=batch_size):
                judge(queue[batch])
                if np.mean(order_of_cell[queue[batch]] != usual) < _LEAST_YIELD:
                    break

    if (order_of_cell == usual).all():  # then nothing need be copied
        return [SplineGroup(usual, np.arange(len(cells)), stencils, usual_coefficients)]
    groups = []
    for order in np.unique(order_of_cell).tolist():
        cell = np.flatnonzero(order_of_cell == order)
        own_stencils = stencils[cell]
        if order == usual:
            coefficients = usual_coefficients[cell]
        else:
            coefficients = systems.coefficients(own_stencils, order)
        groups.append(SplineGroup(order, cell, own_stencils, coefficients))
    return groups


def _errors(
    systems: Systems, cells: Cells, cell: Array, stencils: Stencils, orders: Sequence[int]
) -> Array:
    """Return the mean leave-one-out error of each order in some cells, shape (orders, cells)."""
    # A site counts as much as the cell's spline counts there.
    sites = stencils.points[stencils.index]
    weights = cells.bumps(sites, cell[:, None]) + _LEAST_WEIGHT
    if systems.trust is not None:
        weights *= systems.trust[stencils.index]
    errors = []
    for order in orders:
        # Squared, an outlier's own residual, the same at every order, would hide its neighbours'.
        sizes = np.abs(systems.residuals(stencils, order))
        errors.append(np.average(sizes, axis=1, weights=weights))
    return np.maximum(errors, negligible_error(systems.values))


def _best_orders(errors: Array, orders: Sequence[int], highest: Array, values: Array) -> Array:
    """Return an order for each cell, given the errors (orders, cells), the usual order's first."""
    usual = orders[0]
    gain_for_lower = np.full(len(highest), _GAIN_FOR_LOWER)
    if len(values) > FEW_SITES:
        wild = errors[0] > _WILD_ERROR * np.ptp(values)
        gain_for_lower[wild] = 1

    scores = []
    for order, score in zip(orders, errors, strict=True):
        if order < usual:
            score = score * gain_for_lower
        elif order > usual:
            score = score * _GAIN_FOR_HIGHER
        scores.append(np.where(order <= highest, score, np.inf))
    return np.take(orders, np.argmin(scores, axis=0))
