"""Tell where a table ends and another begins, such as the faces of a mesh."""

import re

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.names import clean, count_axes, is_prose, part_of
from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.tables.heading import Heading
from surfacelab.io.read.text.declared import declared_counts
from surfacelab.io.read.text.numbers import are_counts, count_numbers, is_word
from surfacelab.io.read.text.rows import SPACES, Rows

_NAME = re.compile(r"[*$]?[^\W\d_](?!\s*\d+[.,°]\d)")  # and not a reading such as N51.2


class Ending:
    """Watches the lines that interrupt a table.

    A stray remark, a broken row or a repeated header does not end it. Other names do, and so does
    whatever follows the number of rows that was declared.

    Attributes
    ----------
    line : int
        Where another table begins, or 0.
    counts : set of int
        The numbers of rows that the lines above the table may declare.
    """

    def __init__(self, rows: Rows, heading: Heading) -> None:
        self.line, self._heading, self._spaced = 0, heading, rows.delimiter == SPACES
        self.counts = declared_counts(rows.top[: (heading.line or heading.first) - 1])
        above = [row for row in rows.sample + rows.comments if row[0] < heading.start]
        self._known = {_words(cells) for _, cells in above}
        self._header = next((_words(cells) for line, cells in above if line == heading.line), None)
        self._begin(0, 0, apart=False)

    def _begin(self, line: int, count: int, apart: bool) -> None:
        """Start on a new interruption, which follows `count` rows and perhaps a blank line."""
        self._start, self._count, self._apart = line, count, apart
        self._headed = self._new_page = False
        self._title: list[str] = []
        self._others: list[list[str]] = []  # the last three rows of numbers that did not fit
        self._faces = 0

    def reach(self, count: int) -> None:
        """Learn how many rows have fitted. Names begin a table only if rows follow them."""
        if self._headed and count > self._count:
            self.line = self.line or self._start

    def meet(self, line: int, cells: list[str], is_comment: bool, count: int, last: int) -> None:
        """Weigh a line that does not fit. It follows `count` rows, the last on line `last`."""
        self.reach(count)
        if self.line or not count:
            return
        if count != self._count:
            self._begin(line, count, apart=line > last + 1)
        if is_comment:
            self._headed |= self._is_other_header(cells)
        elif self._headed and count_numbers(cells):
            self.line = self._start
        elif _is_wordy(cells) and not _may_be_face(cells):
            self._headed |= self._opens_table(cells)
            self._title = cells
        elif self._is_other_row(cells):
            self.line = self._start

    def _is_other_header(self, comment: list[str]) -> bool:
        cells = [cell for cell in comment if cell[:1] not in "(["]  # without units
        shared = set(_words(cells)) & set(self._header or ())
        return (
            bool(self._heading.names)
            and self._heading.width in (len(comment), len(cells))
            and (count_axes(cells) == 2 or any(map(_names_a_dimension, shared)))
            and not count_numbers(cells)
            and not is_prose(cells)
            and _words(comment) not in self._known
        )

    def _opens_table(self, cells: list[str]) -> bool:
        words, heading = _words(cells), self._heading
        if self._count in self.counts or re.match(r"(?i)\s*zone\b.*=", " ".join(cells)):
            return True
        if len(self._others) >= 3 and all(map(_may_be_face, self._others)):
            return True
        if words == self._header:  # joined files repeat it bare, and printed pages with its title
            return not self._new_page and (self._apart or bool(self._title))
        if words in self._known:
            self._new_page = True
            return False
        if re.fullmatch(r"\[[^\W\d][\w ]+\]", " ".join(words)):  # a section, if there was one above
            return any(known[0].startswith("[") for known in self._known if known)
        over_numbers = [cells[i].strip() for i in heading.numeric if i < len(cells)]
        names = {cell for cell in over_numbers if is_word(cell) and _NAME.match(cell)}
        has_axes = count_axes([*names] if len(cells) == heading.width else cells) == 2
        if self._spaced:  # where any remark has the look of a header
            fits = len([cell for cell in cells if cell[:1] not in "(["]) == heading.width
            familiar = has_axes or bool(set(words) & set(self._header or ()))
            is_header = fits and familiar and len(names) >= 2 and not is_prose(cells)
        else:
            is_header = has_axes or len(names) >= min(3, max(2, len(over_numbers)))
        return is_header or (self._apart and not self._title and self._is_new_title(cells))

    def _is_new_title(self, cells: list[str]) -> bool:
        """Tell a title from a broken row, and from "Profile B" where there was a "Profile A"."""
        words = _words(cells)
        is_row = len(cells) == self._heading.width and not self._spaced and any(cells[1:])
        is_row = is_row and (len(words) < 3 or count_numbers(cells) > 0)
        is_sequel = any(known[:1] == words[:1] for known in self._known)
        is_phrase = bool(words and _NAME.match(words[0])) and len(set(words)) == len(words)
        return is_phrase and not is_row and not is_sequel and count_numbers(cells) < 2

    def _is_other_row(self, cells: list[str]) -> bool:
        if _may_be_face(cells):
            self._faces += 1
            if self._count in self.counts or self._faces >= max(self._count / 2, 10):
                return True
        self._others = [*self._others[-2:], cells]
        headed = all(len(row) == len(self._title) or _may_be_face(row) for row in self._others)
        return bool(self._title) and len(self._others) == 3 and headed


