"""Franke's (1979) six test functions on the unit square."""

import numpy as np

from surfacelab.datasets.function import KnownFunction
from surfacelab.errors import require_integer

_FUNCTIONS = (
    KnownFunction(
        "F1, two hills and a dip",
        lambda x, y: (
            0.75 * np.exp(-((9 * x - 2) ** 2 + (9 * y - 2) ** 2) / 4)
            + 0.75 * np.exp(-((9 * x + 1) ** 2) / 49 - (9 * y + 1) / 10)
            + 0.5 * np.exp(-((9 * x - 7) ** 2 + (9 * y - 3) ** 2) / 4)
            - 0.2 * np.exp(-((9 * x - 4) ** 2) - (9 * y - 7) ** 2)
        ),
    ),
    KnownFunction("F2, cliff", lambda x, y: (np.tanh(9 * y - 9 * x) + 1) / 9),
    KnownFunction("F3, saddle", lambda x, y: (1.25 + np.cos(5.4 * y)) / (6 + 6 * (3 * x - 1) ** 2)),
    KnownFunction(
        "F4, gentle hill", lambda x, y: np.exp(-81 / 16 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) / 3
    ),
    KnownFunction(
        "F5, steep hill", lambda x, y: np.exp(-81 / 4 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) / 3
    ),
    KnownFunction(
        "F6, sphere", lambda x, y: np.sqrt(64 - 81 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) / 9 - 0.5
    ),
)


def franke(number: int = 1) -> KnownFunction:
    """Return one of Franke's functions, F1 to F6.

    F1 is the "exponential function" and F3 the "saddle" of Chang & Wong and of Ooi et al.

    Examples
    --------
    >>> franke(4)
    KnownFunction(name='F4, gentle hill')
    >>> float(franke(4)((0.5, 0.5)))
    0.333333...
    """
    require_integer("number", number, 1, 6)
    return _FUNCTIONS[number - 1]
