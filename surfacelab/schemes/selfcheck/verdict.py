"""Estimate a surface's error in the gaps, and compare it with that of other metrics and triangles.

The estimate has up to three parts, which are added as squares.

1. The error of small splines at the held-out targets. Holding out a line doubles the gap, so this
   is scaled down to the real gap.
2. The departure of the surface from those small splines in the real gaps. It shows where the fit
   to all the data fails to do what the trial promised.
3. How far the surface leaves the range of a triangle's corners, as it does in scallops between the
   columns of a mesh. This counts only if splines did not beat flat triangles by far, since a good
   surface also rises above the corners at a peak.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.schemes.selfcheck.stretching import Anisotropy
from surfacelab.schemes.selfcheck.trials import Trials
from surfacelab.schemes.splines.scores import negligible_error

Fitted = TypeVar("Fitted", bound=Interpolant)

_ORDERS = (1, 3, 5)  # of the small splines; the best stands for them all
_FEWEST_INSIDE = 8  # targets within the hull, for their errors to mean anything

# The figures below were set with benchmarks/layouts.py, and so that real surveys keep splines.

# A rival's error must be so many times smaller, or chance would often decide.
_GAIN_FOR_STRETCH = 1.4
_GAIN_FOR_FLAT = 1.3
_OUTRIGHT = 20
_GAIN_FOR_MILDER = 1.2  # among flat triangles, which Qhull builds best in the fullest stretch

# Shares of the values' standard deviation.
_SMALL_ERROR = 0.007  # an error that is not worth another fit, nor the creases of triangles
_NEARLY_EXACT = 0.001  # a held-out error below which splines are trusted even far beyond the data
_ALIKE = 0.25  # the step between neighbours on a line, if they agree

# The error in a real gap, over that in a doubled one. On smooth data flat triangles gain a factor
# of 4, and more off the gap's middle. On rough data they gain little, and splines a little more.
_SMOOTH_SCALE = 0.2
_ROUGH_SCALE = 0.7
_ROUGH_SCALE_OF_SPLINES = 0.55
_USUAL_SCALE = 0.35  # for the choice of a metric, where it is the same for all

_LOST = 0.5  # of the changes along a line that is no longer than its gap
_SHARE_OF_NOISE = 0.4
_FAR_BETTER = 4  # times, that splines must beat flat triangles for overshoot to be believed
_WILD = 0.5  # of the data's range: so far beyond it, a surface has lost its way in a void
_CAP = 0.9  # the quantile at which errors are capped, so that a few wild readings do not decide


class Check:
    """The trials of a layout, with the values at its sites."""

    def __init__(self, trials: Trials, values: Array) -> None:
        self.trials = trials
        self.values = values
        self._metrics: list[Anisotropy] = [None, *trials.stretches]
        self._truth = values[trials.targets]
        self._small = max(_SMALL_ERROR * values.std(), negligible_error(values))
        # With few lines, no target has others on all sides. Splines can still be compared.
        self._has_inside = trials.is_inside.sum() >= _FEWEST_INSIDE
        self._counts = trials.is_inside | (not self._has_inside)

    def best_fit(self, fit: Callable[[Anisotropy], Fitted]) -> tuple[Anisotropy, Fitted]:
        """Fit in the most promising metric, and in others only while they might do better."""
        if not self.trials.stretches:
            return None, fit(None)

        scored: list[tuple[float, Anisotropy, Fitted]] = []
        least = np.inf
        for metric in sorted(self._metrics, key=self._expected_score):
            if least <= self._expected_score(metric):
                break
            surface = fit(metric)
            departure = self._beyond_noise(surface, _rms(self._departures(surface, metric)))
            if self._is_wild(surface, metric):
                departure += self.values.std()
            score = self._score(metric, departure)
            scored.append((score, metric, surface))
            least = min(least, score)
            if metric is None and score <= self._small:
                break
        _, metric, surface = min(scored, key=lambda entry: entry[0])
        return metric, surface

    def _score(self, metric: Anisotropy, departure: float) -> float:
        """Return a metric's error in the gaps, counted higher if it is a stretched one."""
        _, residuals = self._held_out(metric)
        error = np.hypot(_USUAL_SCALE * _rms(residuals), departure)
        error = max(error, negligible_error(self.values))
        return _GAIN_FOR_STRETCH * error if metric else error

    def _expected_score(self, metric: Anisotropy) -> float:
        """Guess the score before any fit, so that a slow and hopeless one is not tried.

        Noise makes any fit depart from the small splines. And where gaps are as wide as the lines
        are long, a fit loses some of the change along them, which the fullest stretch avoids.
        """
        _, residuals = self._held_out(metric)
        departure = _SHARE_OF_NOISE * min(self._noise, _rms(residuals))
        if metric != self.trials.stretches[-1]:
            along_lines = _rms(self.trials.changes_along_strips(self.values))
            lost = _LOST * self.trials.relative_gap(metric) ** 2 * along_lines
            departure = np.hypot(departure, lost)
        return self._score(metric, departure)

    def flat_triangles_win_outright(self) -> bool:
        """Tell whether flat triangles are so much better that no other fit need be tried."""
        if not self._has_inside:
            return False
        of_splines = min(_capped_rms(self._held_out(metric)[1]) for metric in self._metrics)
        if _SMOOTH_SCALE * of_splines < self._small:
            return False
        return of_splines > _OUTRIGHT * self._flat_error(self.flat_metric)

    def flat_triangles_win(self, surface: Interpolant, metric: Anisotropy) -> bool:
        """Tell whether flat triangles are clearly better than a surface fitted in some metric."""
        if self._is_wild(surface, metric):
            return True
        _, residuals = self._held_out(metric)
        departures = self._departures(surface, metric)
        if max(_rms(residuals), _rms(departures)) < self._small:
            return False
        if not self._has_inside:
            return self._swings_between_lines(surface, metric)

        of_splines = _capped_rms(residuals)
        of_flat = self._flat_error(self.flat_metric)
        # A surface that is near flat triangles cannot be much worse than they are.
        flat = self.trials.at_midpoints(self.flat_metric).by_flat_triangles(self.values)
        difference = _capped_rms(surface.value(self.trials.midpoints) - flat)
        if difference < self._scale * of_flat:
            return False

        parts = [
            min(self._scale, _ROUGH_SCALE_OF_SPLINES) * of_splines,
            self._beyond_noise(surface, _capped_rms(departures)),
        ]
        if _FAR_BETTER * of_splines > of_flat:
            overshoot, _ = self._overshoot(surface, metric)
            parts.append(self._beyond_noise(surface, _capped_rms(overshoot)))
        error = np.linalg.norm(parts)
        return bool(error > max(self._small, _GAIN_FOR_FLAT * self._scale * of_flat))

    @cached_property
    def flat_metric(self) -> Anisotropy:
        """The metric in which flat triangles do best."""
        fullest, *milder = [*reversed(self.trials.stretches), None]
        if not milder or not self._has_inside:
            return fullest
        best = min(milder, key=self._flat_error)
        if _GAIN_FOR_MILDER * self._flat_error(best) < self._flat_error(fullest):
            return best
        return fullest

    def lines_are_unrelated(self, metric: Anisotropy) -> bool:
        """Tell whether neighbours on a line agree, and yet no rival beats the mean across a gap."""
        spread = self.values.std()
        if not (self._has_inside and self.trials.on_lines and self._noise < _ALIKE * spread):
            return False
        _, residuals = self._held_out(metric)
        least = max(spread, self._small)
        return _capped_rms(residuals) > least and self._flat_error(self.flat_metric) > least

    def _held_out(self, metric: Anisotropy) -> tuple[int, Array]:
        """Return the order that predicts the targets best, and its residuals."""
        rivals = self.trials.at_targets(metric)
        by_order = []
        for order in _ORDERS:
            residuals = self._truth - rivals.by_splines(self.values, order)
            by_order.append((order, residuals[self._counts]))
        return min(by_order, key=lambda entry: _rms(entry[1]))

    def _flat_error(self, metric: Anisotropy) -> float:
        residuals = self._truth - self.trials.at_targets(metric).by_flat_triangles(self.values)
        return max(_capped_rms(residuals), negligible_error(self.values))

    @cached_property
    def _scale(self) -> float:
        """The error in a real gap over that in a doubled one.

        Where the edges across a gap join like values, as in a mesh that follows the flow, the data
        are smooth at the scale of the gap.
        """
        steps = self.trials.at_midpoints(self.flat_metric).steps_across(self.values)
        share = _capped_rms(steps) / self._flat_error(self.flat_metric)
        return float(np.clip(share, _SMOOTH_SCALE, _ROUGH_SCALE))

    def _departures(self, surface: Interpolant, metric: Anisotropy) -> Array:
        order, _ = self._held_out(metric)
        expected = self.trials.at_midpoints(metric).by_splines(self.values, order)
        return surface.value(self.trials.midpoints) - expected

    def _overshoot(self, surface: Interpolant, metric: Anisotropy) -> tuple[Array, Array]:
        """Return how far the surface leaves the range of each triangle's corners, and the range."""
        corners, _ = self.trials.at_midpoints(metric).triangles
        low = self.values[corners].min(axis=1)
        high = self.values[corners].max(axis=1)
        found = surface.value(self.trials.midpoints)
        return found - found.clip(low, high), high - low

    def _swings_between_lines(self, surface: Interpolant, metric: Anisotropy) -> bool:
        """Without any held-out error, tell whether the overshoot is large for the data's steps."""
        overshoot, ranges = self._overshoot(surface, metric)
        excess = self._beyond_noise(surface, _capped_rms(overshoot))
        return excess > max(self._small, _WILD * _capped_rms(ranges))

    def _is_wild(self, surface: Interpolant, metric: Anisotropy) -> bool:
        found = surface.value(self.trials.far_midpoints)
        beyond = np.abs(found - found.clip(self.values.min(), self.values.max())).max()
        if beyond <= max(_WILD * np.ptp(self.values), self._small):
            return False
        _, residuals = self._held_out(metric)
        error = max(_capped_rms(residuals), _rms(self._departures(surface, metric)))
        return error > _NEARLY_EXACT * self.values.std()

    def _beyond_noise(self, surface: Interpolant, error: float) -> float:
        """Take from an error the part that a smoothing surface leaves out on purpose."""
        at_targets = surface.value(self.trials.sites.points[self.trials.targets])
        left_out = min(_rms(self._truth - at_targets), self._noise)
        return float(np.sqrt(max(error**2 - left_out**2, 0)))

    @cached_property
    def _noise(self) -> float:
        """The most that the noise can be, by the step to each target's nearest neighbour."""
        return _rms(self._truth - self.values[self.trials.neighbors]) / np.sqrt(2)


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def _capped_rms(errors: Array) -> float:
    sizes = np.abs(errors[np.isfinite(errors)])
    if not len(sizes):
        return np.inf
    return _rms(np.minimum(sizes, np.quantile(sizes, _CAP)))
