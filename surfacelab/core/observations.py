"""All that a scheme is told about the data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites


@dataclass(frozen=True, eq=False, repr=False)
class Observations:
    """Checked measurements, one for each site, in the coordinates in which a scheme works.

    `interpolate` builds this and hands it to `Scheme.fit_observations`. Every number is finite, no
    site repeats, and any projection or rescaling has been done. The class itself checks nothing.

    Attributes
    ----------
    sites : Sites
    values : ndarray, shape (n,)
    gradients : ndarray, shape (n, d), or None
        The slopes at the sites, if they are known.
    errors : ndarray, shape (n,), or None
        The standard deviation of each value's error. `interpolate` leaves it None.
    covariates : mapping from str to ndarray, shape (n,)
        Other variables that are known at the sites. `interpolate` leaves it empty.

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
        )
