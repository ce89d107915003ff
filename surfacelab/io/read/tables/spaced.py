"""Match names to columns in a header that spaces may have cut in the wrong places.

::

           East    North    Peat depth      four words
      1    12.5     40.1           2.3      and four columns, but only three have a name
"""

import re

from surfacelab.io.read.columns.names import Strength, meaning_of, part_of
from surfacelab.io.read.text.numbers import count_numbers, has_fraction

_NAME = re.compile(r"\S+(?: \S+)*")  # words with single spaces between them
_SECOND_WORD = re.compile(r"(?i)[(\[].*|coord\w*")  # as in "x (m)" or "X coord"
_SECOND_WORD_OF_LABEL = re.compile(r"(?i)id|name|no\.?|nr\.?")  # as in "Well ID"
_COMMON_PHRASE = re.compile(
    r"(?i)\b(water|sea|air|ground|surface|bottom|total|mean|bed) "
    r"(depth|level|table|height|elev\w*|temp\w*|pressure)\b|\w (ppm|ppb|mg/l|mg/kg|g/t|utm)\b"
)
_TEXT_OR_TIME = re.compile(r"[A-Za-z]\w+|\d+:[\d:]+")
_COMMENT_MARK = re.compile(r"^[\s#%/!>]+")

_FEWEST_GROUPS = 3  # of words in an aligned header: two coordinates and a value
_ROWS_CHECKED = 20  # for a first column that counts them
_MOST_LATTICE_ROWS = 4  # a lattice's x may count 1, 2, 3 too, but then its y takes few values


def rejoined(words: list[str], line: str, width: int) -> list[str]:
    """Join the words of each name: by units in brackets, by wider gaps, or as in "X coord"."""
    if len(words) <= width:
        return words
    by_words = words[:1]
    for word in words[1:]:
        if _SECOND_WORD.fullmatch(word):
            by_words[-1] += f" {word}"
        else:
            by_words.append(word)
    if len(by_words) == width or '"' in line:
        return by_words
    by_gaps = _NAME.findall(_without_comment_mark(line))
    return by_gaps if len(by_gaps) == width else by_words


def aligned(names: list[str], line: str, rows: list[str]) -> list[str]:
    """Return the names as they stand above rows of fixed columns, with "" over an unnamed one.

    The words may be as many as the columns by chance, with a name of two words over one column
    and no name over another. If their places do not show that, the `names` come back as they are.
    """
    if "\t" in line:  # a tab has no fixed width
        return names
    groups = list(_NAME.finditer(_without_comment_mark(line)))
    if not _FEWEST_GROUPS <= len(groups) < len(names):
        return names
    spans = _column_spans(rows)
    if len(spans) != len(names):
        return names

    placed = [""] * len(names)
    for group in groups:
        below = _columns_below(group, spans)
        words = group[0].split()
        if len(below) == 1 and not _has_two_axes(words):
            words = [group[0]]
        is_taken = any(placed[index] for index in below)
        if is_taken or len(below) != len(words):
            return names
        for index, word in zip(below, words, strict=True):
            placed[index] = word
    return placed


def contradicted(names: list[str], rows: list[list[str]]) -> bool:
    """Tell whether the cells show that some of these names stand over the wrong column."""
    for index, name in enumerate(names):
        cells = [row[index] for row in rows]
        previous = names[index - 1] if index > 0 else ""
        if previous and _SECOND_WORD.fullmatch(name):
            return True
        if _is_one_label(previous, name) and _has_two_axes(names) and _are_measured(cells):
            return True
        if _is_axis(name) and all(_TEXT_OR_TIME.fullmatch(cell) for cell in cells):
            return count_numbers(cells) == 0
    return False


def suspect(names: list[str], rows: list[list[str]]) -> bool:
    """Tell whether two names may be one, or x stands over the numbers of the rows."""
    if len(set(names)) < len(names):
        return True
    single_words = [name if " " not in name else "" for name in names]
    if _COMMON_PHRASE.search(" ".join(single_words)):
        return True
    return len(names) > _FEWEST_GROUPS and _is_axis(names[0]) and _are_numbered(rows)


def _column_spans(rows: list[str]) -> list[tuple[int, int]]:
    """Return where each column starts and stops. Between columns, every row has a space."""
    overlay = [" "] * max(len(row) for row in rows)
    for row in rows:
        for place, character in enumerate(row):
            if character != " ":
                overlay[place] = "x"
    return [match.span() for match in re.finditer("x+", "".join(overlay))]


def _columns_below(group: re.Match[str], spans: list[tuple[int, int]]) -> list[int]:
    below = []
    for index, (start, stop) in enumerate(spans):
        if start < group.end() and group.start() < stop:
            below.append(index)
    return below


def _are_numbered(rows: list[list[str]]) -> bool:
    """Tell whether the first column counts the rows, and is not the x of a lattice."""
    rows = rows[:_ROWS_CHECKED]
    counts = all(cells[0] == str(count) for count, cells in enumerate(rows, 1))
    second_column = {cells[1] for cells in rows}
    return counts and len(second_column) > _MOST_LATTICE_ROWS


def _is_one_label(first: str, second: str) -> bool:
    if not first or part_of(first) != "label":
        return False
    return bool(_SECOND_WORD_OF_LABEL.fullmatch(second))


def _are_measured(cells: list[str]) -> bool:
    fractions = sum(has_fraction(cell) for cell in cells)
    return fractions > len(cells) / 2


def _is_axis(name: str) -> bool:
    return meaning_of(name).strength == Strength.PLAIN or name.casefold() == "z"


def _has_two_axes(names: list[str]) -> bool:
    return sum(_is_axis(name) for name in names) >= 2


def _without_comment_mark(line: str) -> str:
    """Blank out a comment mark, so that each name stays in its place."""
    return _COMMENT_MARK.sub(lambda mark: " " * len(mark[0]), line)
