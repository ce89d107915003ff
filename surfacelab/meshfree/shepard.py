"""Shepard's formula (Barnhill & Stead 1984, section 1B)."""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.scheme import Scheme
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.errors import require_integer, require_number
from surfacelab.geometry.sites import Sites
from surfacelab.meshfree.blend import DistanceBlend, require_few, require_localization


@dataclass(frozen=True, repr=False)
class Shepard(Scheme):
    """A mean of the data, weighted by inverse distance, in 2-D or 3-D.

    Parameters
    ----------
    order : {0, 1}
        S₀ blends the values. It stays within their range, and is flat at every site if the power
        exceeds 1. S₁ blends the tangent planes, from gradients that are given or else estimated
        by ``LeastSquares(2)``.
    power : float
        The weights are distance to the minus this power.
    neighbors : int, optional
        Makes the method local. Without it every site counts everywhere, for up to 20,000 sites.
    localize : {"franke-little", "truncate"}
        Fade each site's weight out, with a continuous slope, at the distance of its `neighbors`-th
        neighbour (farther, beside a gap); or use only the sites nearest to the query, which
        makes the surface jump wherever that set changes.

    Examples
    --------
    >>> import surfacelab as sl
    >>> surface = sl.interpolate([(0, 0), (2, 0), (0, 2), (2, 2)], [1, 2, 3, 6], Shepard())
    >>> surface([(1, 1), (2, 2)])
    array([3., 6.])
    """

    order: int = 0
    power: float = 2
    neighbors: int | None = None
    localize: str = "franke-little"

    def __post_init__(self) -> None:
        require_integer("order", self.order, 0, 1)
        require_number("power", self.power, above=0)
        require_localization(self.neighbors, self.localize)

    def fit(self, sites: Sites, values: Array, gradients: Array | None) -> Interpolant:
        if self.neighbors is None:
            require_few(sites, "Shepard surface", 20_000)
        if self.order == 1 and gradients is None:
            gradients = LeastSquares(2).gradient(sites, values)
        return _TaylorBlend(self, sites, values, gradients if self.order else None)


class _TaylorBlend(DistanceBlend):
    def __init__(
        self, method: Shepard, sites: Sites, values: Array, gradients: Array | None
    ) -> None:
        super().__init__(sites, method.power, method.neighbors, method.localize)
        self.values, self.gradients = values, gradients

    def nodal(self, index: Array, offsets: Array, used: Array, slopes: bool) -> tuple[Array, Array]:
        if self.gradients is None:
            return self.values[index], np.zeros(1)
        tilt = self.gradients.T[:, index]
        return self.values[index] + (tilt * offsets).sum(axis=0), tilt
