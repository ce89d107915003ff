"""The lines, markers and text of a scatter trace, once its points are in pixels."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.figures.still import crowds, svg
from surfacelab.figures.still.colors import marker_colors
from surfacelab.figures.still.reading import get, numbers, words
from surfacelab.figures.theme import INK, Trace

# The lengths of dashes and gaps, in line widths.
DASHES = {
    "solid": (),
    "dot": (1, 1),
    "dash": (3, 3),
    "longdash": (5, 5),
    "dashdot": (3, 1, 1, 1),
    "longdashdot": (5, 2, 1, 2),
}
_MOST_CORNERS, _MOST_MARKERS = 16_000, 4000  # about 100 kB of a line, and 40 kB of markers


def _simplified(points: Array) -> Array:
    """Drop every other point where the line would not move visibly, a few times over."""
    for _ in range(4):
        before, here, after = points[:-2:2], points[1:-1:2], points[2::2]
        (x, y), (u, v) = (here - before).T, (after - here).T
        straight = (np.abs(x * v - y * u) <= 0.1 * np.hypot(x + u, y + v)) & (x * u + y * v >= 0)
        points = np.delete(points, 1 + 2 * np.flatnonzero(straight), axis=0)
    return points


def polyline(points: Array, color: str, width: float = 1, dash: str = "solid") -> str:
    """Join points. A row of NaN lifts the pen."""
    points = _simplified(np.reshape(points, (-1, 2)))
    down: Array = np.all(np.isfinite(points), axis=1)
    if not down.any():
        return ""
    if down.sum() > _MOST_CORNERS:
        return crowds.line(points, color, width)
    joined = np.r_[False, down[:-1]][down]
    return svg.element(
        "path",
        d=svg.steps(points[down], np.where(joined, "l", "m").tolist()),
        fill="none",
        stroke=color,
        stroke_width=width,
        stroke_linejoin="round",
        stroke_dasharray=" ".join(f"{n * max(width, 3):g}" for n in DASHES[dash]) or None,
    )


def line(trace: Trace, points: Array) -> str:
    """Draw a trace's line, if it has one."""
    if "lines" not in trace["mode"]:
        return ""
    style = trace["line"]
    width = style.get("width", 2) * (0.5 if trace["type"] == "scatter3d" else 1)  # as in WebGL
    return polyline(points, style["color"], width, style.get("dash", "solid"))


def diameters(trace: Trace, count: int) -> Array:
    """Return the markers' widths in pixels. WebGL draws them larger than it is asked to."""
    default, factor = (8, 1.8) if trace["type"] == "scatter3d" else (6, 1)
    return np.resize(numbers(get(trace, "marker.size", default)) * factor, count).round(1)


def _discs(points: Array, color: str, diameter: float) -> str:
    """Draw discs as strokes of no length with round ends, which takes the fewest bytes."""
    points = np.unique(points.round(1), axis=0)
    path = svg.steps(points, ["m"] * len(points), "h0")
    return svg.element("path", d=path, stroke=color, stroke_width=diameter)


def markers(trace: Trace, points: Array) -> str:
    """Draw a trace's markers, if it has any, except where a point is NaN."""
    if "markers" not in trace["mode"]:
        return ""
    colors, sizes = marker_colors(trace, len(points)), diameters(trace, len(points))
    shown = np.isfinite(points).all(axis=1) & (sizes > 0)
    points, colors, sizes = points[shown], colors[shown], sizes[shown]
    if len(points) > _MOST_MARKERS:
        return faded(crowds.markers(points, colors, sizes), get(trace, "marker.opacity", 1))
    rim = float(get(trace, "marker.line.width", 0))
    rims, parts = [], []
    for color, size in sorted(set(zip(colors.tolist(), sizes.tolist(), strict=True))):
        alike = points[(colors == color) & (sizes == size)]
        if get(trace, "marker.symbol") == "circle-open":
            ring: dict[str, Any] = {"r": size / 2, "stroke": color, "stroke_width": rim or 1}
            parts += [svg.element("circle", cx=x, cy=y, **ring) for x, y in alike]
            continue
        if rim:
            rims.append(_discs(alike, get(trace, "marker.line.color", "#444"), size + rim))
        parts.append(_discs(alike, color, max(size - rim, 0.5)))
    style = {"fill": "none", "stroke_linecap": "round", "opacity": get(trace, "marker.opacity")}
    return svg.element("g", "".join(rims + parts), **style) if parts else ""


def labels(trace: Trace, points: Array) -> str:
    """Write a trace's text beside its points, if its mode says so."""
    if "text" not in trace["mode"]:
        return ""
    texts = trace.get("text", "")
    texts = [texts] * len(points) if np.ndim(texts) == 0 else texts
    size, color = get(trace, "textfont.size", 12), get(trace, "textfont.color", INK)
    default = "top center" if trace["type"] == "scatter3d" else "middle center"
    position = trace.get("textposition", default)
    across = _side(position, "left", "right")
    down = _side(position, "top", "bottom")
    anchor = {-1: "end", 0: "middle", 1: "start"}[across]
    gaps = np.full(len(points), 2.0)
    if "markers" in trace["mode"]:
        gaps += diameters(trace, len(points)) / 2
    return "".join(
        svg.text(
            words(text), x + across * gap, y + down * (gap + size / 2), size, anchor, fill=color
        )
        for text, (x, y), gap in zip(texts, points, gaps, strict=False)
        if text is not None and np.isfinite(x + y + gap)
    )


def _side(position: str, before: str, after: str) -> int:
    """Return −1 or 1 if a position such as "top left" names one of two sides, and else 0."""
    if before in position:
        return -1
    return 1 if after in position else 0


def faded(drawing: str, opacity: float) -> str:
    """Make a drawing translucent."""
    return svg.element("g", drawing, opacity=opacity) if drawing and opacity != 1 else drawing
