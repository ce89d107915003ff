"""Curves, bars and heatmaps on one pair of axes."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.figures.still import marks, svg
from surfacelab.figures.still.axes import Axis
from surfacelab.figures.still.colors import SHADES, Scale, marker_colors, shade_of
from surfacelab.figures.still.keys import ColorBars
from surfacelab.figures.still.plane import Plane
from surfacelab.figures.still.reading import columns, get, gridded
from surfacelab.figures.theme import Trace

_LAYERS = ["heatmap", "bar", "scatter"]  # Plotly's order, from the back


def draw(traces: list[Trace], layout: dict[str, Any], room: svg.Rect) -> str:
    """Draw the traces with their axes and colour bars."""
    across, up = layout.get("xaxis", {}), layout.get("yaxis", {})
    traces, across = _numbered(traces, across)
    traces = sorted(traces, key=lambda trace: _LAYERS.index(trace["type"]))
    bars = [trace for trace in traces if trace["type"] == "bar"]
    gaps = np.diff(np.unique([x for bar in bars for x in columns(bar, "xy")[0] if x == x]))
    slot = gaps.min() if len(gaps) else 1.0
    equal = get(up, "scaleanchor") == "x" or get(across, "scaleanchor") == "y"
    # A map in a narrow panel has height to spare, and no width.
    keys = ColorBars(traces, room, level=equal and room.width < 1.1 * room.height)
    plane = Plane(*_axes(traces, across, up, slot), keys.room, keys.width, equal=equal)

    parts, texts, placed = [], [], 0
    for trace in traces:
        if trace["type"] == "heatmap":
            drawing = _heatmap(trace, plane)
        elif trace["type"] == "bar":
            width = 0.8 * slot / len(bars)
            drawing = _bars(trace, plane, placed * width - 0.4 * slot, width)
            placed += 1
        else:
            points = plane.pixels(*columns(trace, "xy"))
            inside = np.where(plane.holds(points)[:, None], points, np.nan)
            drawing = marks.line(trace, points)
            if trace.get("cliponaxis", True):
                drawing += marks.markers(trace, points)
            else:
                texts.append(marks.markers(trace, inside))
            texts.append(marks.labels(trace, inside))
        parts.append(marks.faded(drawing, trace.get("opacity", 1)))
    return plane.rules() + plane.clipped("".join(parts)) + "".join(texts) + keys.beside(plane.area)


def _numbered(traces: list[Trace], style: dict[str, Any]) -> tuple[list[Trace], dict[str, Any]]:
    """Put categories at 0, 1, 2... in the order in which they appear."""
    labels = [label for t in traces if t["type"] == "bar" for label in t.get("x", [])]
    if style.get("type") != "category" and not any(isinstance(label, str) for label in labels):
        return traces, style
    names = dict.fromkeys(str(label) for trace in traces for label in trace.get("x", []))
    places = {name: place for place, name in enumerate(names)}
    traces = [t | {"x": [places[str(x)] for x in t["x"]]} if "x" in t else t for t in traces]
    ticks = {"tickvals": range(len(names)), "ticktext": list(names), "type": "category"}
    return traces, {"showgrid": False, "zeroline": False} | style | ticks


def _axes(traces: list[Trace], across: dict, up: dict, slot: float) -> tuple[Axis, Axis]:
    """Leave a margin round markers, above and below curves, and none round a heatmap."""
    xs, ys = [], []
    for trace in traces:
        if trace["type"] == "heatmap":
            x, y = map(_edges, gridded(trace)[:2])
        else:
            x, y = columns(trace, "xy")
        if trace["type"] == "bar":
            x = np.r_[x - slot / 2, x + slot / 2]
            y = np.r_[y, y / 2] if up.get("type") == "log" else y
            up = {"rangemode": "tozero"} | up
        xs.append(x)
        ys.append(y)
    if any(trace["type"] == "heatmap" for trace in traces):  # a map fills its frame
        return Axis.around(across, xs, 0.0), Axis.around(up, ys, 0.0)
    marked = any(trace.get("mode", "lines") != "lines" for trace in traces)
    return Axis.around(across, xs, 0.05 if marked else 0.0), Axis.around(up, ys, 0.06)


def _bars(trace: Trace, plane: Plane, offset: float, width: float) -> str:
    x, y = columns(trace, "xy")
    base = 10.0 ** min(plane.y.start, plane.y.end) if plane.y.log else 0.0
    feet, heads = plane.pixels(x + offset, 0 * y + base), plane.pixels(x + offset + width, y)
    corners = np.hstack([np.minimum(feet, heads), np.maximum(feet, heads)])
    return "".join(
        svg.element("rect", **svg.Rect(*corner).place, fill=color)
        for corner, color in zip(corners, marker_colors(trace, len(x)), strict=True)
        if np.isfinite(corner).all()
    )


def _edges(centres: Array) -> Array:
    """Return the boundaries of the cells round some centres."""
    if len(centres) < 2:
        return np.r_[centres - 0.5, centres + 0.5]
    padded = np.pad(centres, 1, "reflect", reflect_type="odd")
    return (padded[:-1] + padded[1:]) / 2


def _indices(centres: Array, pixels: Array) -> Array:
    """Find the fractional index of the cell at each pixel."""
    order = centres.argsort()
    return np.interp(pixels, centres[order], order)


def _heatmap(trace: Trace, plane: Plane) -> str:
    from PIL import Image

    x, y, z = gridded(trace)
    scale, smooth, area = Scale.of(trace), bool(trace.get("zsmooth")), plane.area
    if scale is None or np.isnan(z).all():
        return ""
    left, right = np.sort(plane.across(_edges(x)[[0, -1]])).clip(area.left, area.right)
    top, bottom = np.sort(plane.down(_edges(y)[[0, -1]])).clip(area.top, area.bottom)
    if not (left < right and top < bottom):
        return ""
    holes = np.isnan(z)
    sharpness = 1 if smooth else 2  # a browser enlarges smooth colours well, but blurs edges

    def centres(start: float, end: float) -> Array:
        count = int(np.ceil(sharpness * (end - start)))
        return start + (np.arange(count) + 0.5) * (end - start) / count

    def resampled(cells: Array) -> Array:
        """Interpolate down the rows, then across the columns."""
        for index in (rows, cols):
            index = index if smooth else np.rint(index)
            before, weight = index.astype(int), (index % 1)[:, None]
            cells = (cells[before] * (1 - weight) + cells[np.ceil(index).astype(int)] * weight).T
        return cells

    rows = _indices(plane.down(y), centres(top, bottom))
    cols = _indices(plane.across(x), centres(left, right))
    known = resampled(~holes)  # dividing by it keeps the holes from tinting their neighbours
    shades = shade_of(scale.share(resampled(np.where(holes, 0, z)) / known))
    picture = Image.fromarray(np.ascontiguousarray(np.where(known < 0.5, SHADES, shades), np.uint8))
    picture.putpalette(scale.table.tobytes() + b"\xff\xff\xff")
    if holes.any():
        picture.info["transparency"] = SHADES
    return svg.image(picture, svg.Rect(left, top, right, bottom), lossy=smooth)
