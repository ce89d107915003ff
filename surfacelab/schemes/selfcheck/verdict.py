"""Weigh the evidence: which metric is best, and whether flat triangles are better still.

A surface's error in the gaps is estimated from up to three parts, which are added as squares.

1. The error of small splines at the held-out targets. Holding out a line doubles the gap, so this
   is scaled down to the real gap.
2. The departure of the surface from those small splines in the real gaps. It shows where the fit
   to all the data fails to do what the trial promised.
3. How far the surface leaves the range of a triangle's corners, as it does in scallops between the
   columns of a mesh. This counts only if splines did not beat flat triangles by far, since a good
   surface also rises above the corners at a peak.

The numbers below were set on layouts like those of benchmarks/layouts.py, and so that the real
surveys of docs/performance.md keep their splines.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from surfacelab.core.interpolant import Interpolant
from surfacelab.schemes.selfcheck.evidence import Evidence, capped_rms, rms
from surfacelab.schemes.selfcheck.stretching import Anisotropy

# A rival's error must be so many times smaller, or chance would often decide.
_GAIN_FOR_STRETCH = 1.4
_GAIN_FOR_FLAT = 1.3
_GAIN_FOR_MILDER = 1.2  # among flat triangles, which Qhull builds best in the fullest stretch
_GAIN_WITHOUT_A_FIT = 20  # for flat triangles to be taken before any spline has been fitted
_GAIN_TO_OVERSHOOT = 4  # for splines to be believed where they leave the range of the corners

# The error in a real gap, over that in a doubled one. On smooth data flat triangles gain a factor
# of 4, and more off the gap's middle. On rough data they gain little, and splines a little more.
_SMOOTH_SCALE = 0.2
_ROUGH_SCALE = 0.7
_ROUGH_SCALE_OF_SPLINES = 0.55
_USUAL_SCALE = 0.35  # for the choice of a metric, where it is the same for all

# The departure that is expected of a fit that has not been made yet.
_SHARE_OF_NOISE = 0.4
_SHARE_OF_CHANGE = 0.5  # along a line that is no longer than its gap

# Shares of the values' standard deviation.
_SMALL_ERROR = 0.007  # an error that is not worth another fit, nor the creases of triangles
_NEARLY_EXACT = 0.001  # an error below which splines are trusted even far beyond the data's range
_ALIKE = 0.25  # the step between neighbours on a line, if they agree

_WILD = 0.5  # of a range of values: a surface that is so far beyond it has lost its way


class Verdict:
    """The decisions that follow from some evidence."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        self._small = max(_SMALL_ERROR * evidence.spread, evidence.negligible)

    # The metric

    def best_fit(self, fit: Callable[[Anisotropy], Interpolant]) -> tuple[Anisotropy, Interpolant]:
        """Fit in the most promising metric, and in others only while they might do better."""
        evidence = self.evidence
        if len(evidence.metrics) == 1:
            return None, fit(None)

        surfaces = {}
        scores: dict[Anisotropy, float] = {}
        for metric in sorted(evidence.metrics, key=self._expected_score):
            if scores and min(scores.values()) <= self._expected_score(metric):
                break
            surface = fit(metric)
            departure = evidence.beyond_noise(surface, rms(evidence.departures(surface, metric)))
            if self._is_wild(surface, metric):
                departure += evidence.spread
            surfaces[metric] = surface
            scores[metric] = self._score(metric, departure)
            # A stretched fit must be better before the usual metric goes untried.
            good_enough = _NEARLY_EXACT * evidence.spread if metric else self._small
            if scores[metric] <= good_enough:
                break
        best = min(scores, key=lambda metric: scores[metric])
        return best, surfaces[best]

    def _score(self, metric: Anisotropy, departure: float) -> float:
        """Return a metric's error in the gaps, counted higher if it is a stretched one."""
        held_out = rms(self.evidence.residuals_of_splines(metric))
        error = max(np.hypot(_USUAL_SCALE * held_out, departure), self.evidence.negligible)
        return _GAIN_FOR_STRETCH * error if metric else error

    def _expected_score(self, metric: Anisotropy) -> float:
        """Guess the score before any fit, so that a slow and hopeless one is not tried.

        Noise makes any fit depart from the small splines. And where gaps are as wide as the lines
        are long, a fit loses some of the change along them, which the fullest stretch avoids.
        """
        evidence = self.evidence
        noise = min(evidence.noise, rms(evidence.residuals_of_splines(metric)))
        departure = _SHARE_OF_NOISE * noise
        if metric != evidence.metrics[-1]:
            change = rms(evidence.trials.changes_along_strips(evidence.values))
            lost = _SHARE_OF_CHANGE * evidence.trials.relative_gap(metric) ** 2 * change
            departure = np.hypot(departure, lost)
        return self._score(metric, departure)

    def _is_wild(self, surface: Interpolant, metric: Anisotropy) -> bool:
        """Tell whether a surface swings far beyond the data, as a steep rim makes it in a void."""
        evidence = self.evidence
        if evidence.greatest_swing(surface) <= max(_WILD * np.ptp(evidence.values), self._small):
            return False
        held_out = capped_rms(evidence.residuals_of_splines(metric))
        departure = rms(evidence.departures(surface, metric))
        return max(held_out, departure) > _NEARLY_EXACT * evidence.spread

    # Flat triangles

    @cached_property
    def flat_metric(self) -> Anisotropy:
        """The metric in which flat triangles do best."""
        evidence = self.evidence
        *milder, fullest = evidence.metrics
        if not milder or not evidence.has_inside:
            return fullest
        best = min(milder, key=evidence.error_of_flat)
        if _GAIN_FOR_MILDER * evidence.error_of_flat(best) < evidence.error_of_flat(fullest):
            return best
        return fullest

    def flat_wins_outright(self) -> bool:
        """Tell whether flat triangles are so much better that no other fit need be tried."""
        evidence = self.evidence
        if not evidence.has_inside:
            return False
        of_splines = min(capped_rms(evidence.residuals_of_splines(m)) for m in evidence.metrics)
        if _SMOOTH_SCALE * of_splines < self._small:
            return False
        return of_splines > _GAIN_WITHOUT_A_FIT * evidence.error_of_flat(self.flat_metric)

    def flat_wins(self, surface: Interpolant, metric: Anisotropy) -> bool:
        """Tell whether flat triangles are clearly better than a surface fitted in some metric."""
        evidence = self.evidence
        if self._is_wild(surface, metric):
            return True
        residuals = evidence.residuals_of_splines(metric)
        departures = evidence.departures(surface, metric)
        if max(rms(residuals), rms(departures)) < self._small:
            return False
        overshoot = evidence.beyond_noise(surface, capped_rms(evidence.overshoots(surface, metric)))
        if not evidence.has_inside:
            ranges = np.ptp(evidence.corner_values(metric), axis=1)
            return overshoot > max(self._small, _WILD * capped_rms(ranges))

        # A surface that is near flat triangles cannot be much worse than they are.
        of_flat = evidence.error_of_flat(self.flat_metric)
        scale = self._scale(of_flat)
        from_flat = capped_rms(evidence.differences_from_flat(surface, self.flat_metric))
        if from_flat < scale * of_flat:
            return False

        # Nor does anything speak against one that sides with unbeaten splines, and has no scallops.
        of_splines = capped_rms(residuals)
        are_unbeaten = of_splines < _GAIN_FOR_FLAT * of_flat
        if are_unbeaten and capped_rms(departures) < from_flat / 2 and overshoot < self._small:
            return False

        parts = [
            min(scale, _ROUGH_SCALE_OF_SPLINES) * of_splines,
            evidence.beyond_noise(surface, capped_rms(departures)),
        ]
        if _GAIN_TO_OVERSHOOT * of_splines > of_flat:
            parts.append(overshoot)
        error = np.hypot.reduce(parts)
        return bool(error > max(self._small, _GAIN_FOR_FLAT * scale * of_flat))

    def _scale(self, error_of_flat: float) -> float:
        """Return the error in a real gap over that in a doubled one.

        Where the edges across a gap join like values, as in a mesh that follows the flow, the data
        are smooth at the scale of the gap.
        """
        rivals = self.evidence.trials.at_midpoints(self.flat_metric)
        step = capped_rms(rivals.steps_across(self.evidence.values))
        return float(np.clip(step / error_of_flat, _SMOOTH_SCALE, _ROUGH_SCALE))

    # Nothing

    def lines_are_unrelated(self, metric: Anisotropy) -> bool:
        """Tell whether neighbours on a line agree, and yet no rival beats the mean across a gap."""
        evidence = self.evidence
        if not (evidence.has_inside and evidence.trials.on_lines):
            return False
        of_the_mean = max(evidence.spread, self._small)
        return (
            evidence.noise < _ALIKE * evidence.spread
            and capped_rms(evidence.residuals_of_splines(metric)) > of_the_mean
            and evidence.error_of_flat(self.flat_metric) > of_the_mean
        )
