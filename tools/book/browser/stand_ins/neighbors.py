"""The searches of SciPy's k-d tree, by tables of distances.

A table of all queries against all points would be slow. So the queries are halved again and again,
and each half keeps only the points that can matter to it, until their table is small.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array

from .distances import cdist

_SMALL_TABLE = 2**14  # distances: for fewer, halving costs more than it saves
_LEAF = 16  # points that `indices` leaves in any order
_SAFE = 1 + 1e-9  # widens a bound, so that rounding loses no point
_PAIR = np.dtype([("i", np.intp), ("j", np.intp), ("v", float)])


class KDTree:
    """Points (n, d) to be searched. SciPy's options for the shape of its tree change nothing."""

    def __init__(
        self, data: ArrayLike, balanced_tree: bool = True, compact_nodes: bool = True
    ) -> None:
        self.data = _finite(data)
        self.n = len(self.data)

    @cached_property
    def mins(self) -> Array:
        """The least of each coordinate."""
        return self.data.min(axis=0)

    @cached_property
    def maxes(self) -> Array:
        """The greatest of each coordinate."""
        return self.data.max(axis=0)

    @cached_property
    def indices(self) -> Array:
        """The rows, in an order that keeps near points together."""

        def ordered(rows: Array) -> Array:
            if len(rows) <= _LEAF:
                return rows
            return np.concatenate([ordered(rows[half]) for half in _halves(self.data[rows])])

        return ordered(np.arange(self.n))

    def query(
        self, x: ArrayLike, k: int | Array = 1, distance_upper_bound: float = np.inf
    ) -> tuple[Array, Array]:
        """Return the distances to the k nearest points, and their rows. k may also list ranks.

        Where there is no such point within the bound, the distance is infinite and the row is n.
        """
        places = _finite(x)
        queries = places.reshape(-1, self.data.shape[1])
        ranks = np.asarray(k) if np.ndim(k) else np.arange(int(k)) + 1
        count = int(ranks.max())
        distances = np.full((len(queries), len(ranks)), np.inf)
        found = np.full(distances.shape, self.n)
        for rows, near in self._blocks(queries, distance_upper_bound, count):
            squares = cdist(queries[rows], self.data[near], "sqeuclidean")
            exists = ranks <= len(near)
            columns = _least(squares, count)[:, ranks[exists] - 1]
            cells = np.ix_(rows, exists)
            distances[cells] = np.sqrt(np.take_along_axis(squares, columns, axis=1))
            found[cells] = near[columns]
        too_far = distances >= distance_upper_bound
        distances[too_far] = np.inf
        found[too_far] = self.n

        shape = places.shape[:-1]
        if np.ndim(k) or count > 1:
            shape += (len(ranks),)
        return distances.reshape(shape)[()], found.reshape(shape)[()]

    def query_ball_point(self, x: Array, r: float, *, return_length: bool) -> Array:
        """Count the points within r of each place (m, d)."""
        counts = np.zeros(len(x), dtype=np.intp)
        for rows, near in self._blocks(x, r):
            counts[rows] = (cdist(x[rows], self.data[near]) <= r).sum(axis=1)
        return counts

    def sparse_distance_matrix(self, other: "KDTree", r: float, *, output_type: str) -> Array:
        """List each point i of ours with each point j of the other within r, and the distance v."""
        pieces = [np.empty(0, dtype=_PAIR)]
        for rows, near in other._blocks(self.data, r):
            distances = cdist(self.data[rows], other.data[near])
            row, column = np.nonzero(distances <= r)
            pairs = np.empty(len(row), dtype=_PAIR)
            pairs["i"] = rows[row]
            pairs["j"] = near[column]
            pairs["v"] = distances[row, column]
            pieces.append(pairs)
        return np.concatenate(pieces)

    def query_pairs(self, r: float, p: float = 2, *, output_type: str) -> Array:
        """List the pairs of rows i < j whose points are within r in the p-norm, shape (m, 2)."""
        diagonal = r * np.sqrt(self.data.shape[1])  # of the cube that holds the ball of any norm
        pairs = self.sparse_distance_matrix(self, _SAFE * diagonal, output_type=output_type)
        pairs = pairs[pairs["i"] < pairs["j"]]
        steps = self.data[pairs["i"]] - self.data[pairs["j"]]
        pairs = pairs[np.linalg.norm(steps, ord=p, axis=1) <= r]
        return np.column_stack([pairs["i"], pairs["j"]])

    def _blocks(
        self, queries: Array, reach: float, count: int | None = None
    ) -> Iterator[tuple[Array, Array]]:
        """Yield rows of queries, and rows of points that include their nearest within reach."""
        waiting = [(np.arange(len(queries)), np.arange(self.n))]
        while waiting:
            rows, near = waiting.pop()
            if len(rows) * len(near) > _SMALL_TABLE:
                near = near[_can_matter(self.data[near], queries[rows], reach, count)]
            if len(rows) * len(near) > _SMALL_TABLE and len(rows) > 1:
                waiting += [(rows[half], near) for half in _halves(queries[rows])]
            elif len(rows) and len(near):
                yield rows, near


def _can_matter(points: Array, queries: Array, reach: float, count: int | None) -> Array:
    """Mark the points that may be within reach of a query, and among its `count` nearest."""
    centre = queries.mean(axis=0, keepdims=True)
    radius = cdist(centre, queries).max()
    (distances,) = cdist(centre, points)
    if count is not None and count < len(points):
        # No query need go farther than by way of the centre to the centre's own nearest points.
        reach = min(reach, radius + np.partition(distances, count - 1)[count - 1])
    return distances <= _SAFE * (radius + reach)


def _halves(points: Array) -> tuple[Array, Array]:
    """Return the rows on each side of a cut across the longest side of the points' box."""
    middle = len(points) // 2
    order = points[:, np.ptp(points, axis=0).argmax()].argpartition(middle)
    return order[:middle], order[middle:]


def _least(table: Array, count: int) -> Array:
    """Return the columns of the `count` least numbers in each row, the least first."""
    if count == 1:
        return table.argmin(axis=1, keepdims=True)
    if count >= table.shape[1]:
        return table.argsort(axis=1)
    columns = table.argpartition(count - 1, axis=1)[:, :count]
    order = np.take_along_axis(table, columns, axis=1).argsort(axis=1)
    return np.take_along_axis(columns, order, axis=1)


def _finite(points: ArrayLike) -> Array:
    points = np.asarray(points, dtype=float)
    if not np.isfinite(points).all():
        raise ValueError("The points of a search must be finite")
    return points
