"""Recognise sites that form a full rectangular grid."""

from math import prod

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.precision import resolution
from surfacelab.geometry.sites import Sites


def as_lattice(sites: Sites) -> tuple[tuple[Array, ...], tuple[Array, ...]] | None:
    """Return the grid's lines and each site's place on them, or None for scattered sites."""
    axes, node = [], []
    for column, rounding in zip(sites.points.T, resolution(sites.box), strict=True):
        ordered = np.sort(column)
        axes.append(ordered[np.diff(ordered, prepend=-np.inf) > rounding])
        node.append(np.searchsorted(axes[-1], column, side="right") - 1)
    return (tuple(axes), tuple(node)) if prod(map(len, axes)) == len(sites) else None
