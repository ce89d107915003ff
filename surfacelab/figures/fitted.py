"""The figure that `Surface.plot` returns."""

from typing import Any

import plotly.graph_objects as go

from surfacelab.core.surface import Surface
from surfacelab.figures.relief import relief


def plotly_figure(surface: Surface, shape: Any) -> go.Figure:
    """Draw a surface as a stock Plotly figure, on white so that it stands alone."""
    figure = relief(surface, shape=120 if shape is None else shape)
    return go.Figure(figure).update_layout(height=520, paper_bgcolor="white")
