"""The operator H: tensor-product cubic Hermite interpolation (Barnhill & Stead 1984, 2D).

Lesson: notebooks/11_multistage.ipynb
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks, lattice
from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme, sample
from surfacelab.derivatives.differences import FiniteDifferences
from surfacelab.errors import DataError
from surfacelab.geometry.lattice import as_lattice
from surfacelab.geometry.sites import Sites
from surfacelab.gridding.axes import grid_axes, grid_shape
from surfacelab.messages import Remedy


@dataclass(frozen=True, repr=False)
class Hermite(Scheme):
    """C¹ cubics on a rectangular grid, with zero mixed derivatives, in 2-D or 3-D.

    ``Hermite(8) @ T`` samples the scheme T on a coarse grid, and is then very quick to evaluate on
    a fine one. It matches T's values and gradients at the nodes, and no longer meets the data.
    On its own it takes data that already form a grid, with gradients that are given or else
    found by central differences.

    Parameters
    ----------
    shape : int or tuple of int
        The nodes along each axis of the data's box, at which an earlier stage is sampled.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.random_points(216, dimension=3)
    >>> sl.interpolate(points, points.sum(axis=1), Hermite(8) @ sl.Multiquadric(neighbors=20))
    <Surface: Hermite() @ Multiquadric(neighbors=20) on 216 points in 3-D>
    """

    shape: int | tuple[int, ...] = 8

    capabilities = Capabilities(gradients=True)

    def __post_init__(self) -> None:
        counts = grid_shape(self.shape, np.size(self.shape))
        if np.iterable(self.shape):
            object.__setattr__(self, "shape", counts)

    def fit_observations(self, observations: Observations) -> Interpolant:
        sites = observations.sites
        values = observations.values
        gradients = observations.gradients
        found = as_lattice(sites)
        if not found:
            raise DataError(
                "Hermite needs data at every node of a rectangular grid",
                remedy=Remedy(
                    "for scattered points put a first stage after it, as in Hermite() @ "
                    "Polyharmonic()",
                    key="other_method",
                ),
            )
        if gradients is None:
            gradients = FiniteDifferences().gradient(sites, values)
        axes, places = found
        order = np.lexsort(places[::-1])
        return _TensorCubic(axes, values[order], gradients[order])

    def _fit_function(self, sites: Sites, function: Interpolant) -> Interpolant:
        axes = grid_axes(self.shape, None, sites.box, sites.dimension)
        return _TensorCubic(axes, *sample(function, lattice(axes)))


class _TensorCubic(Interpolant):
    def __init__(self, axes: tuple[Array, ...], values: Array, gradients: Array) -> None:
        self.axes, shape = axes, [len(axis) for axis in axes]
        # Along each axis, entry 2i is node i's value and 2i + 1 its slope. Entries that are odd
        # along two axes would be mixed derivatives, and stay zero.
        self.table = np.zeros([2 * count for count in shape])
        starts = np.vstack([np.zeros(len(axes), dtype=int), np.eye(len(axes), dtype=int)])
        for start, data in zip(starts, [values, *gradients.T], strict=True):
            self.table[tuple(slice(i, None, 2) for i in start)] = data.reshape(shape)

    def value(self, queries: Array) -> Array:
        return self._partial(queries, None)

    def gradient(self, queries: Array) -> Array:
        return np.column_stack([self._partial(queries, axis) for axis in range(len(self.axes))])

    def on_grid(self, axes: tuple[Array, ...], wanted: Array) -> Array:
        """Interpolate along one axis at a time: three small matrix products in 3-D."""
        result = self.table
        for nodes, places in zip(self.axes, axes, strict=True):
            entries, factors = _cubics(nodes, places, False)
            matrix = np.zeros((2 * len(nodes), len(places)))
            np.put_along_axis(matrix, entries, factors, axis=0)
            result = np.tensordot(result, matrix, axes=(0, 0))
        return np.where(wanted, result, np.nan)

    def _partial(self, queries: Array, along: int | None) -> Array:
        result, dimension = np.empty(len(queries)), len(self.axes)
        for part in chunks(len(queries), 4**dimension):
            cubics = [_cubics(a, queries[part, i], i == along) for i, a in enumerate(self.axes)]
            spread = (
                e.reshape(4, *[1] * (dimension - 1 - i), -1) for i, (e, _) in enumerate(cubics)
            )
            block = self.table[tuple(spread)]
            for _, factors in cubics:
                block = np.einsum("k...m,km->...m", block, factors)
            result[part] = block
        return result


def _cubics(nodes: Array, places: Array, differentiated: bool) -> tuple[Array, Array]:
    """Return the four table entries that matter at each place, and their factors: shape (4, m)."""
    cell = np.clip(np.searchsorted(nodes, places) - 1, 0, len(nodes) - 2)
    h = nodes[cell + 1] - nodes[cell]
    t = (places - nodes[cell]) / h
    s = 1 - t
    if differentiated:
        factors = [-6 * s * t / h, s * (1 - 3 * t), 6 * s * t / h, t * (1 - 3 * s)]
    else:
        factors = [s * s * (1 + 2 * t), h * s * s * t, t * t * (1 + 2 * s), -h * t * t * s]
    return 2 * cell + np.arange(4)[:, None], np.array(factors)
