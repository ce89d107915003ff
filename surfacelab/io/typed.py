"""Read the short lists of numbers that are typed after a flag or into a lab."""

import re

from surfacelab.core.limits import as_limits
from surfacelab.errors import DataError, require_number
from surfacelab.io.read.text.numbers import number
from surfacelab.io.write.contours import checked_levels
from surfacelab.messages import Remedy

_OPEN = ("", "none", "inf", "-inf", "+inf")


def parse_limits(text: str) -> tuple[float | None, float | None]:
    """Read "0, 100", or with an open side "0," or "0, none"."""
    try:
        low, high = (None if word in _OPEN else float(word) for word in _words(text))
        as_limits((low, high))
    except ValueError:
        raise DataError(
            f"The limits {text.strip()!r} cannot be used",
            remedy=Remedy(
                "write the lower and then the higher, as in 0,100 or 0,none", key="bad_limits"
            ),
        ) from None
    return low, high


def parse_bounds(text: str) -> list[tuple[float, float]]:
    """Read the low and the high end of each axis in turn."""
    try:
        ends = [float(word) for word in _words(text)]
    except ValueError:
        ends = []
    if len(ends) not in (4, 6):
        raise DataError(
            f"The bounds {text.strip()!r} are not understood",
            remedy=Remedy(
                "write west,east,south,north as numbers, and for 3-D data bottom,top after them",
                key="bad_bounds",
            ),
        )
    lows = ends[::2]
    highs = ends[1::2]
    return list(zip(lows, highs, strict=True))


def parse_spacing(text: str) -> float | tuple[float, ...]:
    """Read the distance between nodes: "10", or for each axis "10,5" or "10x5"."""
    try:
        steps = tuple(float(word) for word in _words(re.sub(r"\s*[xX×]\s*", ",", text)))
    except ValueError:
        raise DataError(
            f"The spacing {text.strip()!r} is not understood",
            remedy="write 10, or one for each axis as in 10,5",
        ) from None
    for step in steps:
        require_number("spacing", step, above=0)
    return steps[0] if len(steps) == 1 else steps


def parse_levels(text: str) -> int | list[float]:
    """Read a number of levels, "12", or their heights: "0, 5, 10", or for a single one "5,"."""
    try:
        if text.strip().isdecimal():
            return checked_levels(int(text))
        return checked_levels([float(word) for word in _words(text) if word])
    except ValueError:
        raise DataError(
            f"The contour levels {text.strip()!r} cannot be used",
            remedy=Remedy(
                "write how many (1 to 1000), or their heights as in 0,5,10", key="bad_levels"
            ),
        ) from None


def parse_codes(text: str) -> list[str]:
    """Read codes for "missing", such as "-9999,-999" or "-999,9 n.d.".

    A comma parts two codes, unless it stands within one number.
    """
    codes: list[str] = []
    for word in re.split(r"[\s;]+|,(?!\d)|(?<!\d),", text):
        if number(word) is None:
            codes += word.split(",")
        else:
            codes.append(word)
    return [code for code in codes if code]


def _words(text: str) -> list[str]:
    """Split at commas, at spaces, or at slashes as GMT does."""
    bare = text.lower().replace("−", "-").strip(" ()[]")
    return re.split(r"\s*[,/]\s*|\s+", bare)
