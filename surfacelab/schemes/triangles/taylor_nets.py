"""Start a net from the Taylor polynomials at its three corners."""

from functools import cache

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.triangulation import LAST, NEXT, Triangulation
from surfacelab.polynomials.bernstein import taylor_to_net
from surfacelab.polynomials.indices import net_indices, position


@cache
def slots(own: int, following: int, last: int) -> Array:
    """Return where a control point is stored, when its label is read from corner 0, 1 or 2."""
    return np.array([position(following, last), position(own, following), position(last, own)])


def taylor_nets(mesh: Triangulation, partials: Array, degree: int) -> Array:
    """Take each control point from its nearest corner, averaging ties; shape (points, t).

    `partials` has one row for each site. Control points beyond the reach of its order are zero.
    """
    labels = net_indices(degree)
    nets = np.zeros((len(labels), len(mesh.triangles)))
    for part in chunks(len(mesh.triangles), 2 * len(labels)):
        sides = mesh._sides[:, :, part]
        for corner in range(3):
            at_corner = partials.T.take(mesh._corners[corner, part], axis=1)
            rings = taylor_to_net(
                at_corner, sides[:, LAST[corner]], -sides[:, NEXT[corner]], degree
            )
            for label, values in zip(labels, rings, strict=False):
                if label[0] == max(label):
                    nets[slots(*label)[corner], part] += values / label.count(label[0])
    return nets
