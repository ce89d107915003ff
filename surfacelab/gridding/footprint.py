"""The ground that a grid stands for, which need not end at its nodes."""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import counted
from surfacelab.gridding.region import Region


@dataclass(frozen=True, eq=False, repr=False)
class Footprint:
    """The ground within a box and within every one of some outlines.

    Attributes
    ----------
    box : ndarray, shape (d, 2), or None
        The bounds, where whole cells could not meet them. None stands for the box of the nodes.
    regions : tuple of Region
    """

    box: Array | None = None
    regions: tuple[Region, ...] = ()

    def __repr__(self) -> str:
        return f"<Footprint: {counted(len(self.regions), 'outline')}>"

    def __and__(self, other: "Footprint") -> "Footprint":
        """Return the ground that both cover."""
        new = [theirs for theirs in other.regions if not any(map(theirs.equals, self.regions))]
        return Footprint(_common_box(self.box, other.box), (*self.regions, *new))

    def cell_edges(self, axes: tuple[Array, ...]) -> list[Array]:
        """Return the edges of the cells along each axis: half-way between the nodes."""
        edges = []
        for index, axis in enumerate(axes):
            low, high = axis[[0, -1]] if self.box is None else self.box[index]
            midpoints = (axis[:-1] + axis[1:]) / 2
            if self.box is not None:
                midpoints = midpoints.clip(low, high)
            edges.append(np.concatenate([[low], midpoints, [high]]))
        return edges


def _common_box(first: Array | None, second: Array | None) -> Array | None:
    if first is None or second is None:
        return second if first is None else first
    low = np.maximum(first[:, 0], second[:, 0])
    high = np.minimum(first[:, 1], second[:, 1])
    return np.column_stack([low, np.maximum(low, high)])
