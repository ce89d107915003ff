"""The sites that a check predicts, and the stretch of hole, column or track held out with each.

Nothing need be known of which sites belong together. The nearest neighbours of a target show
whether it is on a line (or in 3-D on a level), and which way that runs. The nearest site across
that direction shows the gap. A strip as wide as the gap, and several times as long, is held out.
Among scattered sites there is no such line, and the target alone is held out.
"""

from functools import cached_property

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.skew import GOLDEN_RATIO
from surfacelab.schemes.selfcheck.rivals import Rivals
from surfacelab.schemes.selfcheck.stretching import Anisotropy, Stretch, matrix_of, stretches_to_try

_FEWEST_SITES = 24  # among fewer, chance would decide a trial
_TARGETS = 64  # so that the cost does not grow with the data

# A target is on a line if its nearest sites, itself among them, are this thin for their length.
# The small group finds lines that are close together. The large one finds lines that wobble, and
# levels, since a few points in space often lie near a plane by chance.
_THIN = 0.15
_SMALL_GROUP = 5
_LARGE_GROUP = 16
_LEAST_SHARE = 0.1  # of the targets that must be on lines, for a layout to count as uneven

# The strip's half-width and half-length, in gaps. It is long, or triangles would reach to the cut
# ends of the line, and not across it as they do in a real gap. Neither is a round number, so that
# the sites of a lattice are not on its edges.
_HALF_WIDTH = 0.4903
_HALF_LENGTH = 3.0117
_ACROSS = 1.0071  # a site is across if it is so many times as far across the line as along it

# A target is predicted from its nearest sites and from a sample of all, which reaches across a gap
# even if the nearest are all on its own line.
_FROM_ALL = 384
# The nearest are doubled until, for most targets, half of them reach the next line.
_FEWEST_NEAREST = 192
_MOST_NEAREST = 1536
_MOST_TARGETS = 0.9  # a share

_LEAST_WEIGHT = 0.1003  # of a corner that counts in its triangle


