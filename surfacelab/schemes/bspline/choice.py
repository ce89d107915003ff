"""Choose the number of levels by how well they predict data that were held out."""

import math
from collections.abc import Iterator

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.bspline.basis import surface_matrix
from surfacelab.schemes.bspline.blocks import Blocks, SortedSites
from surfacelab.schemes.bspline.lattice import MOST_COEFFICIENTS, Lattice
from surfacelab.schemes.bspline.levels import fit_levels

# How fine a level is tried. The counts of sites are means over the cells that hold any.
_SPARSE = 1.9  # sites in a cell: from here on, a finer level adds little
_CROWDED = 16  # sites in a cell: so many are worth a level of any affordable size
_SPARE_LEVELS = 2  # past the sparse one, while they are cheap; the surface then all but meets data
_CHEAP = 1027**2  # coefficients, which take a tenth of a second
_USUAL_FOR_A_SITE = 2.2  # coefficients, which then cost as much time as the sites do
_MOST_FOR_A_SITE = 100  # coefficients, so that a few clustered sites are quick to fit

_FOLDS = 7
_FEWEST_HELD_OUT = 500  # further folds are tried until so many blocks have been held out
_MOST_HELD_OUT = 30_000  # enough to sample a cliff that crosses a hundredth of the cells
_MANY_QUARTERS = 2**18  # beyond which whole cells choose as well, and sooner
_TENTHS = np.arange(1, 11) / 10
_LEAST_GAIN = 1e-3  # of the squared error, for which a finer fit is preferred
_PAST_THE_BEST = 1.02  # times the least squared error: the levels have begun to fit noise
_QUICK = 2**16  # coefficients: levels up to this size are all tried


def finest_useful(lattice: Lattice, sites: SortedSites) -> int:
    """Return the last level that is worth trying."""
    count = len(sites)
    affordable = lattice.finest_within(min(_MOST_FOR_A_SITE * count, MOST_COEFFICIENTS))
    usual = lattice.finest_within(max(_USUAL_FOR_A_SITE * count, _CHEAP))
    level = 1
    while level < affordable:
        enough = _SPARSE if level < usual else _CROWDED
        if count <= enough * sites.occupied(level):
            break
        level += 1
    with_spares = min(level + _SPARE_LEVELS, lattice.finest_within(_CHEAP), affordable)
    return max(level, with_spares)


def best_levels(lattice: Lattice, blocks: Blocks, most: int, rounding: float) -> float:
    """Return the number of levels, to a tenth, with the least squared error on held-out blocks.

    An RMS error of `rounding` counts as none.
    """
    if blocks.level > most and len(blocks) > _MANY_QUARTERS:
        blocks = blocks.coarser()
    folds = _folds(len(blocks))
    trials = [_errors(lattice, blocks, held_out, most) for held_out in folds]
    before = -np.concatenate([blocks.subset(held_out).means() for held_out in folds])
    best = 0.0
    least = np.mean(before**2)
    for level in range(1, most + 1):
        after = np.concatenate([next(trial) for trial in trials])
        for share in _TENTHS:
            error = np.mean((before + share * (after - before)) ** 2)
            if error < (1 - _LEAST_GAIN) * least - rounding**2:
                best = round(float(level - 1 + share), 1)
                least = error
        if error > _PAST_THE_BEST * least and math.prod(lattice.shape(level)) > _QUICK:
            break
        before = after
    return best


def _folds(count: int) -> list[Array]:
    """Mark the blocks that each trial holds out.

    They are evenly spaced in Z-order, so they cover the map, whatever the order of the rows.
    """
    period = max(_FOLDS, count // _MOST_HELD_OUT) | 1  # odd, or it would keep step with the cells
    trials = min(math.ceil(_FEWEST_HELD_OUT * period / count), period, count)
    folds = [np.zeros(count, dtype=bool) for _ in range(trials)]
    for first, held_out in enumerate(folds):
        held_out[first::period] = True
    return folds


def _errors(lattice: Lattice, blocks: Blocks, held_out: Array, most: int) -> Iterator[Array]:
    """Yield the errors at some blocks after each level of a fit to the others."""
    tested = blocks.subset(held_out)
    fits = fit_levels(lattice, blocks.subset(~held_out), most)
    for level, (_, coefficients) in enumerate(fits, start=1):
        design = surface_matrix(tested.places_in_cells(level), coefficients.shape)
        yield design @ coefficients.ravel() - tested.means()
