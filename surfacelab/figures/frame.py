"""Fit coordinates of any offset and shape into a 3-D box."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.globe import ground_of
from surfacelab.gridding.values import GridValues


def x_scale(grid: GridValues) -> float:
    """Return the length on the ground of a unit of x, in units of y.

    On the globe that is the cosine of the latitude, which is taken at the middle of the grid.
    """
    y = grid.axes[1]
    return ground_of(grid).x_scale((y[0] + y[-1]) / 2)


class Frame:
    """The origin, axis titles and proportions with which to draw a box of data.

    WebGL computes in single precision, which at UTM offsets cannot tell half a metre. An axis far
    from zero is therefore drawn from a round origin, and its title says so.
    """

    def __init__(self, box: Array, names: tuple[str, ...], x_scale: float = 1.0) -> None:
        extent = np.maximum(box[:, 1] - box[:, 0], np.finfo(float).tiny)
        unit = 10 ** np.ceil(np.log10(extent))
        far = np.abs(box).max(axis=1) > 500 * extent
        self.origin = np.where(far, np.floor(box[:, 0] / unit) * unit, 0)
        self.names = tuple(
            f"{name} {'−' if origin > 0 else '+'} {abs(origin):.14g}" if origin else name
            for name, origin in zip(names, self.origin, strict=True)
        )
        self.spans = tuple(box - self.origin[:, None])
        # True to scale on the ground, unless that would make a ribbon.
        ground = extent[:2] * (x_scale, 1)
        x, y = np.maximum(ground / ground.max(), 0.4)
        self.aspect = (float(x), float(y), 0.36)