class Trials:
    """The targets among some sites. This depends on no value, so fits to other values share it.

    Attributes
    ----------
    targets : ndarray of int
        Their rows.
    stretches : list of tuple
        The metrics to try besides the usual one.
    """

    def __init__(self, sites: Sites) -> None:
        self.sites = sites
        self.stretches = stretches_to_try(sites)
        _, self.targets = sites.tree.query(sites.sample(_TARGETS))
        self._rows: dict[Anisotropy, Array] = {}
        self._at_targets: dict[Anisotropy, Rivals] = {}
        self._at_midpoints: dict[Anisotropy, Rivals] = {}

        # Each target's principal axes, which of them lie across its line, and the line's width.
        self._axes, self._is_across, self._width = self._shapes(_SMALL_GROUP)
        self._is_across &= self._is_across[:, 1:2]  # a line, and not a plane
        axes, is_across, width = self._shapes(_LARGE_GROUP)
        wide = is_across.any(axis=1) & ~self._is_across.any(axis=1)
        self._axes[wide] = axes[wide]
        self._is_across[wide] = is_across[wide]
        self._width[wide] = width[wide]

    @classmethod
    def of(cls, sites: Sites) -> "Trials | None":
        """Return the trials of an uneven layout. An even one, or a very small one, needs none."""
        if len(sites) < _FEWEST_SITES:
            return None
        trials = sites._remember("trials", None, lambda: cls(sites))
        return trials if trials.stretches or trials.on_lines else None

    @property
    def on_lines(self) -> bool:
        """Whether a fair share of the targets is on lines or levels."""
        return bool(self._is_across.any(axis=1).mean() >= _LEAST_SHARE)

    def at_targets(self, anisotropy: Anisotropy) -> Rivals:
        """Return the ways to predict the targets from the sites that are not held out."""
        if anisotropy not in self._at_targets:
            stretch = Stretch.of(self.sites, anisotropy)
            rows = self._candidates(anisotropy)
            places = stretch.sites.points[self.targets]
            self._at_targets[anisotropy] = Rivals(stretch.sites, places, rows, self._remains(rows))
        return self._at_targets[anisotropy]

    def at_midpoints(self, anisotropy: Anisotropy) -> Rivals:
        """Return the ways to predict at the `midpoints`, with nothing held out."""
        if anisotropy not in self._at_midpoints:
            stretch = Stretch.of(self.sites, anisotropy)
            rows = self._candidates(anisotropy)
            places = stretch.apply(self.midpoints)
            usable = np.full(rows.shape, True)
            self._at_midpoints[anisotropy] = Rivals(stretch.sites, places, rows, usable)
        return self._at_midpoints[anisotropy]

    @cached_property
    def neighbors(self) -> Array:
        """The row of each target's nearest neighbour."""
        rows = self._nearest(self.sites, 2)
        return np.where(rows[:, 0] == self.targets, rows[:, 1], rows[:, 0])

    @cached_property
    def is_inside(self) -> Array:
        """Mark the targets that lie within the hull of the sites that remain."""
        _, weights = self.at_targets(None).triangles
        return np.isfinite(weights[:, 0])

    @cached_property
    def midpoints(self) -> Array:
        """A place in the real gap beside each target, shape (targets, d).

        It is half-way to the farthest corner that counts in the target's triangle, or for a target
        that has none, to the nearest site that remains.
        """
        rivals = self.at_targets(None)
        corners, weights = rivals.triangles
        distances = np.linalg.norm(self._offsets(corners), axis=2)
        scores = distances * (1 + weights / 100) * (weights > _LEAST_WEIGHT)  # weight settles ties
        farthest = np.nan_to_num(scores).argmax(axis=1)
        corner = corners[np.arange(len(corners)), farthest]
        other = np.where(self.is_inside, corner, rivals.nearest)
        return (self.sites.points[self.targets] + self.sites.points[other]) / 2

    @cached_property
    def far_midpoints(self) -> Array:
        """Places half-way between distant sites. Some fall in any void, such as a ring's middle."""
        sample = self.sites.points[self._sample]
        sample = sample[Sites(sample)._by_position]
        partner = (np.arange(len(sample)) * GOLDEN_RATIO % 1).argsort()
        return (sample + sample[partner])[::2] / 2

    def relative_gap(self, anisotropy: Anisotropy) -> float:
        """Return the usual gap in a metric, over the shortest side of the box there, up to 1."""
        matrix = matrix_of(anisotropy, self.sites.dimension)
        nearest = self.at_targets(anisotropy).nearest
        gaps = np.linalg.norm(self._offsets(nearest[:, None])[:, 0] @ matrix, axis=1)
        # A stretch that leaves every ratio at 1 only turns the box, as all the others do.
        angle, *ratios = self.stretches[-1]
        turned = anisotropy or (angle, *[1.0] * len(ratios))
        sample = self.sites.points[self._sample] @ matrix_of(turned, self.sites.dimension)
        shortest = np.ptp(sample, axis=0).min()
        return float(np.median(gaps) / max(np.median(gaps), shortest))

    def changes_along_strips(self, values: Array) -> Array:
        """Return each target's value, minus the mean of those that are held out with it."""
        rows = self._candidates(None)
        return values[self.targets] - np.average(values[rows], 1, weights=~self._remains(rows))

    def _shapes(self, group_size: int) -> tuple[Array, Array, Array]:
        """Return the axes (targets, d, d) of each group, which are thin, and the largest offset."""
        offsets = self._offsets(self._nearest(self.sites, group_size))
        centred = offsets - offsets.mean(axis=1, keepdims=True)
        _, spreads, axes = np.linalg.svd(centred, full_matrices=False)
        is_thin = spreads < _THIN * spreads[:, :1]
        width = np.linalg.norm(offsets @ axes.swapaxes(1, 2) * is_thin[:, None], axis=2).max(axis=1)
        return axes, is_thin, width

    def _offsets(self, rows: Array) -> Array:
        return self.sites.points.take(rows, axis=0) - self.sites.points[self.targets, None]

    def _candidates(self, anisotropy: Anisotropy) -> Array:
        """Return the rows (targets, k) of the nearest sites in a metric, and of a sample of all."""
        if len(self.sites) <= self._nearest_count + _FROM_ALL:
            return np.tile(np.arange(len(self.sites)), (len(self.targets), 1))
        if anisotropy not in self._rows:
            sites = Stretch.of(self.sites, anisotropy).sites
            nearest = self._nearest(sites, self._nearest_count)
            from_all = np.tile(self._sample, (len(self.targets), 1))
            self._rows[anisotropy] = np.hstack([nearest, from_all])
        return self._rows[anisotropy]

    def _nearest(self, sites: Sites, count: int) -> Array:
        _, rows = sites.tree.query(sites._nudged(sites.points[self.targets]), count)
        return rows

    @cached_property
    def _nearest_count(self) -> int:
        has_a_gap = self._gaps_among(np.tile(self._sample, (len(self.targets), 1))) > 0
        count = _FEWEST_NEAREST
        while count < _MOST_NEAREST and count + _FROM_ALL < len(self.sites):
            reaches = self._gaps_among(self._nearest(self.sites, count // 2)) > 0
            if np.mean(reaches | ~has_a_gap) >= _MOST_TARGETS:
                break
            count *= 2
        return count

    @cached_property
    def _sample(self) -> Array:
        _, rows = self.sites.tree.query(self.sites.sample(_FROM_ALL))
        return rows

    def _along_and_across(self, rows: Array) -> tuple[Array, Array]:
        """Return how far some sites are from each target, along its line and across it."""
        squares = (self._offsets(rows) @ self._axes.swapaxes(1, 2)) ** 2
        along = squares @ (1.0 - self._is_across)[..., None]
        across = squares @ (1.0 * self._is_across)[..., None]
        return np.sqrt(along[..., 0]), np.sqrt(across[..., 0])

    @cached_property
    def _gaps(self) -> Array:
        return self._gaps_among(self._candidates(None))

    def _gaps_among(self, rows: Array) -> Array:
        """Return how far each target is from the next line among some sites, or else zero."""
        along, across = self._along_and_across(rows)
        is_across = across > _ACROSS * along
        is_off_the_line = across > 2 * _ACROSS * self._width[:, None]
        gaps = np.where(is_across & is_off_the_line, across, np.inf).min(axis=1)
        return np.where(np.isfinite(gaps), gaps, 0)

    def _remains(self, rows: Array) -> Array:
        """Mark which of some sites (targets, k) are outside the strip of their target."""
        along, across = self._along_and_across(rows)
        gaps = self._gaps[:, None]
        in_strip = (across < _HALF_WIDTH * gaps) & (along < _HALF_LENGTH * gaps)
        return ~in_strip & (rows != self.targets[:, None])
