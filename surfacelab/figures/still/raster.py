"""Fill triangles into pixels with a depth buffer, as a graphics card would."""

from collections.abc import Iterator

import numpy as np

from surfacelab.arrays import Array, ranges
from surfacelab.figures.still import svg

SHARPNESS = 2  # samples along each side of a pixel
_KEPT = 1.5  # and how many of them the embedded picture keeps
_BATCH = 60_000  # samples at a time, which bounds memory and stays in the cache


def slopes(corners: Array, values: Array) -> tuple[Array, Array]:
    """Differentiate, across and down, values that are linear on each triangle.

    `corners` has shape (triangles, 3, 2), and `values` has shape (..., triangles, 3).
    """
    (x1, x2), (y1, y2) = (corners[:, 1:] - corners[:, :1]).T
    rise1, rise2 = values[..., 1] - values[..., 0], values[..., 2] - values[..., 0]
    area = x1 * y2 - x2 * y1
    area = np.where(np.abs(area) < 1e-9, np.inf, area)
    return (rise1 * y2 - rise2 * y1) / area, (rise2 * x1 - rise1 * x2) / area


class Canvas:
    """A white picture of part of the page, which knows how near each of its samples is.

    Nearness is 1 / depth, which unlike depth is linear across a triangle's image.
    """

    def __init__(self, area: svg.Rect) -> None:
        self._origin = np.floor(area[:2])
        self._width, self._height = (SHARPNESS * (np.ceil(area[2:]) - self._origin + 1)).astype(int)
        count = self._width * self._height
        self._colors = np.full((3, count), 255, np.uint8)
        self._solid = np.zeros(count, np.float32)  # the nearness of what is opaque
        self._any = self._solid  # and of anything at all
        self._veils: list[tuple[Array, ...]] = []

    def samples(self, corners: Array, values: Array) -> Iterator[tuple[Array, Array]]:
        """Yield, in batches, the samples that triangles cover and the values there."""
        corners = (corners - self._origin) * SHARPNESS - 0.5
        across, down = slopes(corners, values)
        at_origin = values[..., 0] - across * corners[:, 0, 0] - down * corners[:, 0, 1]
        order = corners[:, :, 1].argsort(axis=1)[..., None]
        (x0, x1, x2), (y0, y1, y2) = np.take_along_axis(corners, order, axis=1).T
        top, bottom = np.ceil([y0, y2]).clip(0, self._height).astype(int)
        long, upper, lower = (x2 - x0) / (y2 - y0), (x1 - x0) / (y1 - y0), (x2 - x1) / (y2 - y1)
        widest = np.nan_to_num(np.abs(x0 + long * (y1 - y0) - x1))
        work = np.cumsum((bottom - top) * (1 + widest / 2))
        for batch in np.split(np.arange(len(top)), np.flatnonzero(np.diff(work // _BATCH)) + 1):
            # Each row of a triangle is a run from its long side to one of the two short ones.
            heights = (bottom - top)[batch]
            face, y = np.repeat(batch, heights), ranges(top[batch], heights)
            past = y - y1[face]
            one = x0[face] + long[face] * (y - y0[face])
            other = x1[face] + np.where(past < 0, upper[face], lower[face]) * past
            ends = [np.minimum(one, other), np.maximum(one, other)]
            left, right = np.ceil(ends).clip(0, self._width).astype(int)
            lengths = right - left
            step = across.take(face, axis=1)
            first = at_origin.take(face, axis=1) + step * left + down.take(face, axis=1) * y
            along = ranges(0 * left, lengths)
            found = np.repeat(step.astype(np.float32), lengths, axis=1) * along.astype(np.float32)
            found += np.repeat(first.astype(np.float32), lengths, axis=1)
            yield np.repeat(y * self._width + left, lengths) + along, found

    def paint(self, samples: Array, nearness: Array, colors: Array, opacity: float) -> None:
        """Colour the samples that nothing hides. Translucent ones wait for `finish`."""
        if opacity < 1:
            self._veils.append((samples, nearness, colors, np.full(len(samples), opacity)))
            return
        np.maximum.at(self._solid, samples, nearness)
        front = np.flatnonzero(nearness >= self._solid[samples])
        samples = samples[front]
        for channel, color in zip(self._colors, colors, strict=True):
            channel[samples] = color[front]

    def _blend(self) -> None:
        """Lay translucent samples over the rest, peeling off the farthest layer each time."""
        samples, nearness, colors, opacity = (
            np.concatenate(parts, axis=-1) for parts in zip(*self._veils, strict=True)
        )
        self._any = self._solid.copy()
        np.maximum.at(self._any, samples, nearness)
        waiting = np.flatnonzero(nearness > self._solid[samples])
        farthest = np.empty_like(self._solid)
        while len(waiting):
            at, near = samples[waiting], nearness[waiting]
            farthest[at] = np.inf
            np.minimum.at(farthest, at, near)
            now = near == farthest[at]
            at, layer, waiting = at[now], waiting[now], waiting[~now]
            alpha = opacity[layer]
            for channel, color in zip(self._colors, colors, strict=True):
                channel[at] = channel[at] * (1 - alpha) + color[layer] * alpha + 0.5

    def finish(self) -> str:
        """Embed the part of the picture that was painted."""
        from PIL import Image

        if self._veils:
            self._blend()
        painted = self._any.reshape(self._height, -1) > 0
        if not painted.any():
            return ""
        rows, columns = (np.flatnonzero(painted.any(axis=axis)) for axis in (1, 0))
        crop = np.array([columns[0], rows[0], columns[-1] + 1, rows[-1] + 1])
        planes = self._colors.reshape(3, self._height, -1)[:, crop[1] : crop[3], crop[0] : crop[2]]
        picture = Image.merge("RGB", [Image.fromarray(plane) for plane in planes])
        width, height = (int(np.ceil(side * _KEPT / SHARPNESS)) for side in picture.size)
        picture = picture.resize((width, height), Image.Resampling.BILINEAR)
        return svg.image(
            picture, svg.Rect(*crop / SHARPNESS + np.tile(self._origin, 2)), lossy=True
        )

    def cover(self, points: Array, slack: Array | float) -> Array:
        """Count 0 for a projected point in plain view, 1 behind a veil, and 2 for a hidden one.

        A point may lie `slack` behind a sheet, or show only at a nearby sample, and still be seen.
        """
        x, y = np.nan_to_num((points[:, :2] - self._origin) * SHARPNESS).astype(int).T
        around = np.array([[0], [-1], [1], [0], [0]])
        x, y = (x + around).clip(0, self._width - 1), (y + around[::-1]).clip(0, self._height - 1)
        nearness = 1 / (points[:, 2] - slack)
        behind = [
            (buffer[y * self._width + x] > nearness).all(axis=0)
            for buffer in (self._any, self._solid)
        ]
        return np.sum(behind, axis=0)
