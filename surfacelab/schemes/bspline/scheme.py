"""Multilevel B-splines: the parameter, and the steps of a fit.

Section 3 of notebooks/16_smoothest_surface.ipynb is the lesson on B-splines.
"""

import math
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.errors import DataError
from surfacelab.messages import Argument, Phrase, Remedy
from surfacelab.progress import working
from surfacelab.schemes.bspline.blocks import Blocks, SortedSites
from surfacelab.schemes.bspline.choice import best_levels, finest_useful
from surfacelab.schemes.bspline.crowding import may_need_finer_cells, report_misfit
from surfacelab.schemes.bspline.evaluation import MultilevelSpline, Plane, Spline
from surfacelab.schemes.bspline.lattice import MOST_COEFFICIENTS, MOST_LEVELS, Lattice
from surfacelab.schemes.bspline.levels import Cascade, are_worth_fitting

_ROUNDING = 1e-9  # of the values' size: no level is added to fit less than this


@dataclass(frozen=True, repr=False)
class BSpline(Scheme):
    """Multilevel B-splines, for dense data in the plane, such as soundings and LiDAR.

    It starts from a plane, and adds bicubic splines on ever finer square cells. It takes about a
    second for a million points. The surface has continuous second derivatives, and reproduces
    planes. It passes near the data and not through them: closely if they are clean, and less so if
    they are noisy. Beyond the data's box it returns to the plane. Given gradients are not used.

    The cells are of one size everywhere, and there are at most 2048² of them. For sites whose
    spacing varies a thousandfold, as in a graded mesh, use `Polyharmonic`.

    Parameters
    ----------
    levels : float or "auto"
        Level k has 2ᵏ cells along the longer side of the data, and 0 gives the plane alone. Beyond
        250,000 points it may have as few as half that, so that some level has a cell for each
        point. Fewer levels smooth more. A fraction adds that share of the next level. "auto" takes
        the number that best predicts points which were held out, and then fits all the points.

    Examples
    --------
    Noise earns fewer levels, and is evened out.

    >>> import numpy as np
    >>> import surfacelab as sl
    >>> points = sl.datasets.random_points(20_000)
    >>> truth = sl.datasets.franke(1)(points)
    >>> noise = np.random.default_rng(1).normal(0, 0.1, len(truth))
    >>> clean = sl.interpolate(points, truth, sl.BSpline())
    >>> noisy = clean.with_values(truth + noise)
    >>> round(clean.chosen.levels), round(noisy.chosen.levels)
    (9, 4)
    >>> round(float(np.std(noisy(points) - truth)), 2)
    0.01
    """

    levels: float | str = "auto"

    capabilities = Capabilities(three_d=False, hessian=True)

    def __post_init__(self) -> None:
        is_number = isinstance(self.levels, Real) and not isinstance(self.levels, bool)
        is_auto = isinstance(self.levels, str) and self.levels == "auto"
        if not (is_auto or (is_number and 0 <= float(self.levels) <= MOST_LEVELS)):
            raise DataError(
                Phrase(Argument("levels", self.levels), " cannot be used"),
                remedy=f'give a number from 0 to {MOST_LEVELS}, or "auto"',
            )

    def fit_observations(self, observations: Observations) -> Interpolant:
        with working("Fitting B-splines"):
            return self._fit_all_levels(observations)

    def _fit_all_levels(self, observations: Observations) -> Interpolant:
        lattice = Lattice(observations.sites.box, len(observations.values))
        given = None if self.levels == "auto" else float(self.levels)
        _require_room(lattice, given or 0)

        # 1. Take off a plane, and sum what is left within the finest cells that may be needed.
        places = lattice.places(observations.sites.points)
        plane = Plane.nearest_to(places, observations.values)
        sites = SortedSites(places)
        most = max(finest_useful(lattice, sites), math.ceil(given or 0))
        in_quarters = are_worth_fitting(sites.occupied(most + 1), sites.occupied(most))
        size = np.abs(observations.values).max() or 1.0  # in this unit, no square overflows
        left_over = (observations.values - plane(*places)) / size
        blocks = sites.blocks(left_over, most + 1 if in_quarters else most)
        del places, sites, left_over  # before the levels take their memory

        # 2. Choose the number of levels, and fit them.
        levels = best_levels(lattice, blocks, most, _ROUNDING) if given is None else given
        fitted = MultilevelSpline(lattice, plane, *_splines(lattice, blocks, levels, size))
        if given is None:
            fitted.chosen = replace(self, levels=levels)
            if may_need_finer_cells(blocks, took_every_level=levels == most):
                report_misfit(fitted, observations, size, _ROUNDING)
        return fitted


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
