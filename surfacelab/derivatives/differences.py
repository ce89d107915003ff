"""Finite differences on gridded data (Clarke 2006, section 3.2.1).

Lesson: notebooks/07_least_squares.ipynb
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.derivatives.estimator import Estimator
from surfacelab.errors import DataError, require_choice
from surfacelab.geometry.lattice import as_lattice
from surfacelab.geometry.sites import Sites
from surfacelab.messages import Remedy


@dataclass(frozen=True, repr=False)
class FiniteDifferences(Estimator):
    """Estimate derivatives by differencing along the lines of a full grid, in 2-D or 3-D.

    The rows may come in any order, and the lines need not be evenly spaced. Higher orders repeat
    the step, so the larger error at the edges creeps inwards by one line each time.

    Parameters
    ----------
    kind : {"central", "forward", "backward"}
        Central differences are the slopes of parabolas, and have errors of order h². The others
        are the slopes of chords, of order h, and turn round at the edge of the grid.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.grid_points(5)
    >>> sl.estimate_derivatives(points, points[:, 0] ** 2, FiniteDifferences("forward")).gradient[0]
    array([0.25, 0.  ])
    """

    kind: str = "central"

    def __post_init__(self) -> None:
        require_choice("kind", self.kind, ("central", "forward", "backward"))

    def gradient(self, sites: Sites, values: Array) -> Array:
        if not (found := sites._remember("lattice", None, lambda: as_lattice(sites))):
            raise DataError(
                "Finite differences need a value at every node of a rectangular grid",
                remedy=Remedy("for scattered points use LeastSquares()", key="other_method"),
            )
        axes, node = found
        table = np.empty([len(axis) for axis in axes])
        table[node] = values
        along = (self._along_last(np.moveaxis(table, i, -1), axis) for i, axis in enumerate(axes))
        return np.column_stack([np.moveaxis(slopes, -1, i)[node] for i, slopes in enumerate(along)])

    def _along_last(self, table: Array, axis: Array) -> Array:
        if self.kind == "central":
            return np.gradient(table, axis, axis=-1, edge_order=2 if len(axis) > 2 else 1)
        chords = np.diff(table) / np.diff(axis)
        chord_of_node = np.arange(len(axis))
        if self.kind == "backward":
            chord_of_node -= 1
        return chords.take(chord_of_node, axis=-1, mode="clip")  # an end has only one chord
