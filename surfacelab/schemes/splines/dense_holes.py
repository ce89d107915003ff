"""Fit densely sampled drill holes as a coarse surface plus detail.

In space, a hole with hundreds of samples to each gap would need several nodes for each sample. But
between the holes, only the broad shape of each one matters. So the splines are fitted to thinned
holes. What they leave unexplained is then added near the holes, at ever finer levels, by kernels of
ever shorter reach (Floater & Iske 1996).
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant, Sum, in_chunks
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.trees import kd_tree
from surfacelab.schemes.splines.blocks import Blocks
from surfacelab.schemes.splines.gaps import COARSEST_LEVEL
from surfacelab.schemes.splines.scores import negligible_error
from surfacelab.schemes.splines.thinning import Thinned, block_means, separated
from surfacelab.schemes.splines.wendland import WendlandSum

_FEWEST_SITES = 2000  # fewer are quick to fit as they are
_MOST_KEPT = 0.7  # of the sites: a thinning that keeps more is not worth its detail
_THIN_ENOUGH = 0.15  # a share that is fitted about as quickly as all the sites, were they scattered
_FEWEST_KEPT = 800  # sites: fewer save little time, and fill the gaps less well

_RADIUS = 4  # of a kernel, in sides of a block: a lone line has 9 thinned points within it
# With more points than these within that radius, on average or anywhere, lines are merging or the
# sites fill a volume. There the splines are the more accurate.
_USUAL_NEIGHBORS = 30
_MOST_NEIGHBORS = 100

_NEGLIGIBLE_COEFFICIENT = 1e-3  # of a negligible error: several kernels overlap at each site


def level_for_dense_holes(sites: Sites) -> int | None:
    """Return the level of the blocks to thin the sites by, or None if they are not dense holes."""
    if sites._freedom != 3 or len(sites) < _FEWEST_SITES or not sites._on_lines:
        return None

    # From blocks as small as the spacing to coarser ones, while the sites look like lone lines.
    longest = np.ptp(sites.box, axis=1).max()
    finest = min(round(np.log2(longest / sites.spacing)), Blocks.finest_level(sites.dimension))
    best = None
    for level in range(finest, COARSEST_LEVEL, -1):
        blocks = Blocks(sites.box, level)
        occupied, _ = blocks.occupied(sites.points)
        if len(occupied) < _FEWEST_KEPT or not _are_lone_lines(blocks, occupied):
            break
        if len(occupied) <= _MOST_KEPT * len(sites):
            best = level
        if len(occupied) <= _THIN_ENOUGH * len(sites):
            break
    return best


def _are_lone_lines(blocks: Blocks, occupied: Array) -> bool:
    centres = blocks.centres(occupied)
    reach = (_RADIUS + 0.01) * blocks.side  # so that rounding decides nothing at whole steps
    neighbors = kd_tree(centres).query_ball_point(centres, reach, return_length=True)
    return neighbors.mean() <= _USUAL_NEIGHBORS and neighbors.max() <= _MOST_NEIGHBORS


def with_detail(coarse: Interpolant, sites: Sites, values: Array, level: int) -> Interpolant:
    """Add to a surface that was fitted at some level until it passes through all the data."""
    negligible = _NEGLIGIBLE_COEFFICIENT * negligible_error(values)
    surface = coarse
    residuals = values - in_chunks(coarse.value, sites.points)
    side = Blocks(sites.box, level).side
    count = 0
    while count < len(sites):
        level += 1
        side /= 2
        if level <= Blocks.finest_level(sites.dimension):
            # Means, so that the noise of one reading spreads no farther than its neighbours.
            thinned = block_means(sites, residuals, level)
        else:  # only near-duplicates remain to be parted
            thinned = separated(Thinned(sites.points, residuals, np.ones(len(sites))), side)
        if len(thinned) > count:
            count = len(thinned)
            detail = WendlandSum.through(thinned.points, thinned.values, _RADIUS * side, negligible)
            surface = Sum(surface, detail)
            residuals = residuals - in_chunks(detail.value, sites.points)
    return surface
