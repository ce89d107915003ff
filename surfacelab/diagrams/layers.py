"""The marks of a diagram in pixels, with its labels set down where they are clear."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from surfacelab.arrays import Array
from surfacelab.diagrams import lettering
from surfacelab.figures.still.svg import Rect, element
from surfacelab.figures.theme import INK

_TURNS = np.radians([0, 25, -25, 50, -50, 75, -75, 100, -100, 130, -130, 155, -155, 180])
_STRAYS = (0, 5, 11, 19)  # px by which a label may stand off, to get clear
_SAMPLING = 3  # px between the points at which a stroke stands in a label's way


class Label(NamedTuple):
    """Words that belong at a point: on it, or beside it and if possible in some direction."""

    words: str
    at: Array
    direction: Array | None
    gap: float
    color: str
    size: float


@dataclass
class Layers:
    """What has been drawn so far. Fills lie under strokes, and strokes under dots."""

    frame: Rect
    fills: list[str] = field(default_factory=list)
    strokes: list[str] = field(default_factory=list)
    dots: list[str] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    obstacles: list[Array] = field(default_factory=list)  # rows of x, y and how much it matters
    lines: list[str] = field(default_factory=list)  # the formula, in numbers
    claims: list[tuple[str, Any, Any]] = field(default_factory=list)

    def avoid(self, path: Array, weight: float) -> None:
        """Keep labels off a line through some pixels."""
        walked = np.r_[0, np.cumsum(np.hypot(*np.diff(path, axis=0).T))]
        stops = np.linspace(0, walked[-1], int(min(walked[-1] / _SAMPLING + 1.5, 1000)))
        x, y = (np.interp(stops, walked, column) for column in path.T)
        self.obstacles.append(np.column_stack([x, y, np.full(len(x), weight)]))

    def placed_labels(self) -> list[tuple[Label, Rect]]:
        """Give each label its box. Those that cannot move go first."""
        obstacles = np.vstack([np.empty((0, 3)), *self.obstacles])
        placed: list[tuple[Label, Rect]] = []
        for label in sorted(self.labels, key=lambda label: label.direction is not None):
            half = np.array([lettering.width(label.words, label.size) / 2 + 1, 0.62 * label.size])
            centres, cost = _candidates(label, half)
            near = obstacles[(np.abs(obstacles[:, :2] - label.at) < 2 * half + 40).all(axis=1)]
            cost += (np.abs(near[:, :2] - centres[:, None]) < half + 1).all(axis=2) @ near[:, 2]
            low, high = centres - half, centres + half
            leaves_frame = ((low < self.frame[:2]) | (high > self.frame[2:])).any(axis=1)
            cost[leaves_frame] += 1000
            for _, box in placed:
                overlaps = ((low < box[2:]) & (high > box[:2])).all(axis=1)
                cost[overlaps] += 500
            best = cost.round(6).argmin()
            placed.append((label, Rect(*low[best], *high[best])))
        return placed


def _candidates(label: Label, half: Array) -> tuple[Array, Array]:
    """List the places for a label's centre, with how much each is disliked."""
    if label.direction is None:
        return label.at[None], np.zeros(1)
    turn, stray = (part.ravel() for part in np.meshgrid(_TURNS, _STRAYS))
    angle = np.arctan2(*label.direction[::-1]) + turn
    way = np.column_stack([np.cos(angle), np.sin(angle)])
    # The label's nearest side, or corner, stands the gap away from the point.
    centres = label.at + way * (label.gap + stray)[:, None] + half * (1.3 * way).clip(-1, 1)
    return centres, 1.6 * np.abs(turn) + 0.22 * stray


def paint(color: str) -> str:
    """Let ink follow the page, which may be dark."""
    return "currentColor" if color == INK else color


def rounded(pixels: Any) -> Any:
    """Round to 0.1 px, off the halves at which machines would disagree."""
    return np.round(np.asarray(pixels, dtype=float) + 0.000731, 1) + 0.0


def text(words: str, at: Any, color: str, size: float, anchor: str = "middle") -> str:
    """Write a line, centred on a height, with a rim of paper that parts it from any stroke."""
    x, y = rounded(np.add(at, (0, 0.33 * size)))
    inside = lettering.spans(words, size)
    return element("text", inside, x=x, y=y, fill=paint(color), font_size=size, text_anchor=anchor)
