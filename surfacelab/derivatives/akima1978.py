"""Vector sums over the nearest points: ACM Algorithm 526, as in Akima (1984, section 2).

Lesson: notebooks/04_akima.ipynb
"""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.derivatives.estimator import Estimator
from surfacelab.errors import DataError, require_integer
from surfacelab.geometry.neighbors import nearest
from surfacelab.geometry.sites import Sites
from surfacelab.messages import Remedy

_NO_DIRECTION = 8  # times the coordinates' rounding: an offset so short may point anywhere


@dataclass(frozen=True, repr=False)
class Akima1978(Estimator):
    """Estimate a gradient from the vector products of all pairs of near points, in 2-D.

    Where the neighbours all lie on one line through the point, the last of them gives way to the
    nearest point off that line. Of equally distant points, that of least x, then y, is taken.

    Parameters
    ----------
    neighbors : int
        How many of the nearest points to use, from 2 to 100.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.survey_lines()
    >>> sl.estimate_derivatives(points, points @ [2, -1], Akima1978()).gradient[0]
    array([ 2., -1.])
    """

    neighbors: int = 4

    def __post_init__(self) -> None:
        require_integer("neighbors", self.neighbors, 2, 100)

    def gradient(self, sites: Sites, values: Array) -> Array:
        if sites.dimension != 2:
            raise DataError(
                "Akima's vector sums need points in the plane",
                remedy=Remedy("in 3-D use LeastSquares()", key="other_method"),
            )
        near, factors = sites._remember("vector sums", self, lambda: self._stencil(sites))
        return np.einsum("nk,nkd->nd", values[near] - values[:, None], factors)

    def _stencil(self, sites: Sites) -> tuple[Array, Array]:
        """Return each site's neighbours, and the factor of each one's rise in the gradient."""
        count = min(self.neighbors, len(sites) - 1)
        near = np.empty((len(sites), count), dtype=np.intp)
        factors = np.empty((len(sites), count, 2))
        for part in chunks(len(sites), 2 * count**2):
            centres = sites.points[part]
            near[part] = _spanning_neighbors(sites, centres, count)
            offsets = sites.points[near[part]] - centres[:, None]
            cross = _cross(offsets[:, :, None], offsets[:, None], sites._tolerance)
            # The sign turns each product upwards. In the sum V, neighbour i's rise multiplies
            # the signed sum of the other offsets; and the gradient is −(Vx, Vy) / Vz.
            others = np.sign(cross) @ offsets
            upward = np.abs(cross).sum(axis=(1, 2)) / 2
            factors[part] = others[..., ::-1] * [1, -1] / upward[:, None, None]
        return near, factors


def _cross(a: Array, b: Array, tolerance: float) -> Array:
    """Return a × b, with exactly zero for vectors that are parallel but for rounding."""
    cross = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    noise = tolerance * (np.hypot(a[..., 0], a[..., 1]) + np.hypot(b[..., 0], b[..., 1]))
    return np.where(np.abs(cross) > noise, cross, 0)


def _spanning_neighbors(sites: Sites, centres: Array, count: int) -> Array:
    near = np.empty((len(centres), count), dtype=np.intp)
    pending, searched = np.arange(len(centres)), count
    while True:
        found = np.empty(len(pending), dtype=bool)
        for part in chunks(len(pending), 4 * searched):
            rows = pending[part]
            index = nearest(sites, centres[rows], searched + 1)[:, 1:]
            offsets = sites.points[index] - centres[rows, None]
            each = np.arange(len(rows))
            # The line is drawn through the last of the near points, which fixes it best, unless
            # that is too near to have a direction.
            has_direction = np.linalg.norm(offsets, axis=2) > _NO_DIRECTION * sites._tolerance
            on_line = np.maximum(has_direction.argmax(axis=1), count - 1)
            off_line = _cross(offsets[each, on_line, None], offsets, sites._tolerance) != 0
            found[part] = off_line.any(axis=1)
            first_off = off_line.argmax(axis=1)

            chosen = np.tile(np.arange(count), (len(rows), 1))
            chosen[:, -1] = np.maximum(first_off, count - 1)
            # Near-repeats may span nothing with the point off the line. The one on it does.
            last = offsets[each, chosen[:, -1], None]
            spans = _cross(last, offsets[:, :count], sites._tolerance)[:, :-1].any(axis=1)
            chosen[~spans, 0] = on_line[~spans]
            chosen[~spans, -1] = first_off[~spans]
            near[rows] = np.take_along_axis(index, chosen, axis=1)
        pending = pending[~found]
        if not len(pending):
            return near
        if searched == len(sites) - 1:
            raise DataError(
                "The points are too nearly collinear", remedy="add points off their line"
            )
        searched = min(4 * searched, len(sites) - 1)
