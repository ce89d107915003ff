"""Mid-edge slopes that give the Clough–Tocher split cubic precision, after Farin's idea.

Values and gradients at a triangle's corners fix nine of a cubic's ten control points. The tenth is
chosen to make the second derivative jump least towards the neighbours, which a true cubic does
with no jump at all. The two triangles on each edge then agree on one slope at its middle.
"""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.geometry.triangulation import Triangulation
from surfacelab.polynomials.indices import net_indices, position
from surfacelab.polynomials.nets import differentiate, evaluate
from surfacelab.schemes.triangles.taylor_nets import slots, taylor_nets

_CENTRE = position(1, 1)


def middle_gradients(mesh: Triangulation, values: Array, gradients: Array) -> Array:
    """Return the gradient at the middle of each side, shape (2, 3, t)."""
    nets = taylor_nets(mesh, np.column_stack([values, gradients]), 3)
    nets[_CENTRE] = _centres(mesh, nets)
    middles = (1 - np.eye(3)) / 2
    slopes = [differentiate(nets, [axis]) for axis in mesh._barycentric_gradients]
    own = np.array([[evaluate(slope, middle) for middle in middles] for slope in slopes])
    agreed = own.copy()
    for corner in range(3):
        triangle = np.flatnonzero(mesh.neighbors[:, corner] >= 0)
        other, far = mesh._across(triangle, corner)
        # By area, since a sliver knows little about the slope across itself.
        share = mesh.areas[other] / (mesh.areas[other] + mesh.areas[triangle])
        agreed[:, corner, triangle] += share * (own[:, far, other] - own[:, corner, triangle])
    return agreed


def _centres(mesh: Triangulation, nets: Array) -> Array:
    """Solve each triangle's C² conditions for its central control point, by least squares."""
    # A faint pull towards the value that is exact for quadratics settles a lone triangle.
    quadratic = [{3: -1 / 6, 2: 1 / 4, 1: 0}[max(label)] for label in net_indices(3)]
    numerator, denominator = 1e-30 * (quadratic @ nets), np.full(nets.shape[1], 1e-30)
    for corner in range(3):
        triangle = np.flatnonzero(mesh.neighbors[:, corner] >= 0)
        other, far = mesh._across(triangle, corner)
        apex = mesh._barycentric(triangle, *mesh.points[mesh.triangles[other, far]].T)
        apex = np.roll(apex, -corner, axis=0)
        for i, j in ((1, 0), (0, 1)):
            rows = [slots(a, i + b, j + c)[corner] for a, b, c in net_indices(2)]
            gap = nets[slots(2, j, i)[far], other] - evaluate(nets[rows][:, triangle], apex)
            lever = 2 * apex[0] * apex[1 + i]  # the factor of the central point, which is still 0
            numerator[triangle] += lever * gap
            denominator[triangle] += lever**2
    return numerator / denominator
