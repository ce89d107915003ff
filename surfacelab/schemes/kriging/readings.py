"""What the rows at each site come to, given a model's nugget.

A row has an error of variance v = nugget + σ², where σ is its own known error, if it has one. All
that the rows at a site tell of the field is in their mean, weighted by 1 / v, whose variance is
1 / Σ(1 / v). So that mean, with that variance on the diagonal, gives the same surface as a system
with an equation for each row.

What is left of k rows is k − 1 contrasts, such as the difference of two. The field cancels in them,
and so they measure the nugget directly.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.observations import Observations
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.drift import Terms

_NO_VARIANCE = 1e-30  # of the sill: stands for zero, so that 1 / v is finite
_WORTHLESS = 1e100  # times the sill: a larger variance would only overflow


@dataclass(frozen=True)
class Pooled:
    """The rows as means and contrasts. Variances are in units of the sill.

    Attributes
    ----------
    columns : ndarray, shape (n, 1 + terms)
        The mean of z at each site, followed by those of the drift's terms.
    noise : ndarray, shape (n,)
        The variance of the error of each mean.
    contrasts : ndarray, shape (rows − n, 1 + terms)
        They are independent, and whitened.
    contrast_variances : ndarray, shape (rows − n,)
        What they were divided by the root of.
    """

    columns: Array
    noise: Array
    contrasts: Array
    contrast_variances: Array


class Readings:
    """The values and the terms of the drift, with all that is known of their errors.

    Attributes
    ----------
    rows : ndarray, shape (n, d + c)
        Each site's position and covariates.
    has_scatter : bool
        Whether the values of some repeats differ.
    """

    def __init__(self, observations: Observations, terms: Terms) -> None:
        self.observations = observations
        self.terms = terms
        self.rows = observations._as_queries()
        self._columns = np.column_stack([observations.values, terms(self.rows)])
        errors = observations.errors
        self._known = np.zeros(len(self.rows)) if errors is None else errors**2

        repeats = observations._repeats
        self.has_scatter = repeats is not None and bool(repeats.departures.any())
        self._repeated = np.empty(0, dtype=np.intp)
        if repeats is None:
            return
        known = np.zeros(len(repeats.site)) if repeats.errors is None else repeats.errors**2
        # By site, and the best row first. The rest of the order is only to make it unique.
        order = np.lexsort([repeats.departures, known, repeats.site])
        self._known_of_row = known[order]
        self._repeated, self._first, self._group = np.unique(
            repeats.site[order], return_index=True, return_inverse=True
        )
        self._departures = np.zeros((len(order), 1 + terms.count))
        self._departures[:, 0] = repeats.departures[order]
        for index, name in enumerate(terms.names):
            scaled = repeats.covariates[name][order] / terms.scale[terms.dimension + index]
            self._departures[:, 1 + terms.trend_terms + index] = scaled

    def at(self, kept: Array) -> "Readings":
        """Keep some of the sites."""
        sites = self.observations.sites._others(self.observations.sites.points[kept])
        return Readings(self.observations._subset(kept, sites), self.terms)

    def with_only(self, names: Sequence[str]) -> "Readings":
        """Keep some of the covariates."""
        if tuple(names) == self.terms.names:
            return self
        kept = {name: self.observations.covariates[name] for name in names}
        observations = replace(self.observations, covariates=kept)
        return Readings(observations, Terms(observations, self.terms.trend))

    def pooled(self, model: Model) -> Pooled:
        """Return the means and the contrasts under a model."""
        nugget = model.nugget / model.sill
        noise = nugget + _over_the_sill(self._known, model)
        if not len(self._repeated):
            return Pooled(self._columns, noise, self._columns[:0], noise[:0])

        own_nugget = model.repeat_share * nugget
        v = np.maximum(own_nugget + _over_the_sill(self._known_of_row, model), _NO_VARIANCE)
        totals = np.bincount(self._group, 1 / v)
        shares = 1 / v / totals[self._group]
        means = np.add.reduceat(shares[:, None] * self._departures, self._first)

        columns = self._columns.copy()
        columns[self._repeated] += means
        noise[self._repeated] = nugget - own_nugget + 1 / totals
        contrasts, variances = self._contrasts(self._departures - means[self._group], v, shares)
        return Pooled(columns, noise, contrasts, variances)

    def _contrasts(self, departures: Array, v: Array, shares: Array) -> tuple[Array, Array]:
        """Return independent contrasts of unit variance, and the variances that they stand for.

        The whitened departures y at a site are at right angles to the unit vector a = √shares.
        Householder's reflection turns a onto the first axis, so y onto the others.
        """
        y = departures / np.sqrt(v)[:, None]
        a = np.sqrt(shares)
        first = self._first[self._group]
        reflected = y - (a / (1 + a[first]))[:, None] * y[first]

        # The likelihood needs only the product of a site's variances, which is Πv · Σ(1 / v).
        contrasts_at_site = np.bincount(self._group)[self._group] - 1
        variances = v * shares[first] ** (-1 / contrasts_at_site)
        is_contrast = first != np.arange(len(v))
        return reflected[is_contrast], variances[is_contrast]


def _over_the_sill(variances: Array, model: Model) -> Array:
    with np.errstate(over="ignore"):
        return np.minimum(variances / model.sill, _WORTHLESS)
