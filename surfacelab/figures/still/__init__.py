"""Still pictures of figures, drawn with no browser.

A notebook that is reopened without a kernel, or exported, shows these in place of the widgets.
Pillow is imported where a bitmap is made, so that the diagrams and live figures do without it.
"""

from contextlib import suppress
from html import escape
from urllib.parse import quote

import numpy as np

from surfacelab.figures.still import flat, keys, scene, svg
from surfacelab.figures.still.reading import decoded, get, shown_traces, title_of
from surfacelab.figures.still.support import SOLID, knows_layout, knows_trace
from surfacelab.figures.theme import INK, Figure

__all__ = ["as_image", "can_draw", "draw"]

# A dictionary can hold anything, and a missing still must not stop the live figure from showing.
_MALFORMED = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


def can_draw(figure: Figure) -> bool:
    """Tell whether `draw` would show everything in a figure.

    Parameters
    ----------
    figure : dict
        As `surfacelab.figures` returns, or ``plotly.graph_objects.Figure.to_plotly_json``.
    """
    with suppress(*_MALFORMED):
        figure = decoded(figure)
        traces = shown_traces(figure)
        return (
            knows_layout(figure.get("layout", {}))
            and all(map(knows_trace, traces))
            and len({trace["type"] in SOLID for trace in traces}) < 2
        )
    return False


def draw(figure: Figure, width: int, height: int) -> str:
    """Draw a figure on white, leaving out whatever `can_draw` would refuse.

    Parameters
    ----------
    figure : dict
    width, height : int
        In pixels.

    Returns
    -------
    str
        One ``<svg>`` element. It has no ids, so that several can share a document.
    """
    parts = [svg.element("rect", width=width, height=height, fill="white")]
    with suppress(*_MALFORMED), np.errstate(all="ignore"):
        figure = decoded(figure)
        title = title_of(figure.get("layout"))
        size = 14 if svg.width_of(title, 14) < width - 16 else 12
        parts.append(svg.text(svg.shortened(title, width - 12, size), width / 2, 14, size))
        parts.append(_picture(figure, svg.Rect(4, 28 if title else 6, width - 4, height - 4)))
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


def as_image(drawing: str, alternative: str) -> str:
    """Write SVG as an image, which unlike inline SVG also shows in a notebook not yet trusted."""
    address = "data:image/svg+xml," + quote(drawing, safe=" /:=;,+()'")
    style = "max-width:100%;height:auto;background-color:white"
    return f'<img src="{address}" alt="{escape(alternative)}" style="{style}">'


def _picture(figure: Figure, room: svg.Rect) -> str:
    layout = figure.get("layout", {})
    traces = list(filter(knows_trace, shown_traces(figure)))
    solid = traces[0]["type"] in SOLID if traces else "scene" in layout
    traces = [trace for trace in traces if (trace["type"] in SOLID) == solid]
    if not (traces or solid or "xaxis" in layout):
        return ""
    legend, room = keys.legend(traces if get(layout, "showlegend", True) else [], room)
    return (scene if solid else flat).draw(traces, layout, room) + legend
