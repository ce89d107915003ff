"""Marching cubes (Lorensen & Cline 1987), with the triangles of each case worked out as needed.

Corner c of a cell is at the binary digits of c. The surface crosses each edge whose ends differ in
sign. On each face it joins these crossings in pairs, and those segments close into loops.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np

from surfacelab.arrays import Array

Edge = tuple[int, int]  # its two corners, the lower first

_OFFSETS = np.array(list(product((0, 1), repeat=3)))  # of each corner
_BITS = (4, 2, 1)  # what a step along each axis adds to the number of a corner


def marching_cubes(values: Array) -> tuple[Array, Array]:
    """Return the mesh on which a 3-D array is zero: vertices in units of cells, and triangles."""
    is_above = values > 0
    nx, ny, nz = np.subtract(values.shape, 1)
    cases = np.zeros((nx, ny, nz), dtype=np.intp)  # a bit for each corner that is above
    for corner, (i, j, k) in enumerate(_OFFSETS):
        cases += is_above[i : i + nx, j : j + ny, k : k + nz] * 2**corner
    cells = np.argwhere((cases > 0) & (cases < 2 ** len(_OFFSETS) - 1))
    cases = cases[tuple(cells.T)]

    # Each vertex is known by the two nodes at the ends of its edge, so that cells share it.
    strides = np.array([(ny + 1) * (nz + 1), nz + 1, 1])  # in the numbers of the nodes
    origins = cells @ strides
    steps = _OFFSETS @ strides
    pieces = [np.empty((0, 2), dtype=np.intp)]
    for case in np.unique(cases).tolist():
        nodes = origins[cases == case, None, None] + steps[_triangles(case)]
        pieces.append(nodes.reshape(-1, 2))
    ends = np.concatenate(pieces)
    keys = ends[:, 0].astype(np.int64) * values.size + ends[:, 1]
    _, first, triangles = np.unique(keys, return_index=True, return_inverse=True)

    start, end = (np.unravel_index(nodes, values.shape) for nodes in ends[first].T)
    fractions = values[start] / (values[start] - values[end])
    vertices = start + fractions * np.subtract(end, start)
    return vertices.T, triangles.reshape(-1, 3)


@cache
def _triangles(case: int) -> Array:
    """List the edge at each vertex of each triangle, shape (3 t, 2). Each loop becomes a fan."""
    following = _segments(case)
    edges = []
    while following:
        hub, edge = following.popitem()
        rim = []
        while edge != hub:
            rim.append(edge)
            edge = following.pop(edge)
        for second, third in pairwise(rim):
            edges += [hub, second, third]
    return np.array(edges)


def _segments(case: int) -> dict[Edge, Edge]:
    """Lead from each crossed edge to the next in its loop.

    Around a face, each crossing upwards is joined to the next, which cuts off the corners that are
    above. The cell beyond cuts off the same ones, so the surface has no holes.
    """
    following = {}
    for face in _faces():
        crossed = [(a, b) for a, b in pairwise([*face, face[0]]) if (case >> a ^ case >> b) & 1]
        for (a, b), (c, d) in pairwise(crossed + crossed[:1]):
            if case >> b & 1:
                following[min(c, d), max(c, d)] = min(a, b), max(a, b)
    return following


def _faces() -> list[list[int]]:
    """List the corners of each face, counter-clockwise as seen from outside."""
    faces = []
    for axis in range(3):
        across, u, v = _BITS[axis:] + _BITS[:axis]
        faces.append([0, v, u + v, u])
        faces.append([across, across + u, across + u + v, across + v])
    return faces
