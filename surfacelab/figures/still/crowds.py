"""Lines and markers too many to list in SVG, painted into a picture whose size is bounded."""

from typing import TYPE_CHECKING

import numpy as np

from surfacelab.arrays import Array
from surfacelab.figures.still import svg
from surfacelab.figures.still.colors import rgba

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

_SHARPNESS = 2
_FARTHEST = 2000  # pixels; no page goes beyond


def _blank(points: Array, margin: float, colors: list[str]) -> tuple["Picture", svg.Rect]:
    """Make a clear picture round some points. Its palette has the colours from entry 1 on."""
    from PIL import Image

    low = np.floor(np.nanmin(points, axis=0) - margin).clip(0, _FARTHEST)
    high = np.ceil(np.nanmax(points, axis=0) + margin).clip(low + 1, _FARTHEST + 1)
    picture = Image.new("P", (_SHARPNESS * (high - low)).astype(int).tolist())
    palette = np.array([rgba(color) for color in ("transparent", *colors)]) * [1, 1, 1, 255]
    picture.putpalette(palette.round().astype(np.uint8).tobytes(), "RGBA")
    return picture, svg.Rect(*low, *high)


def line(points: Array, color: str, width: float) -> str:
    """Join points with a solid line. A row of NaN lifts the pen."""
    from PIL import ImageDraw

    picture, area = _blank(points, width, [color])
    pen = ImageDraw.Draw(picture)
    pixels = _SHARPNESS * (points - area[:2])
    lifts = np.flatnonzero(np.isnan(pixels).any(axis=1)).tolist()
    for lift, end in zip([-1, *lifts], [*lifts, len(pixels)], strict=True):
        if end - lift > 2:
            pen.line(pixels[lift + 1 : end].ravel().tolist(), 1, max(round(_SHARPNESS * width), 1))
    return svg.image(picture, area, lossy=False)


def markers(points: Array, colors: Array, sizes: Array) -> str:
    """Paint discs without rims, the later over the earlier, and at most one for each pixel."""
    from PIL import ImageDraw

    _, latest = np.unique(points[::-1].round() @ [1, 1e5], return_index=True)
    kept = np.sort(len(points) - 1 - latest)
    names, entries = np.unique(colors[kept], return_inverse=True)
    picture, area = _blank(points, sizes.max(), names[:255].tolist())
    pen = ImageDraw.Draw(picture)
    centres, radii = points[kept] - area[:2], sizes[kept, None] / 2
    boxes = _SHARPNESS * np.hstack([centres - radii, centres + (radii - 1 / _SHARPNESS).clip(0)])
    for box, entry in zip(boxes.round().tolist(), entries.clip(0, 254).tolist(), strict=True):
        pen.ellipse(box, entry + 1)
    return svg.image(picture, area, lossy=False)
