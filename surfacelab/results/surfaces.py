"""Several values that were measured at the same points, each with a surface of its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.columns import Columns
from surfacelab.core.interpolant import where_finite
from surfacelab.core.scheme import Scheme
from surfacelab.core.sphere import globe_for
from surfacelab.errors import DataError, collected_warnings, warn
from surfacelab.gridding.nodes import GridRequest, Nodes, laid_out
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.each_value import about, for_each, listed
from surfacelab.messages import Phrase
from surfacelab.results.by_name import ByName
from surfacelab.results.grid import Grid
from surfacelab.results.grids import Grids
from surfacelab.results.surface import Surface
from surfacelab.threads import one_blas_thread


@dataclass(frozen=True)
class _Batch:
    """The values that have the same sites, by their positions among all."""

    positions: list[int]
    columns: Columns


class Surfaces(ByName[Surface]):
    """A `Surface` for each of several values. `interpolate` makes them.

    They are called together as in SciPy, with the values along a last axis. It is also a sequence,
    and ``surfaces["u"]`` finds one by name: the very surface that a fit to that value alone gives.

    Attributes
    ----------
    method : Scheme
    names : tuple of str
        The name of each coordinate, then that of each value.
    dimension : int
    geographic : bool
    crs : str or None

    Examples
    --------
    >>> import surfacelab as sl
    >>> flow = {"x": [0, 4, 0, 4], "y": [0, 0, 3, 3], "u": [0, 2, 0, 2], "v": [1, 1, 4, 4]}
    >>> surfaces = sl.interpolate(flow, "linear", columns=["x", "y", ["u", "v"]])
    >>> surfaces([(1, 1), (3, 2)])
    array([[0.5, 2. ],
           [1.5, 3. ]])
    >>> surfaces["v"].gradient((1, 1))
    array([0., 1.])
    """

    @one_blas_thread()
    def __init__(self, data: Sequence[CheckedData], method: Scheme) -> None:
        with_sites: dict[int, list[int]] = {}
        for position, each in enumerate(data):
            with_sites.setdefault(id(each.observations.sites), []).append(position)

        self._batches = []
        members = {}
        for positions in with_sites.values():
            columns = _fit([data[position] for position in positions], method, len(data))
            self._batches.append(_Batch(positions, columns))
            for position, fitted in zip(positions, columns.members, strict=True):
                members[position] = Surface(data[position], method, fitted)
        super().__init__(tuple(members[position] for position in range(len(data))))

        first = self._members[0]
        self.method = method
        self.dimension = first.dimension
        self.geographic = first.geographic
        self.crs = first.crs

    def __repr__(self) -> str:
        return f"<Surfaces: {self._listed()} by {self.method!r} in {self.dimension}-D>"

    @one_blas_thread()
    def __call__(self, *queries: ArrayLike, covariates: Any = None) -> Array:
        """Return the values, shape (..., k), at points of shape (..., d)."""
        parts = []
        for batch in self._batches:
            places = self._first_in(batch)._domain.queries(queries, covariates)
            found = where_finite(batch.columns.value, places.working, (len(batch.positions),))
            parts.append(places.reshaped(found))
        values = parts[0]
        if len(parts) > 1:
            order = np.concatenate([batch.positions for batch in self._batches]).argsort()
            values = np.concatenate(parts, axis=-1)[..., order]
        return self._limited(values)

    def gradient(self, *queries: ArrayLike, covariates: Any = None) -> Array:
        """Return the gradients, shape (..., k, d), at points of shape (..., d)."""
        return np.stack([each.gradient(*queries, covariates=covariates) for each in self], axis=-2)

    def std(self, *queries: ArrayLike, covariates: Any = None) -> Array:
        """Return `Surface.std` of each kriged surface, shape (..., k)."""
        return np.stack([each.std(*queries, covariates=covariates) for each in self], axis=-1)

    @one_blas_thread()
    def grid(
        self,
        shape: int | tuple[int, ...] | None = None,
        *,
        spacing: float | Sequence[float] | None = None,
        bounds: ArrayLike | None = None,
        mask: bool | None = None,
        max_distance: float | None = None,
        outline: Any = None,
        like: Any = None,
        covariates: Any = None,
    ) -> Grids:
        """Evaluate them all on one rectangular grid, which by default covers all their data.

        Parameters
        ----------
        shape, spacing, bounds, mask, max_distance, outline, like, covariates
            As for `Surface.grid`. Each value is blank beyond its own hull and its own sites.

        Returns
        -------
        Grids
        """
        domain = self._members[0]._domain
        request = domain.request(shape, spacing, bounds, mask, max_distance, outline, like)
        request = self._on_common_nodes(request)

        found: dict[int, tuple[Array, Nodes]] = {}
        for batch in self._batches:
            first = self._first_in(batch)
            nodes = first._domain.nodes(request, first._fitted, covariates)
            for position, values in zip(batch.positions, nodes.columns(batch.columns), strict=True):
                found[position] = (self._limited(values), nodes)

        def checked(position: int) -> Grid:
            return self._members[position]._checked_grid(*found[position], request)

        return Grids(for_each(checked, range(len(self)), self._value_names))

    def _first_in(self, batch: _Batch) -> Surface:
        return self._members[batch.positions[0]]

    def _limited(self, values: Array) -> Array:
        limits = self._members[0].limits
        return values.clip(*limits) if limits else values

    def _on_common_nodes(self, request: GridRequest) -> GridRequest:
        """Fix the nodes by the sites of all the values, if their own sites would differ."""
        if len(self._batches) == 1 or request.like is not None:
            return request
        first = self._members[0]
        points = np.vstack([self._first_in(batch).points for batch in self._batches])
        coordinates = first._data.coordinates.ground
        if self.geographic:
            coordinates = globe_for(points)
            points = coordinates.canonical(points)
        axes, footprint, _ = laid_out(
            request, points, coordinates, request.keeps_to_hull(first._fitted)
        )
        blank = np.broadcast_to(np.nan, [len(axis) for axis in axes])
        template = GridValues(axes, blank, first.names, footprint=footprint)
        return replace(request, shape=None, spacing=None, bounds=None, like=template)


def _fit(data: Sequence[CheckedData], method: Scheme, total: int) -> Columns:
    """Fit the values that share some sites. If there are others, a message names these."""
    names = [each.names[-1] for each in data]
    if len(data) == total:
        return method._fit_columns([each.observations for each in data])
    try:
        with collected_warnings() as messages:
            columns = method._fit_columns([each.observations for each in data])
    except DataError as error:
        raise about(names, error) from None
    for message in messages:
        warn(Phrase(f"For {listed(names)}: ", message))
    return columns
