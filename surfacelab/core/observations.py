"""All that a scheme is told about the data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.repeats import Repeats
from surfacelab.geometry.sites import Sites

_WIDEST_RATIO = 1e6  # of an error to the median: beyond it, a value is exact or else worthless


@dataclass(frozen=True, eq=False, repr=False)
class Observations:
    """Checked measurements, one for each site, in the coordinates in which a scheme works.

    `interpolate` builds this and hands it to `Scheme.fit_observations`. Every number is finite, no
    site repeats, and any projection or rescaling has been done. The class itself checks nothing.

    Attributes
    ----------
    sites : Sites
    values : ndarray, shape (n,)
        Where a site has several rows, their mean, weighted by any errors.
    gradients : ndarray, shape (n, d), or None
        The slopes at the sites, if they are known.
    errors : ndarray, shape (n,), or None
        The standard deviation of each value's error, if that is known.
    covariates : mapping from str to ndarray, shape (n,)
        Other variables that are known at the sites.

    Examples
    --------
    >>> import numpy as np
    >>> import surfacelab as sl
    >>> sites = sl.Sites([(0, 0), (1, 0), (0, 1)])
    >>> observations = Observations(sites, np.array([5.0, 6.0, 7.0]))
    >>> sl.Linear().fit_observations(observations).value(np.array([[0.5, 0.5]]))
    array([6.5])
    """

    sites: Sites
    values: Array
    gradients: Array | None = None
    errors: Array | None = None
    covariates: Mapping[str, Array] = field(default_factory=dict)
    _repeats: Repeats | None = field(default=None, kw_only=True)

    @property
    def on_sphere(self) -> bool:
        """Whether the sites lie all over the globe. They are then 3-D, about its centre."""
        return self.sites._on_sphere

    @property
    def counts(self) -> Array:
        """How many rows each site has, shape (n,)."""
        if self._repeats is None:
            return np.ones(len(self.sites), dtype=int)
        return np.bincount(self._repeats.site, minlength=len(self.sites)).clip(min=1)

    def _as_queries(self) -> Array:
        """Return each site's position followed by its covariates, shape (n, d + c)."""
        if not self.covariates:
            return self.sites.points
        return np.column_stack([self.sites.points, *self.covariates.values()])

    def _weights(self) -> Array | None:
        """Return how many ordinary readings each value is worth, or None if each is worth one."""
        if self.errors is None:
            return None if self._repeats is None else self.counts.astype(float)
        of_one_row = (self.errors * np.sqrt(self.counts))[self.errors > 0]
        if not len(of_one_row):
            return None
        relative = self.errors / np.median(of_one_row)
        return relative.clip(1 / _WIDEST_RATIO, _WIDEST_RATIO) ** -2

    def __repr__(self) -> str:
        return f"<Observations at {len(self.sites):,} sites in {self.sites.dimension}-D>"

    def _subset(self, rows: Array, sites: Sites) -> Self:
        """Keep some of the rows, whose `sites` the caller has built and may have cached."""
        return replace(
            self,
            sites=sites,
            values=self.values[rows],
            gradients=None if self.gradients is None else self.gradients[rows],
            errors=None if self.errors is None else self.errors[rows],
            covariates={name: column[rows] for name, column in self.covariates.items()},
            _repeats=self._repeats and self._repeats.at(rows, len(self.sites)),
        )
