"""What a column's name says about its part."""

import re
from collections.abc import Mapping
from enum import IntEnum
from functools import lru_cache
from itertools import product
from typing import NamedTuple
from unicodedata import combining, normalize

from surfacelab.io.read.text import vocabulary

_LONGEST_NAME = 200  # characters that are looked at
_MOST_CANDIDATES = 20  # for each axis, which limits the pairs to be tried in a very wide table
_SHORT_PIECE = 2  # letters, which turn up by chance in other words
_LIKENESS_WEIGHT = 2  # of each thing that two names share, against one step of `Strength`
_SPELT_OUT = ("globe", "map", "compass")  # the families whose words are more than a letter
_PROSE = {"a", "the", "of", "by", "in", "on", "at", "for", "from", "and", "with", "is", "data"}


def fold(text: str) -> str:
    """Drop accents and case, as people do when they type a header."""
    bare = "".join(c for c in normalize("NFKD", text).casefold() if not combining(c))
    return normalize("NFC", bare).translate(str.maketrans("łøı", "loi"))


def _words(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


_AXES = {
    word: (axis, family)
    for family, pair in vocabulary.AXES.items()
    for axis, words in zip("xy", pair, strict=True)
    for word in _words(words)
}
_HEIGHTS = _words(vocabulary.HEIGHTS)
_LABELS = _words(vocabulary.LABELS)
_COORDINATE = _words(vocabulary.COORDINATE)
_DIRECTED = _words(vocabulary.DIRECTED)
_POSITIONS = _words(vocabulary.POSITIONS)
_REMARKS = _words(vocabulary.REMARKS)
_DIRECTIONS = _words(vocabulary.DIRECTIONS)
_KNOWN = _AXES.keys() | _HEIGHTS | _LABELS | _COORDINATE | _DIRECTED


class Strength(IntEnum):
    """How surely a name is that of an axis."""

    NONE = 0
    WEAK = 1  # "well_x", or a bare "N"
    QUALIFIED = 2  # "station_lon"
    PLAIN = 3  # "Xlocation", which says nothing but its axis


class Meaning(NamedTuple):
    """The part that a name claims, how strongly, in which family of words, and its other words."""

    part: str = ""
    strength: Strength = Strength.NONE
    family: str = ""
    rest: frozenset[str] = frozenset()


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    """Weigh a name: "Xlocation" is plainly x, "well_x" may be, and "x-velocity" is not."""
    bare, *bracketed = re.split(r"[(\[]", name[:_LONGEST_NAME], maxsplit=1)
    words = _split(bare)
    if _names_a_label(bare, words):
        return Meaning("label")
    rest = frozenset(word for word in words if word not in _AXES and word not in _COORDINATE)
    axis_words = [word for word in words if word in _AXES]
    if rest:  # "E. coli" is no easting
        axis_words = [word for word in axis_words if _family(word) != "initial"]
    if not axis_words or rest & _DIRECTED:
        return Meaning("z" if _HEIGHTS & set(words) else "")

    if _family(axis_words[0]) == "letter":  # in much of Europe x points north: "X (Northing)"
        in_brackets = _split("".join(bracketed))
        axis_words += [word for word in in_brackets if _family(word) in _SPELT_OUT]
    axis, family = _AXES[min(axis_words, key=_vagueness)]
    if not rest and words not in (["e"], ["n"]):
        return Meaning(axis, Strength.PLAIN, family)
    strength = Strength.QUALIFIED if family in ("globe", "map") else Strength.WEAK
    return Meaning(axis, strength, family, rest)


def _names_a_label(name: str, words: list[str]) -> bool:
    if not words:
        return name.strip() in ("", "#")
    if re.fullmatch(r"(?i)n\.?[°º]\s*", name):
        return True
    return set(words) <= _LABELS or words[-1] == "id"


def _family(word: str) -> str:
    """Return the family of `vocabulary.AXES` that a word is in, or ""."""
    _, family = _AXES.get(word, ("", ""))
    return family


def _vagueness(word: str) -> int:
    """Rank the words for an axis: "northing" outweighs "x", and "x" outweighs "n"."""
    return {"letter": 1, "initial": 2}.get(_family(word), 0)


def _split(name: str) -> list[str]:
    """Cut a name into words, at capitals too, and where known words are run together."""
    spaced = re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z])", " ", name)
    words = re.findall(r"[^\W\d_]+", fold(spaced))
    return [part for word in words for part in _unjoined(word)]


