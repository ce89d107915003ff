"""Continue a surface beyond the hull, in straight lines from the nearest point of its rim."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from surfacelab.arrays import Array, lattice
from surfacelab.core.interpolant import Interpolant, in_chunks
from surfacelab.geometry.hull import nearest_on_segments
from surfacelab.geometry.triangulation import Triangulation
from surfacelab.schemes.triangles.bezier_surface import BezierSurface, X, Y

Slopes: TypeAlias = tuple[BezierSurface, BezierSurface]


class OnRim(NamedTuple):
    """The point p of the hull that is nearest to each query q. Vectors have shape (2, m)."""

    triangle: Array
    weights: Array  # of p in that triangle
    offset: Array  # q − p
    tangent: Array  # along which p slides, or zero at a corner


def nearest_on_rim(mesh: Triangulation, queries: Array) -> OnRim:
    """Find p for some queries outside the hull."""
    owners, opposite = mesh._rim
    starts, ends = (mesh.points[mesh.triangles[owners, (opposite + k) % 3]] for k in (1, 2))
    edge, along = nearest_on_segments(queries, starts, ends)
    side = (ends - starts)[edge].T
    weights = np.zeros((3, len(queries)))
    for k, share in ((1, 1 - along), (2, along)):
        weights[(opposite[edge] + k) % 3, np.arange(len(queries))] = share
    offset = (queries - starts[edge]).T - along * side
    tangent = side / np.hypot(*side) * ((along > 0) & (along < 1))
    return OnRim(owners[edge], weights, offset, tangent)


class Extrapolated(Interpolant):
    """Outside, s(q) = s(p) + g(p)·(q − p), for the nearest hull point p and the slope g there.

    Beside an edge, p slides along it as q moves. Off a corner p stays put, and s is a plane.
    """

    fills_grid = True

    def __init__(self, patches: BezierSurface, slopes: Slopes | None) -> None:
        self.patches, self.slopes = patches, slopes

    def value(self, queries: Array) -> Array:
        return self._filled(self.patches.value(queries), queries, 0)

    def gradient(self, queries: Array) -> Array:
        return self._filled(self.patches.gradient(queries), queries, 1)

    def hessian(self, queries: Array) -> Array:
        return self._filled(self.patches.hessian(queries), queries, 2)

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Array:
        values = self.patches.on_grid(axes, wanted)
        outside = wanted & np.isnan(values)
        values[outside] = in_chunks(lambda q: self._beyond(q, 0), lattice(axes)[outside.ravel()])
        return values

    def _filled(self, result: Array, queries: Array, order: int) -> Array:
        outside = np.isnan(result).any(axis=tuple(range(1, result.ndim)))
        result[outside] = self._beyond(queries[outside], order)
        return result

    def _beyond(self, queries: Array, order: int) -> Array:
        triangle, weights, offset, tangent = nearest_on_rim(self.patches.mesh, queries)

        def slope(vectors: Sequence[Array]) -> Array:
            if self.slopes:
                return np.array(
                    [part.derivative(triangle, weights, vectors) for part in self.slopes]
                )
            return np.array(
                [self.patches.derivative(triangle, weights, [*vectors, a]) for a in (X, Y)]
            )

        def outward(vector: Array) -> Array:
            return vector - tangent * (tangent * vector).sum(axis=0)

        # The derivative of this order along the rim. Across it, s is linear.
        sliding = [tangent] * order
        lengthwise = self.patches.derivative(triangle, weights, sliding)
        lengthwise += (offset * slope(sliding)).sum(axis=0)
        if order == 0:
            return lengthwise
        if order == 1:
            return (outward(slope([])) + tangent * lengthwise).T
        half = tangent[:, None] * (outward(slope([tangent])) + tangent * lengthwise / 2)
        return (half + half.swapaxes(0, 1)).T
