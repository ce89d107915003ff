"""Solve for the coefficients of one level, given a good start.

The coefficients c should minimise

    |Bc − z|² + λ cᵀPc,

where z holds the means of the blocks, B evaluates the spline at their centroids, and cᵀPc is the
bending energy. So (BᵀB + λP) c = Bᵀz. Lee, Wolberg and Shin have no such energy. It is what carries
the surface smoothly across a gap. Known errors give the blocks weights W, and Bᵀ becomes BᵀW.

The coarser levels have settled all that is wider than a few cells. So a few steps of an iteration
do the rest, and a large level can be solved in strips, each of which needs little memory.
"""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.schemes.bspline.basis import EXTRA, surface_matrix
from surfacelab.schemes.bspline.bending import LARGEST_ROW_SUM, bending_force
from surfacelab.schemes.bspline.chebyshev import chebyshev

_STEPS = 5  # with 3, the error on smooth terrain is four times as large
_STEPS_IF_SMALL = 8  # these cost little, and reach farther into gaps
_SMALL = 2**17  # coefficients, which are solved in one piece

_IN_A_STRIP = 2**16  # coefficients
_FEWEST_ROWS = 64  # in a strip, or much of the work would go into the overlaps
_OVERLAP = 6  # rows, over which the effect of a strip's false edge dies away


def strip_height(shape: tuple[int, ...]) -> int:
    """Return the rows in each strip of a large level."""
    return max(_IN_A_STRIP // shape[1], _FEWEST_ROWS)


def improved(
    start: Array,
    places: Array,
    means: Array,
    stiffness: float,
    strips: Array | None = None,
    weights: Array | None = None,
) -> Array:
    """Move coefficients most of the way to the solution.

    Parameters
    ----------
    start : ndarray
    places : ndarray, shape (2, m)
        The centroids of the blocks, measured in cells.
    means : ndarray, shape (m,)
    stiffness : float
    strips : ndarray of int, optional
        If only some strips of a large level are needed, their numbers.
    weights : ndarray, shape (m,), optional
    """
    if start.size <= _SMALL:
        return _iterated(start, places, means, weights, stiffness, _STEPS_IF_SMALL)

    cell = places[0].astype(np.uint16)
    order = cell.argsort(kind="stable")
    height = len(start)
    before_row = np.append(0, np.bincount(cell, minlength=height).cumsum())  # so many blocks

    solution = start.copy()
    for number, rows in enumerate(chunks(height, budget=strip_height(start.shape))):
        if strips is not None and number not in strips:
            continue
        first = max(rows.start - _OVERLAP, 0)
        stop = min(rows.stop + _OVERLAP, height)
        within = order[before_row[first] : before_row[stop - EXTRA]]
        in_strip = places.take(within, axis=1)
        in_strip[0] -= first
        own_weights = None if weights is None else weights[within]
        strip = _iterated(
            start[first:stop], in_strip, means[within], own_weights, stiffness, _STEPS
        )
        solution[rows] = strip[rows.start - first : rows.stop - first]
    return solution


def _iterated(
    start: Array, places: Array, means: Array, weights: Array | None, stiffness: float, steps: int
) -> Array:
    design = surface_matrix(places, start.shape)
    transposed = design.T

    def residual(coefficients: Array) -> Array:
        misfit = means - design @ coefficients.ravel()
        if weights is not None:
            misfit *= weights
        pull = (transposed @ misfit).reshape(start.shape)
        return pull - stiffness * bending_force(coefficients)

    # No eigenvalue exceeds 1 once each row is divided by the sum of its entries' sizes
    # (Gershgorin). Each row of B sums to 1, so BᵀB 1 = Bᵀ 1.
    ones = np.ones(len(means)) if weights is None else weights
    row_sums = transposed @ ones + stiffness * LARGEST_ROW_SUM
    return chebyshev(residual, start, row_sums.reshape(start.shape), steps)
