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


def cardinal_inputs(mesh: Triangulation, terms: int) -> tuple[Array, Array]:
    """Return `corners`, and each `partials` that has 1 for one number at one corner, and else 0."""
    one_triangle = np.broadcast_to(np.arange(3)[:, None], mesh._corners.shape)
    return one_triangle, np.eye(3 * terms).reshape(-1, 3, terms)


def taylor_nets(
    mesh: Triangulation, partials: Array, degree: int, corners: Array | None = None
) -> Array:
    """Take each control point from its nearest corner, averaging ties; shape (points, t).

    `partials` has one row for each site. Control points beyond the reach of its order are zero.
    `corners`, shape (3, t), says which rows each triangle takes, if not those of its own sites.
    """
    if corners is None:
        corners = mesh._corners
    labels = net_indices(degree)
    nets = np.zeros((len(labels), len(mesh.triangles)))
    for part in chunks(len(mesh.triangles), 2 * len(labels)):
        sides = mesh._sides[:, :, part]
        for corner in range(3):
            at_corner = partials.T.take(corners[corner, part], axis=1)
            rings = taylor_to_net(
                at_corner, sides[:, LAST[corner]], -sides[:, NEXT[corner]], degree
            )
            for label, values in zip(labels, rings, strict=False):
                if label[0] == max(label):
                    nets[slots(*label)[corner], part] += values / label.count(label[0])
    return nets
