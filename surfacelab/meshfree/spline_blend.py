"""Evaluate the patches' splines, and blend them with weights that sum to one."""

import numpy as np

from surfacelab.arrays import Array, chunks, ranges
from surfacelab.core.interpolant import Interpolant
from surfacelab.geometry.cells import Cells
from surfacelab.geometry.sites import Sites
from surfacelab.meshfree.radial import (
    POLYNOMIAL_DEGREE,
    polyharmonic,
    polyharmonic_rate,
    squared_distances,
)
from surfacelab.meshfree.stencils import Stencils
from surfacelab.polynomials.monomial import monomial_slopes, monomials


class SplineBlend(Interpolant):
    """s = Σ wⱼ sⱼ / Σ wⱼ over the cells. Every sⱼ meets the data wherever its wⱼ is not zero."""

    def __init__(
        self, sites: Sites, cells: Cells, order: int, splines: list[tuple[Stencils, Array]]
    ) -> None:
        self.sites, self.cells, self.order, self.splines = sites, cells, order, splines

    def value(self, queries: Array) -> Array:
        row, cell = self.cells.covering(queries)
        points = queries.take(row, axis=0)
        weights = self.cells.weights(points, cell)
        return np.bincount(row, weights * self._local(points, cell)[0]) / np.bincount(row, weights)

    def gradient(self, queries: Array) -> Array:
        row, cell = self.cells.covering(queries)
        points = queries.take(row, axis=0)
        weights = self.cells.weights(points, cell)
        weights /= np.bincount(row, weights)[row]
        local = self._local(points, cell, slopes=True)
        excess = local[0] - np.bincount(row, weights * local[0])[row]
        terms = local[1:] + excess * self.cells.log_weight_gradients(points, cell).T
        return np.column_stack([np.bincount(row, weights * term) for term in terms])

    def _local(self, points: Array, cell: Array, slopes: bool = False) -> Array:
        """Evaluate each point's own spline: its value, then any slopes, shape (1 [+ d], m)."""
        result = np.empty((1 + slopes * points.shape[1], len(points)))
        counts = np.bincount(cell, minlength=len(self.cells))
        ends = counts.cumsum()
        # The points come sorted by cell. Cut into blocks of one length, they make dense batches.
        length = int(np.clip(len(cell) / np.count_nonzero(counts) / 4, 1, 128))
        for patches, coefficients in self.splines:
            blocks = -(-counts[patches.cell] // length)
            patch = np.repeat(np.arange(len(blocks)), blocks)
            own = patches.cell[patch]
            first = (ends - counts)[own] + length * ranges(np.zeros_like(blocks), blocks)
            for part in chunks(len(patch), 8 * length * patches.index.shape[1]):
                pair = np.minimum(first[part, None] + np.arange(length), ends[own[part], None] - 1)
                rows = patch[part]
                result[:, pair] = self._block(
                    patches[rows], coefficients[rows], points.take(pair, axis=0), slopes
                )
        return result

    def _block(
        self, patches: Stencils, coefficients: Array, points: Array, slopes: bool
    ) -> list[Array]:
        nodes, radius = patches.local(self.sites, self.cells), patches.radius[:, None]
        local = (points - self.cells.centres[patches.cell, None]) / radius[..., None]
        kernel, tail = np.split(coefficients[..., None], [nodes.shape[-1]], axis=1)
        squares = squared_distances(np.moveaxis(local, -1, 0), nodes)
        table = monomials(local, POLYNOMIAL_DEGREE[self.order])
        result = [(polyharmonic(squares, self.order) @ kernel + table @ tail)[..., 0]]
        if slopes:
            rate = polyharmonic_rate(squares, self.order)
            tails = monomial_slopes(table, POLYNOMIAL_DEGREE[self.order], len(nodes))
            for axis, slope in enumerate(tails):
                spokes = local[..., axis, None] - nodes[axis][:, None]
                result.append(((rate * spokes) @ kernel + slope @ tail)[..., 0] / radius)
        return result
