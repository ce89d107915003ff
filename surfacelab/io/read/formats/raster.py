"""A grid as its file holds it. `read_samples` lists its nodes, and `read_grid` takes one layer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.messages import Remedy


@dataclass
class Layer:
    """A band or a variable.

    Attributes
    ----------
    name : str
    read : callable
        Gives the values, with NaN for none: ``[i, j]`` lies at ``axes[0][i], axes[1][j]``.
    key : str
        Another name by which the file knows it.
    is_coordinate : bool
        Whether it only describes the nodes, as the latitudes of a projected grid do.
    """

    name: str
    read: Callable[[], Array]
    key: str = ""
    is_coordinate: bool = False


@dataclass
class Raster:
    """Layers of values on the same nodes.

    Attributes
    ----------
    axes : list of ndarray
        In the file's order, so they may run backwards or be unevenly spaced.
    axis_names : list of str
    layers : list of Layer
    crs : str, optional
    geographic : bool
        Whether the file says that x and y are degrees, even if it names no CRS.
    affine : ndarray of shape (2, 3), optional
        Of a rotated raster, the map from (axes[0], axes[1], 1) to (x, y).
    cautions : list of str
    """

    axes: list[Array]
    axis_names: list[str]
    layers: list[Layer]
    crs: str | None = None
    geographic: bool = False
    affine: Array | None = None
    cautions: list[str] = field(default_factory=list)

    @classmethod
    def of(
        cls, axes: Sequence[Array], values: Array, names: Sequence[str], crs: str | None = None
    ) -> "Raster":
        """Hold one layer that has been read. The names are those of the axes, then its own."""
        *axis_names, name = names
        return cls(list(axes), axis_names, [Layer(name, lambda: values)], crs)

    def values_of(self, layer: Layer) -> Array:
        """Read a layer, and check that it fits the axes."""
        values = layer.read()
        if len(self.axes) not in (2, 3) or values.shape != tuple(map(len, self.axes)):
            raise no_grid()
        return values

    def nodes(self) -> Sheet:
        """List the nodes that have a value."""
        layers = [self.values_of(layer) for layer in self.layers]
        present = np.logical_or.reduce([~np.isnan(layer) for layer in layers])
        count = int(np.count_nonzero(present))
        if not count:
            raise DataError("No node of the grid has a value", remedy="choose another file")
        lattice = np.meshgrid(*self.axes, indexing="ij", copy=False)
        parts = [part[present].astype(float, copy=False) for part in [*lattice, *layers]]
        if self.affine is not None:
            parts[:2] = self.affine[:, :2] @ parts[:2] + self.affine[:, 2:]
        names = [*self.axis_names, *(layer.name for layer in self.layers)]

        size = " × ".join(str(length) for length in present.shape)
        notes = [f"Read a grid of {size} nodes."]
        if count < present.size:
            notes.append(f"Passed over {counted(present.size - count, 'node')} with no value.")
        return Sheet(
            [Column(name, part) for name, part in zip(names, parts, strict=True)],
            named=True,
            lines=np.arange(count, dtype=np.int32),
            notes=notes,
            cautions=list(self.cautions),
            settled=len(layers) == 1,
            place="point",
            axes=list(range(len(self.axes))),
            crs=self.crs,
        )


def no_grid() -> DataError:
    """Make the error for arrays that are no grid."""
    return DataError(
        "The file's values do not lie on a grid of two or three axes",
        remedy=Remedy(
            "load it yourself, and pass the arrays to interpolate", key="load_it_yourself"
        ),
    )
