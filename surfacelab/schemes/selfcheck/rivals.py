"""Predict at a few places by small splines, or by flat triangles, with no fit to all the data."""

from functools import cached_property

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.enclosing import enclosing_weights
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.skew import SKEW
from surfacelab.schemes.splines.equations import linear_system, solve
from surfacelab.schemes.splines.kernels import kernel

_STENCIL_SIZE = {2: 40, 3: 60}

# A stencil takes the nearest site in each block. The blocks are at least a quarter as wide as they
# are distant, so a few dozen sites reach across several gaps, however dense the lines are.
_LEAST_SIDE = 0.25
_HASH = np.array([1, 2**8, 2**16, 2**24])  # gives each block one number, from its level and place

_LONG_EDGE = 0.4903  # of the longest: such an edge crosses the gap


class Rivals:
    """The ways to predict at some places. Each is a weighted sum of the values at a few sites.

    Parameters
    ----------
    sites : Sites
    places : ndarray, shape (m, d)
    rows : ndarray of int, shape (m, k)
        The sites to choose from, for each place.
    usable : ndarray of bool, shape (m, k)
        False for those that are held out.

    Attributes
    ----------
    nearest : ndarray of int, shape (m,)
        The nearest usable site.
    stencils : ndarray of int
        The sites of each spline.
    """

    def __init__(self, sites: Sites, places: Array, rows: Array, usable: Array) -> None:
        self._points = sites.points
        self._places = places
        self._rows = rows
        self._usable = usable
        self._spline_weights: dict[int, Array] = {}

        offsets = sites.points.take(rows, axis=0) - sites._nudged(places)[:, None]
        distances = np.sqrt(np.einsum("mkd,mkd->mk", offsets, offsets))
        distances[~usable] = np.inf
        self.stencils = np.take_along_axis(rows, _thinned(offsets, distances), axis=1)
        self.nearest = self.stencils[:, 0]

    def by_splines(self, values: Array, order: int) -> Array:
        """Return a spline's prediction at each place."""
        if order not in self._spline_weights:
            self._spline_weights[order] = _cardinal_weights(self._offsets(self.stencils), order)
        return _weighted_sum(self._spline_weights[order], values[self.stencils])

    def by_flat_triangles(self, values: Array) -> Array:
        """Return the linear prediction at each place, or NaN outside the usable sites' hull."""
        corners, weights = self.triangles
        return _weighted_sum(weights, values[corners])

    @cached_property
    def triangles(self) -> tuple[Array, Array]:
        """The corners (m, d + 1) of the Delaunay triangle around each place, and their weights."""
        corners, weights = enclosing_weights(self._offsets(self._rows), self._usable)
        # On the hull, a corner with no weight may be missing. Another stands in for it.
        corners = np.where(corners < 0, corners.max(axis=1, keepdims=True), corners)
        return np.take_along_axis(self._rows, corners, axis=1), weights

    def steps_across(self, values: Array) -> Array:
        """Return the least change of value along any long edge of each triangle, shape (m,)."""
        corners, _ = self.triangles
        first, second = np.triu_indices(corners.shape[1], 1)
        offsets = self._offsets(corners)
        lengths = np.linalg.norm(offsets[:, first] - offsets[:, second], axis=2)
        steps = np.abs(values[corners[:, first]] - values[corners[:, second]])
        is_long = lengths >= _LONG_EDGE * lengths.max(axis=1, keepdims=True)
        return np.where(is_long, steps, np.inf).min(axis=1)

    def _offsets(self, rows: Array) -> Array:
        return self._points.take(rows, axis=0) - self._places[:, None]


def _thinned(offsets: Array, distances: Array) -> Array:
    """Return the columns (m, size) of the sites for each stencil, the nearest first."""
    nearest_first = distances.argsort(axis=1)
    distances = np.take_along_axis(distances, nearest_first, axis=1)
    each = np.arange(len(offsets))[:, None]
    is_wanted = _first_in_block(offsets[each, nearest_first], distances) & np.isfinite(distances)

    # If the blocks give too few, the nearest of the other sites make up the number.
    fewest = int(np.isfinite(distances).sum(axis=1).min())
    size = min(_STENCIL_SIZE[offsets.shape[-1]], fewest)
    taken = np.argsort(~is_wanted, axis=1, kind="stable")[:, :size]
    return np.take_along_axis(nearest_first, taken, axis=1)


def _first_in_block(offsets: Array, distances: Array) -> Array:
    """Mark the first site in each block, among sites (m, k) that are sorted by distance."""
    d = offsets.shape[-1]
    remains = np.isfinite(distances)
    nearest = distances[:, :1]
    _, level = np.frexp(np.where(remains, distances / nearest, 1))  # 1 up to twice as far
    side = np.ldexp(_LEAST_SIDE * nearest, level)
    place = np.floor(offsets / side[..., None] + SKEW[:d])
    block = level + place @ _HASH[1 : d + 1]

    by_block = block.argsort(axis=1, kind="stable")
    in_order = np.take_along_axis(block, by_block, axis=1)
    is_first = np.empty(block.shape, dtype=bool)
    np.put_along_axis(is_first, by_block, np.diff(in_order, prepend=np.inf) != 0, axis=1)
    return is_first


def _cardinal_weights(offsets: Array, order: int) -> Array:
    """Return the weight of each site's value in a spline's value at the origin, (targets, k).

    That value is eᵀA⁻¹b, where e holds the kernels and the monomials at the origin. A is
    symmetric, so the weights are the first k numbers of A⁻¹e.
    """
    k = offsets.shape[1]
    r2 = (offsets**2).sum(axis=2)
    squared_radius = r2.max(axis=1, keepdims=True)
    local = offsets / np.sqrt(squared_radius)[..., None]
    A, e = linear_system(local, kernel(r2 / squared_radius, order), order, smoothing=np.zeros(1))
    e[:, k] = 1  # the other monomials are zero at the origin
    return solve(A, e)[:, :k]


def _weighted_sum(weights: Array, z: Array) -> Array:
    """Return Σ wᵢ zᵢ for weights that sum to one, so that a common offset costs no digits."""
    base = z[:, 0]
    return base + (weights * (z - base[:, None])).sum(axis=1)
