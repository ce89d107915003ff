"""Check `Samples`, once, and turn them into the `Observations` that a scheme is handed."""

import copy
from dataclasses import replace
from typing import Any

import numpy as np

from surfacelab.arrays import Array, marked_rows, read_only
from surfacelab.core.coordinates import Coordinates, Rescaled
from surfacelab.core.floats import as_floats
from surfacelab.core.labelled import lined_up
from surfacelab.core.limits import as_limits
from surfacelab.core.observations import Observations
from surfacelab.core.samples import Samples
from surfacelab.core.sphere import globe_for
from surfacelab.errors import DataError, require_choice
from surfacelab.geometry.precision import bounding_box
from surfacelab.geometry.sites import Sites
from surfacelab.inputs.checks import (
    as_gradients,
    report_averaged,
    report_code,
    report_mixed_units,
    report_seam,
    report_strays,
    report_unusable,
    require_distinct,
    require_enough,
    require_spread,
    usable_rows,
)
from surfacelab.inputs.covariates import at_rows
from surfacelab.inputs.directions import report_wrapping
from surfacelab.inputs.known_errors import as_errors
from surfacelab.inputs.longitudes import longitude_first, report_flattened
from surfacelab.inputs.pooling import Rows, pooled
from surfacelab.inputs.repeats import first_at_same_site
from surfacelab.messages import Argument, Remedy, remedy_key
from surfacelab.threads import one_blas_thread


