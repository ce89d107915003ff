"""Find the columns that hold degrees as text, or their hemispheres as letters, and read them.

::

    lon,lat,power           lon,EW,lat,NS,depth
    2.199W,51°30'N,5.2W     2.199,W,51.5,N,3.5

A cell alone cannot tell 5.2 watts from 5.2° west, so the choice is made for a whole column.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.names import Strength, meaning_of, named_axes, part_of
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.text.angles import AXIS_OF_LETTER, LARGEST, NEGATIVE_LETTERS, Angle, angle
from surfacelab.io.read.text.numbers import is_blank, is_word, number
from surfacelab.messages import Message

CELLS_WEIGHED = 100  # of each column

_LETTER_OF = {
    spelling: word[0].upper()
    for word in ("east", "west", "north", "south")
    for spelling in (word, word[0])
}
_HEMISPHERE = re.compile(r"(?i)^(e\W?w|w\W?e|n\W?s|s\W?n)$|hemi|^hem$")


@dataclass
class Degrees:
    """What the columns of a table hold in place of signed, decimal degrees.

    Attributes
    ----------
    typed : dict
        For each column of angles in text, the axis that its letters name, or "".
    letters : dict
        For a column of degrees, the column that has its hemispheres.
    axes : dict
        The columns that letters have shown to be "x" or "y".
    unused : dict
        For a column of degrees, a column beside it whose letters may or may not be hemispheres.
    """

    typed: dict[int, str] = field(default_factory=dict)
    letters: dict[int, int] = field(default_factory=dict)
    axes: dict[int, str] = field(default_factory=dict)
    unused: dict[int, int] = field(default_factory=dict)

    def convert(
        self,
        values: Array | Sequence[Array],
        words: Array | Sequence[Array],
        cells: Mapping[int, Sequence[str]],
    ) -> None:
        """Put degrees among each column's `values`, and unmark the `words` that were read."""
        for index, axis in self.typed.items():
            for row in np.flatnonzero(words[index]).tolist():
                found = angle(cells[index][row])
                if found and found.axis in ("", axis or found.axis):
                    values[index][row] = found.degrees
                    words[index][row] = False
        for index, source in self.letters.items():
            column = values[index]
            written = cells.get(source, [""] * len(column))
            letters = np.array([_letter(cell) for cell in written], dtype=str)
            is_negative = np.isin(letters, NEGATIVE_LETTERS)
            column[is_negative] = -np.abs(column[is_negative])
            column[(letters == "") & (column > 0)] = np.nan  # it could be on either side

    def describe(self, sheet: Sheet) -> None:
        """Tell the sheet which columns are the position, and what was assumed."""
        if sorted(self.axes.values()) == ["x", "y"]:
            sheet.lettered = sorted(self.axes, key=self.axes.__getitem__)
        keys = [repr(column.name or index) for index, column in enumerate(sheet.columns)]
        for index, source in self.letters.items():
            sheet.columns[source].is_spent = True
            sheet.notes.append(f"Took the signs of {keys[index]} from the column {keys[source]}.")
        for index, source in self.unused.items():
            sheet.columns[index].caution = Message(
                f"The column {keys[source]} holds letters such as "
                f"{sheet.columns[source].example!r}, and was not used",
                "if they are hemispheres, write them after the degrees, as in 2.5W",
            )


def find_degrees(names: Sequence[str], samples: Sequence[Sequence[str]]) -> Degrees:
    """Decide from each column's name, and from a sample of its cells."""
    filled = [[cell for cell in cells[:CELLS_WEIGHED] if not is_blank(cell)] for cells in samples]
    degrees = Degrees(typed=_typed_columns(names, filled))
    degrees.axes = {index: axis for index, axis in degrees.typed.items() if axis}
    _find_letters(degrees, names, filled)
    _find_unread_letters(degrees, names, filled)
    return degrees


def _typed_columns(names: Sequence[str], samples: list[list[str]]) -> dict[int, str]:
    """Find the angles: by their signs, by a name such as "lat", or as a pair of E/W and N/S."""
    angles = {
        index: found
        for index, (name, cells) in enumerate(zip(names, samples, strict=True))
        if (found := _angles(name, cells))
    }
    axes = {index: _axis(found) for index, found in angles.items()}
    likely = [index for index, found in angles.items() if all(one.is_likely for one in found)]
    is_pair = sorted(axes[index] for index in likely if axes[index]) == ["x", "y"]
    if any(_names_axis(name) for index, name in enumerate(names) if index not in angles):
        is_pair = False  # the position is elsewhere, so these may be watts and newtons

    typed = {}
    for index, found in angles.items():
        is_certain = any(one.is_certain for one in found)
        is_partner = is_pair and index in likely and axes[index] != ""
        if is_certain or is_partner or _names_degrees(names[index], found):
            typed[index] = axes[index]
    return typed


