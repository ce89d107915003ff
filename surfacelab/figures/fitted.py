"""A fitted surface as a figure that stands alone: in a notebook, or as a web page."""

from html import escape
from typing import Any

import plotly.graph_objects as go

from surfacelab.core.surface import Surface
from surfacelab.figures.charts import contour_map
from surfacelab.figures.relief import from_the_low_side, relief, thinned
from surfacelab.figures.theme import Figure
from surfacelab.figures.traces import span_of
from surfacelab.figures.volume import isosurfaces


def plotly_figure(surface: Surface, shape: Any) -> go.Figure:
    """Draw a surface as a stock Plotly figure, on white so that it stands alone."""
    if surface.dimension == 2:
        figure = _heights(surface, shape)
    else:
        middle = float(surface.points[:, 2].min() + surface.points[:, 2].max()) / 2
        figure = isosurfaces(surface, shape=40 if shape is None else shape, cut=middle)
    return go.Figure(figure).update_layout(height=520, paper_bgcolor="white")


def web_page(surface: Surface, shape: Any) -> str:
    """Write a page that needs no network: plotly.js is inside it."""
    if surface.dimension == 2:
        grid = surface.grid(shape)
        span = span_of(grid.values, surface.values)
        # One colour bar serves both, which leaves the 3-D scene the width that it needs.
        solid = _heights(surface, shape, span=span, bar=False)
        above = contour_map(grid, thinned(surface.points), span=span)
        figures = [go.Figure(solid), go.Figure(above)]
    else:
        figures = [plotly_figure(surface, shape)]
    panels = "".join(
        figure.update_layout(height=520).to_html(
            full_html=False, include_plotlyjs=not index, config={"displaylogo": False}
        )
        for index, figure in enumerate(figures)
    )
    columns = "minmax(0,4fr) minmax(0,3fr)" if len(figures) == 2 else "100%"
    title = escape(f"{surface.names[-1]} over {', '.join(surface.names[:-1])}")
    return (
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{title}</title><style>'
        "body{font-family:sans-serif;margin:1em 2em}"
        f"main{{display:grid;grid-template-columns:{columns}}}"
        "@media(max-width:1100px){main{display:block}}"
        f"</style></head><body><h2>{title}</h2><p>{escape(repr(surface.chosen))} on "
        f"{len(surface.points):,} points</p><main>{panels}</main></body></html>"
    )


def _heights(surface: Surface, shape: Any, **style: Any) -> Figure:
    figure = relief(surface, shape=120 if shape is None else shape, **style)
    return from_the_low_side(figure, surface)
