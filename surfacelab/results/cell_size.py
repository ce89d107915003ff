"""Choose the square cells that a GIS likes."""

from typing import Any

import numpy as np

from surfacelab.errors import collected_warnings
from surfacelab.results.surface import Surface


def square_spacing(surface: Surface, nodes: int, **blanking: Any) -> float:
    """Return a round cell size that puts about this many nodes on the map's longer side."""
    with collected_warnings():  # only the corners are wanted, blank or not
        corners = surface.grid(2, **blanking)
    longer_side = max(np.ptp(axis) for axis in corners.axes[:2])
    return float(f"{longer_side / nodes:.2g}")
