"""A pair of axes on the page: where the plotting area lies, and the rules and labels round it."""

from dataclasses import replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.figures.still import marks, svg
from surfacelab.figures.still.axes import Axis
from surfacelab.figures.still.reading import title_of

_GRID, _ZERO = "#e2e2e2", "#bdbdbd"
_TICK, _TITLE = 11, 12  # font sizes
_FAR = 9000  # pixels; renderers lose their way on paths that go much further


def _widest(ticks: list[tuple[float, str]]) -> float:
    return max((svg.width_of(label, _TICK) for _, label in ticks), default=0)


class Plane:
    """Two axes fitted into some room, with `spare` pixels kept free on their right."""

    def __init__(self, x: Axis, y: Axis, room: svg.Rect, spare: float, *, equal: bool) -> None:
        self.x, self.y, self.area, self._room = x, y, room, room
        self._titles = [title_of(axis.style) if axis.visible else "" for axis in (x, y)]
        # The ticks depend on the area, and the area on the ticks' labels.
        for _ in range(2):
            self._choose_ticks()
            left = room.left + self._beside + (18 if self._titles[1] else 0)
            bottom = room.bottom - self._below - (18 if self._titles[0] else 0)
            overhang = 0 if self._slant else min(_widest(self._across[-1:]) / 2, 30)
            self.area = svg.Rect(left, room.top + 4, room.right - max(spare, overhang, 6), bottom)
            if equal:
                self._equalise(x, y)
        if equal:
            self._choose_ticks()

    def _choose_ticks(self) -> None:
        width = self.area.width
        self._up = self.y.ticks(min(self.area.height / 36, 9))
        self._across = self.x.ticks(min(width / 50, 9))
        self._across = self.x.ticks(min(width / max(50, _widest(self._across) + 16), 9))
        widest = _widest(self._across)
        gap = width * np.diff(sorted(share for share, _ in self._across)).min(initial=1)
        self._slant = self.x.style.get("type") == "category" and widest + 4 > gap
        self._longest = min(widest, 0.6 * self._room.height)
        self._beside = _widest(self._up) + 6
        self._below = 18 + 0.57 * self._longest if self._slant else 20 if widest else 4

    def _equalise(self, x: Axis, y: Axis) -> None:
        """Draw both axes to scale, by shrinking the area or by widening a range."""
        area = self.area
        ratio = y.style.get("scaleratio", 1) if "scaleanchor" in y.style else 1
        spans = np.abs([x.end - x.start, ratio * (y.end - y.start)])
        sides = np.array([area.width, area.height])
        used = spans * (sides / spans).min()
        if "domain" in (x.style.get("constrain"), y.style.get("constrain")):
            dx, dy = (sides - used) / 2
            self.area = svg.Rect(area.left + dx, area.top + dy, area.right - dx, area.bottom - dy)
            return
        more = (sides / used - 1) / 2 * [x.end - x.start, y.end - y.start]
        self.x = replace(x, start=x.start - more[0], end=x.end + more[0])
        self.y = replace(y, start=y.start - more[1], end=y.end + more[1])

    def across(self, x: Array) -> Array:
        """Turn values of x into pixels."""
        return (self.area.left + self.x.share(x) * self.area.width).clip(-_FAR, _FAR)

    def down(self, y: Array) -> Array:
        """Turn values of y into pixels."""
        return (self.area.bottom - self.y.share(y) * self.area.height).clip(-_FAR, _FAR)

    def pixels(self, x: Array, y: Array) -> Array:
        return np.column_stack([self.across(x), self.down(y)])

    def holds(self, pixels: Array) -> Array:
        return np.all((pixels + 0.5 >= self.area[:2]) & (pixels - 0.5 <= self.area[2:]), axis=1)

    def clipped(self, drawing: str) -> str:
        """Cut a drawing at the area's edge. An inner <svg> does so without needing an id."""
        view = " ".join(f"{number:.2f}" for number in self.area.place.values())
        return svg.element("svg", drawing, **self.area.place, viewBox=view)

    def rules(self) -> str:
        """Draw the grid, the ticks' labels and the titles."""
        left, top, right, bottom = area = self.area
        xs = [left + share * area.width for share, _ in self._across]
        ys = [bottom - share * area.height for share, _ in self._up]
        parts = []
        for axis, places, zero, order in (
            (self.x, xs, self.across(np.zeros(1)), 1),
            (self.y, ys, self.down(np.zeros(1)), -1),
        ):
            low, high, *ends = (
                (left, right, top, bottom) if order == 1 else (top, bottom, left, right)
            )
            for key, color, at in (("showgrid", _GRID, places), ("zeroline", _ZERO, zero)):
                lines = [(p, end) for p in at if low - 1 < p < high + 1 for end in (*ends, np.nan)]
                if axis.visible and axis.style.get(key, True):
                    parts.append(marks.polyline(np.reshape(lines, (-1, 2))[:, ::order], color))

        taken: list[svg.Rect] = []

        def free(x: float, y: float, half: float) -> bool:
            space = svg.Rect(x - half, y - 6, x + half, y + 6)
            if any(map(space.meets, taken)):
                return False
            taken.append(space)
            return True

        for x, (_, label) in zip(xs, self._across, strict=True):
            if self._slant and free(x, bottom + 13, 9):
                reach = min(self._longest, (x - self._room.left) / 0.82) + 1
                label = svg.shortened(label, reach, _TICK)
                parts.append(svg.text(label, x + 3, bottom + 9, _TICK, "end", -35))
            elif not self._slant and free(x, bottom + 13, svg.width_of(label, _TICK) / 2 + 2):
                parts.append(svg.text(label, x, bottom + 12, _TICK))
        taken.clear()
        for y, (_, label) in zip(ys, self._up, strict=True):
            if free(left, y, 1):
                parts.append(svg.text(label, left - 5, y, _TICK, "end"))
        below = svg.shortened(self._titles[0], self._room.width - 40, _TITLE)
        beside = svg.shortened(self._titles[1], self._room.height - 20, _TITLE)
        parts.append(svg.text(below, (left + right) / 2, bottom + self._below + 9, _TITLE))
        parts.append(
            svg.text(beside, left - self._beside - 11, (top + bottom) / 2, _TITLE, turn=-90)
        )
        return "".join(parts)
