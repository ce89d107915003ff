"""Read the unit of an axis from its name."""

import re

_SPELLINGS = {
    "degree": "° deg degree degrees lon long lng longitude lat latitude",
    "kilometre": "km kilometer kilometers kilometre kilometres",
    "metre": "m meter meters metre metres",
    "centimetre": "cm",
    "millimetre": "mm",
    "foot": "ft foot feet",
    "pressure": "pa hpa kpa mbar dbar",
    "time": "time sec seconds ms hour hours day days year years",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def name_different_units(first: str, second: str) -> bool:
    """Tell whether two names of axes make it plain that their units differ.

    Examples
    --------
    >>> name_different_units("x_km", "depth (m)"), name_different_units("x_km", "depth")
    (True, False)
    """
    units = {_unit_of(first), _unit_of(second)}
    if units & {"degree", "time"}:  # an axis that names no unit is a length
        return len(units) == 2
    return len(units - {None}) == 2


def _unit_of(name: str) -> str | None:
    """Return the last unit that a name mentions, so that "longitude (m)" is in metres."""
    words = re.findall(r"[a-z]+|°", name.casefold())
    mentioned = [_UNITS[word] for word in words if word in _UNITS]
    return mentioned[-1] if mentioned else None