def _unjoined(word: str) -> list[str]:
    if word in _KNOWN:
        return [word]
    for cut in range(1, len(word)):
        first = word[:cut]
        second = word[cut:]
        are_labels = first in _LABELS and second in _LABELS
        if are_labels or _joins(first, second) or _joins(second, first):
            return [first, second]
    return [word]


def _joins(axis: str, other: str) -> bool:
    """Tell whether these are a word for an axis, and one that people run together with it."""
    if axis not in _AXES and axis != "z":
        return False
    if _family(axis) == "initial":  # "UTME", but not "pose"
        return other in ("utm", "coord")
    if _family(axis) in ("globe", "map") and other in ("x", "y"):  # "XLONG"
        return True
    is_long = len(other) > _SHORT_PIECE
    if axis in ("longitude", "latitude", "easting", "northing"):
        return is_long  # "sitelongitude", but not "longitudes"
    return other in _COORDINATE and (is_long or other in ("dd", "rd", "坐标"))


def part_of(name: str) -> str:
    """Return "x", "y", "z" or "label" for a name like "Easting (m)" or "well_id", else ""."""
    return meaning_of(name).part


def names_a_position(name: str) -> bool:
    """Tell whether a name, such as "WKT" or "Grid ref", promises a whole position in each cell."""
    words = _all_words(name)
    return not _POSITIONS.isdisjoint([*words, "".join(words)])


def names_remarks(name: str) -> bool:
    """Tell whether a name, such as "Field notes" or "Operator's name", promises text or codes."""
    words = _all_words(name)
    return bool(words) and (words[-1] in _REMARKS or words[-1] in _LABELS)


def names_a_direction(name: str) -> bool:
    """Tell whether a name, such as "wind_dir", promises an angle from north."""
    return not _DIRECTIONS.isdisjoint(_all_words(name))


def _all_words(name: str) -> list[str]:
    return _split(name[:_LONGEST_NAME])


def named_axes(names: Mapping[int, str]) -> list[int]:
    """Return the positions of the two names that best make x and y, or none."""
    meanings = {i: meaning_of(name) for i, name in names.items()}

    def rank(pair: tuple[int, int]) -> tuple[int, int]:
        x, y = pair
        return _score(meanings[x], meanings[y]), -max(pair)  # of equal pairs, the leftmost

    xs = [i for i in names if meanings[i].part == "x"]
    ys = [i for i in names if meanings[i].part == "y"]
    pairs = product(xs[:_MOST_CANDIDATES], ys[:_MOST_CANDIDATES])
    fitting = [(x, y) for x, y in pairs if _go_together(meanings[x], meanings[y])]
    if not fitting:
        return []
    return list(max(fitting, key=rank))


def _score(x: Meaning, y: Meaning) -> int:
    """Score a pair of names by their strengths, and by how alike they are."""
    score = x.strength + y.strength
    if x.family == y.family:
        score += _LIKENESS_WEIGHT
    if x.rest == y.rest:
        score += _LIKENESS_WEIGHT
    return score


def _go_together(x: Meaning, y: Meaning) -> bool:
    """Tell whether two names make a pair. A weak one, such as N, needs a partner of its kind."""
    weaker, stronger = sorted([x.strength, y.strength])
    if weaker > Strength.WEAK:
        return True
    are_directions = {x.family, y.family} <= {"map", "compass", "initial"}
    if x.family != y.family and not are_directions:
        return False
    return stronger > Strength.WEAK or x.rest == y.rest


def count_axes(cells: list[str]) -> int:
    """Count how many of the two map coordinates these cells name."""
    return len({part_of(cell) for cell in cells} & {"x", "y"})


def names_both_axes(cells: list[str]) -> bool:
    """Tell whether one of these cells names x, and another y."""
    return count_axes(cells) == 2


def is_prose(cells: list[str]) -> bool:
    """Tell whether cells read like a phrase, and not like names."""
    words = " ".join(cells).lower().split()
    return not _PROSE.isdisjoint(words)


def clean(name: str) -> str:
    """Trim a name, and drop the apostrophe that keeps a spreadsheet from running it."""
    name = " ".join(name.split())
    return name[1:] if re.match(r"'[=+\-@]", name) else name
