"""A 3-D scene: one picture of its sheets, under those lines and markers that they do not hide."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array, ranges
from surfacelab.figures.still import marks, shading, svg
from surfacelab.figures.still.axes import Axis
from surfacelab.figures.still.box import Box
from surfacelab.figures.still.keys import ColorBars
from surfacelab.figures.still.raster import Canvas
from surfacelab.figures.theme import Trace

_GRID = "#d2d2d2"
_STRENGTHS = ((1, 0.45), (0, 1))  # the opacity of what is behind a veil, and in plain view


def draw(traces: list[Trace], layout: dict[str, Any], room: svg.Rect) -> str:
    """Draw the traces with their box and colour bars."""
    scene = layout.get("scene", {})
    nodes = [shading.nodes_of(trace) for trace in traces]
    axes = [
        Axis.around(scene.get(f"{letter}axis", {}), [node[index] for node in nodes], 1 / 32)
        for index, letter in enumerate("xyz")
    ]
    keys = ColorBars(traces, room)
    right = max(room.right - keys.width, room.left + 1)
    box = Box(scene, axes, keys.room._replace(right=right), (room.top + room.bottom) / 2)
    canvas = Canvas(box.bounds)
    for trace in traces:
        if trace["type"] != "scatter3d":
            shading.paint(trace, box, canvas)
    parts = [canvas.finish()]

    starts, ends = box.grid().transpose(1, 0, 2)
    grid = _strokes(starts, ends, box, canvas, slack=0)
    parts += [marks.faded(marks.polyline(grid[cover], _GRID), 0.3**cover) for cover in (1, 0)]
    spots = []
    for trace, node in zip(traces, nodes, strict=True):
        if trace["type"] == "scatter3d":
            points, opacity = box.place(node), trace.get("opacity", 1)
            if "lines" in trace["mode"]:
                lines = _strokes(points[:-1], points[1:], box, canvas, slack=0.004 * box.distance)
                parts += [
                    marks.faded(marks.line(trace, lines[c]), opacity * s) for c, s in _STRENGTHS
                ]
            spots.append(marks.faded(_spots(trace, points, box, canvas), opacity))
    return "".join([*parts, *spots, box.labels, keys.beside(box.bounds)])


def _spots(trace: Trace, points: Array, box: Box, canvas: Canvas) -> str:
    """Draw markers and text. A marker is a ball, so it shows even if it has sunk a little."""
    inside: Array = np.all(np.abs(points) <= 1.001 * box.half, axis=1)
    seen = box.project(np.where(inside[:, None], points, np.nan))
    radii = marks.diameters(trace, len(points)) / 2 * box.distance / box.zoom
    covers = canvas.cover(seen, radii + 0.008 * box.distance)[:, None]
    return "".join(
        marks.faded(marks.markers(trace, np.where(covers == cover, seen[:, :2], np.nan)), strength)
        for cover, strength in _STRENGTHS
    ) + marks.labels(trace, seen[:, :2])


def _within(starts: Array, ends: Array, half: Array) -> tuple[Array, Array]:
    """Cut segments at the walls of the box (Liang & Barsky, 1984)."""
    steps = ends - starts
    crossings = np.array([(side * half - starts) / steps for side in (-1.001, 1.001)])
    enter = crossings.min(axis=0).max(axis=1, initial=0)[:, None]
    leave = crossings.max(axis=0).min(axis=1, initial=1)[:, None]
    kept = (enter < leave)[:, 0]
    return (starts + enter * steps)[kept], (starts + leave * steps)[kept]


def _strokes(starts: Array, ends: Array, box: Box, canvas: Canvas, slack: float) -> list[Array]:
    """Split segments into two polylines on the page: what is in plain view, and what is veiled."""
    starts, ends = _within(starts, ends, box.half)
    lengths = np.hypot(*(box.project(ends) - box.project(starts))[:, :2].T)
    counts = 2 + (lengths / max(1, lengths.sum() / 2e5)).astype(int)
    segment = np.repeat(np.arange(len(counts)), counts)
    along = (ranges(0 * counts, counts) / (counts[segment] - 1))[:, None]
    seen = box.project(starts[segment] * (1 - along) + ends[segment] * along)
    covers = canvas.cover(seen, slack)
    # Of each run of samples that are covered alike, only the two ends are needed.
    run = 3 * segment + covers
    first, last = (np.flatnonzero(np.diff(run, **{end: -1})) for end in ("prepend", "append"))
    polylines = []
    for cover in (0, 1):
        chosen = covers[first] == cover
        a, b = seen[first[chosen], :2], seen[last[chosen], :2]
        # The pen stays down where one run starts at the end of the last, so that dashes carry on.
        lifted = np.r_[True, np.abs(a[1:] - b[:-1]).max(axis=1) > 0.01][: len(a)]
        wanted = np.column_stack([lifted, lifted, np.ones_like(lifted)])
        polylines.append(np.stack([a * np.nan, a, b], axis=1)[wanted])
    return polylines
