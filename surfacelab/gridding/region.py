"""An outline, checked and laid over the data."""

import numpy as np

from surfacelab.arrays import Array, some_rows
from surfacelab.core.coordinates import Coordinates
from surfacelab.errors import DataError
from surfacelab.geometry.masks import crossings, in_rings
from surfacelab.geometry.precision import bounding_box
from surfacelab.gridding.outline import Outline
from surfacelab.messages import Remedy


class Region:
    """The ground within an outline. On the globe, its sides are straight in degrees, as in GeoJSON.

    Attributes
    ----------
    rings : list of ndarray
    box : ndarray, shape (2, 2)
    """

    def __init__(self, outline: Outline, data_box: Array, ground: Coordinates) -> None:
        self._period = ground.x_period
        self.rings = [ground.placed(ring, data_box) for ring in outline.rings]
        self.box = bounding_box(np.concatenate(self.rings))
        _require_area(self.rings)
        if (self.box[:, 0] > data_box[:2, 1]).any() or (self.box[:, 1] < data_box[:2, 0]).any():
            raise DataError(
                f"The outline spans {_show(self.box)} but the data {_show(data_box)}",
                remedy=Remedy(
                    "give it in the data's coordinates, in the same order", key="outline_elsewhere"
                ),
            )
        self._holes = _holes(self.rings, outline.holes)
        if self._period is not None:
            self.box[0, 1] = min(self.box[0, 1], self.box[0, 0] + self._period)

    def contains_grid(self, x: Array, y: Array) -> Array:
        """Mark the nodes that lie within it or on its edge."""
        if self._period is None:
            return in_rings(self.rings, self._holes, x, y)
        # The grid may be written a turn away from the outline, or reach round to its other side.
        nearest = np.round((x.mean() - self.box[0].mean()) / self._period)
        shifts = [np.array([(nearest + turn) * self._period, 0]) for turn in (-1, 0, 1)]
        copies = [ring + shift for shift in shifts for ring in self.rings]
        return in_rings(copies, np.tile(self._holes, len(shifts)), x, y)


def _require_area(rings: list[Array]) -> None:
    """Refuse corners that are out of order, but pass the tiny loops that digitising leaves."""
    # Every ring is stretched over the same lines, so that none slips between them.
    stretched = [(r - r.min(axis=0)) / np.maximum(np.ptp(r, axis=0), 1e-300) for r in rings]
    ring, _, ends, eastward = crossings(stretched, (np.arange(64) + 0.382) / 64)
    lengths = np.diff(ends)[:, 0] / 64 * np.prod([np.ptp(r, axis=0) for r in rings], 1)[ring[:, 0]]
    if np.diff(ends).sum() < 1e-9:
        raise DataError(
            "The outline encloses no area", remedy="give corners that are not all on one line"
        )
    # Unless a ring crosses itself, a line always enters it over a side that runs the same way.
    one_way, other_way = (
        np.bincount(ring[:, 0], lengths * way, len(rings))
        for way in (eastward[:, 0], ~eastward[:, 0])
    )
    if np.minimum(one_way, other_way).sum() > 0.01 * lengths.sum():
        raise DataError(
            "The outline crosses itself", remedy="list its corners in order round the edge"
        )


def _holes(rings: list[Array], known: tuple[bool | None, ...]) -> Array:
    """Take a ring for a hole if it lies within an odd number of others."""
    holes = np.array([bool(hole) for hole in known])
    unknown = np.flatnonzero([hole is None for hole in known])
    boxes = np.array([bounding_box(ring) for ring in rings])
    for index in unknown:
        margins = (boxes[unknown] - boxes[index]) * (-1, 1)
        around = unknown[(margins >= 0).all(axis=(1, 2)) & margins.any(axis=(1, 2))]
        corners = some_rows(rings[index][:-1], 15)
        holes[index] = sum(_holds_most(rings[other], corners) for other in around) % 2
    return holes


def _holds_most(ring: Array, points: Array) -> bool:
    points = points[points[:, 0].argsort()]
    _, line, ends, _ = crossings([ring], points[:, 0])
    y = points[line[:, 0], 1]
    return bool(((ends[:, 0] <= y) & (y <= ends[:, 1])).sum() > len(points) / 2)


def _show(box: Array) -> str:
    return " by ".join(f"{low:.7g} to {high:.7g}" for low, high in box[:2])
