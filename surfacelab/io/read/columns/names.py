"""What a column's name says about its part."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from typing import NamedTuple
from unicodedata import combining, normalize

from surfacelab.io.read.text import vocabulary

PLAIN = 3  # the strength of a name that says nothing but its axis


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
_HEIGHTS, _LABELS = _words(vocabulary.HEIGHTS), _words(vocabulary.LABELS)
_COORDINATE, _DIRECTED = _words(vocabulary.COORDINATE), _words(vocabulary.DIRECTED)


class Meaning(NamedTuple):
    """The part that a name claims, how strongly, in which family of words, and its other words."""

    part: str = ""
    strength: int = 0
    family: str = ""
    rest: frozenset[str] = frozenset()


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    """Weigh a name: "Xlocation" is plainly x, "well_x" may be, and "x-velocity" is not."""
    bare, *bracketed = re.split(r"[(\[]", name[:200], maxsplit=1)
    words = _split(bare)
    if not words:
        return Meaning("label" if bare.strip() in ("", "#") else "")
    if set(words) <= _LABELS or words[-1] == "id" or re.fullmatch(r"(?i)n\.?[°º]\s*", bare):
        return Meaning("label")
    rest = frozenset(w for w in words if w not in _AXES and w not in _COORDINATE)
    claims = [_AXES[w] for w in words if w in _AXES and not (rest and w in "en")]  # E. coli
    if not claims or rest & _DIRECTED:
        return Meaning("z" if _HEIGHTS & set(words) else "")
    if claims[0][1] == "letter":  # in much of Europe x points north, as in "X (Northing)"
        claims += [_AXES[w] for w in _split("".join(bracketed)) if w in _AXES and len(w) > 1]
    axis, family = min(claims, key=lambda claim: (claim[1] == "initial", claim[1] == "letter"))
    if rest or words in (["e"], ["n"]):
        return Meaning(axis, 2 if family in ("globe", "map") else 1, family, rest)
    return Meaning(axis, PLAIN, family)


def _split(name: str) -> list[str]:
    """Cut a name into words, at capitals too, and where known words are run together."""
    whole = re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z])", " ", name)))
    return [part for word in whole for part in _unjoined(word)]


def _unjoined(word: str) -> list[str]:
    if any(word in known for known in (_AXES, _HEIGHTS, _LABELS, _COORDINATE, _DIRECTED)):
        return [word]
    for cut in range(1, len(word)):
        pair = [word[:cut], word[cut:]]
        if set(pair) <= _LABELS and len(word) > 3:
            return pair
        for axis, other in (pair, pair[::-1]):
            # Short pieces turn up by chance: "min" is not "m in", nor is "pose" an easting.
            if axis in ("e", "n"):
                joins = other in ("utm", "coord")
            elif _AXES.get(axis, ("", ""))[1] in ("globe", "map") and other in ("x", "y"):
                joins = True
            elif axis in ("longitude", "latitude", "easting", "northing"):
                joins = len(other) > 2  # but not "longitudes"
            else:
                joins = other in _COORDINATE and (len(other) > 2 or other in ("dd", "rd", "坐标"))
            if joins and (axis in _AXES or axis == "z"):
                return pair
    return [word]


def part_of(name: str) -> str:
    """Return "x", "y", "z" or "label" for a name like "Easting (m)" or "well_id", else ""."""
    return meaning_of(name).part


def named_axes(names: Mapping[int, str]) -> list[int]:
    """Return the positions of the two names that best make x and y, or none."""
    meanings = {i: meaning_of(name) for i, name in names.items()}

    def fit(pair: tuple[int, ...]) -> tuple[int, int]:
        x, y = (meanings[i] for i in pair)
        alike = (x.family == y.family) + (x.rest == y.rest)
        return x.strength + y.strength + 2 * alike, -max(pair)

    xs, ys = ([i for i in names if meanings[i].part == axis][:20] for axis in "xy")
    pairs = [(x, y) for x, y in product(xs, ys) if _go_together(meanings[x], meanings[y])]
    return list(max(pairs, key=fit, default=()))


def _go_together(x: Meaning, y: Meaning) -> bool:
    """Tell whether two names make a pair. A weak one, such as N, needs a partner of its kind."""
    weaker, stronger = sorted([x.strength, y.strength])
    akin = x.family == y.family or {x.family, y.family} <= {"map", "compass", "initial"}
    return weaker > 1 or (akin and (stronger > 1 or x.rest == y.rest))


def count_axes(cells: list[str]) -> int:
    """Count how many of the two map coordinates these cells name."""
    return len({part_of(cell) for cell in cells} & {"x", "y"})


def is_prose(cells: list[str]) -> bool:
    """Tell whether cells read like a phrase, and not like names."""
    small = {"a", "the", "of", "by", "in", "on", "at", "for", "from", "and", "with", "is", "data"}
    return bool(small & set(" ".join(cells).lower().split()))


def clean(name: str) -> str:
    """Trim a name, and drop the apostrophe that keeps a spreadsheet from running it."""
    name = " ".join(name.split())
    return name[1:] if re.match(r"'[=+\-@]", name) else name
