"""The figure that `Surface.plot` returns."""

from typing import Any

import plotly.graph_objects as go

from surfacelab.core.surface import Surface
from surfacelab.figures.relief import relief
from surfacelab.figures.volume import isosurfaces


def plotly_figure(surface: Surface, shape: Any) -> go.Figure:
    """Draw a surface as a stock Plotly figure, on white so that it stands alone."""
    if surface.dimension == 2:
        figure = relief(surface, shape=120 if shape is None else shape)
    else:
        middle = float(surface.points[:, 2].min() + surface.points[:, 2].max()) / 2
        figure = isosurfaces(surface, shape=40 if shape is None else shape, cut=middle)
    return go.Figure(figure).update_layout(height=520, paper_bgcolor="white")
