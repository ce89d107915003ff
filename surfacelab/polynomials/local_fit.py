"""Many small least-squares fits at once, each to the sites around its own centre."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import ceil, comb

import numpy as np

from surfacelab.arrays import Array, chunks
from surfacelab.geometry.neighbors import nearest
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.spanning import spanning_sites
from surfacelab.polynomials.bernstein import bernstein_triangle
from surfacelab.polynomials.chebyshev import chebyshev_in_monomials
from surfacelab.polynomials.indices import exponents
from surfacelab.polynomials.monomial import monomial_slopes, monomials

WEIGHTS = ("inverse-distance", "gaussian", "none")
BASES = ("monomial", "bernstein", "chebyshev")
_WIDENINGS = (1, 1.5, 2.25, 4, 8)
# A fit of degree n misses a value at distance d by about n + 1 times less than d times the slope,
# so equations on slopes are made to count for less.
_SLOPE_WEIGHT = 0.1
# A gain that shows the sites to be on one line, or in 3-D on one plane. A survey that is 10⁴ times
# as long as it is wide stays well below it.
_UNFIXED = 1e6


@dataclass
class LocalFits:
    """One polynomial for each centre, in the coordinates ``(point - origin) / radius``."""

    coefficients: Array
    origin: Array
    radius: Array
    degree: Array
    neighbors: Array
    condition: Array


@dataclass(frozen=True)
class LocalFitter:
    """The data, and the way in which they are to be fitted.

    Without gradients, the values may be columns (n, k). Each fit's coefficients are then too.
    """

    sites: Sites
    values: Array
    gradients: Array | None = None
    weight: str = "none"
    basis: str = "monomial"
    measure_condition: bool = False

    def fit(self, centres: Array, degree: int, count: int, *, anchored: bool) -> LocalFits:
        """Fit around each centre; where that is ill-conditioned, widen, then lower the degree.

        With `anchored`, the centres are sites, and each fit passes through its centre's own data.
        """
        size, terms = len(centres), comb(degree + self.sites.dimension, degree)
        fits = LocalFits(
            np.zeros((size, terms, *self.values.shape[1:])),
            np.empty_like(centres),
            np.empty(size),
            np.zeros(size, dtype=int),
            np.zeros(size, dtype=int),
            np.full(size, np.nan),
        )
        pending = np.arange(size)
        gains = np.zeros(size)
        for trial_degree, trial_count, thinning in self._attempts(degree, count):
            width = terms * (1 + self._slope_rows) + self.values[0].size - 1
            for part in chunks(len(pending), trial_count * width):
                rows = pending[part]
                near = self._neighborhood(centres[rows], trial_count, thinning)
                gains[rows] = self._solve(fits, rows, near, trial_degree, anchored)
            pending = pending[~(gains[pending] < self._trusted_gain(trial_degree))]
            if not len(pending):
                break

        # A lone site off a track may be in none of those neighbourhoods, yet only it fixes a plane.
        unfixed = np.flatnonzero(gains > _UNFIXED)
        for part in chunks(len(unfixed), count * terms * (1 + self._slope_rows)):
            rows = unfixed[part]
            far = self.sites._remember("spanning", None, lambda: spanning_sites(self.sites))
            near = nearest(self.sites, centres[rows], count)
            self._solve(fits, rows, np.hstack([near, np.tile(far, (len(rows), 1))]), 1, anchored)
        return fits

    def _trusted_gain(self, degree: int) -> float:
        """Return a limit that lets well spread sites pass, even where they lie all to one side."""
        # Equal weights lean on the far side, which costs more at high degrees.
        allowance = 2 ** max(degree - 5, 0) if self.weight in ("none", None) else 1
        return 2 * 3**degree * allowance

    @property
    def _slope_rows(self) -> int:
        return 0 if self.gradients is None else self.sites.dimension

    def _attempts(self, degree: int, count: int) -> Iterator[tuple[int, int, int]]:
        total, dimension = len(self.sites), self.sites.dimension
        for trial in range(degree, 0, -1):
            terms = comb(trial + dimension, trial)
            start = count * terms / comb(degree + dimension, degree)
            start = max(start, terms / (1 + self._slope_rows))
            for width in sorted({min(ceil(start * factor), total) for factor in _WIDENINGS}):
                if width * (1 + self._slope_rows) >= terms:
                    yield trial, width, 1
        # On a very dense track even a plane needs far points. Thinned copies of the data reach
        # them at a fixed cost.
        thinning = 4
        while 8 * thinning < 4 * total:
            yield 1, min(32, total), thinning
            thinning *= 4

    def _neighborhood(self, centres: Array, count: int, thinning: int) -> Array:
        near = nearest(self.sites, centres, count)
        if thinning == 1:
            return near

        def thinned() -> tuple[Array, Sites]:
            shuffled = np.random.default_rng(0).permutation(len(self.sites))
            kept = self.sites._ranks.argsort()[shuffled[: max(count, len(shuffled) // thinning)]]
            few = Sites(self.sites.points[kept])
            few._tolerance = self.sites._tolerance
            return kept, few

        kept, few = self.sites._remember("thinned", (count, thinning), thinned)
        return np.hstack([near, kept[nearest(few, centres, count)]])

    def _solve(
        self, fits: LocalFits, rows: Array, near: Array, degree: int, anchored: bool
    ) -> Array:
        """Write the fits to these neighbourhoods into `fits`, and return the gain of each."""
        dimension, points = self.sites.dimension, self.sites.points[near]
        origin = points[:, 0] if anchored else points.mean(axis=1)
        offsets = points - origin[:, None]
        squares = np.einsum("mkd,mkd->mk", offsets, offsets)
        radius = np.sqrt(squares.max(axis=1))
        design, target = self._equations(near, offsets / radius[:, None, None], radius, degree)

        # An anchor's value, and its gradient if known, are the first coefficients outright.
        known = target[:, :: near.shape[1]] if anchored else target[:, :0]
        fixed = known.shape[1]
        target = target - design[..., :fixed] @ known
        weights = self._weights(squares / squares.max(axis=1, keepdims=True))
        weights = np.hstack([weights, *[_SLOPE_WEIGHT * weights] * self._slope_rows])
        design, target = design[..., fixed:] * weights[..., None], target * weights[..., None]

        solution, gain = _least_squares(design, target)
        if self.basis != "monomial" and design.shape[-1]:
            change = basis_columns(self.basis, degree, dimension, fixed)
            design = design @ change
            solution = change @ _least_squares(design, target)[0]
        fits.coefficients[rows] = 0
        np.atleast_3d(fits.coefficients)[rows, : fixed + solution.shape[1]] = np.hstack(
            [known, solution]
        )
        fits.origin[rows], fits.radius[rows] = origin, radius
        fits.degree[rows], fits.neighbors[rows] = degree, near.shape[1]
        if self.measure_condition:
            fits.condition[rows] = np.linalg.cond(design) if design.shape[-1] else 1
        return gain  # that of the monomials, so that all bases make the same choices

    def _equations(
        self, near: Array, local: Array, radius: Array, degree: int
    ) -> tuple[Array, Array]:
        """Return one row for each value, then one for each component of each gradient."""
        design = monomials(local, degree)
        target = np.atleast_3d(self.values[near])  # a column for each set of values
        if self.gradients is None:
            return design, target
        slopes = np.moveaxis(self.gradients[near], -1, 0) * radius[:, None]
        derivatives = monomial_slopes(design, degree, self.sites.dimension)
        return np.hstack([design, *derivatives]), np.hstack([target, *slopes[..., None]])

    def _weights(self, squares: Array) -> Array:
        """Weight each row by its squared distance, with the farthest site at distance one."""
        if self.weight == "inverse-distance":
            return (squares + 0.01) ** -3  # softened, or one very near site would decide alone
        return np.exp(4 * (1 - squares)) if self.weight == "gaussian" else np.ones_like(squares)


def _least_squares(design: Array, target: Array) -> tuple[Array, Array]:
    """Solve by QR. Also return ‖R⁻¹‖: how much the fit magnifies an error in its data."""
    size = design.shape[-1]
    if target.shape[-1] == 1:  # as one more column, it is multiplied by Qᵀ on the way
        triangle = np.asarray(np.linalg.qr(np.concatenate([design, target], axis=-1), mode="r"))
        upper, projected = triangle[:, :size, :size], triangle[:, :size, size:]
    else:
        Q, upper = np.linalg.qr(design)
        projected = Q.swapaxes(1, 2) @ target
    singular = (np.abs(np.diagonal(upper, axis1=1, axis2=2)) < 1e-13).any(axis=1)
    upper[singular], projected[singular] = np.eye(size), 0
    inverse = np.linalg.inv(upper)
    gain = np.where(singular, np.inf, np.abs(inverse).max(axis=(1, 2), initial=0))
    return inverse @ projected, gain


@cache
def basis_columns(basis: str, degree: int, dimension: int, fixed: int) -> Array:
    """Express a basis in monomials, with a column for each of its polynomials.

    Its polynomials are combined, orthonormally, into those that leave the first `fixed`
    coefficients alone. That cannot raise the condition number.
    """
    if basis == "bernstein":
        change = _bernstein_in_monomials(degree, dimension)
    elif basis == "chebyshev":
        change = chebyshev_in_monomials(degree, dimension)
    else:
        change = np.eye(comb(degree + dimension, degree))
    return change[fixed:] @ _null_space(change[:fixed]) if fixed else change


def _null_space(rows: Array) -> Array:
    """Return orthonormal columns that span all that is perpendicular to some independent rows."""
    _, _, directions = np.linalg.svd(rows)
    return directions[len(rows) :].T


def _bernstein_in_monomials(degree: int, dimension: int) -> Array:
    """Express in monomials the Bernstein polynomials of a simplex around the unit ball."""
    spread = _null_space(np.ones((1, dimension + 1)))  # the corners of a regular simplex
    corners = spread * np.sqrt(dimension * (dimension + 1))
    nodes = (
        np.array([(degree - sum(rest), *rest) for rest in exponents(degree, dimension)]) / degree
    )
    return np.linalg.solve(monomials(nodes @ corners, degree), bernstein_triangle(degree, nodes))
