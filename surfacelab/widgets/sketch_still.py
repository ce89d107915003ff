"""Draw a sketch as SVG with no browser, as static/sketch_drawing.js does with one."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.figures.still import marks, svg
from surfacelab.figures.theme import BLUE, GREY, INK, RED
from surfacelab.widgets.shapes import Shape

_LEFT, _RIGHT, _TOP, _BOTTOM = 54, 18, 40, 46  # px
_LINE = 18  # px, for a row of the legend


class _Paper:
    """The map from a sketch's coordinates to pixels."""

    def __init__(self, bounds: Array, equal: bool, width: int, height: int) -> None:
        room = np.array([width - _LEFT - _RIGHT, height - _TOP - _BOTTOM])
        scale = room / np.diff(bounds)[:, 0]
        self.scale = (np.full(2, scale.min()) if equal else scale) * [1, -1]
        self.shift = np.add([_LEFT, _TOP], room / 2) - bounds.mean(axis=1) * self.scale

    def __call__(self, points: ArrayLike) -> Array:
        return (np.asarray(points, dtype=float) * self.scale + self.shift).round(1)


def sketch_svg(
    options: dict[str, Any],
    points: Array,
    selected: int,
    shapes: Sequence[Shape],
    size: tuple[int, int],
) -> str:
    """Draw the axes, the shapes, the points and the legend."""
    width, height = size
    rows = _legend_rows([shape for shape in shapes if shape.get("label")], width)
    bounds, foot = np.array(options["bounds"]), height - _LINE * len(rows)
    paper = _Paper(bounds, options["equal"], width, foot)
    (left, bottom), (right, top) = paper(bounds.T)
    x, y, w, h = left - 10, top - 14, right - left + 26, bottom - top + 24
    drawn = "".join(part for shape in shapes for part in _shape(shape, paper))
    parts = [
        svg.text(svg.shortened(options["title"], width - 12, 14), width / 2, 14, 14),
        *_axes(bounds, options["names"], paper),
        svg.element(
            "svg", drawn, x=x, y=y, width=w, height=h, viewBox=f"{x} {y} {w} {h}"
        ),  # it clips
    ]
    for index, (cx, cy) in enumerate(paper(points)):
        fill, rim = (RED, "white") if index == selected else ("white", BLUE)
        radius = 5.0 if len(points) > 20 else 7.0
        if index == selected:
            radius += 2.5
        parts.append(
            svg.element("circle", cx=cx, cy=cy, r=radius, fill=fill, stroke=rim, stroke_width=2)
        )
    for at, label in zip(paper(points), options["labels"], strict=False):
        parts.append(_note(np.add(at, (13, -14)), label))
    for number, row in enumerate(rows):
        x, y = max(width - sum(map(_entry_width, row)), 0) / 2, foot + _LINE * (number + 0.5)
        for shape in row:
            label = svg.shortened(shape["label"], width - 38, 11)
            parts += [_swatch(shape, x + 15, y), svg.text(label, x + 31, y, 11, "start")]
            x += _entry_width(shape)
    return svg.element(
        "svg",
        "".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family="sans-serif",
        fill=INK,
    )


def _note(at: Array, words: object, color: str = INK) -> str:
    return svg.text(str(words), at[0], at[1], 13, fill=color, font_weight=600)


def _path(strokes: Sequence[Array], end: str = "") -> str:
    return "".join("M" + "L".join(f"{x:g},{y:g}" for x, y in stroke) + end for stroke in strokes)


def _ticks(low: float, high: float) -> Array:
    steps = 10 ** np.floor(np.log10((high - low) / 6)) * np.array([1, 2, 5, 10])
    step = steps[np.argmax((high - low) / steps <= 6.5)]
    return step * np.arange(np.ceil(low / step), high / step + 1e-9)


def _axes(bounds: Array, names: Sequence[str], paper: _Paper) -> Iterator[str]:
    (left, bottom), (right, top) = paper(bounds.T)
    rule: dict[str, Any] = {"stroke": GREY, "stroke_opacity": 0.22}
    for value in _ticks(*bounds[0]):
        x = paper((value, 0))[0]
        yield svg.element("path", d=f"M{x},{top}V{bottom}", **rule)
        yield svg.text(f"{value:zg}".replace("-", "−"), x, bottom + 18, 11)
    for value in _ticks(*bounds[1]):
        y = paper((0, value))[1]
        yield svg.element("path", d=f"M{left},{y}H{right}", **rule)
        yield svg.text(f"{value:zg}".replace("-", "−"), left - 12, y, 11, "end")
    yield svg.text(names[0], (left + right) / 2, bottom + 34, 12)
    turn = -90 if len(names[1]) > 1 else 0
    yield svg.text(names[1], left - 46, (top + bottom) / 2, 12, turn=turn)


def _shape(shape: Shape, paper: _Paper) -> Iterator[str]:
    kind, color = shape["kind"], shape["color"]
    if not shape["points"]:
        return
    stroke = {"fill": "none", "stroke": color, "stroke_width": shape.get("width")}
    pixels = paper(np.array(shape["points"])[..., :2])
    if kind == "lines":
        lifted = np.concatenate([pixels, np.nan * pixels[:, :1]], axis=1)
        yield marks.polyline(lifted, color, shape["width"], "dash" if shape["dashed"] else "solid")
    elif kind == "polygons":
        yield svg.element(
            "path", d=_path(list(pixels), "Z"), fill=color, fill_opacity=shape["opacity"]
        )
    elif kind == "circles":
        for (x, y), row in zip(pixels, shape["points"], strict=True):
            yield svg.element("circle", cx=x, cy=y, r=round(row[2] * paper.scale[0], 1), **stroke)
    elif kind == "dots":
        marker = {"color": color, "size": 2 * shape["size"]}
        yield marks.markers({"type": "scatter", "mode": "markers", "marker": marker}, pixels)
    elif kind == "arrow":
        tail, tip = pixels
        angles = np.arctan2(*(tail - tip)[::-1]) + np.array([0.45, -0.45])
        first, second = tip + 9 * np.column_stack([np.cos(angles), np.sin(angles)])
        yield svg.element("path", d=_path([pixels, np.array([first, tip, second])]), **stroke)
    else:
        yield _note(pixels[0], shape["words"], color)


def _swatch(shape: Shape, x: float, y: float) -> str:
    kind, color = shape["kind"], shape["color"]
    if kind == "polygons":
        return svg.element("rect", x=x - 8, y=y - 5, width=16, height=10, fill=color, opacity=0.5)
    if kind in ("dots", "circles"):
        return svg.element(
            "circle", cx=x, cy=y, r=4, stroke=color, fill=color if kind == "dots" else "none"
        )
    ends = np.array([[x - 11, y], [x + 11, y]])
    return marks.polyline(ends, color, 2, "dash" if shape.get("dashed") else "solid")


def _entry_width(shape: Shape) -> float:
    return 38 + svg.width_of(shape["label"], 11)


def _legend_rows(labelled: list[Shape], width: int) -> list[list[Shape]]:
    rows: list[list[Shape]] = []
    used = float(width)
    for shape in labelled:
        needed = _entry_width(shape)
        if used + needed > width:
            rows.append([])
            used = 0
        rows[-1].append(shape)
        used += needed
    return rows
