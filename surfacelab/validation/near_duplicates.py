"""Find sites that are all but repeats: a second reading, a station that was found again by GPS."""

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.graphs import connected_groups
from surfacelab.geometry.sites import Sites

_MOST_TWINS = 100
_LEAPS = (2.5, 4, 10, 30, 100, 1000)


def near_duplicate_labels(sites: Sites) -> Array:
    """Label the sites from 0, giving near-duplicates one label. With none, site i has the label i.

    Going outwards from a site, the distances to its neighbours leap where its twins end. Random
    sites have such leaps too, so they count only where there are clearly more than chance gives.
    """
    alone = np.arange(len(sites))
    # More than a tenth of all the sites are a survey area, and not a repeat.
    most = min(max(len(sites) // 10, 1), _MOST_TWINS)
    if len(sites) < most + 2:
        return alone
    ratios = _leaps(sites, sites.sample(2000), most)[0]
    leap = next((leap for leap in _LEAPS if _beyond_chance(ratios, leap, sites._freedom)), None)
    if leap is None:
        return alone
    most = min(most, 2 * int(_twins(ratios, leap).max()))
    links = []
    for part in chunks(len(sites), most + 2):
        ratios, neighbours = _leaps(sites, sites.points[part], most)
        row, rank = np.nonzero(np.arange(most) < _twins(ratios, leap)[:, None])
        links.append((row + part.start, neighbours[row, rank]))
    first, second = np.concatenate(links, axis=1)
    return connected_groups(len(sites), first, second)


def _leaps(sites: Sites, points: Array, most: int) -> tuple[Array, Array]:
    """Return how many times as far each site's next neighbour is, and the neighbours."""
    distances, neighbours = sites.tree.query(points, np.arange(2, most + 3))
    return distances[:, 1:] / distances[:, :-1], neighbours[:, :-1]


def _twins(ratios: Array, leap: float) -> Array:
    """Count the neighbours before the last leap."""
    return ((ratios > leap) * np.arange(1, ratios.shape[1] + 1)).max(axis=1)


def _beyond_chance(ratios: Array, leap: float, dimension: int) -> bool:
    # Among random sites, neighbour j + 1 is `leap` times as far as neighbour j with probability
    # leap^(-j d). The sum over j is a geometric series. Twins come in pairs: twice the variance.
    expected = len(ratios) / (leap**dimension - 1)
    return bool(np.count_nonzero(_twins(ratios, leap)) > expected + 4 * np.sqrt(2 * expected) + 2)
