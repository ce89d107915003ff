"""The linear system of a spline, for a batch of patches at once.

The spline s(x) = Σ cᵢ φ(|x − xᵢ|) + Σ aⱼ pⱼ(x), where the pⱼ are monomials, solves

    [K + λI  P] [c]   [f]
    [  Pᵀ    0] [a] = [0],    Kᵢⱼ = φ(|xᵢ − xⱼ|),  Pᵢⱼ = pⱼ(xᵢ).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array, chunks, squared_distances
from surfacelab.polynomials.monomial import monomials
from surfacelab.schemes.splines.kernels import POLYNOMIAL_DEGREE, kernel
from surfacelab.schemes.splines.stencils import Patches
from surfacelab.threads import in_threads

_SLACK = 1e-14  # on the diagonal: it settles what the points leave open, and is otherwise unseen


@dataclass(frozen=True)
class Systems:
    """The values to fit, and how closely.

    Attributes
    ----------
    values : ndarray, shape (n,)
    smoothing : float
        λ, when lengths are measured in `spacing`.
    spacing : float
    counts : ndarray, shape (n,), optional
        How many readings each value is the mean of. Its λ is that many times smaller.
    usual : int, optional
        The order for which λ is meant. Another order gets the λ that evens out the same length,
        which is λ^(1/order) spacings.
    """

    values: Array
    smoothing: float
    spacing: float
    counts: Array | None = None
    usual: int | None = None

    def coefficients(self, patches: Patches, order: int) -> Array:
        """Return each patch's c, followed by its a: shape (p, k + terms)."""
        solved = self._each(patches, order, lambda a, f: np.linalg.solve(a, f[..., None])[..., 0])
        solved[:, patches.index.shape[1]] += self.values[patches.index[:, 0]]
        return solved

    def misses(self, patches: Patches, order: int) -> Array:
        """Return by how much each point is missed when it is left out of its patch: (p, k)."""
        count = patches.index.shape[1]
        if count == len(self.values) and len(patches) > 1:  # all the patches are the same spline
            by_point = self.misses(patches[:1], order)[0, patches.index[0].argsort()]
            return by_point[patches.index]

        def rippa(matrix: Array, right: Array) -> Array:
            """Rippa (1999): a spline fitted without point i misses it by cᵢ / (A⁻¹)ᵢᵢ."""
            inverse = np.linalg.inv(matrix)[:, :count]
            with np.errstate(all="ignore"):
                return (inverse @ right[..., None])[..., 0] / inverse.diagonal(0, 1, 2)

        return np.nan_to_num(self._each(patches, order, rippa), nan=1e100).clip(-1e100, 1e100)

    def _each(self, patches: Patches, order: int, use: Callable[[Array, Array], Array]) -> Array:
        parts = chunks(len(patches), 4 * patches.index.shape[1] ** 2)
        return np.vstack(in_threads(lambda part: use(*self._system(patches[part], order)), parts))

    def _system(self, patches: Patches, order: int) -> tuple[Array, Array]:
        """Return the matrices (p, k + terms, k + terms) and the right sides (p, k + terms)."""
        local, count = patches.local(), patches.index.shape[1]
        table = monomials(np.moveaxis(local, 0, -1), POLYNOMIAL_DEGREE[order])
        size = count + table.shape[-1]
        matrix, right = np.zeros((len(patches), size, size)), np.zeros((len(patches), size))
        matrix[:, :count, :count] = kernel(squared_distances(local, local), order)
        matrix[:, :count, count:], matrix[:, count:, :count] = table, table.swapaxes(1, 2)
        # The same λ everywhere, expressed in each patch's own unit of length.
        smoothing = self.smoothing ** (order / (self.usual or order))
        stiffness = smoothing * (self.spacing / patches.radius[:, None]) ** order
        if self.counts is not None:
            stiffness = stiffness / self.counts[patches.index]
        diagonal = np.einsum("pii->pi", matrix)
        diagonal[:, :count] = stiffness + _SLACK
        diagonal[:, count + 1 :] = -_SLACK
        # Relative to one of them, so that a large common offset costs no digits.
        right[:, :count] = self.values[patches.index] - self.values[patches.index[:, :1]]
        return matrix, right
