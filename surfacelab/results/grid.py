"""Values on a rectangular grid."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.arrays import Array, lattice
from surfacelab.core.floats import as_floats
from surfacelab.errors import DataError, require_integer, require_number
from surfacelab.gridding.quadrature import integrate

_MOST_NODES = 10**8


@dataclass(frozen=True, eq=False, repr=False)
class Grid:
    """A surface sampled on a rectangular grid, as `Surface.grid` returns it.

    Attributes
    ----------
    axes : tuple of ndarray
        The increasing, evenly spaced coordinates along each axis.
    values : ndarray
        ``values[i, j]`` belongs to ``(axes[0][i], axes[1][j])``. NaN marks nodes with no value.
    names : tuple of str
        The name of each axis, then that of the value.
    geographic : bool
        Whether the first two axes are longitude and latitude, in degrees.
    """

    axes: tuple[Array, ...]
    values: Array
    names: tuple[str, ...]
    geographic: bool = False

    def __repr__(self) -> str:
        shape = " × ".join(map(str, self.values.shape))
        return f"<Grid: {self.names[-1]} on {shape} nodes ({', '.join(self.names[:-1])})>"

    @property
    def points(self) -> Array:
        """The coordinates of every node, shape ``(*values.shape, d)``."""
        return lattice(self.axes).reshape(*self.values.shape, -1)

    def integral(self) -> float:
        """Return the integral over the nodes that are not blank, such as a lake's volume.

        Each node stands for the cell around it, cut off at the grid's border. The unit is the
        value's times that of an area, or in 3-D a volume. On the globe, areas are square metres.

        Examples
        --------
        >>> import surfacelab as sl
        >>> ramp = sl.interpolate([(0, 0), (4, 0), (0, 3), (4, 3)], [0, 2, 0, 2])
        >>> round(ramp.grid().integral(), 6)
        12.0
        """
        return integrate(self.axes, self.values, self.geographic)

    def save(self, path: str | Path, *, crs: Any = None) -> None:
        """Write the grid. A file already there is replaced only once the new one is complete.

        Parameters
        ----------
        path : str or Path
            The extension sets the format: .csv, .npz, .nc (NetCDF), .tif (GeoTIFF, which needs
            rasterio), or in 2-D .asc (ESRI).
        crs : str, optional
            The coordinate system that the axes are in, such as "EPSG:32633". It labels a .tif,
            .nc or .asc file, and moves nothing.
        """
        from surfacelab.io.write.grids import save_grid

        save_grid(self, path, crs)

    def save_contours(self, path: str | Path, levels: Any = None, *, crs: Any = None) -> None:
        """Write the contour lines of a 2-D grid as GeoJSON.

        Parameters
        ----------
        path : str or Path
        levels : sequence of float, optional
            The values at which to draw lines. By default, round numbers that span the grid's.
        crs : str, optional
            As for `save`.
        """
        from surfacelab.io.write.contours import write_contours

        write_contours(self, path, levels, crs)

    def to_xarray(self) -> Any:
        """Return an ``xarray.DataArray`` with the grid's axes and names. It needs xarray."""
        from surfacelab.io.write.grids import as_xarray

        return as_xarray(self)


def grid_shape(shape: Any, dimension: int) -> tuple[int, ...]:
    """Check a number of nodes, given once or for each axis."""
    counts = tuple(shape) if np.iterable(shape) else (shape,) * dimension
    if len(counts) != dimension:
        raise DataError(
            f"shape={shape!r} does not suit {dimension}-D data; give one number, or {dimension}."
        )
    for count in counts:
        require_integer("shape", count, 2)
    if np.prod(counts, dtype=float) > _MOST_NODES:
        raise DataError(
            f"shape={shape!r} asks for more than {_MOST_NODES:,} nodes; use a coarser grid, or "
            "cover the region in tiles with bounds=."
        )
    return counts


def grid_axes(shape: Any, spacing: float | None, bounds: Any, dimension: int) -> tuple[Array, ...]:
    """Check a grid's shape or spacing and its bounds, and return its axes."""
    box = as_floats(bounds, "bounds")
    if box.shape != (dimension, 2) or not (np.isfinite(box).all() and (np.diff(box) > 0).all()):
        raise DataError(
            f"The bounds do not describe a box; give {dimension} pairs (low, high) with low < high."
        )
    if spacing is not None:
        if shape is not None:
            raise DataError("A shape and a spacing cannot both be met; give one of them.")
        require_number("spacing", spacing, above=0)
        steps = np.ceil(np.diff(box)[:, 0] / spacing - 1e-9).clip(1, _MOST_NODES)
        if steps.prod() > _MOST_NODES:
            raise DataError(f"spacing={spacing:g} asks for over {_MOST_NODES:,} nodes; widen it.")
        shape, box[:, 1] = tuple(int(n) + 1 for n in steps), box[:, 0] + steps * spacing
    counts = grid_shape((200 if dimension == 2 else 50) if shape is None else shape, dimension)
    return tuple(np.linspace(low, high, n) for (low, high), n in zip(box, counts, strict=True))
