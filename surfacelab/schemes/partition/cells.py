"""Overlapping boxes that are small where the sites are dense, and large where they are sparse.

The data's box is halved again and again, which makes a binary tree. Its leaves are the cells. They
meet side to side, so each is grown about its centre until it overlaps its neighbours.
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.partition.bumps import bump, log_bump_derivatives

_AS_LONG = 0.9999  # of the longest side: a side that is longer than this ties with it
_LEAST_SIDE = 1e-12  # of the longest: thinned sites may all lie at one depth, in a box of no height


@dataclass(frozen=True)
class _Level:
    """The boxes at one depth of the tree, which all have the same size.

    The i-th of them that is not a leaf has the halves 2i and 2i + 1 in the next level.
    """

    centres: Array  # (boxes, d)
    is_leaf: Array  # (boxes,)
    reach: Array  # (d,): the half-widths of a grown box


class Cells:
    """The data's box, halved until each grown box holds fewer than `count` sites.

    If there are no more than `count` sites in all, the data's box is the only cell. A grown box is
    `growth` times as wide as its cell. A growth such as 1.3001, rather than 1.3, keeps the sites of
    a lattice off its sides.

    Attributes
    ----------
    centres, reaches : ndarray, shape (cells, d)
        The middle and the half-widths of each grown box.
    """

    def __init__(self, sites: Sites, count: int, growth: float) -> None:
        self.box = sites.box
        self._levels = _subdivide(sites, count, growth)
        centres = []
        reaches = []
        for level in self._levels:
            leaves = level.centres[level.is_leaf]
            centres.append(leaves)
            reaches.append(np.tile(level.reach, (len(leaves), 1)))
        self.centres = np.vstack(centres)
        self.reaches = np.vstack(reaches)

    def __len__(self) -> int:
        return len(self.centres)

    def bumps(self, points: Array, cell: Array) -> Array:
        """Return the bump of a cell (...) at each point (..., d), shape (...).

        A point beyond the data's box gets the bump at the nearest point of that box.
        """
        return bump(self._coordinates(points, cell))

    def log_bump_derivatives(self, points: Array, cell: Array) -> tuple[Array, Array]:
        """Return the first and the second derivative of log b along each axis, shape (..., d)."""
        t = self._coordinates(points, cell)
        first, second = log_bump_derivatives(t, self.reaches[cell])
        # Along an axis on which a point is beyond the data's box, the bump is constant.
        low, high = self.box.T
        beyond = (points < low) | (points > high)
        first[beyond] = 0
        second[beyond] = 0
        return first, second

    def _coordinates(self, points: Array, cell: Array) -> Array:
        """Return t, which runs from −1 to 1 across each grown box, shape (..., d)."""
        centres = self.centres.take(cell, axis=0)
        reaches = self.reaches.take(cell, axis=0)
        return (self._clipped(points) - centres) / reaches

    def _clipped(self, points: Array) -> Array:
        low, high = self.box.T
        return np.clip(points, low, high)

    def covering(self, queries: Array) -> tuple[Array, Array]:
        """Return the row and the cell of each pair of a query and a grown box that holds it.

        The pairs are sorted by cell. A query beyond the data's box belongs to the cells at the
        nearest point of that box.
        """
        places = self._clipped(queries)
        # All the queries start in the root, and go down the tree together.
        row = np.arange(len(queries))
        box = np.zeros(len(queries), dtype=np.intp)
        rows = []
        cells = []
        earlier_leaves = 0
        for depth, level in enumerate(self._levels):
            if level.is_leaf.any():
                arrived = level.is_leaf[box]
                cell_of_box = earlier_leaves + level.is_leaf.cumsum() - 1
                rows.append(row[arrived])
                cells.append(cell_of_box[box[arrived]])
                earlier_leaves += level.is_leaf.sum()
                row = row[~arrived]
                box = box[~arrived]
            if not len(row):
                break
            row, box = self._descend(depth, places, row, box)

        row = np.concatenate(rows)
        cell = np.concatenate(cells)
        # NumPy sorts short integers by radix, in linear time.
        short = cell.astype(np.min_scalar_type(len(self)))
        order = short.argsort(kind="stable")
        return row[order], cell[order]

    def _descend(self, depth: int, places: Array, row: Array, box: Array) -> tuple[Array, Array]:
        """Replace each pair of a row and a box by a pair for each half that holds the place."""
        level = self._levels[depth]
        halves = self._levels[depth + 1]
        split_before = (~level.is_leaf).cumsum() - 1
        lower = 2 * split_before[box]
        upper = lower + 1

        # A half's grown box lies within its parent's, so only the axis of the split needs a test.
        axis = _longest(level.reach)
        x = places[:, axis][row]
        middles = halves.centres[:, axis]
        in_lower = np.abs(x - middles[lower]) < halves.reach[axis]
        in_upper = np.abs(x - middles[upper]) < halves.reach[axis]

        row = np.concatenate([row[in_lower], row[in_upper]])
        box = np.concatenate([lower[in_lower], upper[in_upper]])
        return row, box


def _subdivide(sites: Sites, count: int, growth: float) -> list[_Level]:
    """Halve each box that holds too many sites, across its longest side, until none does."""
    centres = sites.box.mean(axis=1)[None]
    sides = np.ptp(sites.box, axis=1)
    longest = sides.max() or 1.0
    reach = growth * np.maximum(sides, _LEAST_SIDE * longest) / 2
    if len(sites) <= count:
        return [_Level(centres, np.array([True]), reach)]

    levels = []
    while len(centres):
        is_leaf = _sites_within(sites, centres, reach) < count
        levels.append(_Level(centres, is_leaf, reach))

        axis = _longest(reach)
        reach = reach.copy()
        reach[axis] /= 2
        step = np.zeros(sites.dimension)
        step[axis] = reach[axis] / growth
        halves = centres[~is_leaf, None] + np.array([-step, step])  # (boxes, 2, d)
        centres = halves.reshape(-1, sites.dimension)
    return levels


def _sites_within(sites: Sites, centres: Array, reach: Array) -> Array:
    """Count the sites in the ball through the corners of each grown box, shape (boxes,).

    So the `count` sites that are nearest to the centre of a cell include all those in its box.
    """
    radius = float(np.linalg.norm(reach))
    counts = np.empty(len(centres), dtype=np.intp)
    for part in chunks(len(centres), cost=8):
        counts[part] = sites.tree.query_ball_point(centres[part], radius, return_length=True)
    return counts


def _longest(sides: Array) -> int:
    """Return the first of the longest sides, so that rounding does not decide in a square."""
    return int(np.argmax(sides > _AS_LONG * sides.max()))
