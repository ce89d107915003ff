"""The surface s = Σ wⱼ sⱼ / Σ wⱼ over the cells, and its derivatives.

Each spline sⱼ meets the data wherever its weight wⱼ is not zero, so s meets them too. The
derivatives follow from differentiating Σ wⱼ (sⱼ − s) = 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surfacelab.arrays import Array, chunks, ranges, squared_distances
from surfacelab.core.interpolant import Interpolant
from surfacelab.polynomials.monomial import differentiation, monomials
from surfacelab.schemes.partition.cells import Cells
from surfacelab.schemes.splines import kernels
from surfacelab.schemes.splines.stencils import Patches
from surfacelab.threads import in_threads


class Splines(NamedTuple):
    """The splines of one order: their cells (p,), patches, and coefficients (p, k + terms)."""

    order: int
    cell: Array
    patches: Patches
    coefficients: Array


class SplineBlend(Interpolant):
    """One spline for each cell, blended by the cells' weights."""

    def __init__(self, cells: Cells, splines: Sequence[Splines]) -> None:
        self.cells, self.splines = cells, splines

    def value(self, queries: Array) -> Array:
        return self._blend(queries, 0)

    def gradient(self, queries: Array) -> Array:
        return self._blend(queries, 1)

    def hessian(self, queries: Array) -> Array:
        return self._blend(queries, 2)

    def _blend(self, queries: Array, derivatives: int) -> Array:
        row, cell = self.cells.covering(queries)  # each pair of a query and a cell that holds it
        points = queries.take(row, axis=0)
        shares = self.cells.weights(points, cell)
        shares /= np.bincount(row, shares)[row]

        def mean(terms: Array) -> Array:
            columns = [np.bincount(row, shares * c) for c in terms.reshape(len(row), -1).T]
            return np.column_stack(columns).reshape(-1, *terms.shape[1:])

        own = self._each_spline(points, cell, derivatives)
        value = mean(own[0])
        if derivatives == 0:
            return value
        excess = (own[0] - value[row])[:, None]
        fade, fade_rate = self.cells.log_weight_derivatives(points, cell)
        gradient = mean(own[1] + excess * fade)
        if derivatives == 1:
            return gradient
        mixed = fade[:, None] * (own[1] - gradient[row] + excess * fade / 2)[..., None]
        diagonal = (excess * fade_rate)[:, None] * np.eye(points.shape[1])
        return mean(own[2] + mixed + mixed.swapaxes(1, 2) + diagonal)

    def _each_spline(self, points: Array, cell: Array, derivatives: int) -> list[Array]:
        """Evaluate each point's own spline: values (m,), gradients (m, d), Hessians (m, d, d)."""
        results = [np.empty((len(points), *points.shape[1:] * n)) for n in range(derivatives + 1)]
        counts = np.bincount(cell, minlength=len(self.cells))
        ends = counts.cumsum()
        # The points come sorted by cell. Cut into blocks of one length, they make dense batches.
        length = int(np.clip(len(cell) / np.count_nonzero(counts) / 4, 1, 128))
        batches = []
        for splines in self.splines:
            blocks = -(-counts[splines.cell] // length)
            patch = np.repeat(np.arange(len(blocks)), blocks)
            own = splines.cell[patch]
            first = (ends - counts)[own] + length * ranges(np.zeros_like(blocks), blocks)
            for part in chunks(len(patch), 4 * length * splines.patches.index.shape[1]):
                batches.append((splines, patch[part], first[part], ends[own[part]]))

        def evaluate(batch: tuple[Splines, Array, Array, Array]) -> None:
            splines, patch, first, end = batch
            pair = np.minimum(first[:, None] + np.arange(length), end[:, None] - 1)
            found = _evaluate(splines, patch, points.take(pair, axis=0), derivatives)
            for result, part in zip(results, found, strict=True):
                result[pair] = part

        in_threads(evaluate, batches)
        return results


def _evaluate(splines: Splines, rows: Array, points: Array, derivatives: int) -> list[Array]:
    """Evaluate some splines, each at its own points (p, m, d), with their derivatives."""
    order, patches = splines.order, splines.patches[rows]
    local, nodes, radius = patches.local(points), patches.local(), patches.radius[:, None]
    c, a = np.split(splines.coefficients[rows, :, None], [nodes.shape[-1]], axis=1)
    degree, axes = kernels.POLYNOMIAL_DEGREE[order], np.eye(len(nodes), dtype=int)
    table = monomials(np.moveaxis(local, 0, -1), degree)

    def spline(radial: Array, counts: Array) -> Array:
        """Add up one derivative of the kernels (p, m, k), and the same of the polynomial."""
        polynomial = table @ (differentiation(degree, tuple(counts.tolist())) @ a)
        return (radial @ c + polynomial)[..., 0] / radius ** counts.sum()

    quick = order > 1 and derivatives == 0
    squares = (_squares_by_product if quick else squared_distances)(local, nodes)
    results = [spline(kernels.kernel(squares, order), 0 * axes[0])]
    if derivatives:
        rate, spokes = kernels.rate(squares, order), local[..., None] - nodes[:, :, None]
        slopes = [spline(rate * spoke, axis) for spoke, axis in zip(spokes, axes, strict=True)]
        results.append(np.stack(slopes, axis=-1))
    if derivatives == 2:
        bend, second = kernels.bend(squares, order), np.empty((*points.shape, len(nodes)))
        for i, j in zip(*np.triu_indices(len(nodes)), strict=True):
            radial = bend * spokes[i] * spokes[j] + rate * (i == j)
            second[..., i, j] = second[..., j, i] = spline(radial, axes[i] + axes[j])
        results.append(second)
    return results


def _squares_by_product(first: Array, second: Array) -> Array:
    """Return |x|² − 2 x·y + |y|² as one matrix product, which is several times as quick.

    Near zero only 16 decimals of it are right, so it will not do for the kernel r itself.
    """
    left = np.stack([*first, (first * first).sum(axis=0), np.ones_like(first[0])], axis=-1)
    right = np.stack([*(-2 * second), np.ones_like(second[0]), (second * second).sum(axis=0)], 1)
    squares = left @ right
    return np.abs(squares, out=squares)
