"""Recognise sites that form a full rectangular grid."""

from math import prod

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.precision import resolution
from surfacelab.geometry.sites import Sites


def as_lattice(sites: Sites) -> tuple[tuple[Array, ...], tuple[Array, ...]] | None:
    """Return the grid's lines and each site's place on them, or None for scattered sites."""
    axes = []
    node = []
    for column, rounding in zip(sites.points.T, resolution(sites.box), strict=True):
        ordered = np.sort(column)
        is_new = np.diff(ordered, prepend=-np.inf) > rounding
        lines = ordered[is_new]
        axes.append(lines)
        node.append(np.searchsorted(lines, column, side="right") - 1)
    if prod(len(lines) for lines in axes) != len(sites):
        return None
    return tuple(axes), tuple(node)
