"""What the trials of a layout show, given the values: the errors that a verdict weighs."""

from functools import cached_property

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.schemes.selfcheck.stretching import Anisotropy
from surfacelab.schemes.selfcheck.trials import Trials
from surfacelab.schemes.splines.scores import negligible_error

_ORDERS = (1, 3, 5)  # of the small splines; the best stands for them all
_FEWEST_INSIDE = 8  # targets within the hull, for the error of flat triangles to mean anything
_CAP = 0.9  # the quantile at which errors are capped, so that a few wild readings do not decide


class Evidence:
    """The trials of a layout, with the values at its sites.

    Attributes
    ----------
    metrics : list
        The usual one, None, and then the stretched ones.
    spread : float
        The standard deviation of the values.
    negligible : float
        An error that may be only rounding.
    has_inside : bool
        Whether enough targets have sites on all sides. With two or three lines they do not, and
        only splines can be compared.
    """

    def __init__(self, trials: Trials, values: Array) -> None:
        self.trials = trials
        self.values = values
        self.metrics: list[Anisotropy] = [None, *trials.stretches]
        self.spread = float(values.std())
        self.negligible = negligible_error(values)
        self.has_inside = bool(trials.is_inside.sum() >= _FEWEST_INSIDE)
        self._at_targets = values[trials.targets]

    # At the targets, with their lines held out

    def residuals_of_splines(self, metric: Anisotropy) -> Array:
        """Return the residuals of the small splines, at their best order."""
        return self._residuals(metric, self._best_order(metric))

    def error_of_flat(self, metric: Anisotropy) -> float:
        """Return the capped RMS error of flat triangles."""
        predicted = self.trials.at_targets(metric).by_flat_triangles(self.values)
        return max(capped_rms(self._at_targets - predicted), self.negligible)

    def _best_order(self, metric: Anisotropy) -> int:
        return min(_ORDERS, key=lambda order: rms(self._residuals(metric, order)))

    def _residuals(self, metric: Anisotropy, order: int) -> Array:
        predicted = self.trials.at_targets(metric).by_splines(self.values, order)
        residuals = self._at_targets - predicted
        return residuals[self.trials.is_inside] if self.has_inside else residuals

    # In the real gaps, with nothing held out

    def departures(self, surface: Interpolant, metric: Anisotropy) -> Array:
        """Return a surface minus the small splines."""
        rivals = self.trials.at_midpoints(metric)
        expected = rivals.by_splines(self.values, self._best_order(metric))
        return surface.value(self.trials.midpoints) - expected

    def differences_from_flat(self, surface: Interpolant, metric: Anisotropy) -> Array:
        """Return a surface minus flat triangles."""
        flat = self.trials.at_midpoints(metric).by_flat_triangles(self.values)
        return surface.value(self.trials.midpoints) - flat

    def corner_values(self, metric: Anisotropy) -> Array:
        """Return the values at the corners of the triangle in each gap, shape (targets, d + 1)."""
        corners, _ = self.trials.at_midpoints(metric).triangles
        return self.values[corners]

    def overshoots(self, surface: Interpolant, metric: Anisotropy) -> Array:
        """Return how far a surface leaves the range of those corners."""
        corners = self.corner_values(metric)
        found = surface.value(self.trials.midpoints)
        return found - found.clip(corners.min(axis=1), corners.max(axis=1))

    def greatest_swing(self, surface: Interpolant) -> float:
        """Return how far a surface leaves the range of all the data, anywhere that it is tried."""
        found = surface.value(self.trials.far_midpoints)
        return float(np.abs(found - found.clip(self.values.min(), self.values.max())).max())

    # Noise

    @cached_property
    def noise(self) -> float:
        """The most that the noise can be, by the step to each target's nearest neighbour."""
        return rms(self._at_targets - self.values[self.trials.neighbors]) / 2**0.5

    def beyond_noise(self, surface: Interpolant, error: float) -> float:
        """Take from an error the part that a smoothing surface leaves out on purpose."""
        fitted = surface.value(self.trials.sites.points[self.trials.targets])
        left_out = min(rms(self._at_targets - fitted), self.noise)
        return float(np.sqrt(max(error - left_out, 0)) * np.sqrt(error + left_out))


def rms(errors: Array) -> float:
    """Return the root mean square, without squaring numbers that might overflow."""
    return float(np.hypot.reduce(np.abs(errors)) / np.sqrt(len(errors)))


def capped_rms(errors: Array) -> float:
    """Return the RMS of the errors that are not NaN, with the largest capped."""
    sizes = np.abs(errors[np.isfinite(errors)])
    if not len(sizes):
        return np.inf
    return rms(np.minimum(sizes, np.quantile(sizes, _CAP)))
