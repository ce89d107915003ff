"""Degrees as people type them: 2.199W, 51°30′12″N, 51 30 12 N, N51°30.5', -1:21:17.9."""

import re
from functools import lru_cache
from typing import NamedTuple

AXIS_OF_LETTER = {"E": "x", "W": "x", "N": "y", "S": "y"}
NEGATIVE_LETTERS = ("W", "S")
LARGEST = {"x": 360, "y": 90, "": 360}  # degrees, along each axis or along neither

_PER_DEGREE = 60  # minutes, and so many seconds make a minute
_HOURS = 24

# Each keyboard has its own stand-ins for the signs of degrees, minutes and seconds.
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("º˚∘⁰", "°"),
        **dict.fromkeys("′’‘´`ʹ", "'"),
        **dict.fromkeys("″”“ʺ", '"'),
        "−": "-",
        ",": ".",
    }
)
_ANGLE = re.compile(
    r"""
    (?P<before>[NSEW])? \s* (?P<sign>[-+])?
    (?P<degrees>\d{1,3}(?:\.\d+)?)
    (?:
        (?:\s*(?:°|deg|d)\s* | [:-] | \s+) (?P<minutes>\d\d?(?:\.\d+)?)
        (?:
            (?:\s*['m]\s* | [:-] | \s+) (?P<seconds>\d\d?(?:\.\d+)?)
            (?:\s*(?:"|'') | (?-i:s)(?=\s*[NSEW]))?
          | \s*'
        )?
      | \s*(?:°|deg)
    )?
    \s* (?P<after>[NSEW])?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LONGEST_ANGLE = 40  # characters


class Angle(NamedTuple):
    """An angle, and what its spelling tells.

    Attributes
    ----------
    degrees : float
        Negative to the west and to the south.
    axis : str
        "x" or "y" if it has a hemisphere letter, and otherwise empty.
    is_certain : bool
        Whether it can be nothing else. 5.2W may be watts, and 12:30:15 a time.
    is_likely : bool
        Whether it counts as a number in the search for a table. W1 is more often a well.
    """

    degrees: float
    axis: str
    is_certain: bool
    is_likely: bool


@lru_cache(maxsize=8192)  # the rows of a sample are weighed many times over
def angle(cell: str) -> Angle | None:
    """Read a cell as an angle, or return None.

    Examples
    --------
    >>> angle("51°30′36″S").degrees
    -51.51
    >>> angle("51°75′N") is None
    True
    """
    text = cell.strip()
    match = _ANGLE.fullmatch(text.translate(_SIGNS)) if len(text) <= _LONGEST_ANGLE else None
    if match is None or (match["before"] and match["after"]):
        return None
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    letter = (match["before"] or match["after"] or "").upper()
    axis = AXIS_OF_LETTER.get(letter, "")
    size = _in_degrees(parts)
    if size is None or size > LARGEST[axis]:
        return None

    is_negative = match["sign"] == "-" or letter in NEGATIVE_LETTERS
    has_minutes = len(parts) > 1
    is_certain = "°" in match[0] or (has_minutes and bool(match["after"]))
    return Angle(-size if is_negative else size, axis, is_certain, is_certain or _is_likely(match))


def _in_degrees(parts: list[str]) -> float | None:
    """Add up degrees, minutes and seconds. Only the last may have a fraction."""
    if any("." in part for part in parts[:-1]):
        return None
    numbers = [float(part) for part in parts]
    if any(number > _PER_DEGREE for number in numbers[1:]):  # 59.96 is often rounded to 60.0
        return None
    return sum(number / _PER_DEGREE**place for place, number in enumerate(numbers))


def _is_likely(match: re.Match[str]) -> bool:
    """Tell an angle from a name such as W1 or S2-4, a time of day, and a date."""
    text = match[0]
    if match["after"]:
        return True
    if match["before"]:
        return "." in text or bool(match["seconds"])
    if "-" in text[1:]:
        return False
    if ":" in text:
        return bool(match["sign"]) or float(match["degrees"]) > _HOURS
    return bool(match["seconds"]) or (bool(match["minutes"]) and "." in text)
