"""The other test functions of the papers."""

import numpy as np

from surfacelab.datasets.function import KnownFunction
from surfacelab.errors import require_integer
from surfacelab.polynomials import Polynomial, exponents

_TRIVARIATE = (
    KnownFunction("tricubic", lambda x, y, z: (x - 0.5) ** 3 + (y - 0.5) ** 3 + (z - 0.5) ** 3),
    KnownFunction("triquadratic", lambda x, y, z: (x - 0.5) ** 2 + (y - 0.5) ** 2 + (z - 0.5) ** 2),
    KnownFunction(
        "trigonometric",
        lambda x, y, z: np.cos(3.14 * x) * np.cos(y - 0.5) * np.sin(3.14 * (z - 0.5)),
    ),
)


def random_polynomial(degree: int, *, dimension: int = 2, seed: int = 0) -> Polynomial:
    """Return a polynomial whose coefficients are drawn evenly from −1 to 1.

    Examples
    --------
    A scheme of quadratic precision reproduces any quadratic.

    >>> import surfacelab as sl
    >>> f = random_polynomial(2, seed=7)
    >>> points = sl.datasets.whelan()
    >>> surface = sl.interpolate(points, f(points), sl.CloughTocher(sl.LeastSquares(2)))
    >>> bool(np.isclose(surface((0.3, 0.6)), f((0.3, 0.6))))
    True
    """
    require_integer("degree", degree, 0)
    rng = np.random.default_rng([seed, degree])  # apart from the points drawn with the same seed
    return Polynomial(rng.uniform(-1, 1, len(exponents(degree, dimension))), np.zeros(dimension))


def clarke_sine() -> KnownFunction:
    """Return the waves that Clarke (2006, Figure 4.1) under-samples. The height 0.1 is ours.

    Examples
    --------
    Along y = 0, the first crest is at x = 0.05 and the first trough at x = 0.15.

    >>> clarke_sine()([(0.05, 0), (0.15, 0)])
    array([ 0.1, -0.1])
    """
    return KnownFunction("five waves", lambda x, y: 0.1 * np.sin(10 * np.pi * x / (y + 1)))


def trivariate(example: int = 1) -> KnownFunction:
    """Return the function of Example 1, 2 or 3 of Barnhill & Stead (1984), on the unit cube.

    Examples
    --------
    >>> trivariate(2).gradient((1, 0.5, 0))
    array([ 1.,  0., -1.])
    """
    require_integer("example", example, 1, 3)
    return _TRIVARIATE[example - 1]
