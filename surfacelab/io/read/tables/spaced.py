"""Match names to columns in a header that spaces may have cut in the wrong places."""

import re

from surfacelab.io.read.columns.names import PLAIN, meaning_of, part_of
from surfacelab.io.read.text.numbers import count_numbers, number

_NAME = re.compile(r"\S+(?: \S+)*")  # words with single spaces between them
_SECOND_WORD = re.compile(r"(?i)[(\[].*|coord\w*")
_LABEL = re.compile(r"(?i)id|name|no\.?|nr\.?")
_PHRASE = re.compile(
    r"(?i)\b(water|sea|air|ground|surface|bottom|total|mean|bed) "
    r"(depth|level|table|height|elev\w*|temp\w*|pressure)\b|\w (ppm|ppb|mg/l|mg/kg|g/t|utm)\b"
)


def rejoined(words: list[str], line: str, width: int) -> list[str]:
    """Join the words of each name: by units in brackets, by wider gaps, or as in "X coord"."""
    if len(words) <= width:
        return words
    by_words = re.sub(r"(?i)\t(?=[(\[]|coord\w*(\t|$))", " ", "\t".join(words)).split("\t")
    by_gaps = _NAME.findall(_unmarked(line)) if '"' not in line else []
    return by_gaps if len(by_words) != width == len(by_gaps) else by_words


def aligned(names: list[str], line: str, rows: list[str]) -> list[str]:
    """Return the names as they stand above rows of fixed columns, if that tells another story.

    The words may be as many as the columns by chance, with a name of two words over one column
    and no name over another.
    """
    groups = list(_NAME.finditer(_unmarked(line)))
    filled = {i for row in rows for i, character in enumerate(row) if character != " "}
    outline = "".join("x" if i in filled else " " for i in range(max(filled, default=0) + 1))
    spans = [match.span() for match in re.finditer("x+", outline)]
    if len(spans) != len(names) or not 2 < len(groups) < len(names) or set('"\t') & set(line):
        return names
    placed = [""] * len(names)
    for group in groups:
        below = [i for i, (a, b) in enumerate(spans) if a < group.end() and group.start() < b]
        words = group[0].split()
        if len(below) == 1 and sum(map(_is_axis, words)) < 2:
            words = [group[0]]
        if len(below) != len(words) or any(placed[i] for i in below):
            return names
        for index, word in zip(below, words, strict=True):
            placed[index] = word
    return placed


def contradicted(names: list[str], rows: list[list[str]]) -> bool:
    """Tell whether the cells show that some of these names stand over the wrong column."""
    for before, name, cells in zip(["", *names], names, zip(*rows, strict=True), strict=False):
        fractions = sum(bool((number(cell) or 0) % 1) for cell in cells)
        if before and _SECOND_WORD.fullmatch(name):
            return True
        is_label = before and part_of(before) == "label" and _LABEL.fullmatch(name)  # "Well ID"
        if is_label and _has_axes(names) and 2 * fractions > len(cells):
            return True
        if _is_axis(name) and all(re.fullmatch(r"[A-Za-z]\w+|\d+:[\d:]+", c) for c in cells):
            return not count_numbers(cells)
    return False


def suspect(names: list[str], rows: list[list[str]]) -> bool:
    """Tell whether two names may be one, or x stands over the numbers of the rows."""
    first = [cells[0] for cells in rows[:20]]
    counts = first == [str(i + 1) for i in range(len(first))]
    scattered = len({cells[1] for cells in rows[:20]}) > 4  # a lattice's x may count too
    miscounted = counts and scattered and len(names) > 3 and _is_axis(names[0])
    single = [name if " " not in name else "" for name in names]
    return miscounted or len(set(names)) < len(names) or bool(_PHRASE.search(" ".join(single)))


def _is_axis(name: str) -> bool:
    return meaning_of(name).strength == PLAIN or name.casefold() == "z"


def _has_axes(names: list[str]) -> bool:
    return sum(map(_is_axis, names)) >= 2


def _unmarked(line: str) -> str:
    """Blank out a comment mark, so that each name stays in its place."""
    return re.sub(r"^[\s#%/!>]+", lambda mark: " " * len(mark[0]), line)
