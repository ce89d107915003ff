"""Where to stand so that a 3-D box fills its frame."""

from functools import lru_cache
from itertools import product

import numpy as np

TURN = 14  # degrees east of due south: enough to show depth, with x still to the right
_HALF_VIEW = np.tan(np.pi / 8)  # Plotly's field of view is 45° from top to bottom
# Room in half-heights of the frame. The labels are below and at the sides.
_ABOVE, _BELOW, _BESIDE = 0.97, 0.8, 1.0


@lru_cache(maxsize=64)
def fitted_camera(
    sides: tuple[float, ...], elevation: float, turn: float = TURN
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the nearest eye that sees all of a box about the origin, and the point it looks at.

    The frame is taken to be a little wider than high. static/framing.js does the same for the
    frame that a `Plot` really has.
    """
    rise, east = np.radians([elevation, turn])
    back = np.array([np.sin(east) * np.cos(rise), -np.cos(east) * np.cos(rise), np.sin(rise)])
    right = np.array([np.cos(east), np.sin(east), 0])
    up = np.cross(back, right)
    # Try points on the vertical axis to look at, so that the box still turns about its middle.
    centres = np.outer(np.linspace(-0.5, 0.2, 36), [0, 0, 1])
    corners = np.array(list(product((-0.5, 0.5), repeat=3))) * sides - centres[:, None]
    offsets = [corners @ up / _ABOVE, -corners @ up / _BELOW, np.abs(corners @ right) / _BESIDE]
    # A corner is in view from any distance beyond its own depth plus offset / tan(half angle).
    distances = (corners @ back + np.max(offsets, axis=0) / _HALF_VIEW).max(axis=1)
    centre = centres[distances.argmin()].round(4)
    return tuple((centre + distances.min() * back).round(4).tolist()), tuple(centre.tolist())
