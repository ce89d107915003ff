"""Values on a rectangular grid."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.globe import ground_of
from surfacelab.errors import DataError
from surfacelab.gridding.quadrature import integrate
from surfacelab.results.arithmetic import Arithmetic

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Grid(Arithmetic):
    """A surface sampled on a rectangular grid, as `Surface.grid` returns it.

    Operators and NumPy's functions work node by node on grids that share their nodes, and blanks
    stay blank. A comparison gives 1 where it holds and 0 where it does not. Between two grids,
    ``==`` asks whether they are the same object; ``np.equal`` compares their values.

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
    crs : str or None
        The coordinate reference system that came with the data, as a code or as WKT.
    footprint
        The outline and the bounds that the grid was made with, which `integral` follows.

    Examples
    --------
    >>> import surfacelab as sl
    >>> ramp = sl.interpolate([(0, 0), (4, 0), (0, 3), (4, 3)], [0, 2, 0, 2], sl.Linear())
    >>> grid = ramp.grid((3, 2))
    >>> grid.axes
    (array([0., 2., 4.]), array([0., 3.]))
    >>> grid.values
    array([[0., 0.],
           [1., 1.],
           [2., 2.]])
    >>> import numpy as np
    >>> above = np.maximum(grid - 1, 0)
    >>> above
    <Grid: maximum(z - 1, 0) on 3 × 2 nodes (x, y)>
    >>> above.integral(), float(np.nanmean(grid))
    (3.0, 1.0)
    """

    def __repr__(self) -> str:
        shape = " × ".join(map(str, self.values.shape))
        return f"<Grid: {self.names[-1]} on {shape} nodes ({', '.join(self.names[:-1])})>"

    def integral(self) -> float:
        """Return the integral over the nodes that are not blank, such as a lake's volume.

        Each node stands for the cell around it, cut off at the grid's border and its bounds. A cell
        that an outline cuts counts by its exact share. The unit is the value's times that of an
        area, or in 3-D a volume. On the globe, areas are square metres.

        Warns
        -----
        DataWarning
            If so much of an outline slips between the nodes that the volume is in doubt.

        Examples
        --------
        >>> import surfacelab as sl
        >>> ramp = sl.interpolate([(0, 0), (4, 0), (0, 3), (4, 3)], [0, 2, 0, 2])
        >>> round(ramp.grid().integral(), 6)
        12.0
        >>> plot = [(1, 0.2), (3, 0.2), (3, 2.7), (1, 2.7)]
        >>> round(ramp.grid(spacing=1, outline=plot).integral(), 6)
        5.0
        """
        return integrate(self.axes, self.values, ground_of(self), self.footprint)

    def plot(self) -> "Figure":
        """Draw the grid as heights with contours, or in 3-D as isosurfaces and a slice.

        A large grid is drawn from 250 of its nodes along each axis, or in 3-D from 50.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import surfacelab as sl
        >>> figure = sl.datasets.terrain_grid().plot()
        >>> figure.data[0].type
        'surface'
        """
        from surfacelab.figures.gridded import grid_figure

        return grid_figure(self)

    def save(self, path: str | Path, *, crs: Any = None) -> None:
        """Write the grid. A file already there is replaced only once the new one is complete.

        Parameters
        ----------
        path : str or Path
            The extension sets the format: .csv, .npz, .nc (NetCDF), .tif (GeoTIFF, which needs
            rasterio), or in 2-D .asc (ESRI).
        crs : str, optional
            The coordinate system that the axes are in, such as "EPSG:32633". It labels a .tif,
            .nc or .asc file, and moves nothing. By default it is the grid's own `crs`.
        """
        from surfacelab.io.write.grids import save_grids

        save_grids([self], path, crs)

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
        """Return an ``xarray.DataArray`` with the grid's axes, names and CRS. It needs xarray."""
        from surfacelab.io.write.grids import as_xarray

        return as_xarray(self)


@dataclass(frozen=True, eq=False, repr=False)
class Condition(Grid):
    """The grid that a comparison gives: 1 where it holds, 0 where it does not, and NaN at a blank.

    As an array it is Boolean, and false at a blank, so that it can serve as an index.
    """

    as_a_whole: bool | None = field(default=None, kw_only=True)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.values == 1, dtype=dtype)

    def __bool__(self) -> bool:
        if self.as_a_whole is None:
            raise DataError(
                "A comparison of a grid has an answer at each node, and none as a whole",
                remedy="use np.any or np.all, and join conditions with & or |",
            )
        return self.as_a_whole
