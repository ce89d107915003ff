"""Tell when random folds flatter: when held-out sites are nearer to the data than the map is."""

import numpy as np
from scipy.spatial import KDTree

from surfacelab.arrays import Array, lattice
from surfacelab.errors import warn
from surfacelab.geometry.sites import Sites

# How many times as near to the data held-out sites may be as the map is. Random sites give about
# 0.9, but evenly spaced ones, as on survey lines, only 0.5.
_FLATTERING, _FLATTERING_ON_LINES = 2.5, 1.0


def map_distance(sites: Sites) -> float:
    """Return the mean distance to the nearest site, over the region that a grid would fill."""
    count = 60 if sites.dimension == 2 else 16
    # Irrational steps, so that the probes do not fall on the lines of a regular survey.
    shares = (np.arange(count) * 0.6180339887 + 0.3) % 1
    probes = lattice(tuple(low + shares * (high - low) for low, high in sites.box))
    probes = probes[sites._hull.contains(probes)]
    return float(sites.tree.query(probes)[0].mean()) if len(probes) > 20 else sites.spacing


def held_out_distance(sites: Sites, dealt: list[tuple[Array, Array]]) -> float:
    """Return the mean distance from a held-out site to the nearest one that is fitted."""
    distances = [
        KDTree(sites.points[rest], balanced_tree=False).query(sites.points[fold])[0]
        for rest, fold in dealt[:30]
    ]
    return float(np.concatenate(distances).mean())


def _share_on_lines(sites: Sites) -> float:
    """Return the share of sites that are in line with their two nearest neighbours."""
    points = sites.sample(1000)
    distances, neighbours = sites.tree.query(points, [2, 3])
    directions = (sites.points[neighbours] - points[:, None]) / distances[..., None]
    return float((np.abs(directions.prod(axis=1).sum(axis=1)) > np.cos(np.radians(15))).mean())


def _are_holes(sites: Sites, twins: Array) -> bool:
    """Tell whether sites stand one above another, at places that do not form a lattice."""
    if sites.dimension == 2:
        return False
    x, y = sites.points[:, :2].T
    places = len(np.unique(x + 1j * y))
    return bool(
        3 * places <= twins.max() + 1 and len(np.unique(x)) * len(np.unique(y)) > 2 * places
    )


def report_flattery(sites: Sites, twins: Array, dealt: list[tuple[Array, Array]]) -> None:
    """Warn if the data look as if they need folds by blocks or by groups."""
    if len(sites) < 30:  # too few to show a pattern
        return
    ratio = map_distance(sites) / held_out_distance(sites, dealt)
    if _are_holes(sites, twins):
        pattern = "one above another, as in drill holes"
    elif ratio > _FLATTERING_ON_LINES and _share_on_lines(sites) > 0.5:
        pattern = "along lines"
    elif ratio > _FLATTERING:
        pattern = "in clusters or along tracks"
    else:
        return
    warn(
        f"The sites lie {pattern}, so held-out ones have close neighbours and these errors are too "
        "hopeful for the gaps; pass blocks=True, or give groups= the column of the track or hole."
    )
