"""Lines, points and sheets, as the dictionaries that Plotly draws.

Dictionaries are built in microseconds, where ``plotly.graph_objects`` validates for milliseconds.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.figures.theme import INK, RED, Trace, color_scale, plain
from surfacelab.gridding.values import GridValues

MATTE = {"ambient": 0.72, "diffuse": 0.5, "specular": 0.08, "roughness": 0.8, "fresnel": 0.1}


def _through(points: ArrayLike, name: str) -> Trace:
    columns = np.asarray(points, dtype=float).T
    return {
        "type": "scatter" if len(columns) == 2 else "scatter3d",
        "name": plain(name),
        "showlegend": bool(name),
        **dict(zip("xyz", columns, strict=False)),
    }


def line(
    points: ArrayLike, name: str = "", color: str = INK, width: float = 2, dash: str = "solid"
) -> Trace:
    """Join rows of two or three coordinates. A row of NaN lifts the pen."""
    return _through(points, name) | {
        "mode": "lines",
        "line": {"color": color, "width": width, "dash": dash},
    }


def segments(ends: Array, name: str = "", color: str = INK, width: float = 2) -> Trace:
    """Draw separate strokes, given as an array of shape (strokes, points on each, d)."""
    lifted = np.concatenate([ends, np.full_like(ends[:, :1], np.nan)], axis=1)
    return line(lifted.reshape(-1, ends.shape[-1]), name, color, width) | {"hoverinfo": "skip"}


def dots(points: ArrayLike, name: str = "", color: Any = INK, size: Any = 5, **more: Any) -> Trace:
    """Mark rows of two or three coordinates."""
    trace = _through(points, name)
    scale = 1 if trace["type"] == "scatter" else 0.55  # WebGL markers come out larger
    return trace | {"mode": "markers", "marker": {"color": color, "size": size * scale, **more}}


def site_dots(points: ArrayLike, size: float) -> Trace:
    """Mark the data on a surface: white with a dark rim, which shows on every colour."""
    if size < 5:  # too small for a rim
        return dots(points, color="black", size=size)
    return dots(points, color="white", size=size, line={"color": "black", "width": 1})


def pin(point: ArrayLike, top: float) -> list[Trace]:
    """Mark the selected site in a scene, with a stem up to `top` that no hill can hide."""
    x, y, z = np.asarray(point, dtype=float)
    return [
        line([(x, y, z), (x, y, top)], color=RED, width=5) | {"hoverinfo": "skip"},
        dots([(x, y, z)], color=RED, size=17, line={"color": "white", "width": 1}),
    ]


def sheet(x: Array, y: Array, z: Array, colors: Trace, *, contours: bool = True) -> Trace:
    """Draw heights with "ij" indexing over two axes, or over two arrays of their own shape."""
    still = {"highlight": False}
    levels = {"show": contours, "color": "rgba(255,255,255,0.6)", "width": 1, **still}
    low, high = colors.get("cmin"), colors.get("cmax")
    if contours and low is not None and high is not None and high > low:
        levels |= {"start": low, "end": high, "size": (high - low) / 12}
    return {
        "type": "surface",
        "x": x.T,
        "y": y.T,
        "z": z.T,
        "contours": {"x": still, "y": still, "z": levels},
        "lighting": MATTE,
        "hovertemplate": "%{x:.4g}, %{y:.4g}: %{z:.4g}<extra></extra>",
        **colors,
    }


def triangles(vertices: Array, faces: Array, **style: Any) -> Trace:
    """Draw triangles in space."""
    return {
        "type": "mesh3d",
        **dict(zip("xyz", vertices.T, strict=True)),
        **dict(zip("ijk", faces.T, strict=True)),
        "lighting": MATTE,
        "hoverinfo": "skip",
        **style,
    }


def heat(grid: GridValues, span: Any = None, *, diverging: bool = False) -> Trace:
    """Colour a flat grid."""
    return {
        "type": "heatmap",
        "x": grid.axes[0],
        "y": grid.axes[1],
        "z": grid.values.T,
        "zsmooth": "fast",
        "hoverongaps": False,
        "hovertemplate": "%{x:.7g}, %{y:.7g}: %{z:.4g}<extra></extra>",
        **color_scale(grid.names[-1], span, diverging=diverging, prefix="z"),
    }


def level_lines(
    grid: GridValues, levels: Array, name: str = "", color: str = INK, width: float = 1
) -> Trace:
    """Trace a flat grid's contours. ContourPy, unlike Plotly, stops them cleanly at gaps."""
    from contourpy import contour_generator

    tracer = contour_generator(
        grid.axes[0], grid.axes[1], np.ma.masked_invalid(grid.values.T), line_type="Separate"
    )
    lift = np.full((1, 2), np.nan)
    strokes = [part for level in levels for piece in tracer.lines(level) for part in (piece, lift)]
    points = np.concatenate([lift, *strokes])
    return line(points, name, color, width) | {"hoverinfo": "skip"}


def span_of(*arrays: ArrayLike, margin: float = 0.0) -> tuple[float, float]:
    """Return a range that holds the finite numbers, and is never empty."""
    numbers = np.concatenate([np.ravel(array) for array in arrays]).astype(float)
    numbers = numbers[np.isfinite(numbers)]
    low, high = (float(numbers.min()), float(numbers.max())) if len(numbers) else (0.0, 0.0)
    flat = high - low <= 1e-12 * abs(high)
    pad = max(abs(high), 1) / 2 if flat else margin * (high - low)
    return low - pad, high + pad
