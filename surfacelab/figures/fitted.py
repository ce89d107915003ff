"""A fitted surface as a figure that stands alone: in a notebook, or as a web page."""

from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
import plotly.io

from surfacelab.figures import still
from surfacelab.figures.blanked import surface_relief
from surfacelab.figures.charts import contour_map
from surfacelab.figures.drawable import FittedSurface
from surfacelab.figures.relief import thinned
from surfacelab.figures.theme import RED
from surfacelab.figures.traces import span_of
from surfacelab.figures.volume import layered

_HEIGHT = 560  # px
_PLAIN_DOT = 2.5  # px, its radius
_CONFIG = {"displaylogo": False, "showSendToCloud": False}


class Figure(go.Figure):
    """A Plotly figure whose output also holds a still, for wherever Plotly is not at hand."""

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if not plotly.io.renderers.render_on_display or plotly.io.renderers.default not in (
            "plotly_mimetype",
            "jupyterlab",
        ):
            return super()._ipython_display_()
        bundle, figure = self._repr_mimebundle_(), self.to_plotly_json()
        if still.can_draw(figure):
            picture = still.draw(figure, 800, self.layout.height or _HEIGHT)
            bundle["text/html"] = still.as_image(picture, "The fitted surface")
        display(bundle, raw=True)


def _with_plain_dots(figure: dict[str, Any]) -> dict[str, Any]:
    """Mark the sites with small dots of one colour, in place of rings.

    Only a `Plot` can draw a dot clear of its surface. Elsewhere the surface hides part of each,
    and what is left of a ring looks like a half-moon.
    """
    _, sites = figure["data"]
    if "line" in sites["marker"]:
        sites["marker"] = {"color": RED, "size": _PLAIN_DOT}
    return figure


def plotly_figure(surface: FittedSurface, shape: Any, **blanking: Any) -> go.Figure:
    """Draw a surface and its data as a Plotly figure."""
    if surface.dimension == 2:
        drawn = surface_relief(surface, 120 if shape is None else shape, **blanking)
        drawn = _with_plain_dots(drawn)
    else:
        middle = float(surface.points[:, 2].min() + surface.points[:, 2].max()) / 2
        grid = surface.grid(40 if shape is None else shape, **blanking)
        data = np.column_stack([surface.points, surface.values])
        drawn = layered(grid, data, None, "", cut=middle)
    return standing_alone(drawn)


def standing_alone(drawn: dict[str, Any]) -> go.Figure:
    """Make a Plotly figure of a scene, on white and with its colour bar above."""
    # Plotly centres a scene in whatever width it gets, so only a bar above it is always near it.
    above = {"orientation": "h", "y": 1, "yanchor": "bottom", "lenmode": "pixels", "len": 360}
    for trace in drawn["data"]:
        if bar := trace.get("marker", trace).get("colorbar"):
            bar |= above | {"ypad": 0, "title": bar["title"] | {"side": "top"}}
    return Figure(drawn).update_layout(height=_HEIGHT, paper_bgcolor="white")


def web_page(surface: FittedSurface, shape: Any, **blanking: Any) -> str:
    """Write a page that needs no network: plotly.js is inside it."""
    if surface.dimension == 2:
        grid = surface.grid(shape, **blanking)
        span = span_of(grid.values, surface.values)
        # One colour bar serves both, which leaves the 3-D scene the width that it needs.
        nodes = 120 if shape is None else shape
        solid = surface_relief(surface, nodes, span=span, bar=False, **blanking)
        above = contour_map(grid, thinned(surface.points), span=span)
        figures = [go.Figure(_with_plain_dots(solid)), go.Figure(above)]
    else:
        figures = [plotly_figure(surface, shape, **blanking)]
    panels = "".join(
        figure.update_layout(height=_HEIGHT).to_html(
            full_html=False, include_plotlyjs=not index, config=_CONFIG
        )
        for index, figure in enumerate(figures)
    )
    columns = "minmax(0,4fr) minmax(0,3fr)" if len(figures) == 2 else "100%"
    title = escape(f"{surface.names[-1]} over {', '.join(surface.names[:-1])}")
    return (
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{title}</title><style>'
        "body{font-family:sans-serif;margin:1em auto;padding:0 2em;max-width:1400px}"
        f"main{{display:grid;grid-template-columns:{columns}}}"
        "@media(max-width:1250px){main{display:block}}"
        f"</style></head><body><h2>{title}</h2><p>{escape(repr(surface.chosen))} on "
        f"{len(surface.points):,} points</p><main>{panels}</main></body></html>"
    )
