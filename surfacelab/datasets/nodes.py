"""Sets of sites in the unit square or cube. The same seed always gives the same points."""

import numpy as np

from surfacelab.arrays import Array, lattice
from surfacelab.errors import require_integer

# fmt: off
_WHELAN = [
    (0.00, 0.00), (0.50, 0.00), (1.00, 0.00), (0.15, 0.15), (0.70, 0.15), (0.50, 0.20),
    (0.25, 0.30), (0.40, 0.30), (0.75, 0.40), (0.85, 0.25), (0.55, 0.45), (0.00, 0.50),
    (0.20, 0.45), (0.45, 0.55), (0.60, 0.65), (0.25, 0.70), (0.40, 0.80), (0.65, 0.75),
    (0.80, 0.85), (0.85, 0.65), (1.00, 0.50), (1.00, 1.00), (0.50, 1.00), (0.10, 0.85),
    (0.00, 1.00), (0.25, 0.00), (0.75, 0.00), (0.25, 1.00), (0.00, 0.25), (0.75, 1.00),
    (0.00, 0.75), (1.00, 0.25), (1.00, 0.75), (0.19, 0.19), (0.32, 0.75), (0.79, 0.46),
]
# fmt: on


def whelan() -> Array:
    """Return Whelan's 36 points, in the order of Table 1 of Chang & Wong (2002).

    Examples
    --------
    >>> whelan().shape
    (36, 2)
    """
    return np.array(_WHELAN)


def random_points(count: int, *, dimension: int = 2, seed: int = 0) -> Array:
    """Return uniformly random points, shape (count, dimension), with their clumps and gaps.

    Examples
    --------
    >>> points = random_points(100, dimension=3)
    >>> points.shape
    (100, 3)
    >>> np.array_equal(points, random_points(100, dimension=3))  # the seed is the same
    True
    """
    require_integer("count", count, 1)
    return np.random.default_rng(seed).random((count, dimension))


def halton_points(count: int, *, dimension: int = 2, seed: int = 0) -> Array:
    """Return a scrambled Halton sequence, shape (count, dimension): irregular, but even.

    Examples
    --------
    Each quarter of the square gets close to a quarter of the points.

    >>> x, y = halton_points(100).T
    >>> counts, _, _ = np.histogram2d(x, y, bins=2, range=[(0, 1), (0, 1)])
    >>> bool(np.abs(counts - 25).max() <= 2)
    True
    """
    require_integer("count", count, 1)
    random = np.random.default_rng(seed)
    points = np.empty((count, dimension))
    for axis, base in enumerate(_primes(dimension)):
        points[:, axis] = _mirrored_digits(count, base, random)
    return points


def _primes(count: int) -> list[int]:
    """List the first prime numbers."""
    primes: list[int] = []
    candidate = 2
    while len(primes) < count:
        if all(candidate % prime for prime in primes):
            primes.append(candidate)
        candidate += 1
    return primes


def _mirrored_digits(count: int, base: int, random: np.random.Generator) -> Array:
    """Write 0, 1, 2, ... in a base, and mirror each about the point, so that 123 gives 0.321.

    In each place, the digits are exchanged by a random permutation of its own (Owen 2017).
    """
    fractions = np.zeros(1)
    place_value = 1 / base
    while 1 - place_value < 1:  # further digits would be lost in rounding
        terms = random.permutation(base) * place_value
        if len(fractions) < count:  # each digit here goes with all the numbers so far
            fractions = np.add.outer(terms, fractions).ravel()[:count]
        else:  # the digit here is 0 in every number
            fractions += terms[0]
        place_value /= base
    return fractions


def grid_points(side: int, *, jitter: float = 0.0, dimension: int = 2, seed: int = 0) -> Array:
    """Return a lattice with `side` points along each axis.

    Parameters
    ----------
    side : int
    jitter : float
        Each coordinate moves at random by up to this fraction of the spacing. Points on the
        boundary slide along it, so the hull stays the unit square or cube.
    dimension, seed : int

    Examples
    --------
    >>> grid_points(2).tolist()
    [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]]
    >>> grid_points(5, jitter=0.3, dimension=3).shape
    (125, 3)
    """
    require_integer("side", side, 2)
    points = lattice((np.linspace(0, 1, side),) * dimension)
    shift = np.random.default_rng(seed).uniform(-1, 1, points.shape) * jitter / (side - 1)
    return points + shift * ((points > 0) & (points < 1))


def survey_lines(
    lines: int = 6, per_line: int = 40, *, wobble: float = 0.0, seed: int = 0
) -> Array:
    """Return points dense along parallel tracks and sparse across them, as a ship records.

    Parameters
    ----------
    lines, per_line : int
        The number of tracks, and of unevenly spaced points on each.
    wobble : float
        The standard deviation of each point's distance from its track.
    seed : int

    Examples
    --------
    >>> points = survey_lines(3, 50)
    >>> points.shape
    (150, 2)
    >>> np.unique(points[:, 1])  # the tracks run along x
    array([0. , 0.5, 1. ])
    """
    require_integer("lines", lines, 2)
    require_integer("per_line", per_line, 2)
    rng = np.random.default_rng(seed)
    points = lattice((np.linspace(0, 1, lines), np.linspace(0, 1, per_line)))[:, ::-1].copy()
    inner = (points[:, 0] > 0) & (points[:, 0] < 1)
    points[:, 0] += inner * rng.uniform(-0.3, 0.3, len(points)) / (per_line - 1)
    points[:, 1] += wobble * rng.standard_normal(len(points))
    return points
