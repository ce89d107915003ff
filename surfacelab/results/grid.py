"""Values on a rectangular grid."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from surfacelab.core.globe import ground_of
from surfacelab.gridding.quadrature import integrate
from surfacelab.gridding.values import GridValues


@dataclass(frozen=True, eq=False, repr=False)
class Grid(GridValues):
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
    crs : str or None
        The coordinate reference system that came with the data, as a code or as WKT.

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
    """

    def __repr__(self) -> str:
        shape = " × ".join(map(str, self.values.shape))
        return f"<Grid: {self.names[-1]} on {shape} nodes ({', '.join(self.names[:-1])})>"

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
        return integrate(self.axes, self.values, ground_of(self))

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
