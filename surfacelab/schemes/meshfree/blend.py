"""Inverse-distance means of one function for each site (Barnhill & Stead 1984, eq. 1.1)."""

from abc import abstractmethod

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.core.interpolant import Interpolant
from surfacelab.errors import DataError, require_choice, require_integer
from surfacelab.geometry.influence import Influence
from surfacelab.geometry.neighbors import nearest
from surfacelab.geometry.sites import Sites
from surfacelab.messages import Remedy


def require_localization(neighbors: int | None, localize: str) -> None:
    """Check the two parameters that make a global method local."""
    if neighbors is not None:
        require_integer("neighbors", neighbors, 1, 1000)
    require_choice("localize", localize, ("franke-little", "truncate"))


def require_few(sites: Sites, name: str, most: int) -> None:
    """Refuse a global method, before it allocates, when there are too many points for it."""
    if len(sites) > most:
        raise DataError(
            f"A global {name} takes at most {most:,} points, and there are {len(sites):,}",
            remedy=Remedy("pass neighbors=20 to make it local", key="other_method"),
        )


class DistanceBlend(Interpolant):
    """Σ wᵢ Gᵢ / Σ wᵢ with wᵢ = dᵢ⁻ᵖ. A subclass supplies the functions Gᵢ.

    Arrays have shape (queries, sites in play), after a first axis for the coordinate, if any.
    """

    def __init__(self, sites: Sites, power: float, neighbors: int | None, localize: str) -> None:
        self.sites, self.power = sites, power
        self.count = min(neighbors or len(sites), len(sites))
        self.influence = None
        if neighbors and localize == "franke-little":
            self.influence = sites._remember(
                "balls", neighbors, lambda: Influence(sites, neighbors)
            )

    @abstractmethod
    def nodal(self, index: Array, offsets: Array, used: Array, slopes: bool) -> tuple[Array, Array]:
        """Return each Gᵢ at these offsets from its site, and its gradient if asked."""

    def value(self, queries: Array) -> Array:
        return self._in_parts(queries, np.empty(len(queries)), slopes=False)

    def gradient(self, queries: Array) -> Array:
        return self._in_parts(queries, np.empty(queries.shape), slopes=True)

    def _in_parts(self, queries: Array, result: Array, slopes: bool) -> Array:
        for part in chunks(len(queries), 8 * self.count):
            result[part] = self._blend(queries[part], slopes)
        return result

    def _in_play(self, queries: Array, slopes: bool) -> tuple[Array, Array, Array | float]:
        """Return the sites that count at each query, a taper for each, and ∇ log taper."""
        if self.influence is None:
            if self.count == len(self.sites):
                return np.arange(self.count)[None], np.ones((1, 1)), 0
            return nearest(self.sites, queries, self.count), np.ones((1, 1)), 0
        # Beyond the box that the balls cover, the taper is that of the nearest point of the box.
        within = np.clip(queries, *self.influence.box.T)
        index, real = self.influence.covering(within)
        offsets, radii = (
            within.T[..., None] - self.sites.points.T[:, index],
            self.influence.radii[index],
        )
        distance = np.sqrt((offsets * offsets).sum(axis=0))
        room = np.maximum(1 - distance / radii, 1e-50)  # Franke–Little, with m = 2: C¹
        if not slopes:
            return index, room * room * real, 0
        outward = offsets / np.maximum(distance, 1e-100) * (within == queries).T[..., None]
        return index, room * room * real, -2 * outward / (radii * room)

    def _blend(self, queries: Array, slopes: bool) -> Array:
        index, taper, taper_slopes = self._in_play(queries, slopes)
        offsets = queries.T[..., None] - self.sites.points.T[:, index]
        squares = np.maximum(np.einsum("dmk,dmk->mk", offsets, offsets), 1e-290)
        closest = squares.argmin(axis=1)[:, None]
        least = np.take_along_axis(squares, closest, axis=1)
        # Relative to the nearest site no weight exceeds one. The product form (1.2) underflows.
        weights = (least / squares) ** (self.power / 2) * taper
        at_site = least[:, 0] <= 1e-290
        weights[at_site] *= squares[at_site] <= 1e-290
        weights /= weights.sum(axis=1, keepdims=True)

        values, gradients = self.nodal(index, offsets, weights > 0, slopes)
        # Differences from the nearest Gᵢ keep their digits where its weight is almost one.
        base = np.take_along_axis(np.broadcast_to(values, weights.shape), closest, axis=1)
        rise = np.einsum("mk,mk->m", weights, values - base)
        if not slopes:
            return base[:, 0] + rise
        log_slopes = taper_slopes - self.power * offsets / squares
        return (weights * (gradients + (values - base - rise[:, None]) * log_slopes)).sum(axis=2).T
