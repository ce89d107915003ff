"""Rank the orders by how well they predict across a gap.

Leaving out one site would only tell what is best along its track. So a hole as deep as the gaps is
cut round the site, and it is predicted from beyond that hole.
"""

from functools import partial

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.splines.choice import possible_orders
from surfacelab.schemes.splines.gaps import Gaps
from surfacelab.schemes.splines.kernels import POLYNOMIAL_DEGREE
from surfacelab.schemes.splines.scores import robust_rms
from surfacelab.schemes.splines.stencils import Stencils
from surfacelab.schemes.splines.systems import Systems
from surfacelab.schemes.splines.thinning import central_sites

_FEWEST_POINTS = 20  # after thinning, for a trial to mean anything
_WITHOUT_TRIAL = (2, 1)  # the ranking for fewer: the orders that overshoot least

_TRIALS = 60  # holes, so that the cost does not grow with the data
_BEYOND_HOLE = 48  # points from which the middle of a hole is predicted
_SEARCHED = 120  # nearest points: those in the hole, and those beyond it

# Where nothing was measured, a higher order must be clearly better: by this factor for each step.
_RISK_PER_ORDER = 1.25


def orders_across(gaps: Gaps, values: Array, readings: Array | None = None) -> list[int]:
    """List the orders, the best across the gaps first. Order 1 is always among them."""
    if not gaps.rounds:
        return sorted(POLYNOMIAL_DEGREE, reverse=True)
    [ranking] = orders_for_columns(gaps, values[:, None], readings)
    return ranking


def orders_for_columns(gaps: Gaps, values: Array, readings: Array | None) -> list[list[int]]:
    """Rank the orders across some gaps, for each column of values (n, columns)."""
    depth = gaps.depth()
    thinned = central_sites(gaps.sites, values, _thinning_level(gaps, depth), readings)
    if len(thinned) < _FEWEST_POINTS:
        return [list(_WITHOUT_TRIAL)] * values.shape[1]

    sites = gaps.sites._others(thinned.points)
    trials = _stencils_with_holes(sites, depth)
    systems = Systems(thinned.values, smoothing=0, spacing=depth)
    orders = {1, *possible_orders(sites)}
    in_the_hole = {order: np.abs(systems.residuals(trials, order)[:, 0]) for order in orders}

    def risk(order: int, column: int) -> float:
        return robust_rms(in_the_hole[order][:, column], values[:, column]) * _RISK_PER_ORDER**order

    return [sorted(orders, key=partial(risk, column=column)) for column in range(values.shape[1])]


def _thinning_level(gaps: Gaps, depth: float) -> int:
    """Return the level whose blocks are about half as wide as the gaps are deep."""
    longest = np.ptp(gaps.sites.box, axis=1).max()
    as_wide = int(np.log2(longest / depth) + 0.5)
    return min(as_wide, gaps.rounds[-1].level) + 1


def _stencils_with_holes(sites: Sites, depth: float) -> Stencils:
    """Return stencils that each hold one site, and then the nearest that are `depth` from it."""
    centres = sites.sample(_TRIALS)
    searched = min(len(sites), _SEARCHED)
    beyond = min(len(sites) // 2, _BEYOND_HOLE)
    distances, index = sites.tree.query(sites._nudged(centres), searched)

    in_hole = (distances < depth).sum(axis=1)
    first_beyond = in_hole.clip(1, searched - beyond)
    columns = np.zeros((len(centres), 1 + beyond), dtype=np.intp)  # column 0 is the site itself
    columns[:, 1:] = first_beyond[:, None] + np.arange(beyond)

    index = np.take_along_axis(index, columns, axis=1)
    distances = np.take_along_axis(distances, columns, axis=1)
    return Stencils(sites.points, centres, index, radius=distances[:, -1])
