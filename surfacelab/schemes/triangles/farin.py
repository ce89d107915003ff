"""Mid-edge slopes that give the Clough–Tocher split cubic precision, after Farin's idea.

Values and gradients at a triangle's corners fix nine of a cubic's ten control points. The tenth is
chosen to make the second derivative jump least towards the neighbours, which a true cubic does
with no jump at all. The two triangles on each edge then agree on one slope at its middle.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from surfacelab.arrays import Array
from surfacelab.compiled import matrix_by_rows
from surfacelab.geometry.triangulation import Triangulation
from surfacelab.polynomials.indices import net_indices, position
from surfacelab.polynomials.nets import bernstein_weights, differentiate, evaluate
from surfacelab.schemes.triangles.taylor_nets import cardinal_inputs, slots, taylor_nets

_CENTRE = position(1, 1)
_MIDDLES = (1 - np.eye(3)) / 2  # of the sides, in barycentric coordinates

# A faint pull towards the central value that is exact for quadratics settles a lone triangle.
_FAINT = 1e-30
_QUADRATIC = np.array([{3: -1 / 6, 2: 1 / 4, 1: 0}[max(label)] for label in net_indices(3)])


def middle_gradients(mesh: Triangulation, values: Array, gradients: Array) -> Array:
    """Return the gradient at the middle of each side, shape (2, 3, t)."""
    nets = taylor_nets(mesh, np.column_stack([values, gradients]), 3)
    nets[_CENTRE] = _centres(mesh, nets)
    return _agreed(mesh, _own_middles(mesh, nets)[..., None])[..., 0]


def _own_middles(mesh: Triangulation, nets: Array) -> Array:
    """Return each cubic's own gradient at the middle of each side, shape (2, 3, t)."""
    slopes = [differentiate(nets, [axis]) for axis in mesh._barycentric_gradients]
    return np.array([[evaluate(slope, middle) for middle in _MIDDLES] for slope in slopes])


def _agreed(mesh: Triangulation, own: Array) -> Array:
    """Average the two gradients at each inner side. Both arrays have shape (2, 3, t, columns)."""
    agreed = np.empty_like(own)
    everyone = np.arange(len(mesh.triangles))
    for corner in range(3):
        other, far = mesh._across(everyone, corner)
        # By area, since a sliver knows little about the slope across itself.
        share = np.divide(
            mesh.areas[other], mesh.areas[other] + mesh.areas, where=other >= 0, out=0 * mesh.areas
        )
        step = own[:, far, other]
        step -= own[:, corner]
        step *= share[:, None]
        np.add(own[:, corner], step, out=agreed[:, corner])
    return agreed


class _Condition(NamedTuple):
    """For C², a neighbour's control point must be what some of ours give at its far corner."""

    triangle: Array
    other: Array
    theirs: Array  # the place of that point in the other's net
    ours: list[int]  # the places of a quadratic's six points in our net
    apex: Array  # the far corner, in our barycentric coordinates
    lever: Array  # the factor of our central point


def _conditions(mesh: Triangulation) -> Iterator[_Condition]:
    for corner in range(3):
        triangle = np.flatnonzero(mesh.neighbors[:, corner] >= 0)
        other, far = mesh._across(triangle, corner)
        apex = mesh._barycentric(triangle, *mesh.points[mesh.triangles[other, far]].T)
        apex = np.roll(apex, -corner, axis=0)
        for i, j in ((1, 0), (0, 1)):
            ours = [slots(a, i + b, j + c)[corner] for a, b, c in net_indices(2)]
            lever = 2 * apex[0] * apex[1 + i]
            yield _Condition(triangle, other, slots(2, j, i)[far], ours, apex, lever)


def _centres(mesh: Triangulation, nets: Array) -> Array:
    """Solve each triangle's conditions for its central point, still 0, by least squares."""
    numerator = _FAINT * (_QUADRATIC @ nets)
    denominator = np.full(nets.shape[1], _FAINT)
    for triangle, other, theirs, ours, apex, lever in _conditions(mesh):
        gap = nets[theirs, other] - evaluate(nets[ours][:, triangle], apex)
        numerator[triangle] += lever * gap
        denominator[triangle] += lever**2
    return numerator / denominator


# All of that is linear in the data. For many values, it is quicker to find the weights once.


def middles_of_columns(mesh: Triangulation, partials: Array) -> Array:
    """Do `middle_gradients` for the values and gradients (n, 3, k). Return shape (2, 3, t, k)."""
    count = len(mesh.triangles)
    data = partials.reshape(-1, partials.shape[-1])
    # The nine numbers at a triangle's corners: their rows in `data`, and the net of each.
    rows = (3 * mesh._corners.T[:, :, None] + np.arange(3)).reshape(count, 9)
    one_triangle, units = cardinal_inputs(mesh, terms=3)
    cardinal = np.array([taylor_nets(mesh, unit, 3, one_triangle) for unit in units])
    centres = matrix_by_rows(*_weights_in_centres(mesh, cardinal, rows), len(data)) @ data

    bump = np.zeros(cardinal.shape[1:])
    bump[_CENTRE] = 1
    by_number = np.stack([_own_middles(mesh, nets) for nets in [*cardinal, bump]], axis=-1)
    sources = np.column_stack([rows, len(data) + np.arange(count)])
    matrix = matrix_by_rows(by_number.reshape(-1, 10), np.tile(sources, (6, 1)), len(data) + count)
    own = matrix @ np.vstack([data, centres])
    return _agreed(mesh, own.reshape(2, 3, count, -1))


def _weights_in_centres(mesh: Triangulation, cardinal: Array, rows: Array) -> tuple[Array, Array]:
    """Write each result of `_centres` as a weighted sum. Return the weights and their rows."""
    count = len(mesh.triangles)
    of_own_net = np.outer(_FAINT * _QUADRATIC, np.ones(count))
    denominator = np.full(count, _FAINT)
    weights = []
    sources = []
    for triangle, other, theirs, ours, apex, lever in _conditions(mesh):
        of_own_net[np.array(ours)[:, None], triangle] -= lever * bernstein_weights(2, apex)
        denominator[triangle] += lever**2
        weights.append(np.zeros((count, 9)))
        weights[-1][triangle] = (lever * cardinal[:, theirs, other]).T
        sources.append(rows.copy())
        sources[-1][triangle] = rows[other]
    weights.append(np.einsum("ct,nct->tn", of_own_net, cardinal))
    return np.hstack(weights) / denominator[:, None], np.hstack([*sources, rows])
