"""Choose the number of levels by how well they predict data that were held out."""

import math

import numpy as np

from surfacelab.arrays import Array
from surfacelab.schemes.bspline.basis import EXTRA, surface_matrix
from surfacelab.schemes.bspline.blocks import Blocks, SortedSites
from surfacelab.schemes.bspline.equations import strip_height
from surfacelab.schemes.bspline.lattice import MOST_COEFFICIENTS, Lattice
from surfacelab.schemes.bspline.levels import Cascade, weights_for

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
_MANY_BLOCKS = 2**18  # beyond which the finest level is tried only on a sample of its strips
_SAMPLED_STRIPS = 4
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
    trials = [_Trial(lattice, blocks, held_out) for held_out in _folds(len(blocks))]
    before = np.concatenate([trial.errors() for trial in trials])
    best = 0.0
    least = np.mean(before**2)
    for level in range(1, most + 1):
        if least <= rounding**2:
            break
        strips = None
        weights: Array | float = 1.0
        if level == most and len(blocks) > _MANY_BLOCKS:  # so many have only one trial
            strips, weights = sampled_strips(trials[0].strips_on(level), before**2)
        for trial in trials:
            trial.cascade.add_level(strips)
        after = np.concatenate([trial.errors() for trial in trials])

        for share in _TENTHS:
            error = np.mean(weights * (before + share * (after - before)) ** 2)
            if error < (1 - _LEAST_GAIN) * least - rounding**2:
                best = round(float(level - 1 + share), 1)
                least = error
        if error > _PAST_THE_BEST * least and math.prod(lattice.shape(level)) > _QUICK:
            break
        before = after
    return best


def sampled_strips(strip: Array, squares: Array) -> tuple[Array, Array]:
    """Pick a few strips on which to try the finest level, which costs more than all the others.

    A strip's chance is in proportion to its part of the squared error so far, so that a cliff or a
    wreck is not passed over. Weights undo that preference (Hansen & Hurwitz 1943).

    Parameters
    ----------
    strip, squares : ndarray, shape (m,)
        The strip of each held-out block, and its squared error.

    Returns
    -------
    picked : ndarray of int
    weights : ndarray, shape (m,)
        With these, a sum over the picked strips estimates that over all.
    """
    chance = np.bincount(strip, squares) / squares.sum()
    draws = (np.arange(_SAMPLED_STRIPS) + 0.5) / _SAMPLED_STRIPS
    picked = chance.cumsum().searchsorted(draws)
    weights = np.zeros(len(chance))
    np.add.at(weights, picked, 1 / (_SAMPLED_STRIPS * chance[picked]))
    return picked, weights[strip]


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


class _Trial:
    """A fit to all the blocks but some, at which it is tested."""

    def __init__(self, lattice: Lattice, blocks: Blocks, held_out: Array) -> None:
        self.cascade = Cascade(lattice, blocks.subset(~held_out))
        self._lattice = lattice
        self._tested = blocks.subset(held_out)
        noise = blocks.noise()
        self._trust = 1.0 if noise is None else np.sqrt(weights_for(noise, 0)[held_out])

    def errors(self) -> Array:
        """Return the errors of the levels that have been fitted so far, as they are weighted."""
        coefficients = self.cascade.coefficients
        places = self._tested.places_in_cells(self.cascade.level)
        predicted = surface_matrix(places, coefficients.shape) @ coefficients.ravel()
        return (predicted - self._tested.means()) * self._trust

    def strips_on(self, level: int) -> Array:
        """Return the strip in which each tested block lies."""
        # Rows i to i + 3 of the coefficients count in cell i, and the middle ones most.
        rows = self._tested.places_in_cells(level)[0] + EXTRA / 2
        return rows.astype(int) // strip_height(self._lattice.shape(level))
