"""Colours, and the scales that turn numbers into them."""

import re
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from plotly.colors import get_colorscale
from plotly.exceptions import PlotlyError

from surfacelab.arrays import Array
from surfacelab.figures.still.axes import extent
from surfacelab.figures.still.reading import get, numbers
from surfacelab.figures.theme import Trace

SHADES = 255  # which leaves one entry of a PNG's palette for holes


def rgba(color: str) -> Array:
    """Read a CSS colour as red, green and blue out of 255, and opacity out of 1."""
    from PIL import ImageColor

    if not isinstance(color, str):
        raise TypeError("A colour is a string.")
    if match := re.fullmatch(r"rgba?\((.*)\)", color.strip()):
        parts = [float(part) for part in match[1].split(",")]
    else:
        parts = list(ImageColor.getrgb("#0000" if color == "transparent" else color))
        parts[3:] = [part / 255 for part in parts[3:]]
    red, green, blue, alpha = [*parts, 1][:4]
    return np.array([red, green, blue, alpha], dtype=float)


def _table(colorscale: Any) -> Array:
    try:
        stops = get_colorscale(colorscale) if isinstance(colorscale, str) else colorscale
    except PlotlyError as error:
        raise ValueError("The colour scale is unknown.") from error
    places = [float(place) for place, _ in stops]
    channels = np.array([rgba(color)[:3] for _, color in stops]).T
    shades = [np.interp(np.linspace(0, 1, SHADES), places, channel) for channel in channels]
    return np.rint(shades).T.astype(np.uint8)


@dataclass(frozen=True)
class Scale:
    """The numbers that colour a trace, and a table of colours from `low` to `high`."""

    values: Array
    low: float
    high: float
    table: Array
    bar: dict[str, Any] | None  # the colour bar's style, if it is shown

    @classmethod
    def of(cls, trace: Trace) -> Self | None:
        """Find a trace's scale, if its colours are numbers."""
        sheet = trace["type"] in ("heatmap", "surface", "mesh3d")
        owner = trace if sheet else trace["marker"]
        source = {"heatmap": "z", "mesh3d": "intensity"}.get(trace["type"], "marker.color")
        values = get(trace, source)
        if trace["type"] == "surface":
            values = trace.get("surfacecolor", trace.get("z"))
        if np.ndim(values) == 0 or any(isinstance(first, str) for first in values[:1]):
            if not sheet:
                for color in set(np.ravel(values).tolist()):
                    rgba(color)
            return None
        values = numbers(values)
        prefix = "z" if trace["type"] == "heatmap" else "c"
        middle = owner.get(f"{prefix}mid")
        low, high = extent([values] if middle is None else [values, 2 * middle - values], 0.5)
        low, high = owner.get(f"{prefix}min", low), owner.get(f"{prefix}max", high)
        low, high = extent([numbers([low, high])], 0.5)
        table = _table(owner["colorscale"])[:: -1 if owner.get("reversescale") else 1]
        shown = owner.get("showscale", sheet or "colorbar" in owner)
        return cls(values, low, high, table, owner.get("colorbar", {}) if shown else None)

    def share(self, values: Array) -> Array:
        """Say how far along the scale values lie, where its ends are 0 and 1."""
        return (values - self.low) / (self.high - self.low)


def shade_of(share: Array) -> Array:
    """Return the rows of a scale's table."""
    return (np.fmin(np.fmax(share, 0), 1) * (SHADES - 1) + 0.5).astype(np.uint8)


def marker_colors(trace: Trace, count: int) -> Array:
    """Name the colour of each marker or bar."""
    scale = Scale.of(trace)
    if scale is None:
        return np.resize(np.array(trace["marker"]["color"], dtype=str), count)
    names = np.array(["#" + bytes(row).hex() for row in scale.table.tolist()])
    # Markers of one colour share a path, so steps too fine to see are not worth their bytes.
    coarse = np.rint(scale.share(scale.values) * 63) / 63
    return np.resize(np.where(np.isnan(coarse), "#444444", names[shade_of(coarse)]), count)
