"""The steps of a fit of multilevel B-splines."""

import math

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.errors import DataError
from surfacelab.messages import Remedy
from surfacelab.schemes.bspline.blocks import Blocks, SortedSites
from surfacelab.schemes.bspline.choice import best_levels, finest_useful
from surfacelab.schemes.bspline.crowding import may_need_finer_cells, report_misfit
from surfacelab.schemes.bspline.evaluation import MultilevelSpline, Plane, Spline
from surfacelab.schemes.bspline.lattice import MOST_COEFFICIENTS, Lattice
from surfacelab.schemes.bspline.levels import Cascade, are_worth_fitting

_ROUNDING = 1e-9  # of the values' size: no level is added to fit less than this

# A few all but exact sites must not make the rest worthless. So no site weighs more than so many
# times a good one.
_MOST_OVER_GOOD = 30
_GOOD = 0.98  # quantile


def fit_levels(observations: Observations, given: float | None) -> tuple[Interpolant, float]:
    """Return the surface and its number of levels, which is chosen unless it is given."""
    lattice = Lattice(observations.sites.box, len(observations.values))
    _require_room(lattice, given or 0)

    # 1. Take off a plane, and sum what is left within the finest cells that may be needed.
    places = lattice.places(observations.sites.points)
    weights = _weights(observations)
    plane = Plane.nearest_to(places, observations.values, weights)
    sites = SortedSites(places)
    most = max(finest_useful(lattice, sites), math.ceil(given or 0))
    in_quarters = are_worth_fitting(sites.occupied(most + 1), sites.occupied(most))
    size = np.abs(observations.values).max() or 1.0  # in this unit, no square overflows
    left_over = (observations.values - plane(*places)) / size
    blocks = sites.blocks(left_over, most + 1 if in_quarters else most, weights)
    del places, sites, left_over  # before the levels take their memory

    # 2. Choose the number of levels, and fit them.
    levels = best_levels(lattice, blocks, most, _ROUNDING) if given is None else given
    fitted = MultilevelSpline(lattice, plane, *_splines(lattice, blocks, levels, size))
    is_judged = given is None and weights is None  # with known errors, a misfit is expected
    if is_judged and may_need_finer_cells(blocks, took_every_level=levels == most):
        report_misfit(fitted, observations, size, _ROUNDING)
    return fitted, levels


def _weights(observations: Observations) -> Array | None:
    weights = None if observations.errors is None else observations._weights()
    if weights is None:
        return None
    return np.minimum(weights, _MOST_OVER_GOOD * np.quantile(weights, _GOOD))


def _require_room(lattice: Lattice, levels: float) -> None:
    finest = lattice.finest_within(MOST_COEFFICIENTS)
    if levels > finest:
        raise DataError(
            f"{levels:g} levels need too many cells for these data",
            remedy=Remedy(f"give at most {finest}", key="other_method"),
        )


def _splines(
    lattice: Lattice, blocks: Blocks, levels: float, unit: float
) -> tuple[list[Spline], Spline]:
    """Return what each level adds, and the sum of those."""
    cascade = Cascade(lattice, blocks)
    parts = []
    whole = cascade.coefficients
    while cascade.level < levels:
        share = min(levels - cascade.level, 1)
        cascade.add_level()
        part = share * (cascade.coefficients - cascade.start)
        whole = cascade.start + part
        parts.append(Spline(cascade.level, unit * part))
    return parts, Spline(cascade.level, unit * whole)