class CheckedData:
    """Samples that have been checked. All that follows may assume finite, distinct, spread sites.

    The arguments are those of `interpolate`.

    Attributes
    ----------
    observations : Observations
        What a scheme is handed, in working coordinates.
    coordinates : Coordinates
        The map from the user's coordinates to those.
    points : ndarray, shape (n, d)
        The sites, in the user's coordinates.
    site_of_row : ndarray of int
        The site of each input row, or -1 if the row was left out.
    names : tuple of str
    crs : str or None
    limits : Limits or None
    covariates : Covariates
        Their names and any maps. Their values at the sites are among the observations.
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
        errors: Any = None,
        covariates: Any = None,
    ) -> None:
        require_choice("duplicates", duplicates, ("mean", "error"))
        if geographic:
            samples = longitude_first(samples)
        self.names = samples.names
        self.crs = samples.crs
        self.limits = as_limits(limits)
        self.geographic = bool(geographic)
        self._duplicates = duplicates
        self._given_points = samples.points.copy()
        self._given_shape = samples._shape
        self._given_dimensions = samples._dimensions

        # 1. Leave out the rows that hold no measurement.
        gradients = as_gradients(gradients, samples)
        self._errors = as_errors(errors, samples)
        self.covariates, self._covariate_columns = at_rows(covariates, samples, self.geographic)
        rows = Rows(samples.values, gradients, self._errors, self._covariate_columns)
        self._usable = usable_rows(samples, rows)
        report_unusable(samples, rows)
        points = marked_rows(self._given_points, self._usable)
        dimension = points.shape[1]
        require_enough(len(points), dimension)

        # 2. Lay them on the ground, and warn of what looks like a mistake.
        ground = globe_for(points) if geographic else Coordinates()
        flat = ground.to_working(points)
        is_torn = ground.x_period is None and report_seam(points, self.names)
        if self.crs and not geographic and not is_torn:
            report_flattened(points, self.names)
        is_explained = is_torn or report_strays(flat, points, np.flatnonzero(self._usable))
        if "code_in_file" not in map(remedy_key, samples.notes):  # or the reader has said so
            report_code(samples, self._usable)
        report_wrapping(flat, marked_rows(samples.values, self._usable), self.names[-1])

        # 3. Keep one row for each site.
        is_first = self._number_sites(flat)
        if duplicates == "error":
            require_distinct(points, is_first)
        self.points = read_only(marked_rows(ground.canonical(points), is_first))
        flat = self.points if ground.is_flat else marked_rows(flat, is_first)

        # 4. Choose the working coordinates, and average the measurements at each site.
        box = bounding_box(flat)
        require_spread(flat, box)
        if not ground.is_flat and not ground.surrounds_pole:
            # A transect along a parallel is curved on the map, and is a line all the same.
            require_spread(self.points, bounding_box(self.points))
        self.coordinates = ground
        working = flat
        if rescale and ground.is_closed:
            raise DataError(
                "Points all over the globe have no axes to rescale",
                remedy=Remedy("leave out ", Argument("rescale", True), key="no_rescaling"),
            )
        if rescale:
            self.coordinates = Rescaled(ground, box)
            working = self.coordinates.to_unit_box(flat)
        sites = Sites(read_only(working))
        sites._on_sphere = ground.is_closed
        sites._tolerance = self.coordinates.tolerance(box)
        self.observations = self._pooled(sites, rows)
        if self.coordinates.may_mix_units(dimension) and not is_explained:
            report_mixed_units(flat, self.observations.values, self.names, self.geographic)

    def with_values(self, values: Any, gradients: Any = None, errors: Any = None) -> "CheckedData":
        """Take other measurements for the same input rows, keeping the geometry if it can be."""
        values = as_floats(lined_up(values, self._given_dimensions), "values")
        points = self._given_points
        if values.shape == self._given_shape:
            points = points.reshape(*values.shape, -1)
        samples = Samples(points, values, self.names, crs=self.crs)
        samples._set(_dimensions=self._given_dimensions)
        return self.with_samples(samples, gradients, self._errors if errors is None else errors)

    def with_samples(self, samples: Samples, gradients: Any, errors: Any) -> "CheckedData":
        """Take samples that have the same points, row for row."""
        rows = Rows(
            samples.values,
            as_gradients(gradients, samples),
            as_errors(errors, samples),
            self._covariate_columns,
        )
        if not np.array_equal(usable_rows(samples, rows), self._usable):
            other = CheckedData(
                samples,
                rows.gradients,
                self._duplicates,
                self.coordinates.is_rescaled,
                limits=self.limits,
                geographic=self.geographic,
                errors=rows.errors,
                covariates=rows.covariates,
            )
            other.covariates = self.covariates  # with their maps
            return other
        report_unusable(samples, rows)
        report_code(samples, self._usable)
        usable_values = marked_rows(samples.values, self._usable)
        report_wrapping(marked_rows(samples.points, self._usable), usable_values, samples.names[-1])
        other = copy.copy(self)
        other.names = (*self.names[:-1], samples.names[-1])
        other._errors = rows.errors
        other.observations = other._pooled(self.observations.sites, rows)
        return other

    def _number_sites(self, flat: Array) -> Array:
        """Set `site_of_row`, and mark those usable rows that are the first at their site."""
        first = first_at_same_site(flat)
        is_first = first == np.arange(len(flat))
        number = np.cumsum(is_first) - 1
        self.site_of_row = number[first]
        if not self._usable.all():
            self.site_of_row = np.full(len(self._usable), -1)
            self.site_of_row[self._usable] = number[first]
        return is_first

    def _pooled(self, sites: Sites, rows: Rows) -> Observations:
        """Reduce the rows to one measurement for each site."""
        if self.limits:
            self.limits.require(rows.values, self._usable, self.names[-1])
        rows = rows.marked(self._usable)
        if rows.gradients is not None:
            points = self._given_points[self._usable]
            slopes = self.coordinates.gradient_to_working(points, rows.gradients)
            rows = replace(rows, gradients=read_only(slopes))
        site = marked_rows(self.site_of_row, self._usable)
        return pooled(rows, site, sites)

    def report_averaged(self) -> None:
        """Warn of the sites with differing rows, for a method that takes only their mean."""
        repeats = self.observations._repeats
        if repeats is not None and repeats.errors is None:  # or the mean's error counts them
            differing = np.unique(repeats.site[repeats.departures != 0])
            report_averaged(self.points[differing])
