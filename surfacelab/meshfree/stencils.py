"""Choose the sites that each cell's spline is fitted to."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.cells import Cells
from surfacelab.geometry.pyramid import evenly_spread, thinnings
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials.monomial import monomials

_NEAREST = {2: 64, 3: 100}  # sites in a patch, by dimension
_ONE_PATCH = 200  # up to this many sites, a single spline is both quick and best
_FAR = {2: 16, 3: 24}  # sites that a lopsided patch takes from each thinning
_SKELETON = 1000  # sites in the spline that spans the gaps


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


@dataclass
class Layout:
    """The cells and their patches. `skeleton` lists evenly spread sites if the data have gaps."""

    cells: Cells
    groups: list[Stencils]
    skeleton: Array | None = None


def lay_out(sites: Sites, *, one_patch: bool = False) -> Layout:
    """Cover the data with cells, and give each its nearest sites, and far ones if it needs them."""
    count = len(sites) if one_patch or len(sites) <= _ONE_PATCH else _NEAREST[sites.dimension]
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
    layout = Layout(cells, [] if lopsided.all() else [patches[~lopsided]])
    if lopsided.any():
        layout.groups += _with_far_sites(sites, cells, patches[lopsided])
        sizes = cells.reaches.prod(axis=1)
        if sizes[lopsided] @ sites._hull.contains(cells.centres[lopsided]) > 0.05 * sizes.sum():
            layout.skeleton = evenly_spread(sites, _SKELETON)
    return layout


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
    """Tell where the sites lie to one side, or nearly on a line or a conic: a track, two holes.

    Evenly spread sites have spreads of 0.5 and 0.2, and a quarter of their disc 0.2 and 0.02.
    """
    table = monomials(np.moveaxis(local, 0, -1), 2)[..., 1:]
    thin = (_thinnest_spread(table[..., : len(local)]) < 0.15) | (_thinnest_spread(table) < 0.01)
    return thin | (np.linalg.norm(local.mean(axis=-1), axis=0) > 0.4)


def _with_far_sites(sites: Sites, cells: Cells, patches: Stencils) -> list[Stencils]:
    """Add the nearest sites of ever thinner selections, until they lie all around.

    Neighbouring patches draw on the same selections, so they agree across a gap.
    """
    centres, count = cells.centres[patches.cell], _FAR[sites.dimension]
    start, found = patches.radius / 2, []
    surrounded = np.zeros(len(centres), dtype=bool)
    for spacing, kept in thinnings(sites, start.min()):
        rows = np.flatnonzero((start <= spacing) & ~surrounded)
        if len(rows):
            ranks = np.arange(1, min(count, len(kept)) + 1)
            distance, index = KDTree(sites.points[kept]).query(centres[rows], ranks)
            found.append(np.full((len(centres), len(ranks)), -1, dtype=np.int32))
            found[-1][rows] = kept[index]
            local = (sites.points[kept[index]] - centres[rows, None]) / distance[:, -1:, None]
            surrounded[rows] = ~_is_lopsided(np.moveaxis(local, -1, 0))
        if len(kept) <= count and spacing >= start.max():
            break
    index = np.sort(np.hstack([patches.index, *found]))
    index[np.diff(index, prepend=-1) == 0] = -1
    index = -np.sort(-index)
    # Padded to a few sizes, so that each size is still one batch.
    sizes = -(-(index >= 0).sum(axis=1) // 16) * 16
    widened = Stencils(patches.cell, index, patches.radius)
    return [replace(widened[sizes == n], index=index[sizes == n, :n]) for n in np.unique(sizes)]
