"""Functions of two variables, drawn as heights in 3-D."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array, some_rows
from surfacelab.core.globe import ground_of
from surfacelab.errors import DataError
from surfacelab.figures.drawable import FittedSurface, dimension_of
from surfacelab.figures.frame import Frame, x_scale
from surfacelab.figures.theme import INK, Figure, color_scale, scene
from surfacelab.figures.traces import segments, sheet, site_dots, span_of, triangles
from surfacelab.geometry.hull import nearest_on_segments
from surfacelab.geometry.triangulation import Triangulation
from surfacelab.gridding.values import GridValues

MOST_DOTS = 3000  # more hide the surface and slow the browser


def relief(
    source: FittedSurface | GridValues,
    title: str = "",
    *,
    shape: int | tuple[int, ...] = 80,
    span: tuple[float, float] | None = None,
    bar: bool = True,
) -> Figure:
    """Draw a 2-D surface or grid as heights, with contours, and a surface's data as dots.

    Parameters
    ----------
    source : Surface or Grid
    title : str
    shape : int or pair of int
        The nodes at which a surface is evaluated.
    span : (low, high), optional
        The range of the height axis and the colours. By default everything fits.
    bar : bool
        Whether to show the colour bar.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.grid_points(6, jitter=0.3)
    >>> surface = sl.interpolate(points, sl.datasets.franke(1)(points))
    >>> figure = relief(surface, "Franke's function", shape=30)
    >>> figure["data"][0]["z"].shape, len(figure["data"][-1]["z"])  # the nodes and the sites
    ((30, 30), 36)
    >>> plot = sl.widgets.Plot(figure)  # which a notebook shows
    """
    if dimension_of(source) != 2:
        raise DataError("Heights need two coordinates", remedy="for three, use isosurfaces")
    if isinstance(source, GridValues):
        x, y = source.axes
        return draped(source, x, y, source.values, None, title, span=span, bar=bar)
    grid = source.grid(shape)
    data = np.column_stack([source.points, source.values])
    return draped(grid, *hemmed(source, grid), data, title, span=span, bar=bar)


def draped(
    grid: GridValues,
    x: Array,
    y: Array,
    z: Array,
    data: Array | None,
    title: str,
    *,
    span: Any = None,
    colors: Any = None,
    bar: bool = True,
) -> Figure:
    """Assemble the figure from heights that are already computed. Colours may span less."""
    span = span or span_of(z, [] if data is None else data[:, 2], margin=0.02)
    box = np.array([*(span_of(axis, margin=0.01) for axis in grid.axes), span])
    frame = Frame(box, grid.names, x_scale(grid))
    x0, y0, z0 = frame.origin
    scale = color_scale(frame.names[2] if bar else "", np.subtract(colors or span, z0))
    traces = [sheet(x - x0, y - y0, z - z0, scale)]
    if data is not None:
        size = 8 if len(data) <= 60 else 6 if len(data) <= 400 else 1.5
        traces.append(site_dots(thinned(data) - frame.origin, size))
    return scene(traces, frame.names, title, spans=frame.spans, aspect=frame.aspect)


def thinned(rows: Array) -> Array:
    """Keep few enough rows to draw."""
    return some_rows(rows, MOST_DOTS)


def just_outside(inside: Array) -> Array:
    """Mark the outer nodes of a 2-D grid that have an inner one among their eight neighbours."""
    padded = np.pad(inside, 1)
    along_x = padded[:-2] | padded[1:-1] | padded[2:]
    along_both = along_x[:, :-2] | along_x[:, 1:-1] | along_x[:, 2:]
    return along_both & ~inside


def hemmed(surface: FittedSurface, grid: GridValues) -> tuple[Array, Array, Array]:
    """Pull the nodes just outside the hull onto it, so that the edge is not a staircase."""
    inside = np.isfinite(grid.values)
    if inside.all() or not ground_of(surface).is_flat:  # then the hull's edges are curves
        return (grid.axes[0], grid.axes[1], grid.values)
    nodes, z = grid.points, grid.values.copy()
    hem = just_outside(inside)
    cell = np.array([axis[1] - axis[0] for axis in grid.axes])
    starts = surface.points[surface.sites.hull_corners]
    ends = np.roll(starts, -1, axis=0)
    side, along = nearest_on_segments(nodes[hem] / cell, starts / cell, ends / cell)
    nodes[hem] = starts[side] + along[:, None] * (ends - starts)[side]
    z[hem] = surface(nodes[hem])
    return nodes[..., 0], nodes[..., 1], z


def facets(
    mesh: Triangulation,
    values: ArrayLike,
    title: str = "",
    *,
    span: tuple[float, float] | None = None,
) -> Figure:
    """Draw the faceted surface over a triangulation, with its edges.

    Parameters
    ----------
    mesh : Triangulation
    values : array_like, shape (n,)
    title : str
    span : (low, high), optional
        The range of the height axis and the colours.

    Examples
    --------
    A pyramid has four faces.

    >>> mesh = Triangulation([(0, 0), (1, 0), (1, 1), (0, 1), (0.5, 0.5)])
    >>> faces, edges, corners = facets(mesh, [0, 0, 0, 0, 1])["data"]
    >>> len(faces["i"])
    4
    """
    vertices = np.column_stack([mesh.points, values])
    span = span or span_of(vertices[:, 2], margin=0.02)
    box = np.array([*(span_of(column, margin=0.02) for column in mesh.points.T), span])
    frame = Frame(box, ("x", "y", "z"))
    vertices -= frame.origin
    colors = color_scale("", frame.spans[2])
    traces = [
        triangles(vertices, mesh.triangles, intensity=vertices[:, 2], flatshading=True, **colors),
        segments(vertices[mesh.edges], color=INK, width=3),
        site_dots(vertices, 9),
    ]
    return scene(traces, frame.names, title, spans=frame.spans, aspect=frame.aspect)
