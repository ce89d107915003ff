"""The one entrance for data: everything after it may assume clean, distinct, spread-out sites."""

import copy
from typing import Any

import numpy as np

from surfacelab.arrays import Array, read_only
from surfacelab.core.floats import as_floats
from surfacelab.core.limits import as_limits
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, counted, require_choice, warn
from surfacelab.geometry.globe import Globe
from surfacelab.geometry.precision import bounding_box, resolution
from surfacelab.geometry.sites import Sites
from surfacelab.inputs.checks import (
    as_gradients,
    report_code,
    report_seam,
    report_strays,
    report_unusable,
    require_enough,
    require_spread,
    show,
    usable_rows,
)
from surfacelab.inputs.flaws import needs_rescaling
from surfacelab.inputs.repeats import first_at_same_site
from surfacelab.threads import one_blas_thread


class Intake:
    """Checked samples.

    Attributes
    ----------
    points, values : ndarray
        One row for each site, in the caller's units.
    sites, gradients
        What methods are given, in working coordinates ``(point - origin) / scale``, where on the
        globe the point is first projected to metres.
    site_of_row : ndarray of int
        The site of each input row, or -1 if the row was left out.
    limits : Limits or None
    globe : Globe or None
    """

    @one_blas_thread()
    def __init__(
        self,
        samples: Samples,
        gradients: Any = None,
        duplicates: str = "mean",
        rescale: bool = False,
        *,
        limits: Any = None,
        geographic: bool = False,
    ) -> None:
        require_choice("duplicates", duplicates, ("mean", "error"))
        self.names, self.duplicates, self.rescale = samples.names, duplicates, rescale
        self.limits = as_limits(limits)
        self._given_points, self._given_shape = samples.points.copy(), samples._shape
        gradients = as_gradients(gradients, samples)
        self._usable = usable_rows(samples, gradients)
        report_unusable(self._usable)
        points = samples.points[self._usable]
        require_enough(len(points), points.shape[1])
        self.globe = Globe(points) if geographic else None
        flat = self._flat(points)
        is_torn = not geographic and report_seam(points, self.names)
        explained = is_torn or report_strays(flat, points, np.flatnonzero(self._usable))
        if not any("missing=" in note for note in samples.notes):  # or the reader has said so
            report_code(samples, self._usable)

        first = first_at_same_site(flat)
        is_first = first == np.arange(len(points))
        self.site_of_row = np.full(len(samples), -1)
        self.site_of_row[self._usable] = (np.cumsum(is_first) - 1)[first]
        self.points = read_only((self.globe.unwrapped(points) if self.globe else points)[is_first])
        if duplicates == "error" and not is_first.all():
            raise DataError(
                f"The site {show(points[~is_first][0])} is given more than once; remove the "
                'repeats, or pass duplicates="mean" to average them.'
            )

        flat = flat[is_first] if self.globe else self.points
        box = bounding_box(flat)
        require_spread(flat, box)
        extent = box[:, 1] - box[:, 0]
        self.origin = box[:, 0] if rescale else np.zeros(len(box))
        self.scale = extent if rescale else np.ones(len(box))
        self.sites = Sites(read_only((flat - self.origin) / self.scale if rescale else flat))
        # Rescaling removes a map offset, but not the rounding that came with it.
        self.sites._tolerance = float((resolution(box) / self.scale).max())
        self._take(samples.values, gradients)
        alike = rescale or (geographic and len(box) == 2)
        if not (alike or explained) and needs_rescaling(flat, self.values):
            wide, narrow = extent.argmax(), extent.argmin()
            warn(
                f"{self.names[wide]} spans {extent[wide]:.3g} but {self.names[narrow]} only "
                f"{extent[narrow]:.3g}, and their units seem to differ; if so, pass rescale=True."
            )

    def to_working(self, points: Array) -> Array:
        """Convert the caller's coordinates to those in which methods work."""
        flat = self._flat(points)
        return (flat - self.origin) / self.scale if self.rescale else flat

    def _flat(self, points: Array) -> Array:
        return self.globe.project(points) if self.globe else points

    def with_values(self, values: Any, gradients: Any = None) -> "Intake":
        """Take other measurements for the same input rows, keeping the geometry if it can be."""
        values, points = as_floats(values, "values"), self._given_points
        if values.shape == self._given_shape:
            points = points.reshape(*values.shape, -1)
        samples = Samples(points, values, self.names)
        checked = as_gradients(gradients, samples)
        if not np.array_equal(usable_rows(samples, checked), self._usable):
            kept: dict[str, Any] = {"limits": self.limits, "geographic": bool(self.globe)}
            return Intake(samples, checked, self.duplicates, self.rescale, **kept)
        report_unusable(self._usable)
        report_code(samples, self._usable)
        other = copy.copy(self)
        other._take(samples.values, checked)
        return other

    def _take(self, values: Array, gradients: Array | None) -> None:
        """Reduce rows to sites by averaging."""
        if self.limits:
            self.limits.require(values, self._usable, self.names[-1])
        site, values = self.site_of_row[self._usable], values[self._usable]
        rows_at = np.bincount(site)
        self.values = read_only(np.bincount(site, values) / rows_at)
        self.gradients = None
        if gradients is not None:
            slopes = gradients[self._usable]
            if self.globe:
                slopes = self.globe.flat_gradient(self._given_points[self._usable], slopes)
            sums = np.column_stack([np.bincount(site, part) for part in slopes.T])
            self.gradients = read_only(sums / rows_at[:, None] * self.scale)
        disputed = np.unique(site[np.abs(values - self.values[site]) > 1e-12 * np.abs(values)])
        if len(disputed):
            warn(
                f"Rows that repeat a site with different values were averaged at "
                f"{counted(len(disputed), 'site')}, first at {show(self.points[disputed[0]])}; "
                'pass duplicates="error" to refuse them.'
            )
