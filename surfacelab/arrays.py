"""The array type, and helpers that keep vectorised work within a fixed amount of memory."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

EPSILON = float(np.finfo(float).eps)


def chunks(count: int, cost: int = 1, budget: int = 2**19) -> Iterator[slice]:
    """Cut ``range(count)`` into slices whose items, at `cost` numbers each, fit the budget."""
    size = max(1, budget // max(1, cost))
    for start in range(0, count, size):
        yield slice(start, min(start + size, count))


def ranges(starts: Array, lengths: Array) -> Array:
    """Join ``arange(start, start + length)`` for every pair, without a Python loop."""
    before = np.cumsum(lengths) - lengths
    return np.arange(lengths.sum()) + np.repeat(starts - before, lengths)


def lattice(axes: tuple[Array, ...]) -> Array:
    """List the nodes of a rectangular grid, the last axis running fastest."""
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def read_only(array: Array) -> Array:
    """Lock an array that caches depend on, and return it."""
    array.flags.writeable = False
    return array


def marked_rows(rows: Array, wanted: Array) -> Array:
    """Return ``rows[wanted]``, but make no copy if all are wanted."""
    return rows if wanted.all() else rows.compress(wanted, axis=0)


def some_rows(rows: Array, most: int) -> Array:
    """Keep a random choice of rows, which is the same for all arrays of one length."""
    if len(rows) <= most:
        return rows
    return rows[np.random.default_rng(0).choice(len(rows), most, replace=False)]


def squared_distances(first: Array, second: Array) -> Array:
    """Return shape (..., m, k) for coordinates of shapes (d, ..., m) and (d, ..., k)."""
    total = first[0, ..., None] - second[0, ..., None, :]
    total *= total
    for ours, theirs in zip(first[1:], second[1:], strict=True):
        gap = ours[..., None] - theirs[..., None, :]
        gap *= gap
        total += gap
    return total
