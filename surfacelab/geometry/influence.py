"""A ball of influence around each site (Barnhill & Stead 1984, section 1D)."""

import numpy as np

from surfacelab.arrays import Array, chunks, lattice, ranges
from surfacelab.compiled import KDTree
from surfacelab.geometry.globe import RADIUS
from surfacelab.geometry.neighbors import nearest
from surfacelab.geometry.sites import Sites

_MARGIN = 0.05  # of the data's extent, by which the box that the balls cover is wider on each side
_DEPTH = 0.8  # every point of the box lies within this fraction of some ball's radius
_IN_A_GAP = 3  # a part of the box is in a gap if its nearest site is so many of its radii away


class Influence:
    """Balls that reach each site's nearest neighbours, enlarged where they would leave a gap."""

    def __init__(self, sites: Sites, neighbors: int) -> None:
        box = np.tile([-RADIUS, RADIUS], (3, 1)) if sites._on_sphere else sites.box
        self.box = box + _MARGIN * np.diff(box) * [-1, 1]
        # In the tree's own order, each search finds in the cache what the last one fetched.
        order = sites.tree.indices
        rank = min(neighbors + 1, len(sites))
        distances, _ = sites.tree.query(sites.points[order], [rank])
        self.radii = np.empty(len(sites))
        self.radii[order] = distances[:, 0]
        self._close_gaps(sites)
        # A tree search has one radius, so balls within a factor of √2 in size share a tree.
        size = np.floor(2 * np.log2(self.radii))
        groups = [np.flatnonzero(size == each) for each in np.unique(size)]
        self._trees = [(group, KDTree(sites.points[group])) for group in groups]

    def _close_gaps(self, sites: Sites) -> None:
        """Halve the box again and again, until each part is inside its nearest site's ball."""
        centres = self.box.mean(axis=1)[None]
        half_widths = np.ptp(self.box, axis=1) / 2
        while len(centres):
            reach = float(np.linalg.norm(half_widths))  # from a part's centre to its corners
            if sites._on_sphere:  # no query lies within the Earth, or above it
                centres = centres[np.abs(np.linalg.norm(centres, axis=1) - RADIUS) <= reach]
            site, distance = _nearest_site(sites, centres)
            needed = (distance + reach) / _DEPTH
            in_a_gap = reach < distance / _IN_A_GAP
            np.maximum.at(self.radii, site[in_a_gap], needed[in_a_gap])

            uncovered = centres[needed > self.radii[site]]
            half_widths, steps = _halved(half_widths, sites._tolerance)
            centres = (uncovered[:, None] + steps).reshape(-1, sites.dimension)

    def covering(self, queries: Array) -> tuple[Array, Array]:
        """Return the sites whose balls hold each point, padded, and which entries are real."""
        row, site = self._pairs(queries)
        order = row.argsort(kind="stable")
        counts = np.bincount(row, minlength=len(queries))
        column = ranges(np.zeros_like(counts), counts)  # 0, 1, 2, ... within each row
        index = np.full((len(queries), counts.max()), -1)
        index[row[order], column] = site[order]
        real = index >= 0
        return np.where(real, index, index[:, :1]), real

    def _pairs(self, queries: Array) -> tuple[Array, Array]:
        """Return the row and the site of each pair of a query and a ball that holds it."""
        tree = KDTree(queries, balanced_tree=False)
        rows = []
        sites = []
        for group, centres in self._trees:
            largest = self.radii[group].max()
            pairs = tree.sparse_distance_matrix(centres, largest, output_type="ndarray")
            site = group[pairs["j"]]
            inside = pairs["v"] < self.radii[site]
            rows.append(pairs["i"][inside])
            sites.append(site[inside])
        return np.concatenate(rows), np.concatenate(sites)


def _nearest_site(sites: Sites, places: Array) -> tuple[Array, Array]:
    """Return the site nearest to each place, and the distance to it."""
    site = np.empty(len(places), dtype=np.intp)
    distance = np.empty(len(places))
    for part in chunks(len(places)):
        site[part] = nearest(sites, places[part], 1)[:, 0]
        distance[part] = np.linalg.norm(sites.points[site[part]] - places[part], axis=1)
    return site, distance


def _halved(half_widths: Array, tolerance: float) -> tuple[Array, Array]:
    """Halve a box's long sides. Return the parts' half-widths, and the steps to their centres."""
    is_long = half_widths > half_widths.max() / 2 + tolerance
    is_long[half_widths.argmax()] = True
    half_widths = np.where(is_long, half_widths / 2, half_widths)
    along_axes = []
    for half_width, is_split in zip(half_widths, is_long, strict=True):
        along_axes.append(np.array([-half_width, half_width] if is_split else [0]))
    return half_widths, lattice(tuple(along_axes))
