"""`Linear` in space: a linear function on each Delaunay tetrahedron."""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.columns import Columns, ColumnsAtNodes
from surfacelab.core.interpolant import Interpolant
from surfacelab.geometry.polyhedron import Polyhedron
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.tetrahedra import Tetrahedra


class TetrahedralField(Interpolant):
    """s(q) = Σ λₖ(q) zₖ, over the corners of the tetrahedron that holds q. Outside, it is NaN."""

    def __init__(self, sites: Sites, values: Array) -> None:
        self.mesh = sites._remember("tetrahedra", None, lambda: Tetrahedra(sites))
        self.values = values

    def value(self, queries: Array) -> Array:
        values = np.full(len(queries), np.nan)
        inside = self.mesh.contains(queries)
        corners = self.mesh.locate(queries[inside])
        values[inside] = self._blend(self.values, corners, queries[inside])
        return values

    def gradient(self, queries: Array) -> Array:
        gradients = np.full(queries.shape, np.nan)
        inside = self.mesh.contains(queries)
        gradients[inside] = self._slope(self.values, self.mesh.locate(queries[inside]))
        return gradients

    def hessian(self, queries: Array) -> Array:
        hessians = np.zeros((len(queries), 3, 3))
        hessians[~self.mesh.contains(queries)] = np.nan
        return hessians

    def _together(self, members: Sequence["TetrahedralField"]) -> Columns:
        return Columns(members) if self.fills_grid else _FieldColumns(members)

    def _blend(self, at_sites: Array, corners: Array, queries: Array) -> Array:
        """Interpolate numbers (n,) or vectors (n, 3) within the given tetrahedra."""
        weights = self.mesh.barycentric(corners, queries)
        return np.einsum("mk,mk...->m...", weights, at_sites[corners])

    def _slope(self, at_sites: Array, corners: Array) -> Array:
        """Differentiate `_blend`. The direction is the last axis of the result."""
        rises = at_sites[corners] - at_sites[corners[:, :1]]
        return np.einsum("mkd,mk...->m...d", self.mesh.barycentric_gradients(corners), rises)


class _FieldColumns(ColumnsAtNodes):
    """Many values on the same tetrahedra. Each query is located once for them all."""

    def __init__(self, members: Sequence[TetrahedralField]) -> None:
        super().__init__(members)
        self.first = members[0]
        self.values = np.column_stack([member.values for member in members])

    def value(self, queries: Array) -> Array:
        values = np.full((len(queries), len(self.members)), np.nan)
        inside = self.first.mesh.contains(queries)
        corners = self.first.mesh.locate(queries[inside])
        values[inside] = self.first._blend(self.values, corners, queries[inside])
        return values


class ExtrapolatedField(TetrahedralField):
    """Outside, s(q) = s(p) + g(p)·(q − p), for the nearest hull point p, as in the plane.

    The slope g is interpolated between `slopes` at the sites, so that it is continuous. Below,
    P = ∂p/∂q and G = ∂g/∂p.
    """

    fills_grid = True

    def __init__(self, sites: Sites, values: Array, slopes: Array) -> None:
        super().__init__(sites, values)
        self.slopes = slopes
        self.polyhedron = Polyhedron(sites)

    def value(self, queries: Array) -> Array:
        values = super().value(queries)
        outside = np.isnan(values)
        p, _ = self.polyhedron.nearest(queries[outside])
        corners = self.mesh.locate(p)
        g = self._blend(self.slopes, corners, p)
        rise = (g * (queries[outside] - p)).sum(axis=1)
        values[outside] = self._blend(self.values, corners, p) + rise
        return values

    def gradient(self, queries: Array) -> Array:
        """Return P (∇s + Gᵀ(q − p)) + (I − P) g outside."""
        gradients = super().gradient(queries)
        outside = np.isnan(gradients[:, 0])
        p, P = self.polyhedron.nearest(queries[outside])
        corners = self.mesh.locate(p)
        g = self._blend(self.slopes, corners, p)
        G = self._slope(self.slopes, corners)
        along_hull = self._slope(self.values, corners)
        along_hull += np.einsum("mij,mi->mj", G, queries[outside] - p)
        gradients[outside] = g + np.einsum("mij,mj->mi", P, along_hull - g)
        return gradients

    def hessian(self, queries: Array) -> Array:
        """Return (I − P) G P, plus its transpose, outside."""
        hessians = super().hessian(queries)
        outside = np.isnan(hessians[:, 0, 0])
        p, P = self.polyhedron.nearest(queries[outside])
        G = self._slope(self.slopes, self.mesh.locate(p))
        half = (np.eye(3) - P) @ G @ P
        hessians[outside] = half + half.swapaxes(1, 2)
        return hessians
