"""Go between the positions of columns and the keys by which a user names them."""

from collections.abc import Sequence
from numbers import Integral, Real

from surfacelab.errors import DataError
from surfacelab.io.read.columns.names import clean
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.text.numbers import number
from surfacelab.messages import Message, Phrase

_MOST_LISTED = 40  # columns in a message


def keys(sheet: Sheet, positions: Sequence[int]) -> list[str | int]:
    """Return what to pass as ``columns``: names where they are unique, else positions."""
    names = [column.name for column in sheet.columns]
    found: list[str | int] = []
    for position in positions:
        name = names[position]
        is_unique = name != "" and names.count(name) == 1
        found.append(name if is_unique else position)
    return found


def listed(sheet: Sheet, positions: Sequence[int]) -> str:
    """Write the keys of these columns for a message."""
    shown = [repr(key) for key in keys(sheet, positions[:_MOST_LISTED])]
    if len(positions) > _MOST_LISTED:
        shown.append("…")
    return ", ".join(shown)


def position_of(sheet: Sheet, key: object) -> int:
    """Find a column by its position, which may be negative, or by its name in any letter case."""
    names = [column.name for column in sheet.columns]
    if isinstance(key, Integral) and -len(names) <= int(key) < len(names):
        return int(key) % len(names)
    found = _named(names, key)
    if len(found) > 1:
        raise DataError(
            f"Columns {found} are all named {key!r}", remedy="choose one by its position"
        )
    if found:
        return found[0]
    if isinstance(key, str) and key.strip().isdecimal():  # as the command line gives a position
        return position_of(sheet, int(key))
    absent = Message(
        f"There is no column {key!r}",
        f"choose from {listed(sheet, range(len(names)))}, by name or by position from 0",
    )
    raise DataError(Phrase(absent, " ", sheet.garbled) if sheet.garbled else absent)


def _named(names: list[str], key: object) -> list[int]:
    if isinstance(key, Real):  # a name such as 2020
        return [i for i, name in enumerate(names) if number(name) == key]
    if not isinstance(key, str) or not key.strip():
        return []
    wanted = clean(key)
    if wanted in names:
        return [i for i, name in enumerate(names) if name == wanted]
    return [i for i, name in enumerate(names) if name.casefold() == wanted.casefold()]
