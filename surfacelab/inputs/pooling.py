"""Reduce rows to one measurement for each site, and keep what their scatter tells."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from surfacelab.arrays import Array, marked_rows, read_only
from surfacelab.core.observations import Observations
from surfacelab.core.repeats import Repeats
from surfacelab.geometry.sites import Sites

_ROUNDING = 1e-12  # of a value: the mean of equal repeats may differ from them by this much
_NO_ERROR = 1e-100  # stands for an error of zero, so that the ratio of two errors is defined


@dataclass(frozen=True, eq=False)
class Rows:
    """What was measured, row by row. The shapes are as in `Observations`."""

    values: Array
    gradients: Array | None = None
    errors: Array | None = None
    covariates: Mapping[str, Array] = field(default_factory=dict)

    def marked(self, wanted: Array) -> "Rows":
        """Keep the marked rows."""
        return Rows(
            marked_rows(self.values, wanted),
            None if self.gradients is None else marked_rows(self.gradients, wanted),
            None if self.errors is None else marked_rows(self.errors, wanted),
            {name: marked_rows(column, wanted) for name, column in self.covariates.items()},
        )


def pooled(rows: Rows, site: Array, sites: Sites) -> Observations:
    """Average the rows at each site, given the site of each. Known errors weigh them by 1 / σ²."""
    if len(site) == len(sites):
        for column in [*rows.covariates.values(), *([] if rows.errors is None else [rows.errors])]:
            read_only(column)
        values = read_only(rows.values + 0.0)  # a copy, in which −0 is 0 as in any mean
        return Observations(sites, values, rows.gradients, rows.errors, rows.covariates)

    if rows.errors is None:
        weights = np.ones(len(site))
        errors = None
    else:
        weights, errors = _inverse_variances(rows.errors, site)
    totals = np.bincount(site, weights)

    def means(column: Array) -> Array:
        return read_only(np.bincount(site, weights * column) / totals)

    values = means(rows.values)
    covariates = {name: means(column) for name, column in rows.covariates.items()}
    gradients = None
    if rows.gradients is not None:
        gradients = read_only(np.column_stack([means(slope) for slope in rows.gradients.T]))

    is_repeat = (np.bincount(site) > 1)[site]
    repeated = rows.marked(is_repeat)
    site = site[is_repeat]
    repeats = Repeats(
        site,
        _departures(repeated.values, values[site]),
        repeated.errors,
        {name: _departures(repeated.covariates[name], at[site]) for name, at in covariates.items()},
    )
    return Observations(sites, values, gradients, errors, covariates, _repeats=repeats)


def _inverse_variances(errors: Array, site: Array) -> tuple[Array, Array]:
    """Return each row's weight, where the best at its site has 1, and the error of each mean."""
    least = np.full(site.max() + 1, np.inf)
    np.minimum.at(least, site, errors)
    weights = (np.maximum(least[site], _NO_ERROR) / np.maximum(errors, _NO_ERROR)) ** 2
    return weights, least / np.sqrt(np.bincount(site, weights))


def _departures(numbers: Array, means: Array) -> Array:
    departures = numbers - means
    return np.where(np.abs(departures) > _ROUNDING * np.abs(numbers), departures, 0.0)
