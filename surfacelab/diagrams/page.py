"""A diagram's page: the picture, the formula in numbers, and the caption."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import NamedTuple

import numpy as np

from surfacelab.arrays import Array
from surfacelab.diagrams import lettering
from surfacelab.diagrams.drawing import Drawing
from surfacelab.diagrams.layers import Layers, text
from surfacelab.figures.still.svg import Rect, element
from surfacelab.figures.theme import INK

WIDTH = 800  # px
_MARGIN = 14
_WIDEST_BESIDE_NUMBERS = 470
_LINE, _TYPE, _CAPTION_TYPE = 25, 15, 13.5
# An image follows the colour scheme of the element that holds it.
_STYLE = (
    ".sl-drawing text{paint-order:stroke;stroke:#fff;stroke-width:3px}"
    "@media(prefers-color-scheme:dark){.sl-drawing{color:#eee}"
    ".sl-drawing .sl-paper{fill:#111}.sl-drawing text{stroke:#111}}"
)

Span = tuple[float, float]


class Free(NamedTuple):
    """A point that can be dragged within two spans. A coordinate with no span stays as it is."""

    at: tuple[float, float]
    x: Span | None = None
    y: Span | None = None

    @property
    def box(self) -> Array:
        """The lowest corner of its range, and the highest."""
        return np.transpose([self.x or (self.at[0],) * 2, self.y or (self.at[1],) * 2])


@dataclass(frozen=True)
class Page:
    """All that is fixed about a diagram."""

    draw: Callable[..., None]
    caption: str
    description: str
    bounds: tuple[Span, Span]
    free: Mapping[str, Free]
    height: int
    stretch_to: int | None

    @cached_property
    def scale(self) -> Array:
        """Pixels to a unit of x, and of y, which runs the other way."""
        extent = np.ptp(self.bounds, axis=1)
        room = np.array([self.stretch_to or WIDTH - 2 * _MARGIN, self.height - 2 * _MARGIN])
        return (room / extent if self.stretch_to else (room / extent).min()) * np.array([1, -1])

    @cached_property
    def _layout(self) -> tuple[Rect, int]:
        """The picture's frame, and how many lines stand under it. Dragging changes neither."""
        trial = self._drawn(Rect(0, 0, WIDTH, self.height), {})
        width = self.scale[0] * np.ptp(self.bounds[0]) + 2 * _MARGIN
        if not trial.lines or width > _WIDEST_BESIDE_NUMBERS:
            return Rect(0, 0, WIDTH, self.height), len(trial.lines)
        longest = max(lettering.width(line, _TYPE) for line in trial.lines)
        spare = max(WIDTH - width - longest - 70, 0)
        return Rect(round(spare / 2), 0, round(spare / 2 + width + 20), self.height), 0

    @property
    def size(self) -> tuple[int, int]:
        """That of the whole page, in pixels."""
        return WIDTH, self.height + _LINE * self._layout[1] + 32

    @cached_property
    def shift(self) -> Array:
        """The pixel of the origin."""
        return self._shift_into(self._layout[0])

    def _shift_into(self, frame: Rect) -> Array:
        return np.reshape(frame, (2, 2)).mean(axis=0) - np.mean(self.bounds, axis=1) * self.scale

    def _drawn(self, frame: Rect, moved: Mapping[str, Array]) -> Layers:
        layers = Layers(frame)
        drawing = Drawing(layers, self.scale, self._shift_into(frame))
        points = {name: np.array(moved.get(name, p.at), float) for name, p in self.free.items()}
        with np.errstate(all="ignore"):  # a dragged triangle may be flat for a moment
            self.draw(drawing, **points)
        turns = np.linspace(0, 2 * np.pi, 13)
        for point in points.values():  # the ring of its handle
            layers.avoid(drawing.pixels(point) + 9 * np.c_[np.cos(turns), np.sin(turns)], 2)
        return layers

    def layers(self, moved: Mapping[str, Array]) -> Layers:
        """Draw the picture, with some of the free points moved."""
        return self._drawn(self._layout[0], moved)

    def markup(self, layers: Layers) -> str:
        """Write everything on the page as an SVG group."""
        frame, lines = layers.frame, layers.lines
        view = " ".join(f"{number:g}" for number in frame.place.values())
        marks = "".join(layers.fills + layers.strokes + layers.dots)
        parts = [element("svg", marks, **frame.place, viewBox=view)]  # which clips them
        for label, box in layers.placed_labels():
            middle = np.reshape(box, (2, 2)).mean(axis=0)
            parts.append(text(label.words, middle, label.color, label.size))
        for row, line in enumerate(lines):
            if self._layout[1]:
                parts.append(text(line, (WIDTH / 2, self.height + _LINE * (row + 0.4)), INK, _TYPE))
            else:
                y = self.height / 2 + _LINE * (row - (len(lines) - 1) / 2)
                parts.append(text(line, (frame.right + 8, y), INK, _TYPE, "start"))
        parts.append(text(self.caption, (WIDTH / 2, self.size[1] - 16), INK, _CAPTION_TYPE))
        return element(
            "g",
            "".join(parts),
            font_family="Helvetica, Arial, 'DejaVu Sans', sans-serif",
            stroke_linejoin="round",
            stroke_linecap="round",
        )

    def svg(self, layers: Layers) -> str:
        """Write the page as a file that stands alone."""
        width, height = self.size
        paper = f'<rect class="sl-paper" width="{width}" height="{height}" fill="#fff"/>'
        words = f"<title>{escape(lettering.plain(self.caption))}</title>"
        words += f"<desc>{escape(self.description)}</desc>"
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="sl-drawing" role="img" color="{INK}" '
            f'width="{width}" height="{height}" viewBox="0 0 {width} {height}">'
            f"{words}<style>{_STYLE}</style>{paper}{self.markup(layers)}</svg>"
        )