def _angles(name: str, cells: list[str]) -> list[Angle]:
    """Return a column's angles, if they are most of it. Under "lat", a few are enough."""
    words = [cell for cell in cells if number(cell) is None]
    found = [one for one in map(angle, words) if one]
    is_enough = len(found) > len(cells) / 2 or meaning_of(name).family == "globe"
    return found if is_enough else []


def _axis(angles: list[Angle]) -> str:
    """Return the axis that most of the letters name, or "" if there are none."""
    axes = [one.axis for one in angles if one.axis]
    return max("xy", key=axes.count) if axes else ""


def _names_axis(name: str) -> bool:
    return meaning_of(name).strength >= Strength.QUALIFIED


def _names_degrees(name: str, angles: list[Angle]) -> bool:
    """Tell whether the name allows degrees. Under "x", 12:30 may still be a time."""
    if meaning_of(name).family == "globe":
        return True
    return _names_axis(name) and all(one.is_likely for one in angles)


def _letter(cell: str) -> str:
    return _LETTER_OF.get(cell.strip().casefold(), "")


def _axis_of_letters(cells: list[str]) -> str:
    """Return "x" for a column of E and W, "y" for one of N and S, and "" for any other."""
    letters = [letter for letter in map(_letter, cells) if letter]
    axes = {AXIS_OF_LETTER[letter] for letter in letters}
    return axes.pop() if len(axes) == 1 and len(letters) > len(cells) / 2 else ""


def _find_letters(degrees: Degrees, names: Sequence[str], samples: list[list[str]]) -> None:
    """Match each column of hemisphere letters with the column that it gives a sign to."""
    axes = {index: axis for index, cells in enumerate(samples) if (axis := _axis_of_letters(cells))}
    if not axes:
        return
    # Letters follow their numbers, unless the first has none before it: N 51.5 W 2.2.
    first = min(axes)
    step = -1 if first > 0 and _may_be_degrees(samples[first - 1], axes[first]) else 1
    owners = {
        source: owner
        for source, axis in axes.items()
        if (owner := _owner(source, axis, step, names, samples)) is not None
    }
    is_pair = sorted(axes[source] for source in owners) == ["x", "y"]
    are_neighbors = all(abs(source - owner) == 1 for source, owner in owners.items())
    for source, owner in owners.items():
        name = names[source]
        is_named = bool(_HEMISPHERE.search(name)) or part_of(name) == axes[source]
        is_degrees = meaning_of(names[owner]).family == "globe"
        if (is_pair and are_neighbors) or is_named or (is_degrees and not name):
            degrees.letters[owner] = source
            degrees.axes[owner] = axes[source]
        elif (is_degrees or not names[owner]) and _would_change(samples[owner], samples[source]):
            degrees.unused[owner] = source


def _find_unread_letters(degrees: Degrees, names: Sequence[str], samples: list[list[str]]) -> None:
    """Find a column that is named for hemispheres, but holds other letters, such as SW or O."""
    for source, name in enumerate(names):
        if source in degrees.letters.values() or not _HEMISPHERE.search(name):
            continue
        if any(is_word(cell) and _letter(cell) not in ("N", "E") for cell in samples[source]):
            for owner in named_axes(dict(enumerate(names))):
                is_degrees = meaning_of(names[owner]).family == "globe"
                if is_degrees and owner not in degrees.axes and not _has_signs(samples[owner]):
                    degrees.unused[owner] = source


def _owner(
    source: int, axis: str, step: int, names: Sequence[str], samples: list[list[str]]
) -> int | None:
    """Return the column that is best named as this axis, or with no such names the next one."""
    fitting = [index for index, cells in enumerate(samples) if _may_be_degrees(cells, axis)]
    if not any(map(_names_axis, names)):
        return source + step if source + step in fitting else None

    def rank(index: int) -> tuple[int, int]:
        return meaning_of(names[index]).strength, -abs(index - source)

    named = [index for index in fitting if part_of(names[index]) == axis]
    return max(named, key=rank, default=None)


def _may_be_degrees(cells: list[str], axis: str) -> bool:
    sizes = [abs(value) for value in map(_value, cells) if value is not None]
    return len(sizes) > len(cells) / 2 and bool(np.median(sizes) <= LARGEST[axis])


def _value(cell: str) -> float | None:
    found = angle(cell)
    return found.degrees if found else number(cell)


def _would_change(cells: list[str], letters: list[str]) -> bool:
    """Tell whether some letters say west or south, while no number has a sign of its own."""
    return not _has_signs(cells) and any(_letter(cell) in NEGATIVE_LETTERS for cell in letters)


def _has_signs(cells: list[str]) -> bool:
    return any((_value(cell) or 0) < 0 for cell in cells)
