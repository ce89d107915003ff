"""Functions from results to figures.

Each returns a plain dictionary, which `surfacelab.widgets.Plot` shows and which
``plotly.graph_objects.Figure`` accepts.
"""

from surfacelab.figures.charts import bars, contour_map, curves
from surfacelab.figures.relief import facets, relief

__all__ = ["bars", "contour_map", "curves", "facets", "relief"]
