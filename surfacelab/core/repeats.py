"""The rows behind each site's mean, where some sites were measured more than once."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from surfacelab.arrays import Array


@dataclass(frozen=True, eq=False)
class Repeats:
    """The rows at those sites that have several.

    Each row is kept as its departure from the site's mean. So the scatter stays right when a trend
    is taken from the means.

    Attributes
    ----------
    site : ndarray of int, shape (rows,)
    departures : ndarray, shape (rows,)
    errors : ndarray, shape (rows,), or None
        Each row's own standard deviation.
    covariates : mapping from str to ndarray, shape (rows,)
        The departures of the covariates.
    """

    site: Array
    departures: Array
    errors: Array | None = None
    covariates: Mapping[str, Array] = field(default_factory=dict)

    def at(self, kept: Array, count: int) -> "Repeats | None":
        """Keep the rows of some among `count` sites, which are numbered afresh in that order."""
        kept = np.arange(count)[kept]
        number = np.full(count, -1)
        number[kept] = np.arange(len(kept))
        site = number[self.site]
        rows = np.flatnonzero(site >= 0)
        if not len(rows):
            return None
        return Repeats(
            site[rows],
            self.departures[rows],
            None if self.errors is None else self.errors[rows],
            {name: column[rows] for name, column in self.covariates.items()},
        )
