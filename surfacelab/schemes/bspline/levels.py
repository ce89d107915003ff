"""Fit one level after another, each starting from the surface of the last.

On each level, the coefficients c should minimise

    |Bc − z|² + λ cᵀPc,

where z holds the means of the blocks, B evaluates the spline at their centroids, and cᵀPc is the
bending energy. Lee, Wolberg and Shin have no such energy. It is what carries the surface smoothly
across a gap.

The coarser levels have settled all that is wider than a few cells. So a few steps of an iteration
do the rest, however many cells there are.
"""

from collections.abc import Iterator

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.bspline.basis import refined, surface_matrix
from surfacelab.schemes.bspline.bending import LARGEST_ROW_SUM, bending_force
from surfacelab.schemes.bspline.blocks import Blocks
from surfacelab.schemes.bspline.chebyshev import chebyshev
from surfacelab.schemes.bspline.lattice import MOST_COEFFICIENTS, Lattice

# The stiffness λ. The least follows clean terrain best, at about one site to a cell. With that on
# every level, the surface between ship tracks swung a quarter of the data's range beyond them.
_LEAST_STIFFNESS = 0.003
_MOST_STIFFNESS = 0.1
_STIFFNESS_IF_ROUGH = 0.3  # where a level leaves as much misfit as it found

_STEPS = 5  # with 3, the error on smooth terrain is four times as large
_STEPS_IF_SMALL = 8  # these cost little, and reach farther into gaps
_SMALL = 2**17  # coefficients

_FEW_BLOCKS = 2**15
_SLIGHTLY_MORE = 1.6  # times as many blocks


def fit_levels(lattice: Lattice, finest: Blocks, count: int) -> Iterator[tuple[Array, Array]]:
    """Yield, for levels 1 to `count`, the coefficients before and after the level's own fit."""
    pyramid = [finest]
    while pyramid[-1].level > 1:
        pyramid.append(pyramid[-1].coarser())
    coefficients = np.zeros(lattice.shape(0))
    last_misfit = 0.0
    for level in range(1, count + 1):
        blocks = pyramid.pop()
        crowding = len(finest) / len(blocks)
        if pyramid and are_worth_fitting(len(pyramid[-1]), len(blocks)):
            blocks = pyramid[-1]
        start = refined(coefficients, lattice.shape(level))

        equations = _Equations(blocks, level, start.shape)
        misfit = equations.mean_square_misfit(start)
        share_left = misfit / last_misfit if misfit < last_misfit else 1.0
        coefficients = equations.improved(start, _stiffness(share_left, crowding))
        last_misfit = misfit
        del equations  # before the next level builds its own
        yield start, coefficients


def are_worth_fitting(quarters: int, cells: int) -> bool:
    """Tell, from how many of each hold sites, whether to fit the means of quarters of cells.

    They hold more detail than the means of whole cells, but may cost four times as much.
    """
    return quarters <= min(max(_FEW_BLOCKS, _SLIGHTLY_MORE * cells), MOST_COEFFICIENTS)


def _stiffness(share_left: float, crowding: float) -> float:
    """Choose λ for a level.

    Detail that is too fine for a level looks like noise to it. A limp spline would take a slope
    from that noise, and carry it far into a gap. So a level is stiff if there is much such detail:
    if the last level left a large share of its misfit, and a cell holds many of the finest blocks.
    """
    for_roughness = _STIFFNESS_IF_ROUGH * share_left**2
    for_crowding = _LEAST_STIFFNESS * crowding**2
    return max(_LEAST_STIFFNESS, min(for_roughness, for_crowding, _MOST_STIFFNESS))


class _Equations:
    """The normal equations of one level, (BᵀB + λP) c = Bᵀz. BᵀB is never formed."""

    def __init__(self, blocks: Blocks, level: int, shape: tuple[int, ...]) -> None:
        self._design = surface_matrix(blocks.places_in_cells(level), shape)
        self._means = blocks.means()

    def mean_square_misfit(self, coefficients: Array) -> float:
        misfit = self._misfit(coefficients)
        return float(misfit @ misfit) / len(misfit)

    def improved(self, start: Array, stiffness: float) -> Array:
        """Move some coefficients most of the way to the solution."""
        transposed = self._design.T

        def residual(coefficients: Array) -> Array:
            pull = (transposed @ self._misfit(coefficients)).reshape(start.shape)
            force = bending_force(coefficients)
            force *= stiffness
            pull -= force
            return pull

        # No eigenvalue exceeds 1 once each row is divided by the sum of its entries' sizes
        # (Gershgorin). Each row of B sums to 1, so BᵀB 1 = Bᵀ 1.
        row_sums = transposed @ np.ones(len(self._means))
        row_sums += stiffness * LARGEST_ROW_SUM
        steps = _STEPS_IF_SMALL if start.size <= _SMALL else _STEPS
        return chebyshev(residual, start, row_sums.reshape(start.shape), steps)

    def _misfit(self, coefficients: Array) -> Array:
        fitted = self._design @ coefficients.ravel()
        return np.subtract(self._means, fitted, out=fitted)
