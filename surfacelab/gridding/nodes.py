"""Lay a grid over the data, and decide which of its nodes get a value."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.arrays import Array, chunks, lattice
from surfacelab.core.columns import Columns
from surfacelab.core.coordinates import Coordinates
from surfacelab.core.interpolant import Interpolant, where_finite
from surfacelab.errors import DataError, require_number
from surfacelab.geometry.masks import in_convex
from surfacelab.geometry.sites import Sites
from surfacelab.gridding.axes import as_box, grid_axes
from surfacelab.gridding.footprint import Footprint
from surfacelab.gridding.outline import as_outline
from surfacelab.gridding.region import Region
from surfacelab.gridding.values import GridValues
from surfacelab.messages import Argument, Phrase

_NUMBERS_PER_NODE = 8  # that are held at once, which sets the height of a strip


@dataclass(frozen=True, eq=False)
class GridRequest:
    """The arguments of `Surface.grid`, which describes them."""

    shape: Any
    spacing: Any
    bounds: Any
    mask: bool | None
    max_distance: float | None
    outline: Any
    like: GridValues | None = None

    def __post_init__(self) -> None:
        placing = (self.shape, self.spacing, self.bounds)
        if self.like is not None and any(given is not None for given in placing):
            raise DataError(
                Phrase(Argument("like"), " sets the nodes by itself"),
                remedy="leave out the shape, the spacing and the bounds",
            )

    def keeps_to_hull(self, fitted: Interpolant) -> bool:
        """Tell whether the nodes beyond the hull of the data are to be blank."""
        if self.mask is not None:
            return bool(self.mask)
        return self.outline is None and not fitted.fills_grid


def laid_out(
    request: GridRequest, points: Array, ground: Coordinates, keep_to_hull: bool
) -> tuple[tuple[Array, ...], Footprint, Region | None]:
    """Return the axes of a grid over some points, its footprint, and any outline."""
    box = ground.extent(points)
    region = None
    if request.outline is not None:
        region = Region(as_outline(request.outline), box, ground)
        box[:2] = region.box
    if request.like is not None:
        axes = tuple(np.array(axis, dtype=float) for axis in request.like.axes)
        limit = request.like.footprint.box
    else:
        if request.bounds is not None:
            box = as_box(request.bounds, len(box), ground)
        axes = grid_axes(request.shape, request.spacing, box, len(box), ground)
        # Whole cells may pass the box. If it is the hull's own, those nodes are blank anyway.
        is_masked = keep_to_hull and not ground.is_closed
        is_hulls = is_masked and request.bounds is None and region is None
        limit = None if request.spacing is None or is_hulls else box.copy()
    footprint = Footprint(limit, () if region is None else (region,))
    return axes, footprint, region


class Nodes:
    """The nodes of a grid.

    Parameters
    ----------
    request : GridRequest
    points, sites
        The data, in the user's coordinates and in working coordinates.
    coordinates : Coordinates
    keep_to_hull : bool

    Attributes
    ----------
    axes : tuple of ndarray
        In the user's coordinates.
    wanted : ndarray of bool
        The nodes that are not blanked.
    footprint : Footprint
        The ground that the grid stands for.
    covariates : callable or None
        Gives those of a fit (m, c) at points (m, d) in the user's coordinates.
    """

    covariates: Callable[[Array], Array] | None = None

    def __init__(
        self,
        request: GridRequest,
        points: Array,
        sites: Sites,
        coordinates: Coordinates,
        keep_to_hull: bool,
    ) -> None:
        if request.max_distance is not None:
            require_number("max_distance", request.max_distance, above=0)
        self._coordinates = coordinates
        ground = coordinates.ground
        self.axes, self.footprint, region = laid_out(request, points, ground, keep_to_hull)

        self.wanted = np.ones([len(axis) for axis in self.axes], dtype=bool)
        if region is not None:
            self._keep_to_region(region)
        if request.max_distance is not None:
            self.wanted &= ground.near(points, float(request.max_distance), self.axes)
        if keep_to_hull and not ground.is_closed:
            self._keep_to_hull(sites)

    def values(self, fitted: Interpolant) -> Array:
        """Evaluate a fit, as a whole grid where the nodes are one in working coordinates too."""
        if self._coordinates.is_flat and self.covariates is None:
            return fitted.on_grid(self._coordinates.working_axes(self.axes), self.wanted)
        return self.at_each(fitted.value)

    def columns(self, fitted: Columns) -> Sequence[Array]:
        """Evaluate several fits, as `values` does one."""
        if self._coordinates.is_flat and self.covariates is None:
            return fitted.on_grid(self._coordinates.working_axes(self.axes), self.wanted)
        values = self.at_each(fitted.value, (len(fitted.members),))
        return list(np.ascontiguousarray(np.moveaxis(values, -1, 0)))

    def at_each(self, function: Callable[[Array], Array], shape: tuple[int, ...] = ()) -> Array:
        """Evaluate a function of working coordinates at the wanted nodes. An answer has `shape`."""
        values = np.full(self.wanted.shape + shape, np.nan)
        for rows, points in self._strips(self.wanted):
            values[rows][self.wanted[rows]] = where_finite(function, points, shape)
        return values

    def queries(self, marked: Array) -> Array:
        """List the marked nodes as an `Interpolant` takes them."""
        return np.vstack([points for _, points in self._strips(marked)])

    def _keep_to_region(self, region: Region) -> None:
        plan = region.contains_grid(*self.axes[:2])
        if len(self.axes) == 3:  # an upright prism
            plan = plan[..., None]
        self.wanted &= plan

    def _keep_to_hull(self, sites: Sites) -> None:
        if self._coordinates.is_flat:
            self.wanted &= sites._hull.contains_grid(self._coordinates.working_axes(self.axes))
            return
        for rows, points in self._strips(self.wanted):
            strip = self.wanted[rows]
            strip[strip.copy()] = _in_hull(sites, points)

    def _strips(self, marked: Array) -> Iterator[tuple[slice, Array]]:
        """Yield a few rows at a time: their marked nodes in working coordinates, and covariates."""
        x, *others = self.axes
        for rows in chunks(len(x), _NUMBERS_PER_NODE * self.wanted[0].size):
            axes = (x[rows], *others)
            is_marked = marked[rows].ravel()
            points = self._coordinates.working_nodes(axes).compress(is_marked, axis=0)
            if self.covariates is not None:
                points = np.hstack([points, self.covariates(lattice(axes)[is_marked])])
            yield rows, points


def _in_hull(sites: Sites, points: Array) -> Array:
    if sites.dimension == 3:
        return sites._hull.contains(points)
    return in_convex(sites.points[sites.hull_corners], points, sites._tolerance)
