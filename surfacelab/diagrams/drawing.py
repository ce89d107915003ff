"""The chalk: points, lines, angles and labels, in the coordinates of the mathematics.

Three colours keep one meaning through the course. Ink is for the construction, and grey for what
is only in the background.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.diagrams.layers import Label, Layers, paint, rounded
from surfacelab.figures.still.svg import element
from surfacelab.figures.theme import BLUE, GREEN, GREY, INK, RED

GIVEN = BLUE  # the data, and whatever is known so far
FOUND = RED  # what the next formula computes
OTHER = GREEN  # what that is set against: the truth, or a rival

_OBLIQUE = np.array([[1, 0], [0.42, 0.36], [0, 1]])  # where x, y and z point on the page
_COMPASS = {"e": (1, 0), "w": (-1, 0), "n": (0, -1), "s": (0, 1)}
_FAR = 5000  # px


class Drawing:
    """Draws on layers. A point has two coordinates, or three for an oblique view with z up.

    Widths, radii of marks and sizes of type are in pixels. A label moves aside by itself if its
    ``side``, a point of the compass such as "n" or "sw", is not clear.
    """

    def __init__(self, layers: Layers, scale: Array, shift: Array) -> None:
        self._layers = layers
        self._scale = scale
        self._shift = shift

    def panel(self, origin: ArrayLike, scale: ArrayLike = 1) -> "Drawing":
        """Return a drawing on the same layers, with its origin at a point of this one."""
        return Drawing(self._layers, self._scale * np.asarray(scale), self.pixels(origin))

    def pixels(self, points: ArrayLike) -> Array:
        """Return where points fall on the page."""
        flat = np.nan_to_num(np.asarray(points, dtype=float)).clip(-1e12, 1e12)
        flat = flat @ _OBLIQUE if flat.shape[-1] == 3 else flat
        return (flat * self._scale + self._shift).clip(-_FAR, _FAR)

    def line(
        self, points: ArrayLike, color: str = INK, *, width: float = 1.6, dashed: bool = False
    ) -> None:
        """Draw one line through points of shape (k, d), or many of shape (m, k, d)."""
        if np.size(points):
            self._stroke(self.pixels(points), color, width, dashed)

    def curve(
        self, f: Callable[[Array], Array], start: float, end: float, color: str = INK, **style: Any
    ) -> None:
        """Draw the graph of a function of one variable."""
        x = np.linspace(start, end, 121)
        self.line(np.column_stack([x, f(x)]), color, width=style.pop("width", 2.2), **style)

    def outline(self, corners: ArrayLike, color: str = INK, **style: Any) -> None:
        """Draw the sides of one polygon, or of many."""
        corners = np.asarray(corners, dtype=float)
        self.line(np.concatenate([corners, corners[..., :1, :]], axis=-2), color, **style)

    def fill(self, corners: ArrayLike, color: str, opacity: float = 0.18) -> None:
        """Shade one polygon, or many."""
        if np.size(corners):
            path, share = _path(self.pixels(corners), "Z"), round(float(opacity) + 1e-6, 2)
            self._layers.fills.append(element("path", d=path, fill=paint(color), opacity=share))

    def circle(
        self,
        centre: ArrayLike,
        radius: float,
        color: str = INK,
        *,
        through: ArrayLike = (),
        shade: float = 0,
        **style: Any,
    ) -> None:
        """Draw a circle, and claim that it passes through some points."""
        turns = np.linspace(0, 2 * np.pi, 91)
        rim = np.add(centre, radius * np.column_stack([np.cos(turns), np.sin(turns)]))
        self.line(rim, color, **style)
        if shade:
            self.fill(rim, color, shade)
        for point in np.reshape(through, (-1, 2)):
            self.claim("the point is on the circle", np.linalg.norm(point - centre), radius)

    def arrow(
        self,
        tail: ArrayLike,
        tip: ArrayLike,
        words: str = "",
        color: str = INK,
        *,
        width: float = 2.2,
    ) -> None:
        """Draw an arrow, named at its tip."""
        start, end = self.pixels(tail), self.pixels(tip)
        way = _unit(end - start)
        head = min(6 + 2 * width, float(np.linalg.norm(end - start)))
        barbs = end - head * (way + np.outer([0.38, -0.38], _left_of(way)))
        self._stroke(np.array([start, end - 0.8 * head * way]), color, width)
        self._layers.dots.append(
            element("path", d=_path(np.array([end, *barbs]), "Z"), fill=paint(color))
        )
        self._label(words, end, way, 4, color)

    def dots(
        self, points: ArrayLike, color: str = INK, *, radius: float = 4, hollow: bool = False
    ) -> None:
        """Mark points of shape (m, d)."""
        style = {"fill": "#fff", "class": "sl-paper"} if hollow else {"fill": paint(color)}
        for x, y in rounded(self.pixels(points).reshape(-1, 2)) if np.size(points) else ():
            disc = {"cx": x, "cy": y, "r": radius, "stroke": paint(color), "stroke_width": 1.5}
            self._layers.dots.append(element("circle", "", **disc, **style))
            self._layers.avoid((x, y) + radius * np.array([(-1, 0), (0, 1), (1, 0), (0, -1)]), 3)

    def point(
        self, at: ArrayLike, words: str = "", color: str = INK, side: str = "ne", **style: Any
    ) -> None:
        """Mark a point and name it."""
        self.dots([np.asarray(at)], color, **style)
        self._label(words, self.pixels(at), _towards(side), 8, color)

    def label(
        self, at: ArrayLike, words: str, color: str = INK, side: str = "", size: float = 16
    ) -> None:
        """Write beside a point or, with no side, centred on it."""
        self._label(words, self.pixels(at), _towards(side) if side else None, 5, color, size)

    def segment(
        self, start: ArrayLike, end: ArrayLike, words: str, color: str = INK, **style: Any
    ) -> None:
        """Draw a line, named at its middle, on the left as one walks along it."""
        self.line([np.asarray(start), np.asarray(end)], color, **style)
        first, last = self.pixels(start), self.pixels(end)
        self._label(words, (first + last) / 2, _left_of(_unit(last - first)), 5, color)

    def measure(
        self, start: ArrayLike, end: ArrayLike, words: str, color: str = INK, offset: float = 0
    ) -> None:
        """Draw a length with a bar at each end, moved to its left by `offset` pixels."""
        ends = np.array([self.pixels(start), self.pixels(end)])
        left = _left_of(_unit(ends[1] - ends[0]))
        ends += offset * left
        bars = ends[:, None] + np.outer([4, -4], left)
        self._stroke(np.array([ends, *bars]), color, 1.2)
        self._label(words, ends.mean(axis=0), -left if offset < 0 else left, 5, color)

    def angle(
        self,
        first: ArrayLike,
        vertex: ArrayLike,
        second: ArrayLike,
        words: str = "",
        color: str = INK,
        radius: float = 26,
    ) -> float:
        """Mark the angle at a vertex between two points, and return it in degrees."""
        u, v = (_unit(np.subtract(point, vertex)) for point in (first, second))
        opening = float(np.arccos(np.clip(u @ v, -1, 1)))
        turns = np.linspace(0, opening, 17)[:, None]
        ways = np.cos(turns) * u + np.sin(turns) * _unit(v - (u @ v) * u)
        arc = np.add(vertex, radius / self._scale[0] * ways)
        self.fill(np.vstack([np.asarray(vertex), arc]), color, 0.2)
        self.line(arc, color, width=1.4)
        middle = self.pixels(arc[8])
        self._label(words, middle, _unit(middle - self.pixels(vertex)), 2, color)
        return float(np.degrees(opening))

    def right_angle(self, first: ArrayLike, vertex: ArrayLike, second: ArrayLike) -> None:
        """Mark a right angle, and claim that it is one."""
        u, v = (_unit(np.subtract(point, vertex)) for point in (first, second))
        self.line(np.add(vertex, 10 / self._scale[0] * np.array([u, u + v, v])), width=1.1)
        self.claim("the marked angle is right", u @ v, 0)

    def axis(
        self, start: ArrayLike, end: ArrayLike, name: str, ticks: Mapping[Any, str] | None = None
    ) -> None:
        """Draw an axis along x or y, with words at some values of that coordinate."""
        self.arrow(start, end, name, GREY, width=1.1)
        along = int(np.abs(np.subtract(end, start)).argmax())
        out = _towards("s" if along == 0 else "w")
        for value, words in (ticks or {}).items():
            at = self.pixels(np.where(np.arange(np.size(start)) == along, value, start))
            self._stroke(np.array([at, at + 4 * out]), GREY, 1.1)
            self._label(words, at, out, 7, INK, 14)

    def write(self, *lines: str) -> None:
        """Add lines of the formula in numbers, which stand beside the picture or under it."""
        self._layers.lines += lines

    def claim(self, words: str, left: Any, right: Any = True) -> None:
        """Record that the picture shows two things to be equal. The tests hold it to that."""
        self._layers.claims.append((words, left, right))

    def _stroke(self, pixels: Array, color: str, width: float, dashed: bool = False) -> None:
        style: dict[str, Any] = {"stroke": paint(color), "stroke_width": width, "fill": "none"}
        dashes = "6 5" if dashed else None
        self._layers.strokes.append(
            element("path", d=_path(pixels), stroke_dasharray=dashes, **style)
        )
        for path in pixels.reshape(-1, *pixels.shape[-2:]):
            self._layers.avoid(path, 0.3 if color == GREY else 1)

    def _label(
        self, words: str, at: Array, way: Array | None, gap: float, color: str, size: float = 16
    ) -> None:
        if words:
            self._layers.labels.append(Label(words, at, way, gap, color, size))


def _path(pixels: Array, end: str = "") -> str:
    paths = rounded(pixels).reshape(-1, *pixels.shape[-2:]).tolist()
    return "".join("M" + " ".join(f"{x:g},{y:g}" for x, y in path) + end for path in paths)


def _unit(vector: Array) -> Array:
    length = np.linalg.norm(vector)
    return vector / length if length > 1e-9 else 0.0 * vector


def _left_of(way: Array) -> Array:
    return np.array([way[1], -way[0]])  # pixels count downwards


def _towards(side: str) -> Array:
    return _unit(np.sum([_COMPASS[letter] for letter in side], axis=0, dtype=float))
