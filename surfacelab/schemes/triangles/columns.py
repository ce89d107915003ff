"""Many values on the same triangles. Each query is located once for them all."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.columns import ColumnsAtNodes
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.result import Derivatives
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.triangles.bezier_surface import BezierSurface
from surfacelab.schemes.triangles.extrapolation import Extrapolated, nearest_on_rim
from surfacelab.schemes.triangles.taylor_nets import cardinal_inputs

_QUERIES_AT_ONCE = 2**13  # so that their control points fit the cache
_FITS_THE_CACHE = 2**16  # numbers

# Gives the nets, from the rows (3, t) that the corners take, and the partials (rows, terms).
LocalNets = Callable[..., Array]


@dataclass(frozen=True, eq=False, repr=False)
class Estimated(Estimator):
    """Derivatives that were estimated beforehand, along with those of the other values."""

    partials: Array

    def gradient(self, sites: Sites, values: Array) -> Array:
        return self._estimate(sites, values, 1, None).gradient

    def _estimate(
        self, sites: Sites, values: Array, order: int, gradients: Array | None
    ) -> Derivatives:
        return Derivatives(self.partials, order, sites.dimension)


class PatchColumns(ColumnsAtNodes):
    """Surfaces whose nets have the shape of those of `pattern`."""

    members: Sequence[BezierSurface]
    pattern: BezierSurface

    def value(self, queries: Array) -> Array:
        values = np.full((len(queries), len(self.members)), np.nan)
        for part in chunks(len(queries), budget=_QUERIES_AT_ONCE):
            triangle, weights = self.pattern.sites._locator.locate(queries[part])
            inside = np.flatnonzero(triangle >= 0)
            found = self.derivative(triangle[inside], weights.take(inside, axis=1))
            values[part.start + inside] = found
        return values

    @abstractmethod
    def derivative(self, triangle: Array, weights: Array, vectors: Sequence[Array] = ()) -> Array:
        """Do `BezierSurface.derivative` for them all, shape (m, k)."""


class NetColumns(PatchColumns):
    """Each surface has nets of its own. The weights of the control points are the same for all."""

    def __init__(self, members: Sequence[BezierSurface]) -> None:
        super().__init__(members)
        self.pattern = members[0]

    def derivative(self, triangle: Array, weights: Array, vectors: Sequence[Array] = ()) -> Array:
        return _of_each(self.members, triangle, weights, vectors).T


class CornerColumns(PatchColumns):
    """Patches that follow from the values and the derivatives at their own three corners.

    Each is a sum of cardinal patches, which have 1 for one of those numbers and 0 for the others.
    So nets are built only for the cardinal patches, and for a surface that is used on its own.

    Parameters
    ----------
    kind : type
        Of the surfaces.
    sites : Sites
    partials : ndarray, shape (k, n, terms)
    local_nets : callable
    *further : ndarray, shape (..., t, k)
        Other numbers that each patch depends on, which `local_nets` then takes too.
    """

    def __init__(
        self,
        kind: type[BezierSurface],
        sites: Sites,
        partials: Array,
        local_nets: LocalNets,
        *further: Array,
    ) -> None:
        self.corners = sites.triangulation._corners
        self.partials = np.ascontiguousarray(np.moveaxis(partials, 0, -1))  # (n, terms, k)
        self.further = further

        members = []
        for column in range(len(partials)):
            own = [numbers[..., column] for numbers in (self.partials, *further)]
            members.append(kind(sites, partial(local_nets, self.corners, *own)))
        super().__init__(members)

        one_triangle, units = cardinal_inputs(sites.triangulation, terms=partials.shape[-1])
        zeros = [np.zeros(numbers.shape[:-1]) for numbers in further]
        nets = [local_nets(one_triangle, unit, *zeros) for unit in units]
        for numbers in zeros:
            for place in np.ndindex(numbers.shape[:-1]):
                numbers[place] = 1
                nets.append(local_nets(one_triangle, 0 * units[0], *zeros))
                numbers[place] = 0
        self.cardinal = [kind(sites, each) for each in nets]
        self.pattern = self.cardinal[0]

    def derivative(self, triangle: Array, weights: Array, vectors: Sequence[Array] = ()) -> Array:
        shares = _of_each(self.cardinal, triangle, weights, vectors).T[:, None]  # (m, 1, numbers)
        found = np.empty((len(triangle), len(self.members)))
        for part in chunks(len(triangle), len(self.cardinal) * len(self.members), _FITS_THE_CACHE):
            found[part] = (shares[part] @ self._numbers(triangle[part]))[:, 0]
        return found

    def _numbers(self, triangle: Array) -> Array:
        """Return what some triangles' patches depend on, shape (m, numbers, k)."""
        shape = (len(triangle), -1, len(self.members))
        at_corners = self.partials[self.corners.T[triangle]].reshape(shape)
        further = [np.moveaxis(each[..., triangle, :], -2, 0) for each in self.further]
        if not further:
            return at_corners
        return np.hstack([at_corners, *(each.reshape(shape) for each in further)])


def _of_each(
    surfaces: Sequence[BezierSurface], triangle: Array, weights: Array, vectors: Sequence[Array]
) -> Array:
    """Return a derivative of each surface, shape (surfaces, m)."""
    patch, basis = surfaces[0].basis(triangle, weights, vectors)
    found = np.empty((len(surfaces), len(triangle)))
    for row, surface in zip(found, surfaces, strict=True):
        np.einsum("cm,cm->m", surface.nets.take(patch, axis=1), basis, out=row)
    return found


class ExtrapolatedColumns(ColumnsAtNodes):
    """Beyond the hull, each goes on as `Extrapolated` says."""

    def __init__(self, patches: PatchColumns, members: Sequence[Extrapolated]) -> None:
        super().__init__(members)
        self.patches = patches
        own_slopes = [member.slopes for member in members if member.slopes]
        self.slopes = [NetColumns(along_axis) for along_axis in zip(*own_slopes, strict=True)]

    def value(self, queries: Array) -> Array:
        values = self.patches.value(queries)
        outside = np.isnan(values[:, 0])
        rim = nearest_on_rim(self.patches.pattern.mesh, queries[outside])
        beyond = self.patches.derivative(rim.triangle, rim.weights)
        if self.slopes:
            for slope, step in zip(self.slopes, rim.offset, strict=True):
                beyond += step[:, None] * slope.derivative(rim.triangle, rim.weights)
        else:
            beyond += self.patches.derivative(rim.triangle, rim.weights, [rim.offset])
        values[outside] = beyond
        return values
