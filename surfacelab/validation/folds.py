"""Decide which sites are held out together, so that a score is one that a map can live up to."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import QhullError

from surfacelab.arrays import Array, some_rows
from surfacelab.errors import DataError, counted, require_number
from surfacelab.geometry.sites import Sites
from surfacelab.inputs.checked import Intake
from surfacelab.validation.near_duplicates import huddles
from surfacelab.validation.optimism import held_out_distance, map_distance, report_flattery

_ENOUGH = 5000  # held-out points; more would hardly change a ranking


@dataclass(frozen=True)
class Deal:
    """The sites to fit and the sites to predict in each fold, and words for how they were dealt."""

    folds: list[tuple[Array, Array]]
    manner: str


def deal(data: Intake, folds: int, seed: int, blocks: Any, groups: Array | None) -> Deal:
    """Deal whole groups (a number for each input row), or blocks, or else sites at random."""
    sites, twins = data.sites, huddles(data.sites)
    if groups is not None:
        rows = np.flatnonzero(data.site_of_row >= 0)
        first_rows = rows[np.unique(data.site_of_row[rows], return_index=True)[1]]
        units = np.unique(groups[first_rows], return_inverse=True)[1]
        manner = f"in {counted(units.max() + 1, 'group')}"
        remedy = "give more groups, or use blocks=True"
    elif blocks is not None:
        units, manner = _in_blocks(data, blocks, twins, folds, seed)
        remedy = "give smaller blocks"
    else:
        units, remedy = twins, "give more points inside the region"
        manner = "with near-repeats kept together" * bool(twins.max() + 1 < len(sites))
    dealt = _held_out(sites, units, twins, folds, seed)
    if not dealt:
        raise DataError(
            f"No held-out point lies among the others, so there is nothing to score; {remedy}."
        )
    if units is twins:
        report_flattery(sites, twins, dealt)
    return Deal(dealt, manner)


def _held_out(
    sites: Sites, units: Array, twins: Array, folds: int, seed: int
) -> list[tuple[Array, Array]]:
    """Deal the units into folds. Keep those sites to predict that lie in the hull of the rest."""
    count, rng = int(units.max()) + 1, np.random.default_rng(seed)
    order, left = rng.permutation(count), _ENOUGH
    dealt: list[tuple[Array, Array]] = []
    hands = np.array_split(order, min(folds, count))
    for hand in hands:
        if count == len(sites):
            fold = np.argsort(units)[hand[:left]]
            scored, left = fold, left - len(fold)
        else:  # regions differ, so every fold has its share of the points that are scored
            fold = np.flatnonzero(np.isin(units, hand))
            scored = some_rows(fold, max(_ENOUGH // len(hands), 1))
        if not len(fold) or (count < len(sites) and len(dealt) == _ENOUGH):
            break
        # A twin in another block or group is not scored in this fold, but nor may it help.
        rest = np.flatnonzero(~np.isin(twins, twins[fold]))
        if (inside := _among(sites.points[rest], sites.points[scored])).any():
            dealt.append((rest, scored[inside]))
    return dealt


def _among(points: Array, queries: Array) -> Array:
    if len(points) > points.shape[1] and np.ptp(points, axis=0).all():
        try:
            return Sites(points)._hull.contains(queries)
        except QhullError:  # they lie on a line
            pass
    return np.zeros(len(queries), dtype=bool)


def _in_blocks(data: Intake, blocks: Any, twins: Array, folds: int, seed: int) -> tuple[Array, str]:
    # On the globe the sites are in metres. Rescaled, they are in no unit that the caller knows.
    if blocks is True:
        points, width = data.sites.points, _fair_width(data.sites, twins, folds, seed)
    else:
        require_number("blocks", blocks, above=0)
        points, width = data.sites.points if data.globe else data.points, float(blocks)
    units = _squares(points, width)
    if blocks is True and data.rescale:
        return units, f"in {counted(units.max() + 1, 'block')}"
    return units, f"in blocks {width:,.10g}{' m' * bool(data.globe)} wide"


def _squares(points: Array, width: float) -> Array:
    """Label each site by its square of the map. A drill hole is in one block, top to bottom."""
    column, row = np.floor((points[:, :2] - points[:, :2].min(axis=0)) / width).T
    return np.unique(column + 1j * row, return_inverse=True)[1]


def _fair_width(sites: Sites, twins: Array, folds: int, seed: int) -> float:
    """Find blocks that leave held-out sites as far from the data as the map's own points are."""
    wanted, extent = map_distance(sites), np.ptp(sites.points[:, :2], axis=0)
    best, least = extent.max() / 4, np.inf
    for width in np.unique(np.minimum(wanted * np.array([2, 3, 4, 6, 9]), best)):
        width = float(f"{width:.2g}")
        units = _squares(sites.points, width)
        if dealt := _held_out(sites, units, twins, folds, seed):
            miss = abs(np.log(held_out_distance(sites, dealt) / wanted))
            best, least = (width, miss) if miss < least else (best, least)
    return float(best)
