"""Chebyshev's iteration for Ax = b, where A is symmetric and has no negative eigenvalue.

For a few steps it does as well as conjugate gradients. But its step lengths are fixed beforehand,
so it divides by nothing that can vanish, and does not magnify rounding.
"""

from collections.abc import Callable

from surfacelab.arrays import Array

# With k steps, the eigenvalues from this over k² up to 1 are aimed at. The error in each of their
# eigenvectors then shrinks at least ten times.
_LOWEST_EIGENVALUE = 2.5


def chebyshev(residual: Callable[[Array], Array], start: Array, scale: Array, steps: int) -> Array:
    """Return x after some steps.

    Parameters
    ----------
    residual : callable
        It takes x to a new array, b − Ax.
    start : ndarray
    scale : ndarray
        A divisor for each row of A, which leaves no eigenvalue above 1.
    steps : int
        At least 2.
    """
    lowest = _LOWEST_EIGENVALUE / steps**2
    centre = (1 + lowest) / 2
    radius = (1 - lowest) / 2
    ratio = radius / centre  # Tₖ / Tₖ₊₁ at centre / radius, for Chebyshev's polynomials T
    step = residual(start)
    step /= scale
    step /= centre
    solution = start + step
    for _ in range(steps - 1):
        last_ratio = ratio
        ratio = 1 / (2 * centre / radius - last_ratio)
        downhill = residual(solution)
        downhill /= scale
        downhill *= 2 * ratio / radius
        step *= ratio * last_ratio
        step += downhill
        solution += step
    return solution
