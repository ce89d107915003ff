"""The part of Plotly that a still shows faithfully."""

import re
from typing import Any

import numpy as np

from surfacelab.figures.still.colors import Scale, rgba
from surfacelab.figures.still.marks import DASHES
from surfacelab.figures.still.reading import columns, get, gridded
from surfacelab.figures.theme import Trace

SOLID = {"surface", "mesh3d", "scatter3d"}
_MOST_ELEMENTS = 1000  # bars or labels in a trace, each of which is written out

# Any other key may change the picture, so a trace that has one is refused.
_ANY_TRACE = (
    "type|name|visible|x|y|opacity|color|line|marker|text|[xy]axis|scene|showlegend|legend.*"
    "|hover.*|[xyz]hoverformat|customdata|ids|meta|uid|uirevision"
    "|colorscale|autocolorscale|reversescale|showscale|colorbar|[cz](min|max|mid|auto)"
)
_KEYS = {
    "scatter": "mode|textposition|textfont|cliponaxis",
    "bar": "orientation|cliponaxis",
    "heatmap": "z|zsmooth",
    "surface": "z|surfacecolor|contours|lighting|lightposition",
    "mesh3d": "z|i|j|k|intensity|flatshading|lighting|lightposition",
    "scatter3d": "z|mode|textposition|textfont",
}
# The values that are drawn, of which the first is the default.
_TRACE_CHOICES: dict[str, tuple[Any, ...]] = {
    "xaxis": ("x",),
    "yaxis": ("y",),
    "scene": ("scene",),
    "orientation": ("v",),
    "line.shape": ("linear",),
    "line.dash": tuple(DASHES),
    "marker.symbol": ("circle", "circle-open"),
    "marker.sizeref": (1,),
    "marker.sizemode": ("diameter",),
    "marker.coloraxis": (None,),
    "marker.pattern.shape": ("",),
    "contours.x.show": (False,),
    "contours.y.show": (False,),
    "contours.z.project.z": (False,),
}
_LAYOUT_CHOICES: dict[str, tuple[Any, ...]] = {
    "barmode": ("group",),
    "xaxis.type": ("-", "linear", "log", "category"),
    "yaxis.type": ("-", "linear", "log"),
    "xaxis.categoryorder": ("trace",),
    "scene.camera.projection.type": ("perspective",),
    "xaxis.scaleratio": (1,),
    **{f"scene.{letter}axis.type": ("-", "linear") for letter in "xyz"},
}
_EXTRAS = re.compile(r"annotations|shapes|images|([xy]axis|scene)\d+")
_MARKUP = re.compile(r"<(a|b|br|em|i|span|sub|sup)\b|\$.+\$", re.IGNORECASE)


def knows_layout(layout: dict[str, Any]) -> bool:
    """Tell whether a layout is one plain pair of axes, or one plain scene."""
    flat = [layout.get(f"{letter}axis", {}) for letter in "xy"]
    axes = flat + [get(layout, f"scene.{letter}axis", {}) for letter in "xyz"]
    return (
        _chooses(layout, _LAYOUT_CHOICES)
        and not any(layout[key] for key in layout if _EXTRAS.fullmatch(key))
        and not get(layout, "scene.annotations")
        and all(axis.get("tickformat", "") in ("", "~g") for axis in axes)
        and not any(_MARKUP.search(str(get(part, "title.text"))) for part in (layout, *flat))
    )


def knows_trace(trace: Trace) -> bool:
    """Tell whether a trace uses only what is drawn, and holds numbers where it should."""
    kind = trace["type"]
    try:
        rgba(trace["color"]), rgba(trace["line"]["color"])
        rgba(get(trace, "marker.line.color", "black"))
        Scale.of(trace)
        return (
            all(re.fullmatch(f"{_ANY_TRACE}|{_KEYS[kind]}", key) for key in trace)
            and _chooses(trace, _TRACE_CHOICES)
            and not _MARKUP.search(str(trace["name"]))
            and isinstance(trace.get("textposition", ""), str)
            and not any(np.asarray(trace.get(a, 0)).dtype.kind == "M" for a in "xyz")  # dates
            and _well_shaped(trace)
        )
    except (LookupError, TypeError, ValueError):
        return False


def _chooses(owner: dict[str, Any], choices: dict[str, tuple[Any, ...]]) -> bool:
    chosen = ((get(owner, path, known[0]), known) for path, known in choices.items())
    return all(np.ndim(value) == 0 and value in known for value, known in chosen)


def _well_shaped(trace: Trace) -> bool:
    kind = trace["type"]
    if kind in ("heatmap", "surface"):
        x, y, z = gridded(trace)
        curved = [z.shape] if kind == "surface" else []
        fits = x.shape in (z.shape[1:], *curved) and y.shape in (z.shape[:1], *curved)
        return not z.size or (fits and np.shape(trace.get("surfacecolor", z)) == z.shape)
    listed = kind == "bar" or "text" in trace.get("mode", "")
    if listed and np.size(trace.get("y", [])) > _MOST_ELEMENTS:
        return False
    if kind == "bar":
        return columns(trace, "y").ndim == 2 and "text" not in trace
    points = columns(trace, "xy" if kind == "scatter" else "xyz")
    if kind == "mesh3d" and points.size:
        faces = columns(trace, "ijk")  # without them Plotly would triangulate
        return "i" in trace and bool(np.all((faces >= 0) & (faces < points.shape[1])))
    return points.ndim == 2
