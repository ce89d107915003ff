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
# A cell is smooth if a cubic leaves at most this share of what the spline's own polynomial leaves.
# This finds the clean part of a map whose noise elsewhere has made the usual order low.
_SMOOTH = 0.01

_REGULARIZATION = 1e-12  # sites on a few lines do not determine a cubic


def worth_judging(systems: Systems, stencils: Stencils, coefficients: Array, order: int) -> Array:
    """Mark the stencils that are unlike the rest, given their splines of the usual order."""
    if len(stencils) == 1:  # the usual order was chosen on these very sites
        return np.array([False])
    if stencils.index.size <= _ALL_JUDGED or len(stencils.points) <= FEW_SITES:
        return np.full(len(stencils), True)

    roughness = np.empty(len(stencils))
    beyond_cubic = np.empty(len(stencils))
    floor = stencils.size * negligible_error(systems.values) ** 2  # keeps 0 / 0 out of the ratios
    for part in chunks(len(stencils), cost=40 * stencils.size):
        batch = stencils[part]
        z = systems.relative_values(batch)
        c = coefficients[part, : stencils.size]
        roughness[part], beyond_cubic[part] = _measures(batch.local_sites(), z, c, order, floor)

    rough = roughness > _ROUGH * np.quantile(roughness, _ORDINARY_QUANTILE)
    if order == HIGHEST_ORDER:
        return rough
    return rough | (beyond_cubic < _SMOOTH)


def _measures(sites: Array, z: Array, c: Array, order: int, floor: float) -> tuple[Array, Array]:
    """Return a spline's bending energy, and the sum of squares that a cubic leaves unexplained.

    Both are divided by the sum of squares that the spline's own polynomial leaves. So neither
    depends on the size of the values, and smooth data make both small.
    """
    terms = polynomial_terms(order, dimension=sites.shape[-1])
    P = monomials(sites, 3)  # the lower degrees come first
    left_by_own = _residual_sum_of_squares(P[..., :terms], z) + floor
    left_by_cubic = _residual_sum_of_squares(P, z) + floor
    energy = np.abs((c * z).sum(axis=-1)) + floor  # Σ cᵢ zᵢ, but for a constant factor
    return energy / left_by_own, left_by_cubic / left_by_own


def _residual_sum_of_squares(P: Array, z: Array) -> Array:
    """Fit z (..., k) by least squares on the columns of P (..., k, terms), and sum the squares."""
    transposed = P.swapaxes(-1, -2)
    normal_matrix = transposed @ P + _REGULARIZATION * np.eye(P.shape[-1])
    a = np.linalg.solve(normal_matrix, transposed @ z[..., None])
    residuals = z - (P @ a)[..., 0]
    return (residuals**2).sum(axis=-1)
