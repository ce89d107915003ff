"""Several values on the same nodes."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError
from surfacelab.results.alignment import common_place, require_same_nodes
from surfacelab.results.by_name import ByName
from surfacelab.results.grid import Grid


class Grids(ByName[Grid]):
    """Grids that share their nodes, as `Surfaces.grid` and `Surface.simulate_grid` return them.

    It is a sequence of `Grid`, and ``grids["u"]`` finds one by the name of its value.

    Parameters
    ----------
    grids : iterable of Grid

    Attributes
    ----------
    axes : tuple of ndarray
    names : tuple of str
        The name of each axis, then that of each value.
    geographic : bool
    crs : str or None

    Examples
    --------
    >>> import surfacelab as sl
    >>> flow = {"x": [0, 4, 0, 4], "y": [0, 0, 3, 3], "u": [0, 2, 0, 2], "v": [1, 1, 4, 4]}
    >>> grids = sl.interpolate(flow, "linear", columns=["x", "y", ["u", "v"]]).grid((3, 2))
    >>> grids
    <Grids: u, v on 3 × 2 nodes (x, y)>
    >>> grids.values.shape, grids["u"].integral()
    ((3, 2, 2), 12.0)
    """

    def __init__(self, grids: Iterable[Grid]) -> None:
        members = tuple(grids) if np.iterable(grids) else ()
        if not members or not all(isinstance(grid, Grid) for grid in members):
            raise DataError("Grids are made of one Grid or more", remedy="give a list of them")
        require_same_nodes(members)
        super().__init__(members)
        self.axes = members[0].axes
        self.geographic, self.crs = common_place(members)

    def __repr__(self) -> str:
        shape = " × ".join(str(len(axis)) for axis in self.axes)
        axes = ", ".join(self.names[: len(self.axes)])
        return f"<Grids: {self._listed()} on {shape} nodes ({axes})>"

    @property
    def values(self) -> Array:
        """A copy of all the values: ``values[i, j, k]`` is ``grids[k].values[i, j]``."""
        return np.stack([grid.values for grid in self], axis=-1)

    def save(self, path: str | Path, *, crs: Any = None) -> None:
        """Write one file, from which ``read_grid(path, name)`` takes any of the grids.

        Parameters
        ----------
        path : str or Path
            The extension sets the format: .nc (NetCDF) with a variable for each grid, in 2-D .tif
            (GeoTIFF) with a band for each, or .csv with a column for each.
        crs : str, optional
            As for `Grid.save`.
        """
        from surfacelab.io.write.grids import save_grids

        save_grids(self._in_one_place(), path, crs)

    def to_xarray(self) -> Any:
        """Return an ``xarray.Dataset`` with a variable for each grid. It needs xarray."""
        from surfacelab.io.write.grids import as_dataset

        return as_dataset(self._in_one_place())

    def _in_one_place(self) -> list[Grid]:
        """Give all the grids the same axes and CRS, as a file has only one of each."""
        axes = self.names[: len(self.axes)]
        return [
            Grid(self.axes, grid.values, (*axes, grid.names[-1]), self.geographic, self.crs)
            for grid in self
        ]
