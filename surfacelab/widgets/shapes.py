"""What a `Sketch` can draw behind its points, in the sketch's own coordinates.

A shape that has a label is listed in the legend.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.figures.theme import INK

Shape: TypeAlias = dict[str, Any]

__all__ = ["arrow", "circles", "dots", "lines", "polygons", "text"]


def _shape(kind: str, points: ArrayLike, depth: int, **style: Any) -> Shape:
    # Far beyond any sketch is as good as infinite, and JSON has no word for the latter.
    array = np.nan_to_num(np.asarray(points, dtype=float)).clip(-1e6, 1e6).round(5)
    nested = array.reshape((1,) * (depth - array.ndim) + array.shape).tolist() if array.size else []
    return {"kind": kind, "points": nested, **style}


def lines(
    points: ArrayLike,
    color: str = INK,
    *,
    width: float = 1.5,
    dashed: bool = False,
    label: str = "",
) -> Shape:
    """Draw one line through points of shape (k, 2), or many of shape (m, k, 2).

    Examples
    --------
    >>> corners = np.array([(0, 0), (1, 0), (0, 1)])
    >>> len(lines(corners)["points"])  # one line through all three
    1
    >>> edges = np.array([(0, 1), (0, 2)])
    >>> len(lines(corners[edges])["points"])  # a line for each edge
    2
    """
    return _shape("lines", points, 3, color=color, width=width, dashed=dashed, label=label)


def polygons(points: ArrayLike, color: str, *, opacity: float = 0.3, label: str = "") -> Shape:
    """Fill one polygon of shape (k, 2), or many of shape (m, k, 2).

    Examples
    --------
    >>> polygons([(0, 0), (1, 0), (0, 1)], "orange")["points"]
    [[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]]
    """
    return _shape("polygons", points, 3, color=color, opacity=float(opacity), label=label)


def circles(
    centres: ArrayLike, radii: ArrayLike, color: str, *, width: float = 1, label: str = ""
) -> Shape:
    """Outline circles with centres of shape (m, 2) and radii of shape (m,).

    Examples
    --------
    >>> circles([(0, 0), (1, 0)], [0.5, 0.25], "green")["points"]  # rows of x, y and radius
    [[0.0, 0.0, 0.5], [1.0, 0.0, 0.25]]
    """
    rows = np.column_stack([np.reshape(centres, (-1, 2)), np.ravel(radii)])
    return _shape("circles", rows, 2, color=color, width=width, label=label)


def dots(points: ArrayLike, color: str = INK, *, size: float = 3, label: str = "") -> Shape:
    """Mark points that cannot be dragged.

    Examples
    --------
    >>> from surfacelab.widgets import Sketch
    >>> sketch = Sketch([(0, 0), (1, 0), (0.5, 0.9)])
    >>> sketch.shapes = [dots(sketch.value.points.mean(axis=0), label="centroid")]
    >>> sketch.shapes[0]["points"]
    [[0.5, 0.3]]
    """
    return _shape("dots", points, 2, color=color, size=size, label=label)


def arrow(start: ArrayLike, end: ArrayLike, color: str = INK, *, label: str = "") -> Shape:
    """Draw an arrow.

    Examples
    --------
    >>> arrow((0, 0), (0.3, 0.4), label="gradient")["points"]
    [[0.0, 0.0], [0.3, 0.4]]
    """
    return _shape("arrow", np.array([start, end]), 2, color=color, width=2.5, label=label)


def text(at: ArrayLike, words: str, color: str = INK) -> Shape:
    """Write plain text, centred on a point.

    Examples
    --------
    >>> label = text((0.5, 0.1), "hull")
    >>> label["words"], label["points"]
    ('hull', [[0.5, 0.1]])
    """
    return _shape("text", at, 2, color=color, words=words)
