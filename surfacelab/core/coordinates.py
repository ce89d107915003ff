"""The map from a user's coordinates to the working coordinates in which schemes fit.

Schemes measure straight-line distances on a plane or in space. Whatever a user's coordinates do
differently is answered here, in `globe` and in `sphere`: derivatives, distances, areas, and where a
grid lies.
"""

from collections.abc import Callable, Sequence

import numpy as np

from surfacelab.arrays import Array, lattice
from surfacelab.geometry.masks import near_sites
from surfacelab.geometry.precision import bounding_box, resolution


class Coordinates:
    """Coordinates on a plane or in space, which schemes take as they are.

    Attributes
    ----------
    ground : Coordinates
        The same without any rescaling. It measures what a user asks for in lengths and areas.
    scale : float or ndarray, shape (d,)
        The length on the ground of one working unit along each axis.
    is_rescaled : bool
    is_flat : bool
        Whether straight lines stay straight, and so grids stay grids, in working coordinates.
    x_period : float or None
        How far x runs before it comes back to the same place.
    surrounds_pole : bool
        Whether the data lie all round a pole of the globe.
    is_closed : bool
        Whether the ground is the whole sphere, which has no hull and no outside.
    length_unit : str
        The unit of distances, if it is not the user's own.
    """

    scale: Array | float = 1.0
    is_rescaled = False
    is_flat = True
    x_period: float | None = None
    surrounds_pole = False
    is_closed = False
    length_unit = ""

    @property
    def ground(self) -> "Coordinates":
        return self

    # Points and derivatives

    def to_working(self, points: Array) -> Array:
        """Convert rows of the user's coordinates."""
        return points

    def canonical(self, points: Array) -> Array:
        """Write each point in one way, where the same place has several."""
        return points

    def gradient_to_working(self, points: Array, gradients: Array) -> Array:
        """Convert the gradients that the user gives at some points."""
        return gradients

    def gradient_from_working(self, points: Array, gradients: Array) -> Array:
        """Convert a scheme's gradients at the user's points."""
        return gradients

    def hessian_from_working(
        self, points: Array, hessians: Array, gradients: Callable[[], Array]
    ) -> Array:
        """Convert a scheme's second derivatives. A curved map calls for its `gradients` too."""
        return hessians

    def tolerance(self, ground_box: Array) -> float:
        """Return the working distance below which a difference is only rounding.

        Rescaling removes a map offset, but not the rounding that came with it.
        """
        return float((resolution(ground_box) / self.scale).max())

    def may_mix_units(self, dimension: int) -> bool:
        """Tell whether the working axes could be in different units."""
        return True

    # Grids in working coordinates

    def working_axes(self, axes: tuple[Array, ...]) -> tuple[Array, ...]:
        """Convert the axes of a grid. Only flat coordinates can."""
        return axes

    def working_nodes(self, axes: tuple[Array, ...]) -> Array:
        """List the nodes of a grid, shape (m, d), the last axis running fastest."""
        return self.to_working(lattice(axes))

    # Grids and outlines on the ground

    def extent(self, points: Array) -> Array:
        """Return the box that a grid over these points covers, shape (d, 2)."""
        return bounding_box(points)

    def increasing(self, bounds: Array) -> Array:
        """Return the bounds of a grid, shape (d, 2), written to run from low to high."""
        return bounds

    def confined(self, axes: tuple[Array, ...]) -> tuple[Array, ...]:
        """Keep the axes of a grid to the coordinates that exist."""
        return axes

    def confined_points(self, points: Array) -> Array:
        """Keep rows of points to the coordinates that exist."""
        return points

    def steps_between(self, starts: Array, ends: Array) -> Array:
        """Return short steps along the axes, as lengths on the ground."""
        return ends - starts

    def placed(self, ring: Array, data_box: Array) -> Array:
        """Return a closed ring of an outline, in one piece and beside the data."""
        return ring

    # Distances and areas on the ground

    def near(self, points: Array, distance: float, axes: tuple[Array, ...]) -> Array:
        """Mark the nodes of a grid that are within a distance of any of the points."""
        return near_sites(points, distance, axes)

    def cell_widths(self, edges: Sequence[Array]) -> list[Array]:
        """Return widths along each axis, whose product is the area or volume of a cell."""
        return [np.diff(along_axis) for along_axis in edges]

    def equal_area_y(self, start: Array, end: Array) -> Array:
        """Return the mean, as y runs from start to end, of y on a map that keeps areas."""
        return (start + end) / 2

    def x_scale(self, y: float) -> float:
        """Return the length on the ground of a unit of x, in units of y."""
        return 1.0

    def area_factors(self, names: Sequence[str]) -> list[str]:
        """Name the factors of an area's unit, given the names of the first two axes."""
        return list(names)


class Rescaled(Coordinates):
    """Other coordinates, followed by the map of the data's box to the unit box.

    Parameters
    ----------
    ground : Coordinates
    box : ndarray, shape (d, 2)
        Around the sites, in the working coordinates of `ground`.
    """

    is_rescaled = True
    scale: Array

    def __init__(self, ground: Coordinates, box: Array) -> None:
        self._ground = ground
        self._origin = box[:, 0]
        self.scale = box[:, 1] - box[:, 0]
        self.is_flat = ground.is_flat

    @property
    def ground(self) -> Coordinates:
        return self._ground

    def to_working(self, points: Array) -> Array:
        return self.to_unit_box(self.ground.to_working(points))

    def to_unit_box(self, points: Array) -> Array:
        """Convert points that are already in the working coordinates of `ground`."""
        return (points - self._origin) / self.scale

    # By the chain rule, each derivative along an axis brings one factor of its scale.

    def gradient_to_working(self, points: Array, gradients: Array) -> Array:
        return self.ground.gradient_to_working(points, gradients) * self.scale

    def gradient_from_working(self, points: Array, gradients: Array) -> Array:
        return self.ground.gradient_from_working(points, gradients / self.scale)

    def hessian_from_working(
        self, points: Array, hessians: Array, gradients: Callable[[], Array]
    ) -> Array:
        unscaled = hessians / np.outer(self.scale, self.scale)
        return self.ground.hessian_from_working(points, unscaled, lambda: gradients() / self.scale)

    def may_mix_units(self, dimension: int) -> bool:
        return False

    def working_axes(self, axes: tuple[Array, ...]) -> tuple[Array, ...]:
        return tuple((axis - self._origin[i]) / self.scale[i] for i, axis in enumerate(axes))

    def working_nodes(self, axes: tuple[Array, ...]) -> Array:
        return self.to_unit_box(self.ground.working_nodes(axes))
