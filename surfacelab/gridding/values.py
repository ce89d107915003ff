"""Values at the nodes of a grid: all that the writers and the figures know of one."""

from dataclasses import dataclass, field

from surfacelab.arrays import Array, lattice
from surfacelab.gridding.footprint import Footprint


@dataclass(frozen=True, eq=False, repr=False)
class GridValues:
    """The contents of a `Grid`, which describes them, and which adds what can be done with them."""

    axes: tuple[Array, ...]
    values: Array
    names: tuple[str, ...]
    geographic: bool = False
    crs: str | None = None
    footprint: Footprint = field(default=Footprint(), kw_only=True)

    @property
    def points(self) -> Array:
        """The coordinates of every node, shape ``(*values.shape, d)``."""
        return lattice(self.axes).reshape(*self.values.shape, -1)
