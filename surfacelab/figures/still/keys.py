"""The legend and the colour bars, which say what the colours mean."""

from collections.abc import Iterator

import numpy as np

from surfacelab.figures.still import marks, svg
from surfacelab.figures.still.axes import Axis
from surfacelab.figures.still.colors import Scale, marker_colors
from surfacelab.figures.still.reading import title_of, words
from surfacelab.figures.theme import Trace

_ROW = 18  # pixels between the legend's lines
_LEVEL = 50  # and the height of a level colour bar with its labels


def _sample(trace: Trace, x: float, y: float) -> str:
    """Draw a little of a trace, centred on a point."""
    if trace["type"].startswith("scatter"):
        size = marks.diameters(trace, 1).clip(4, 11)
        small = trace | {"type": "scatter", "marker": trace["marker"] | {"size": size}}
        ends = np.array([[x - 11, y], [x + 11, y]])
        return marks.line(trace, ends) + marks.markers(small, np.array([[x, y]]))
    color = marker_colors(trace, 1)[0] if trace["type"] == "bar" else trace["color"]
    return svg.element("rect", x=x - 6, y=y - 6, width=12, height=12, fill=color)


def legend(traces: list[Trace], room: svg.Rect) -> tuple[str, svg.Rect]:
    """Draw the legend in rows along the bottom, and return the room that is left."""
    sheets = ("heatmap", "surface", "mesh3d")
    listed = [t for t in traces if t.get("showlegend", t["type"] not in sheets)]
    if len(listed) < 2 and not any(trace.get("showlegend") for trace in listed):
        return "", room
    entries, x, row = [], 0.0, 0
    indents = {}
    for trace in listed:
        name = svg.shortened(words(trace["name"]), room.width - 36, 11)
        width = 32 + svg.width_of(name, 11)
        if x and x + width > room.width:
            x, row = 0.0, row + 1
        entries.append((trace, name, x, row))
        x += width + 6
        indents[row] = room.left + (room.width - x) / 2
    rows = min(row + 1, int(room.height / 2 / _ROW))
    top = room.bottom - rows * _ROW
    drawing = "".join(
        _sample(trace, indents[row] + x + 15, y)
        + svg.text(name, indents[row] + x + 31, y, 11, "start")
        for trace, name, x, row in entries
        if (y := top + (row + 0.6) * _ROW) < room.bottom
    )
    return drawing, room._replace(bottom=top)


class ColorBars:
    """The colour bars of some traces: upright beside the picture, or level under it.

    `width` is what the upright ones need, and `room` is what remains above the level ones.
    """

    def __init__(self, traces: list[Trace], room: svg.Rect, *, level: bool = False) -> None:
        self.width, self.room = 0.0, room
        self._upright: list[tuple[Scale, list[tuple[float, str]], str, float, float]] = []
        self._level: list[tuple[Scale, Axis, str]] = []
        for scale in map(Scale.of, traces):
            if scale is None or scale.bar is None:
                continue
            axis, title = Axis(scale.bar, scale.low, scale.high), title_of(scale.bar)
            if level or scale.bar.get("orientation") == "h":
                self._level.append((scale, axis, title))
                self.room = self.room._replace(bottom=self.room.bottom - _LEVEL)
                continue
            ticks = axis.ticks(min(room.height / 45, 7))
            width = 26 + max((svg.width_of(label, 11) for _, label in ticks), default=0)
            self._upright.append((scale, ticks, title, self.width, width))
            self.width += width + (20 if title else 0)

    def _under(self, picture: svg.Rect) -> Iterator[str]:
        from PIL import Image

        middle, length = (picture.left + picture.right) / 2, min(0.8 * picture.width, 320)
        top = min(picture.bottom + 42, self.room.bottom)  # clear of an axis's labels
        for scale, axis, title in self._level:
            strip = svg.Rect(middle - length / 2, top + 20, middle + length / 2, top + 30)
            yield svg.text(svg.shortened(title, picture.width, 11), middle, top + 10, 11)
            yield svg.image(Image.fromarray(scale.table[None]), strip, lossy=False)
            widest = max((svg.width_of(label, 11) for _, label in axis.ticks(6)), default=0)
            for share, label in axis.ticks(min(length / (widest + 12), 6)):
                yield svg.text(label, strip.left + share * length, top + 40, 11)
            top += _LEVEL

    def beside(self, picture: svg.Rect) -> str:
        """Draw them all, just to the right of a picture or just under it."""
        from PIL import Image

        parts = list(self._under(picture))
        middle = (picture.top + picture.bottom) / 2
        length = max(0.8 * picture.height, 0.4 * self.room.height)
        for scale, ticks, title, offset, width in self._upright:
            left = picture.right + offset
            strip = svg.Rect(left + 12, middle - length / 2, left + 22, middle + length / 2)
            parts.append(svg.image(Image.fromarray(scale.table[::-1, None]), strip, lossy=False))
            for share, label in ticks:
                parts.append(svg.text(label, left + 26, strip.bottom - share * length, 11, "start"))
            title = svg.shortened(title, self.room.height, 12)
            parts.append(svg.text(title, left + width + 11, middle, 12, turn=-90))
        return "".join(parts)
