"""Decide which sites are held out together, so that a score is one that a map can live up to."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.arrays import Array, some_rows
from surfacelab.errors import DataError, counted, require_number
from surfacelab.geometry.hull import FlatHullError
from surfacelab.geometry.sites import Sites
from surfacelab.inputs.checked import CheckedData
from surfacelab.messages import Argument, Remedy
from surfacelab.validation.near_duplicates import near_duplicate_labels
from surfacelab.validation.optimism import held_out_distance, map_distance, report_optimism

_ENOUGH = 5000  # held-out points; more would hardly change a ranking
_TRIAL_WIDTHS = np.array([2, 3, 4, 6, 9])  # of blocks, in mean distances from the map to a site
_FEWEST_BLOCKS_ACROSS = 4
_FAIR_BLOCKS = Argument("blocks", True)


@dataclass(frozen=True)
class Split:
    """The sites to fit and the sites to predict in each fold, and words for how they were split."""

    folds: list[tuple[Array, Array]]
    manner: str


def split_into_folds(
    data: CheckedData, folds: int, seed: int, blocks: Any, groups: Array | None
) -> Split:
    """Split by whole groups (a number for each input row), by blocks, or else at random."""
    sites = data.observations.sites
    twins = near_duplicate_labels(sites)
    if groups is not None:
        rows = np.flatnonzero(data.site_of_row >= 0)
        first_rows = rows[np.unique(data.site_of_row[rows], return_index=True)[1]]
        units = np.unique(groups[first_rows], return_inverse=True)[1]
        manner = f"in {counted(units.max() + 1, 'group')}"
        remedy = Remedy("give more groups, or use ", _FAIR_BLOCKS, key="other_folds")
        larger = Remedy("group by whole tracks or holes, or use ", _FAIR_BLOCKS, key="other_folds")
    elif blocks is not None:
        units, manner = _in_blocks(data, blocks, twins, folds, seed)
        remedy = Remedy("give smaller blocks", key="other_folds")
        larger = Remedy("give wider blocks, or use ", Argument("groups"), key="other_folds")
    else:
        units = twins
        manner = "with near-repeats kept together" if twins.max() + 1 < len(sites) else ""
        remedy = Remedy("give more points inside the region", key="few_inside")
    splits = _held_out(sites, units, twins, folds, seed)
    if not splits:
        raise DataError(
            "No held-out point lies among the others, so there is nothing to score",
            remedy=remedy,
        )
    if units is twins:
        report_optimism(sites, twins, splits)
    else:
        report_optimism(sites, twins, splits, manner, larger)
    return Split(splits, manner)


def _held_out(
    sites: Sites, units: Array, twins: Array, folds: int, seed: int
) -> list[tuple[Array, Array]]:
    """Share out the units among folds. Predict only sites that lie in the hull of the rest."""
    count = int(units.max()) + 1
    order = np.random.default_rng(seed).permutation(count)
    left = _ENOUGH
    splits: list[tuple[Array, Array]] = []
    shares = np.array_split(order, min(folds, count))
    for share in shares:
        if count == len(sites):
            fold = np.argsort(units)[share[:left]]
            scored = fold
            left -= len(fold)
        else:  # regions differ, so every fold has its share of the points that are scored
            fold = np.flatnonzero(np.isin(units, share))
            scored = some_rows(fold, max(_ENOUGH // len(shares), 1))
        if not len(fold) or (count < len(sites) and len(splits) == _ENOUGH):
            break
        # A twin in another block or group is not scored in this fold, but nor may it help.
        rest = np.flatnonzero(~np.isin(twins, twins[fold]))
        if sites._on_sphere:  # which has no outside
            inside = np.full(len(scored), len(rest) > sites.dimension)
        else:
            inside = _among(sites.points[rest], sites.points[scored])
        if inside.any():
            splits.append((rest, scored[inside]))
    return splits


def _among(points: Array, queries: Array) -> Array:
    if len(points) > points.shape[1] and np.ptp(points, axis=0).all():
        try:
            return Sites(points)._hull.contains(queries)
        except FlatHullError:  # they lie on a line
            pass
    return np.zeros(len(queries), dtype=bool)


def _in_blocks(
    data: CheckedData, blocks: Any, twins: Array, folds: int, seed: int
) -> tuple[Array, str]:
    sites = data.observations.sites
    ground = data.coordinates.ground
    if blocks is True:
        width = _fair_width(sites, twins, folds, seed)
        units = _squares(sites, sites.points, width)
        if data.coordinates.is_rescaled:  # the width is in no unit that the caller knows
            return units, f"in {counted(units.max() + 1, 'block')}"
    else:
        require_number("blocks", blocks, above=0)
        width = float(blocks)
        units = _squares(sites, ground.to_working(data.points), width)
    length = f"{width:,.10g} {ground.length_unit}".strip()
    return units, f"in blocks {length} wide"


def _squares(sites: Sites, points: Array, width: float) -> Array:
    """Label each site by its square of the map. A drill hole is in one block, top to bottom."""
    if sites._on_sphere:  # cubes cut it into pieces of about that width
        return np.unique(np.floor(points / width), axis=0, return_inverse=True)[1].ravel()
    column, row = np.floor((points[:, :2] - points[:, :2].min(axis=0)) / width).T
    return np.unique(column + 1j * row, return_inverse=True)[1]


def _fair_width(sites: Sites, twins: Array, folds: int, seed: int) -> float:
    """Find blocks that leave held-out sites as far from the data as the map's own points are."""
    wanted = map_distance(sites)
    widest = np.ptp(sites.points[:, :2], axis=0).max() / _FEWEST_BLOCKS_ACROSS
    best = widest
    least_mismatch = np.inf
    for width in np.unique(np.minimum(wanted * _TRIAL_WIDTHS, widest)):
        width = float(f"{width:.2g}")
        units = _squares(sites, sites.points, width)
        if splits := _held_out(sites, units, twins, folds, seed):
            mismatch = abs(np.log(held_out_distance(sites, splits) / wanted))
            if mismatch < least_mismatch:
                best = width
                least_mismatch = mismatch
    return float(best)
