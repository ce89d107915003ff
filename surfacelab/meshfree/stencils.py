"""Choose the sites that each cell's spline is fitted to."""

from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks, lattice
from surfacelab.geometry.cells import Cells
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.monomial import monomials

_NEAREST = {2: 64, 3: 100}  # sites in a patch, by dimension
_ONE_PATCH = 200  # up to this many sites, a single spline is both quick and best
_RINGS = 4


@dataclass
class Stencils:
    """Patches with equally many sites, so that they can be solved in one batch.

    Attributes
    ----------
    cell : ndarray of int, shape (patches,)
    index : ndarray of int, shape (patches, sites)
        Negative entries are padding.
    radius : ndarray, shape (patches,)
        The unit of length of each patch's own coordinates.
    """

    cell: Array
    index: Array
    radius: Array

    def __getitem__(self, rows: Array | slice) -> "Stencils":
        return Stencils(self.cell[rows], self.index[rows], self.radius[rows])

    def local(self, sites: Sites, cells: Cells) -> Array:
        """Return the sites in their patch's coordinates, shape (d, patches, sites)."""
        points = np.moveaxis(sites.points.take(self.index, axis=0), -1, 0)
        offsets = (points - cells.centres[self.cell].T[..., None]) * (self.index >= 0)
        return np.ascontiguousarray(offsets / self.radius[:, None])


def lay_out(sites: Sites) -> tuple[Cells, list[Stencils]]:
    """Cover the data with cells, and give each its nearest sites, and far ones if it needs them."""
    count = len(sites) if len(sites) <= _ONE_PATCH else _NEAREST[sites.dimension]
    cells = Cells(sites, count)
    patches = Stencils(
        np.arange(len(cells)), np.empty((len(cells), count), np.int32), np.empty(len(cells))
    )
    lopsided = np.zeros(len(cells), dtype=bool)
    for part in chunks(len(cells), 10 * count):
        distance, patches.index[part] = sites.tree.query(cells.centres[part], count)
        patches.radius[part] = distance[:, -1]
        if count < len(sites):
            lopsided[part] = _is_lopsided(patches[part].local(sites, cells))
    groups = [patches[~lopsided]]
    if lopsided.any():
        groups.append(_with_far_sites(sites, cells, patches[lopsided]))
    return cells, [group for group in groups if len(group.cell)]


def _thinnest_spread(columns: Array) -> Array:
    """Return the least RMS of any unit combination of the columns, about its mean."""
    centred = columns - columns.mean(axis=1, keepdims=True)
    least = np.linalg.eigvalsh(centred.swapaxes(1, 2) @ centred)[:, 0]
    return np.sqrt(least.clip(0) / columns.shape[1])


def lie_on_a_conic(sites: Sites) -> bool:
    """Tell whether all the sites leave a quadratic open, as two lines or a ring do."""
    unit = (sites.points - sites.box.mean(axis=1)) / np.diff(sites.box)[:, 0] * 2
    return bool(_thinnest_spread(monomials(unit[None], 2)[..., 1:])[0] < 0.01)


def _is_lopsided(local: Array) -> Array:
    """Tell where the sites nearly lie on a line or a conic: a track, two holes, a far cluster.

    Evenly spread sites give 0.5 and 0.2, and a quarter of their disc 0.2 and 0.02.
    """
    table = monomials(np.moveaxis(local, 0, -1), 2)[..., 1:]
    return (_thinnest_spread(table[..., : len(local)]) < 0.15) | (_thinnest_spread(table) < 0.01)


def _with_far_sites(sites: Sites, cells: Cells, patches: Stencils) -> Stencils:
    """Add the sites nearest to rings of probes, the last ring wide enough to be surrounded."""
    compass = lattice((np.array([-1.0, 0, 1]),) * sites.dimension)
    compass = compass[np.isin(np.abs(compass).sum(axis=1), (1, sites.dimension))]
    compass /= np.linalg.norm(compass, axis=1, keepdims=True)
    centres, span = cells.centres[patches.cell], np.linalg.norm(np.diff(sites.box))

    def found(rows: Array | slice, radius: Array) -> Array:
        probes = np.clip(centres[rows, None] + radius[:, None, None] * compass, *sites.box.T)
        return sites.tree.query(probes, eps=0.2)[1]  # roughly nearest will do, and is far quicker

    inner = 1.3 * patches.radius
    outer, rows = inner.copy(), np.arange(len(centres))
    while len(rows):
        spread = _thinnest_spread(sites.points[found(rows, outer[rows])])
        rows = rows[(spread < 0.2 * outer[rows]) & (outer[rows] < span / 2)]
        outer[rows] *= 2
    radii = np.geomspace(inner, 2.5 * outer, _RINGS)
    far = np.sort(np.hstack([found(slice(None), radius) for radius in radii]))
    for part in chunks(len(far), far.shape[1] * patches.index.shape[1] // 8):
        repeated = np.diff(far[part], prepend=-1) == 0
        far[part][repeated | (far[part, :, None] == patches.index[part, None]).any(axis=2)] = -1
    far = -np.sort(-far)[:, : (far >= 0).sum(axis=1).max()]
    return Stencils(patches.cell, np.hstack([patches.index, far.astype(np.int32)]), patches.radius)
