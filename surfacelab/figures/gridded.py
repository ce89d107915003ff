"""A grid as a figure that stands alone, thinned to what a browser turns smoothly."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from surfacelab.figures.fitted import standing_alone
from surfacelab.figures.relief import relief
from surfacelab.figures.volume import isosurfaces
from surfacelab.gridding.values import GridValues

# Along each axis, by dimension. In 2-D that is about a node for every two pixels.
_MOST_NODES = {2: 250, 3: 50}


def grid_figure(grid: GridValues) -> go.Figure:
    """Draw heights with contours, or in 3-D isosurfaces and a slice."""
    grid = _thinned(grid, _MOST_NODES[len(grid.axes)])
    if len(grid.axes) == 2:
        return standing_alone(relief(grid))
    heights = grid.axes[2]
    return standing_alone(isosurfaces(grid, cut=float(heights[0] + heights[-1]) / 2))


def _thinned(grid: GridValues, most: int) -> GridValues:
    """Keep some of the nodes along each axis, with the first and the last among them."""
    kept = [
        np.linspace(0, len(axis) - 1, min(len(axis), most)).round().astype(int)
        for axis in grid.axes
    ]
    axes = tuple(axis[index].astype(float) for axis, index in zip(grid.axes, kept, strict=True))
    values = grid.values[np.ix_(*kept)].astype(float)
    values[np.isinf(values)] = np.nan  # as a division by zero leaves
    return replace(grid, axes=axes, values=values)
