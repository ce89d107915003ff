"""Recognise optimistic folds: those whose held-out sites are nearer to the data than the map is.

A split is a pair of index arrays: the sites that are fitted, and those that are held out.
"""

import numpy as np

from surfacelab.arrays import Array, lattice
from surfacelab.errors import warn
from surfacelab.geometry.globe import RADIUS, unit_vectors
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.skew import GOLDEN_RATIO
from surfacelab.geometry.trees import kd_tree
from surfacelab.messages import Argument, Remedy

# How many times as near to the data held-out sites may be as the map is. Random sites give about
# 0.9, but evenly spaced ones, as on survey lines, only 0.5.
_OPTIMISTIC = 2.5
_OPTIMISTIC_ON_LINES = 1.0
_OPTIMISTIC_IN_BLOCKS = 1.3  # on lines too. Fair blocks give 1, but their trial widths are coarse.

_FEWEST_SITES = 30  # fewer show no pattern
_MOST_SPLITS = 30  # that are measured, as each needs a tree of its own
_PROBES_PER_AXIS = {2: 60, 3: 16}  # by dimension: about 4,000 probes in all
_PROBES_ON_SPHERE = 4000
_FEWEST_PROBES = 21  # in the hull, for their mean distance to be used
_FIRST_PROBE = 0.3  # of the way along each axis, so that none is on the box's edge
_FEWEST_PER_HOLE = 3  # sites, on average


def map_distance(sites: Sites) -> float:
    """Return the mean distance to the nearest site, over the region that a grid would fill."""
    if sites._on_sphere:
        return float(sites.tree.query(_spiral(_PROBES_ON_SPHERE))[0].mean())
    # Irrational steps, so that the probes do not fall on the lines of a regular survey.
    steps = np.arange(_PROBES_PER_AXIS[sites.dimension]) * GOLDEN_RATIO
    fractions = (steps + _FIRST_PROBE) % 1
    probes = lattice(tuple(low + fractions * (high - low) for low, high in sites.box))
    probes = probes[sites._hull.contains(probes)]
    if len(probes) < _FEWEST_PROBES:
        return sites.spacing
    distances, _ = sites.tree.query(probes)
    return float(distances.mean())


def _spiral(count: int) -> Array:
    """Return points that are spread evenly over the globe, along Fibonacci's spiral."""
    steps = np.arange(count)
    latitudes = np.degrees(np.arcsin((2 * steps + 1) / count - 1))
    return RADIUS * unit_vectors(np.column_stack([360 * GOLDEN_RATIO * steps, latitudes]))


def held_out_distance(sites: Sites, splits: list[tuple[Array, Array]]) -> float:
    """Return the mean distance from a held-out site to the nearest one that is fitted."""
    distances = []
    for fitted, held_out in splits[:_MOST_SPLITS]:
        tree = kd_tree(sites.points[fitted], balanced=False)
        to_nearest, _ = tree.query(sites.points[held_out])
        distances.append(to_nearest)
    return float(np.concatenate(distances).mean())


def _are_holes(sites: Sites, twins: Array) -> bool:
    """Tell whether sites stand one above another, at places that do not form a lattice."""
    if sites._freedom == 2:
        return False
    x, y = sites.points[:, :2].T
    places = len(np.unique(x + 1j * y))
    stacked = twins.max() + 1 >= _FEWEST_PER_HOLE * places
    lattice_nodes = len(np.unique(x)) * len(np.unique(y))
    return bool(stacked and places < lattice_nodes / 2)


def _splits_holes(sites: Sites, splits: list[tuple[Array, Array]]) -> bool:
    """Tell whether most held-out sites have a fitted one straight above or below them."""
    place = sites.points[:, 0] + 1j * sites.points[:, 1]
    shared = [np.isin(place[held_out], place[fitted]) for fitted, held_out in splits[:_MOST_SPLITS]]
    return bool(np.concatenate(shared).mean() > 0.5)


def report_optimism(
    sites: Sites,
    twins: Array,
    splits: list[tuple[Array, Array]],
    manner: str = "",
    remedy: str = "",
) -> None:
    """Warn if the data look as if they need folds by blocks or by groups, or by larger ones.

    `twins` gives each site a number, shape (n,), which near-duplicates share. If the folds go by
    blocks or groups already, `manner` says so, and `remedy` says what to try.
    """
    if len(sites) < _FEWEST_SITES:
        return
    ratio = map_distance(sites) / held_out_distance(sites, splits)
    on_lines = _OPTIMISTIC_IN_BLOCKS if manner else _OPTIMISTIC_ON_LINES
    if _are_holes(sites, twins) and _splits_holes(sites, splits):
        pattern = "one above another, as in drill holes"
    elif ratio > on_lines and sites._on_lines:
        pattern = "along lines"
    elif ratio > _OPTIMISTIC:
        pattern = "in clusters or along tracks"
    else:
        return
    cause = (
        f"The sites lie {pattern}, so held-out ones have close neighbours and these errors are "
        "too hopeful for the gaps"
    )
    if manner:
        warn(f"{cause}, even {manner}", remedy=remedy)
        return
    warn(
        cause,
        remedy=Remedy(
            "pass ",
            Argument("blocks", True),
            ", or give ",
            Argument("groups"),
            " the column of the track or hole",
            key="optimistic_folds",
        ),
    )
