"""Overlapping boxes that adapt to the density of the sites, with smooth weights on them."""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.sites import Sites

# A cell's weight reaches this many times as far as the cell itself. Across a gap, neighbours agree
# less and need longer to blend. The last digit keeps the sites of a lattice off any boundary.
GROWTH, GROWTH_IN_GAPS = 1.3001, 1.6001


class Cells:
    """The data's box, halved until each cell's grown box holds fewer than `count` sites.

    Attributes
    ----------
    centres, reaches : ndarray, shape (cells, d)
        The middle and the half-widths of each grown box.
    """

    def __init__(self, sites: Sites, count: int, growth: float = GROWTH) -> None:
        self.box = sites.box
        centres, reach = self.box.mean(axis=1)[None], growth * np.diff(self.box)[:, 0] / 2
        # For each depth: the cells' centres, which of them are final, and their half-widths.
        self._levels: list[tuple[Array, Array, Array]] = []
        while len(centres):
            final = np.full(len(centres), count >= len(sites))
            for part in chunks(len(centres) * (count < len(sites)), 8):
                radius = float(np.linalg.norm(reach))
                final[part] = (
                    sites.tree.query_ball_point(centres[part], radius, return_length=True) < count
                )
            self._levels.append((centres, final, reach))
            longest = np.arange(len(reach)) == _longest(reach)
            reach = np.where(longest, reach / 2, reach)
            step = np.outer([-1, 1], longest * reach / growth)
            centres = (centres[~final, None] + step).reshape(-1, len(reach))
        self.centres = np.vstack([centres[final] for centres, final, _ in self._levels])
        self.reaches = np.vstack([np.tile(r, (final.sum(), 1)) for _, final, r in self._levels])

    def __len__(self) -> int:
        return len(self.centres)

    def covering(self, queries: Array) -> tuple[Array, Array]:
        """Return every pair of a point and a cell whose grown box holds it, sorted by cell.

        A point beyond the data's box belongs to the cells at the nearest point of that box.
        """
        inside = np.clip(queries, *self.box.T).T
        row, node = np.arange(len(queries)), np.zeros(len(queries), dtype=np.intp)
        rows, cells, before = [], [], 0
        for depth, (_, final, reach) in enumerate(self._levels):
            if final.any():
                done = final[node]
                rows.append(row[done])
                cells.append(before + (final.cumsum() - 1)[node[done]])
                row, node, before = row[~done], node[~done], before + final.sum()
            if not len(row):
                break
            # A half's grown box lies within its parent's, so only the split axis needs a test.
            axis, halves = _longest(reach), self._levels[depth + 1][0]
            lower, place = 2 * ((~final).cumsum() - 1)[node], inside[axis][row]
            held = [np.abs(place - halves[lower + i, axis]) < reach[axis] / 2 for i in (0, 1)]
            row = np.concatenate([row[held[0]], row[held[1]]])
            node = np.concatenate([lower[held[0]], lower[held[1]] + 1])
        row, cell = np.concatenate(rows), np.concatenate(cells)
        order = cell.astype(np.min_scalar_type(len(self))).argsort(kind="stable")
        return row[order], cell[order]

    def weights(self, points: Array, cell: Array) -> Array:
        """Return the product over the axes of (1 − t²)³, which fades to zero twice smoothly."""
        room = (1 - self._within(points, cell) ** 2).clip(0)
        product = room[..., 0]
        for axis in range(1, room.shape[-1]):
            product = product * room[..., axis]
        return product * product * product

    def log_weight_derivatives(self, points: Array, cell: Array) -> tuple[Array, Array]:
        """Return the first and the second derivative of log w along each axis, shape (m, d)."""
        t, reach = self._within(points, cell), self.reaches[cell]
        inside = (self.box[:, 0] <= points) & (points <= self.box[:, 1])
        steep = inside / (np.maximum(1 - t * t, 1e-50) * reach)
        return -6 * t * steep, -6 * (1 + t * t) * steep**2

    def _within(self, points: Array, cell: Array) -> Array:
        centres, reaches = self.centres.take(cell, axis=0), self.reaches.take(cell, axis=0)
        return (np.clip(points, *self.box.T) - centres) / reaches


def _longest(sides: Array) -> int:
    """Return the first of the longest sides, so that rounding does not decide in a square."""
    return int(np.argmax(sides > 0.9999 * sides.max()))
