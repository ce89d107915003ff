"""Real ground: a window of a public-domain elevation model of the U.S. Geological Survey.

``jacksboro.npz`` holds rows 100 to 227 and columns 120 to 279 of the Jacksboro fault model
(Tennessee) in matplotlib's sample data, turned so that its axes run east and north.
"""

from importlib.resources import files

import numpy as np

from surfacelab.core.samples import Samples
from surfacelab.errors import require_integer
from surfacelab.results.grid import Grid

_SPACING = (74.6, 92.5)  # metres in three seconds of arc, east and north, at 36.6° N


def terrain_grid() -> Grid:
    """Return 160 × 128 USGS elevations over some 12 km × 12 km of Tennessee, in metres.

    Examples
    --------
    >>> land = terrain_grid()
    >>> land.values.shape
    (160, 128)
    >>> float(land.values.min()), float(land.values.max())
    (294.0, 996.0)
    """
    with files(__package__).joinpath("jacksboro.npz").open("rb") as file:
        heights = np.load(file)["elevation"].astype(float)
    axes = tuple(step * np.arange(n) for step, n in zip(_SPACING, heights.shape, strict=True))
    return Grid(axes, heights, ("east (m)", "north (m)", "elevation (m)"))


def terrain(count: int = 1500, *, seed: int = 0) -> Samples:
    """Return spot heights drawn at random from `terrain_grid`, which then serves as the truth.

    Examples
    --------
    >>> terrain(500)
    <Samples: elevation (m) at 500 points (east (m), north (m))>
    """
    grid = terrain_grid()
    require_integer("count", count, 1, grid.values.size)
    chosen = np.random.default_rng(seed).permutation(grid.values.size)[:count]
    return Samples(grid.points.reshape(-1, 2)[chosen], grid.values.ravel()[chosen], grid.names)
