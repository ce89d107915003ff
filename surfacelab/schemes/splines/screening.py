"""Find quickly the cells in which another order might be better.

To judge a cell by its leave-one-out residuals costs as much as ten fits. So a cell is judged only
if its data are much rougher than most, or so smooth that the highest order would repay.
"""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.polynomials.monomial import monomials
from surfacelab.schemes.splines.kernels import HIGHEST_ORDER, polynomial_terms
from surfacelab.schemes.splines.scores import negligible_error
from surfacelab.schemes.splines.stencils import FEW_SITES, Stencils
from surfacelab.schemes.splines.systems import Systems

_ALL_JUDGED = 2000  # sites in all the stencils together, up to which judging every cell is cheap

# A cell is rough if it has so many times the roughness of an ordinary cell. The quantile is low,
# so that it is still that of an ordinary cell when most of the map is noisy.
_ROUGH = 6
_ORDINARY_QUANTILE = 0.25
# Wherever the ground is level, rounding or noise is all that there is, and counts as rough. Another
# order would gain little there. So among many rough cells, only those are judged that also have so
# many times the bending energy of an ordinary cell.
_STRAINED = 15
_FEW_SUSPECTS = 32
# A cell is smooth if a cubic leaves at most this share of what the spline's own polynomial leaves.
# This finds the clean part of a map whose noise elsewhere has made the usual order low.
_SMOOTH = 0.01

_REGULARIZATION = 1e-12  # sites on a few lines do not determine a cubic


def all_are_cheap(stencils: Stencils) -> bool:
    """Tell whether the cells are so few, or so alike in their sites, that all can be judged."""
    return stencils.index.size <= _ALL_JUDGED or len(stencils.points) <= FEW_SITES


def suspects(systems: Systems, stencils: Stencils, coefficients: Array, order: int) -> list[Array]:
    """Return queues of the cells that are unlike the rest, given their splines of the usual order.

    Each queue has its most promising cell first.
    """
    if len(stencils) == 1:  # the usual order was chosen on these very sites
        return []
    if all_are_cheap(stencils):
        return [np.arange(len(stencils))]

    measures = np.empty((3, len(stencils)))
    floor = stencils.size * negligible_error(systems.values) ** 2  # keeps 0 / 0 out of the ratios
    for part in chunks(len(stencils), cost=40 * stencils.size):
        batch = stencils[part]
        z = systems.relative_values(batch)
        c = coefficients[part, : stencils.size]
        measures[:, part] = _measures(batch.local_sites(), z, c, order)
    energy, left_by_own, left_by_cubic = measures + floor

    # Neither ratio depends on the size of the values, and smooth data make both small.
    roughness = energy / left_by_own
    beyond_cubic = left_by_cubic / left_by_own

    is_rough = roughness > _ROUGH * np.quantile(roughness, _ORDINARY_QUANTILE)
    is_strained = energy > _STRAINED * np.quantile(energy, _ORDINARY_QUANTILE)
    if is_rough.sum() > _FEW_SUSPECTS:
        is_rough &= is_strained
    is_smooth = ~is_rough & (beyond_cubic < _SMOOTH) & (order < HIGHEST_ORDER)
    return [
        _queue(is_rough, -energy),  # cliffs and bad readings
        _queue(is_smooth & is_strained, left_by_cubic / energy),  # close pairs that disagree
        _queue(is_smooth, beyond_cubic),  # the clean part of a noisy map
    ]


def _queue(wanted: Array, rank: Array) -> Array:
    """List the marked cells, from the lowest rank up."""
    cells = np.flatnonzero(wanted)
    return cells[rank[cells].argsort()]


def _measures(sites: Array, z: Array, c: Array, order: int) -> tuple[Array, Array, Array]:
    """Return the bending energy, and the sums of squares left by two polynomials.

    The first is the spline's own polynomial, and the second a cubic.
    """
    terms = polynomial_terms(order, dimension=sites.shape[-1])
    P = monomials(sites, 3)  # the lower degrees come first
    energy = np.abs((c * z).sum(axis=-1))  # Σ cᵢ zᵢ, but for a constant factor
    return energy, _residual_sum_of_squares(P[..., :terms], z), _residual_sum_of_squares(P, z)


def _residual_sum_of_squares(P: Array, z: Array) -> Array:
    """Fit z (..., k) by least squares on the columns of P (..., k, terms), and sum the squares."""
    transposed = P.swapaxes(-1, -2)
    normal_matrix = transposed @ P + _REGULARIZATION * np.eye(P.shape[-1])
    a = np.linalg.solve(normal_matrix, transposed @ z[..., None])
    residuals = z - (P @ a)[..., 0]
    return (residuals**2).sum(axis=-1)
