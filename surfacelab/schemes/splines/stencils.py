"""The points that each small spline is fitted to."""

from dataclasses import dataclass, replace

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.sites import Sites
from surfacelab.threads import in_threads

NEAREST = {2: 64, 3: 100}  # points in a patch, by dimension
NEAREST_IN_GAPS = {2: 64, 3: 160}  # where nodes take many of the places
FEW = 200  # up to this many, every patch takes them all, and patches of one order are one spline


@dataclass(frozen=True)
class Patches:
    """Neighbourhoods of equally many points, so that they can be solved in one batch.

    Attributes
    ----------
    points : ndarray, shape (n, d)
    centres : ndarray, shape (p, d)
    index : ndarray of int, shape (p, k)
        The points of each patch, the nearest first.
    radius : ndarray, shape (p,)
        The distance to the farthest: the unit of length of the patch's own coordinates.
    """

    points: Array
    centres: Array
    index: Array
    radius: Array

    @classmethod
    def around(cls, sites: Sites, centres: Array, count: int = 0) -> "Patches":
        """Give each centre its nearest sites: `count` of them, or the usual number."""
        count = len(sites) if len(sites) <= FEW else count or NEAREST[sites.dimension]
        index, radius = np.empty((len(centres), count), np.int32), np.empty(len(centres))
        tree, places = sites.tree, sites._nudged(centres)

        def search(part: slice) -> None:
            distance, index[part] = tree.query(places[part], range(1, count + 1))
            radius[part] = distance[:, -1]

        in_threads(search, chunks(len(centres), 10 * count))
        return cls(sites.points, centres, index, radius)

    def __len__(self) -> int:
        return len(self.centres)

    def __getitem__(self, rows: Array | slice) -> "Patches":
        return replace(
            self, centres=self.centres[rows], index=self.index[rows], radius=self.radius[rows]
        )

    def local(self, points: Array | None = None) -> Array:
        """Put points (p, m, d), by default the patches' own, in their coordinates: (d, p, m)."""
        points = self.points.take(self.index, axis=0) if points is None else points
        offsets = np.moveaxis(points - self.centres[:, None], -1, 0)
        return np.ascontiguousarray(offsets / self.radius[:, None])
