"""The way from a user's queries and grids to a fitted function, and back with its answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant, where_finite
from surfacelab.geometry.globe import require_latitudes
from surfacelab.gridding.nodes import GridRequest, Nodes
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.queries import as_queries
from surfacelab.results.alignment import as_template, common_place
from surfacelab.results.grid import Grid
from surfacelab.results.grids import Grids
from surfacelab.threads import one_blas_thread

_STEP = 1e-6  # of the data's extent, for the slope of a covariate's map by central differences


@dataclass(frozen=True)
class Queries:
    """Checked queries.

    Attributes
    ----------
    shape : tuple of int
        In which they came, without the axis of the coordinates.
    points : ndarray, shape (m, d)
        In the user's coordinates.
    working : ndarray
        As an `Interpolant` takes them: in working coordinates, followed by any covariates.
    maps : dict
        The covariates that were looked up in a map, by their column in `working`.
    """

    shape: tuple[int, ...]
    points: Array
    working: Array
    maps: Mapping[int, Callable[[Array], Array]]

    def reshaped(self, answers: Array) -> Array:
        """Give one answer for each query the shape in which the queries came."""
        return answers.reshape(self.shape + answers.shape[1:])[()]


@dataclass(frozen=True)
class Domain:
    """All that a surface knows of where it lies."""

    data: CheckedData

    # At points

    def queries(self, given: tuple[Any, ...], covariates: Any = None) -> Queries:
        """Check the places to evaluate at, and find the covariates there."""
        data = self.data
        queries = as_queries(given, data.names[:-1], data.geographic, data.crs)
        shape = queries.shape[:-1]
        points = queries.reshape(-1, queries.shape[-1])
        working = data.coordinates.to_working(points)

        table = given[0] if len(given) == 1 else None
        sources = self.data.covariates.sources(covariates, table, shape)
        columns = [working]
        maps = {}
        for column, source in enumerate(sources, working.shape[1]):
            if callable(source):
                maps[column] = source
                source = source(points)
            columns.append(source)
        return Queries(shape, points, np.column_stack(columns) if sources else working, maps)

    @one_blas_thread()
    def values(self, function: Callable[[Array], Array], queries: Queries) -> Array:
        """Evaluate a function that gives one number for each query."""
        return queries.reshaped(where_finite(function, queries.working))

    @one_blas_thread()
    def gradients(self, fitted: Interpolant, queries: Queries) -> Array:
        """Evaluate the gradient. By the chain rule, each covariate's map adds a term."""
        partials = where_finite(fitted.gradient, queries.working, queries.working.shape[1:])
        by_position = partials[:, : self.data.observations.sites.dimension]
        gradients = self.data.coordinates.gradient_from_working(queries.points, by_position)
        for column, covariate in queries.maps.items():
            gradients = gradients + partials[:, [column]] * self._slopes(covariate, queries.points)
        return queries.reshaped(gradients)

    @one_blas_thread()
    def hessians(self, fitted: Interpolant, queries: Queries) -> Array:
        """Evaluate the second derivatives by position, with any covariates held fixed."""
        width = queries.working.shape[1]
        position = slice(self.data.observations.sites.dimension)
        hessians = where_finite(fitted.hessian, queries.working, (width, width))
        gradients = partial(where_finite, fitted.gradient, queries.working, (width,))
        found = self.data.coordinates.hessian_from_working(
            queries.points, hessians[:, position, position], lambda: gradients()[:, position]
        )
        return queries.reshaped(found)

    def _slopes(self, covariate: Callable[[Array], Array], points: Array) -> Array:
        """Differentiate a map. At its edge, the step to the side that has a value must serve."""
        ground = self.data.coordinates.ground
        middle = covariate(points)
        slopes = np.empty(points.shape)
        for axis, step in enumerate(np.diag(_STEP * np.ptp(self.data.points, axis=0))):
            rises = []
            for sign in (1, -1):
                moved = ground.confined_points(points + sign * step)
                run = np.linalg.norm(ground.steps_between(points, moved), axis=1)
                with np.errstate(invalid="ignore", divide="ignore"):  # at a pole
                    rises.append(sign * (covariate(moved) - middle) / run)
            ahead, behind = rises
            ahead = np.where(np.isnan(ahead), behind, ahead)
            behind = np.where(np.isnan(behind), ahead, behind)
            slopes[:, axis] = (ahead + behind) / 2
        return slopes

    # On grids

    def request(
        self,
        shape: Any = None,
        spacing: Any = None,
        bounds: Any = None,
        mask: bool | None = None,
        max_distance: float | None = None,
        outline: Any = None,
        like: Any = None,
    ) -> GridRequest:
        """Check the arguments of `Surface.grid`, and read any outline."""
        template = self._template(like)
        request = GridRequest(shape, spacing, bounds, mask, max_distance, outline, template)
        return replace(request, outline=self.placed(request.outline, request.like))

    def nodes(self, request: GridRequest, fitted: Interpolant, covariates: Any = None) -> Nodes:
        """Lay out a grid, and decide which of its nodes get a value."""
        data = self.data
        keep_to_hull = request.keeps_to_hull(fitted)
        nodes = Nodes(request, data.points, data.observations.sites, data.coordinates, keep_to_hull)
        mapped = self.data.covariates.mapped(covariates, nodes.axes)
        if mapped.names:
            nodes.covariates = mapped.from_maps
        return nodes

    def as_grid(self, values: Array, name: str, nodes: Nodes, request: GridRequest) -> Grid:
        """Label the values at some nodes."""
        place = common_place([self.data] if request.like is None else [self.data, request.like])
        names = (*self.data.names[:-1], name)
        return Grid(nodes.axes, values, names, *place, footprint=nodes.footprint)

    def placed(self, outline: Any, like: GridValues | None = None) -> Any:
        """Read an outline, and bring it into the coordinates of the data."""
        if outline is None:
            return None
        from surfacelab.io.read.outlines import outline_for

        crs = self.data.crs or (like.crs if like else None)
        return outline_for(outline, self.data.points, crs, self.data.geographic)

    def _template(self, like: Any) -> GridValues | None:
        if like is None:
            return None
        if isinstance(like, Grids):
            like = like[0]
        template = as_template(like, self.data.names[:-1])
        geographic, _ = common_place([self.data, template])
        if geographic:
            require_latitudes(np.asarray(template.axes[1]))
        return template
