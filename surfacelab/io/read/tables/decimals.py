"""Read plain decimals, such as -12.345, as whole numbers divided by powers of ten.

NumPy reads whole numbers three times as fast as it reads floats. The result is the same to the last
bit: with at most 15 digits, both 12345 and 10³ are exact as floats, and a division rounds
correctly.
"""

import re

import numpy as np

from surfacelab.arrays import Array

_MOST_DIGITS = 15
_POWERS_OF_TEN = np.array([10**power for power in range(_MOST_DIGITS + 1)], dtype=float)
_NOT_PLAIN = re.compile(rf'[A-Za-z"]|[\d.]{{{_MOST_DIGITS + 2}}}')


def read_decimals(lines: list[str], delimiter: str | None) -> Array | None:
    """Return what `np.loadtxt` would, or None unless every cell is a short, plain decimal.

    Examples
    --------
    >>> read_decimals(["1.5,-20", "0.125,3."], ",")
    array([[  1.5  , -20.   ],
           [  0.125,   3.   ]])
    >>> read_decimals(["1.5,2e3"], ",") is None
    True
    """
    if _NOT_PLAIN.search(lines[0]):  # which spares most other files the rest
        return None
    text = "\n".join(lines).encode(errors="replace") + b"\n"
    characters = np.frombuffer(text, dtype=np.uint8)
    if characters.max() > ord(";"):  # which comes just after the digits, and before the letters
        return None
    cells = _find_cells(characters)
    if cells is None:
        return None
    ends, decimals = cells

    without_points = text.translate(None, b".").decode().split("\n")
    try:
        whole = np.loadtxt(without_points, np.int64, comments=None, delimiter=delimiter, ndmin=2)
    except ValueError:
        return None
    if whole.size != len(ends):  # a point stood alone, or before a sign
        return None
    numbers = whole.ravel() / _POWERS_OF_TEN[decimals]
    if not numbers.all():  # the whole number has lost the sign of -0.0
        negative = ends.searchsorted(np.flatnonzero(characters == ord("-")))
        numbers[negative] = -np.abs(numbers[negative])
    return numbers.reshape(whole.shape)


def _find_cells(characters: Array) -> tuple[Array, Array] | None:
    """Return where each run of digits and points ends, and how many decimals it has.

    Give None if one has two points or too many digits, or if there is no digit.
    """
    marks = np.flatnonzero(characters - ord("0") > 9)  # all but the digits, since bytes wrap round
    is_point = characters[marks] == ord(".")
    digits_before = np.diff(marks, prepend=-1) - 1
    follows_point = np.roll(is_point, 1)  # the last mark is a line end
    if (is_point & follows_point).any():
        return None
    digits = digits_before + follows_point * np.roll(digits_before, 1)
    if not 0 < digits.max() <= _MOST_DIGITS:
        return None
    is_end = ~is_point & (follows_point | (digits_before > 0))
    return marks.compress(is_end), (follows_point * digits_before).compress(is_end)
