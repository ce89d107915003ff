"""A surface of Bézier triangles: locate the point, pick its patch, evaluate the net."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.interpolant import Interpolant
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.indices import degree_of
from surfacelab.polynomials.nets import bernstein_weights, differentiate, evaluate

X, Y = np.eye(2)[:, :, None]  # the axis directions, shaped to broadcast over queries


class BezierSurface(Interpolant):
    """One patch on each triangle. `nets` has shape (control points, patches).

    They may be given as a function, which builds them when they are first needed.
    """

    def __init__(self, sites: Sites, nets: Array | Callable[[], Array]) -> None:
        self.sites = sites
        self.mesh = sites.triangulation
        self._nets = nets

    @cached_property
    def nets(self) -> Array:
        return self._nets() if callable(self._nets) else self._nets

    def value(self, queries: Array) -> Array:
        return self._partials(queries, [()])[:, 0]

    def gradient(self, queries: Array) -> Array:
        return self._partials(queries, [(X,), (Y,)])

    def hessian(self, queries: Array) -> Array:
        second = self._partials(queries, [(X, X), (X, Y), (Y, Y)])
        return second[:, [[0, 1], [1, 2]]]

    def derivative(self, triangle: Array, weights: Array, vectors: Sequence[Array] = ()) -> Array:
        """Differentiate along each of the vectors, shape (2, m), at points of given triangles."""
        patch, local = self._patch_of(triangle, weights)
        directions = self._directions(triangle, patch, vectors)
        return evaluate(differentiate(self.nets.take(patch, axis=1), directions), local)

    def basis(
        self, triangle: Array, weights: Array, vectors: Sequence[Array]
    ) -> tuple[Array, Array]:
        """Return the patch of each point, and the weights of its net in that `derivative`."""
        patch, local = self._patch_of(triangle, weights)
        directions = self._directions(triangle, patch, vectors)
        return patch, bernstein_weights(degree_of(len(self.nets)), local, directions)

    def _directions(self, triangle: Array, patch: Array, vectors: Sequence[Array]) -> list[Array]:
        directions = []
        for x, y in vectors:
            along_x, along_y = self.mesh._barycentric_gradients.take(triangle, axis=2)
            directions.append(self._in_patch(patch, along_x * x + along_y * y))
        return directions

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Array:
        key = (type(self), np.packbits(wanted).tobytes(), *(axis.tobytes() for axis in axes))
        values = np.full(wanted.size, np.nan)
        for nodes, patch, local in self.sites._remember(
            "grid", key, lambda: self._locate_grid(axes, wanted)
        ):
            values[nodes] = evaluate(self.nets.take(patch, axis=1), local)
        return values.reshape(wanted.shape)

    def _locate_grid(self, axes: tuple[Array, ...], wanted: Array) -> Sequence[tuple[Array, ...]]:
        """Find each node's patch. This is most of the work, and it holds for any values."""
        locator, located = self.sites._locator, []
        guesses, candidates = locator.rasterize(axes).ravel(), np.flatnonzero(wanted)
        for part in chunks(len(candidates), 32):
            nodes = candidates[part]
            row = nodes // len(axes[1])
            x, y = axes[0].take(row), axes[1].take(nodes - row * len(axes[1]))
            triangle, weights = locator.walk(guesses.take(nodes), x, y)
            inside = triangle >= 0
            if not inside.all():
                nodes, triangle, weights = nodes[inside], triangle[inside], weights[:, inside]
            located.append((nodes, *self._patch_of(triangle, weights)))
        return located

    def _partials(self, queries: Array, wanted: list[tuple[Array, ...]]) -> Array:
        result = np.full((len(queries), len(wanted)), np.nan)
        for part in chunks(len(queries), max(32, len(self.nets))):
            triangle, weights = self.sites._locator.locate(queries[part])
            inside = np.flatnonzero(triangle >= 0)
            triangle, weights = triangle[inside], weights.take(inside, axis=1)
            for column, vectors in enumerate(wanted):
                result[part.start + inside, column] = self.derivative(triangle, weights, vectors)
        return result

    def _patch_of(self, triangle: Array, weights: Array) -> tuple[Array, Array]:
        """Return the patch that holds each point, and the point's coordinates there."""
        return triangle, weights

    def _in_patch(self, patch: Array, weights: Array) -> Array:
        """Convert barycentric coordinates, or directions, from the triangle to its patch."""
        return weights


class SplitBezierSurface(BezierSurface):
    """Three patches on each triangle, meeting at its centroid.

    Patch ``k·t + i`` stands on side k of triangle i: its corners are the side's two ends, then the
    centroid.
    """

    def _patch_of(self, triangle: Array, weights: Array) -> tuple[Array, Array]:
        u, v, w = weights  # the smallest of them names the side
        side = np.where(w < np.minimum(u, v), 2, v < u)
        patch = side * len(self.mesh.triangles) + triangle
        return patch, self._in_patch(patch, weights)

    def _in_patch(self, patch: Array, weights: Array) -> Array:
        count = len(patch)
        first = patch // len(self.mesh.triangles) * count + np.arange(count)
        opposite, start, end = (weights.take(first + k * count, mode="wrap") for k in range(3))
        return np.stack([start - opposite, end - opposite, 3 * opposite])
