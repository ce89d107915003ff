"""The result of a fit: one interface for every scheme, in 2-D and 3-D."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from numbers import Real
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.interpolant import where_finite
from surfacelab.core.scheme import Scheme
from surfacelab.errors import DataError
from surfacelab.geometry.globe import require_latitudes
from surfacelab.geometry.sites import Sites
from surfacelab.gridding.nodes import GridRequest, Nodes
from surfacelab.gridding.reports import report_all_blank, report_overshoot, report_unfilled
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.queries import as_queries
from surfacelab.results.alignment import as_template, common_place
from surfacelab.results.grid import Grid
from surfacelab.schemes.by_name import as_scheme
from surfacelab.threads import one_blas_thread

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Surface:
    """A function fitted to scattered data. `interpolate` makes one.

    Call it with points of shape (..., d), or with one array for each coordinate. A surface
    pickles, for passing between processes; to keep a result, save a grid.

    Attributes
    ----------
    method : Scheme
    chosen : Scheme
        The method with each "auto" replaced by what was chosen for these data.
    points, values : ndarray
        The data that were fitted, after bad rows were left out and repeats merged.
    names : tuple of str
        The name of each coordinate, then that of the value.
    dimension : int
    limits : (low, high) or None
        With infinity for an open side.
    geographic : bool
        Whether points are longitude and latitude. Derivatives are then per metre east and north.
    crs : str or None
        The coordinate reference system that came with the data, as a code or as WKT.

    Examples
    --------
    >>> import surfacelab as sl
    >>> plane = sl.interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [0, 2, 3, 5], sl.Linear())
    >>> plane([(0.5, 0.5), (2, 2)])
    array([2.5, nan])
    >>> plane.gradient((0.25, 0.5))
    array([2., 3.])
    """

    @one_blas_thread()
    def __init__(self, data: CheckedData, method: Scheme) -> None:
        self._data = data
        fitted = method._fit(data.observations)
        self._fitted = data.limits.impose(fitted) if data.limits else fitted
        self.method = method
        self.chosen: Scheme = self._fitted.chosen or method
        self.points = data.points
        self.values = data.observations.values
        self.names = data.names
        self.dimension = data.observations.sites.dimension
        self.limits = data.limits
        self.geographic = data.geographic
        self.crs = data.crs

    def __repr__(self) -> str:
        return f"<Surface: {self.chosen!r} on {len(self.points):,} points in {self.dimension}-D>"

    @property
    def sites(self) -> Sites:
        """The geometry of `points`, as the method saw it: after any projection or rescaling."""
        return self._data.observations.sites

    @property
    def site_of_row(self) -> Array:
        """For each input row, its index in `points`, or -1 if it was left out."""
        return self._data.site_of_row.copy()

    def __call__(self, *queries: ArrayLike) -> Array:
        """Return the values, shape (...), at points of shape (..., d)."""
        return self._evaluate(self._fitted.value, queries, 0)

    def gradient(self, *queries: ArrayLike) -> Array:
        """Return the analytic gradients, shape (..., d), at points of shape (..., d)."""
        return self._evaluate(self._fitted.gradient, queries, 1)

    def hessian(self, *queries: ArrayLike) -> Array:
        """Return the second derivatives, shape (..., d, d), of splines or triangle patches."""
        return self._evaluate(self._fitted.hessian, queries, 2)

    def curvature(self, *queries: ArrayLike) -> Array:
        """Return the Gaussian curvature, shape (...), of splines or triangle patches in 2-D.

        It is positive on domes and bowls and negative on saddles. It treats the value as a
        height in the units of the coordinates.
        """
        if self.dimension != 2:
            raise DataError(
                "Gaussian curvature needs two coordinates", remedy="for three, use hessian"
            )
        second = self.hessian(*queries)
        slope = self.gradient(*queries)
        determinant = second[..., 0, 0] * second[..., 1, 1] - second[..., 0, 1] ** 2
        return determinant / (1 + (slope**2).sum(axis=-1)) ** 2

    def std(self, *queries: ArrayLike) -> Array:
        """Return how far a new measurement is likely to be from a kriged surface, shape (...).

        This is a standard deviation, in the units of the values. It includes the nugget. A scheme
        of your own gives it through `Interpolant.std`.
        """
        return self._evaluate(self._fitted.std, queries, 0)

    def interval(self, *queries: ArrayLike, level: float = 0.9) -> tuple[Array, Array]:
        """Return bounds that should hold a new measurement, for a kriged surface.

        Parameters
        ----------
        *queries : array_like
            Points of shape (..., d), or one array for each coordinate.
        level : float
            The share of new measurements that should fall between the bounds.

        Returns
        -------
        low, high : ndarray, shape (...)
            The value, less and plus the multiple of `std` that suits a normal distribution, cut
            off at the surface's limits.
        """
        if not (isinstance(level, Real) and 0 < float(level) < 1):
            raise DataError(
                f"level={level!r} cannot be used", remedy="give a share such as 0.9 for 90 %"
            )
        half = -NormalDist().inv_cdf((1 - float(level)) / 2) * self.std(*queries)
        middle = self(*queries)
        limits = self.limits or (-np.inf, np.inf)
        return np.clip(middle - half, *limits), np.clip(middle + half, *limits)

    def with_values(self, values: ArrayLike, *, gradients: ArrayLike | None = None) -> "Surface":
        """Fit other measurements at the same points, reusing the geometry.

        Parameters
        ----------
        values : array_like
            One for each row that `interpolate` was given, repeats and left-out rows included.
        gradients : array_like, optional
            Those of the first fit belong to its values, and are not carried over.

        Returns
        -------
        Surface
        """
        return Surface(self._data.with_values(values, gradients), self.method)

    def with_method(self, method: Scheme | str | None) -> "Surface":
        """Fit the same data by another method, reusing the geometry.

        Parameters
        ----------
        method : Scheme, str or None
            As for `interpolate`: a scheme, its name, or None for the default.

        Returns
        -------
        Surface
        """
        return Surface(self._data, as_scheme(method))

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
    ) -> Grid:
        """Evaluate on a rectangular grid.

        Parameters
        ----------
        shape : int or tuple of int, optional
            Nodes along each axis: by default 200 in 2-D and 50 in 3-D.
        spacing : float or tuple of float, optional
            In place of a shape, the distance between nodes, once or for each axis. The grid starts
            at the low bounds, and may pass the high ones by less than a cell; its integral does
            not.
        bounds : array_like, shape (d, 2), optional
            (low, high) for each axis: by default the box around the outline, or else the data.
        mask : bool, optional
            Whether nodes outside the data's convex hull are set to NaN. By default they are,
            unless there is an outline or the method was given ``extrapolate=True``.
        max_distance : float, optional
            Nodes farther than this from every site are set to NaN. On the globe it is in metres.
        outline : array_like, path or geometry, optional
            Nodes outside it are set to NaN. It is the corners of a polygon, shape (k, 2); a list
            of such rings, where one within another is a hole; a GeoJSON file, a GeoPackage or a
            shapefile; or anything with ``__geo_interface__``. If both it and the data have a CRS,
            it is transformed to theirs. Otherwise it must be in the data's coordinates.
        like : Grid or xarray.DataArray, optional
            In place of a shape, a spacing and bounds: a grid whose nodes to use, so that the two
            can be subtracted. Its blanks are not copied.

        Returns
        -------
        Grid

        Warns
        -----
        DataWarning
            If a masked grid is empty, or swings beyond the data by more than their range, or the
            method has no value at some nodes inside the outline.

        Examples
        --------
        >>> import surfacelab as sl
        >>> corners = [(0, 0), (4, 0), (0, 3), (4, 3)]
        >>> before = sl.interpolate(corners, [1, 1, 1, 1]).grid(spacing=(1, 0.5))
        >>> after = sl.interpolate(corners, [1, 3, 1, 3]).grid(like=before)
        >>> round((after - before).integral(), 6)
        12.0
        """
        request = GridRequest(shape, spacing, bounds, mask, max_distance, outline, self._like(like))
        nodes = self._nodes(request)
        values = nodes.values(self._fitted)
        if outline is not None:
            report_unfilled(values, nodes.wanted)
        if outline is not None or request.keeps_to_hull(self._fitted):
            report_overshoot(values, self._data.observations, self.method)
        report_all_blank(values, nodes.wanted, request)
        return self._as_grid(values, self.names[-1], nodes, request)

    @one_blas_thread()
    def std_grid(
        self,
        shape: int | tuple[int, ...] | None = None,
        *,
        spacing: float | Sequence[float] | None = None,
        bounds: ArrayLike | None = None,
        mask: bool | None = None,
        max_distance: float | None = None,
        outline: Any = None,
        like: Any = None,
    ) -> Grid:
        """Evaluate `std` on a rectangular grid: a map of a kriged surface's uncertainty.

        Parameters
        ----------
        shape, spacing, bounds, mask, max_distance, outline, like
            As for `grid`, which then has the same nodes.

        Returns
        -------
        Grid
            Its value is named "std of" the surface's.
        """
        request = GridRequest(shape, spacing, bounds, mask, max_distance, outline, self._like(like))
        nodes = self._nodes(request)
        deviations = nodes.at_each(self._fitted.std)
        report_all_blank(deviations, nodes.wanted, request)
        return self._as_grid(deviations, f"std of {self.names[-1]}", nodes, request)

    def plot(
        self,
        shape: int | tuple[int, ...] | None = None,
        *,
        max_distance: float | None = None,
        outline: Any = None,
    ) -> "Figure":
        """Draw the data with the surface and its contours, or in 3-D with isosurfaces and a slice.

        Parameters
        ----------
        shape : int or tuple of int, optional
            Nodes along each axis of the grid that is drawn.
        max_distance, outline
            What to leave blank, as for `grid`.

        Returns
        -------
        plotly.graph_objects.Figure
        """
        from surfacelab.figures.fitted import plotly_figure

        outline = self._placed(outline)
        return plotly_figure(self, shape, max_distance=max_distance, outline=outline)

    def _like(self, like: Any) -> GridValues | None:
        if like is None:
            return None
        template = as_template(like, self.names[:-1])
        geographic, _ = common_place([self, template])
        if geographic:
            require_latitudes(np.asarray(template.axes[1]))
        return template

    def _as_grid(self, values: Array, name: str, nodes: Nodes, request: GridRequest) -> Grid:
        place = common_place([self] if request.like is None else [self, request.like])
        return Grid(nodes.axes, values, (*self.names[:-1], name), *place, footprint=nodes.footprint)

    def _placed(self, outline: Any, like: GridValues | None = None) -> Any:
        """Read an outline, and bring it into the coordinates of the data."""
        if outline is None:
            return None
        from surfacelab.io.read.outlines import outline_for

        crs = self.crs or (like.crs if like else None)
        return outline_for(outline, self.points, crs, self.geographic)

    def _nodes(self, request: GridRequest) -> Nodes:
        request = replace(request, outline=self._placed(request.outline, request.like))
        keep_to_hull = request.keeps_to_hull(self._fitted)
        return Nodes(request, self.points, self.sites, self._data.coordinates, keep_to_hull)

    @one_blas_thread()
    def _evaluate(self, function: Callable[[Array], Array], given: Any, order: int) -> Array:
        """Evaluate a derivative of some order, and bring it back to the caller's coordinates."""
        coordinates = self._data.coordinates
        queries = as_queries(given, self.names[:-1], self.geographic, self.crs)
        points = queries.reshape(-1, self.dimension)
        working = coordinates.to_working(points)
        shape = (self.dimension,) * order  # of the answer to one query
        result = where_finite(function, working, shape)
        if order == 1:
            result = coordinates.gradient_from_working(points, result)
        elif order == 2:
            gradients = partial(where_finite, self._fitted.gradient, working, shape[:1])
            result = coordinates.hessian_from_working(points, result, gradients)
        return result.reshape(queries.shape[:-1] + shape)[()]
