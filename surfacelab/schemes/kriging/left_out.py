"""Predict each site from the others: among all the sites, and among ever thinner subsets."""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.kriging.calibration import LeftOut
from surfacelab.schemes.kriging.layout import Layout, for_each_pair
from surfacelab.schemes.kriging.member import Member
from surfacelab.schemes.kriging.system import System

_THINNING = 3  # each subset has so many times fewer sites than the one before
_FEWEST = 10  # sites in a subset
_MOST_IN_ONE = 500  # sites of a subset that are solved as one system


def levels_of(members: Sequence[Member], shares: Sequence[float]) -> list[LeftOut]:
    """List the residuals of the mean of some models, from all the sites to the fewest."""
    layout = members[0].layout
    levels = [_left_out(members, shares, layout, np.arange(len(layout.sites)))]
    kept = layout.order[: len(layout.sites) // _THINNING]
    while len(kept) >= _FEWEST:
        # The first sites of the order are from coarse to fine already.
        thinned = Layout(Sites(layout.sites.points[kept]), np.arange(len(kept)), _MOST_IN_ONE)
        levels.append(_left_out(members, shares, thinned, kept))
        kept = kept[: len(kept) // _THINNING]
    return levels


def _left_out(
    members: Sequence[Member], shares: Sequence[float], layout: Layout, kept: Array
) -> LeftOut:
    """Work on a layout of those sites that are `kept`."""

    def in_cell(cell: int, rows: Array) -> list[Array]:
        neighborhood = layout.neighborhoods[cell]
        own = kept[neighborhood]
        mean = np.zeros((2, len(own)))  # of the residuals, and of their variances
        for share, member in zip(shares, members, strict=True):
            sites = member.readings.rows[own]
            system = System(member.model, sites - sites[0], member.noise[own])
            mean += share * np.array(system.leave_one_out(member.residuals[own]))
        return list(mean[:, _places_in(neighborhood, rows)])

    partition = layout.partition(layout.sites.points)
    residuals, variances = for_each_pair(partition, in_cell, "Checking the errors")
    return LeftOut(layout.sites, partition.blend(residuals), partition.blend(variances))


def _places_in(neighborhood: Array, rows: Array) -> Array:
    """Return where each row is in a neighbourhood.

    A site that the cell lacks is at its very edge, and has no weight there. So any place will do.
    """
    by_row = neighborhood.argsort()
    found = np.searchsorted(neighborhood, rows, sorter=by_row)
    return by_row[found % len(neighborhood)]
