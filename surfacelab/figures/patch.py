"""Single Bézier triangles with their control nets."""

from collections.abc import Mapping
from functools import cache
from itertools import cycle

import numpy as np

from surfacelab.arrays import Array
from surfacelab.figures.theme import SERIES, Figure, Trace, scene
from surfacelab.figures.traces import dots, segments, span_of, triangles
from surfacelab.polynomials import BezierTriangle, exponents, net_indices
from surfacelab.polynomials.indices import degree_of, position


@cache
def _upright(degree: int) -> Array:
    """List the small triangles of a net that point the same way as the whole."""
    corners = [
        (position(j, k), position(j + 1, k), position(j, k + 1)) for j, k in exponents(degree - 1)
    ]
    return np.array(corners, dtype=int).reshape(-1, 3)


def net_lines(control_points: Array) -> Array:
    """Return the closed outline of each upright triangle, which together draw the net."""
    return control_points[_upright(degree_of(len(control_points)))[:, [0, 1, 2, 0]]]


def patch_traces(patch: BezierTriangle, name: str, color: str, fineness: int = 20) -> list[Trace]:
    """Draw a patch, translucent so that its net shows through."""
    places = np.array(net_indices(fineness)) @ patch.corners / fineness
    inverted = [
        (position(j + 1, k), position(j + 1, k + 1), position(j, k + 1))
        for j, k in exponents(fineness - 2)
    ]
    faces = np.vstack([_upright(fineness), inverted])
    vertices = np.column_stack([places, patch(places)])
    shading = {"ambient": 0.55, "diffuse": 0.75, "specular": 0.3, "roughness": 0.4}
    return [
        triangles(vertices, faces, color=color, opacity=0.75, lighting=shading),
        segments(net_lines(patch.control_points), name, color, 3),
        dots(patch.control_points, color=color, size=6),
    ]


def control_nets(
    patches: Mapping[str, BezierTriangle],
    title: str = "",
    *,
    span: tuple[float, float] | None = None,
) -> Figure:
    """Draw Bézier triangles in 3-D, each in one colour with its control net.

    Parameters
    ----------
    patches : dict
        Each name in the legend, with its `surfacelab.polynomials.BezierTriangle`.
    title : str
    span : (low, high), optional
        The range of the height axis.

    Examples
    --------
    >>> dome = BezierTriangle([0, 0, 0, 0, 1, 0, 0, 0, 0, 0])
    >>> figure = control_nets({"dome": dome})
    >>> [trace["type"] for trace in figure["data"]]
    ['mesh3d', 'scatter3d', 'scatter3d']
    >>> figure["data"][-1]["z"].tolist()  # the control points
    [0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    """
    colored = zip(patches.items(), cycle(SERIES))
    traces = [
        trace for (name, patch), color in colored for trace in patch_traces(patch, name, color)
    ]
    x, y, z = np.vstack([patch.control_points for patch in patches.values()]).T
    spans = (span_of(x, margin=0.03), span_of(y, margin=0.03), span or span_of(z, margin=0.05))
    widths = np.array([np.ptp(x), np.ptp(y)])
    aspect = (*np.maximum(widths / widths.max(), 0.75), 0.34)  # a long box would be drawn small
    return scene(traces, title=title, spans=spans, aspect=aspect, elevation=44)