def _names_a_dimension(word: str) -> bool:
    return word in ("x", "y", "t", "time", "distance") or part_of(word) == "z"


def _is_wordy(cells: list[str]) -> bool:
    """Tell a title or a header, such as "POLYGONS 49 196" or "x y 2020 2021", from a row."""
    words = len(_words(cells))
    return bool(words) and (is_word(cells[0]) or count_numbers(cells) < words)


def _words(cells: list[str]) -> tuple[str, ...]:
    return tuple(clean(cell).casefold() for cell in cells if is_word(cell))


def _may_be_face(cells: list[str]) -> bool:
    cells = " ".join(cells).split()  # faces may have spaces where the points had commas
    return count_numbers(cells) >= 3 and are_counts(c for c in cells if not c.isalpha())


def count_vertices(sheet: Sheet, counts: set[int], above: str) -> int:
    """Return how many rows are points, if the rest are faces of the same width; otherwise 0.

    Faces are whole numbers that point at the rows above them. Either the lines `above` the table
    declare where they begin, or they use nearly every one of those rows.
    """
    total = len(sheet.lines)
    columns = [c.values for c in sheet.columns if len(c.values) == total > 4 and not c.tally]
    columns = [values for values in columns if np.isfinite(values[-1])]
    if len(columns) < 3 or any(values[-1] % 1 or values[-1] < 0 for values in columns):
        return 0
    whole = np.ones(total, bool)
    for values in columns:
        whole &= (values == np.rint(values)) | np.isnan(values)
    begin = 0 if whole.all() else total - int(whole[::-1].argmin())
    for count in sorted(counts):
        also_declared = re.search(rf"\b{total - count}\b", above)
        indices = [v for v in columns if begin <= count < total and v[count:].max() <= count]
        if len(indices) >= 3 and (begin or also_declared):
            return count
    for count in range(begin, min(begin + 20, total - 1)) if begin >= 3 else ():
        # The last few points may happen to be whole numbers too.
        indices = [v[count:] for v in columns if v[count:].min() >= 0 and v[count:].max() <= count]
        if len(indices) >= 3 and _are_faces(indices, count):
            return count
    return 0


def _are_faces(indices: list[Array], count: int) -> bool:
    used = np.zeros(count + 1, bool)
    for column in indices:
        used[column.astype(int)] = True
    first, second, third = indices[-3:]
    distinct = (first != second) & (second != third) & (third != first)
    return bool(used[-2:].any() and used.sum() >= 0.9 * count and distinct.mean() > 0.98)
