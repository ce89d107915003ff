"""Find the boundary between the first table of a file and the next.

::

    x,y,depth
    0.5,10.2,3.5
    logger restarted      an interruption, after which the table goes on
    2.0,11.0,4.1
    x,y,salinity          an interruption that is a boundary
    0.5,10.2,31.0

A stray remark, a broken row or a repeated header is no boundary. Other names are one, and so is
whatever follows the number of rows that the file declared.
"""

import re
from collections import deque
from dataclasses import dataclass, field

from surfacelab.io.read.columns.names import clean, is_prose, names_both_axes, part_of
from surfacelab.io.read.tables.faces import may_be_face
from surfacelab.io.read.tables.structure import Structure
from surfacelab.io.read.text.declared import declared_counts
from surfacelab.io.read.text.numbers import POINT_NUMBERS, count_numbers, is_word
from surfacelab.io.read.text.rows import FEWEST_ROWS, ROW_NUMBERS, SPACES, Row, Rows

_NAME = re.compile(r"[*$]?[^\W\d_](?!\s*\d+[.,°]\d)")  # and not a reading such as N51.2
_ZONE = re.compile(r"(?i)\s*zone\b.*=")  # Tecplot's
_SECTION = re.compile(r"\[[^\W\d][\w ]+\]")  # as in "[control points]"

_FEWEST_NAMES = 2  # of a header; a single word may be a remark
_FEWEST_FACES = 10  # that end a table though nothing declares them; fewer may be broken rows


@dataclass
class _Interruption:
    """A run of lines that are not rows of the table.

    Attributes
    ----------
    line : int
        The first of them.
    rows_above : int
        The rows of the table that came before.
    follows_blank : bool
    has_header : bool
        Whether one of the lines could head another table.
    is_new_page : bool
        Whether one of them repeats a title from the top of the file.
    title : list of str
        The last line of words.
    other_rows : deque
        The last few lines of numbers.
    faces : int
        How many lines could be the faces of a mesh.
    """

    line: int = 0
    rows_above: int = 0
    follows_blank: bool = False
    has_header: bool = False
    is_new_page: bool = False
    title: list[str] = field(default_factory=list)
    other_rows: deque[list[str]] = field(default_factory=lambda: deque(maxlen=FEWEST_ROWS))
    faces: int = 0


class BoundaryFinder:
    """Is shown each line that interrupts a table, and tells where another table begins.

    Attributes
    ----------
    boundary : int
        The line on which another table begins, or 0.
    declared : set of int
        The numbers above the table that may be its number of rows.
    """

    def __init__(self, rows: Rows, structure: Structure) -> None:
        self.boundary = 0
        first_line = structure.line or structure.first
        self.declared = declared_counts(rows.top[: first_line - 1])
        self._structure = structure
        self._is_spaced = rows.delimiter == SPACES
        self._interruption = _Interruption()

        # The words of each line above the data, and those of the header.
        above = [row for row in rows.sample + rows.comments if row.line < structure.start]
        self._lines_above = {_words(row.cells) for row in above}
        headers = (_words(row.cells) for row in above if row.line == structure.line)
        self._header = next(headers, None)

    def see_rows(self, count: int) -> None:
        """Learn how many rows have fitted so far. A header begins a table only if rows follow."""
        interruption = self._interruption
        if interruption.has_header and count > interruption.rows_above:
            self.boundary = interruption.line

    def see_other(self, row: Row, *, is_comment: bool, rows_above: int, last_line: int) -> None:
        """Weigh a line that does not fit. The last of the `rows_above` was on `last_line`."""
        self.see_rows(rows_above)
        if self.boundary or rows_above == 0:
            return
        if rows_above != self._interruption.rows_above:
            follows_blank = row.line > last_line + 1
            self._interruption = _Interruption(row.line, rows_above, follows_blank)

        interruption = self._interruption
        cells = row.cells
        if is_comment:
            interruption.has_header |= self._is_commented_header(cells)
        elif interruption.has_header and count_numbers(cells) > 0:
            self.boundary = interruption.line
        elif _is_mostly_words(cells) and not may_be_face(cells):
            interruption.has_header |= self._opens_table(cells)
            interruption.title = cells
        else:
            interruption.other_rows.append(cells)
            if may_be_face(cells):
                interruption.faces += 1
            if self._faces_have_begun() or self._has_rows_under_title():
                self.boundary = interruption.line

    def _is_commented_header(self, comment: list[str]) -> bool:
        """Tell whether a comment gives the columns other names."""
        if not self._structure.names:
            return False
        names = _without_units(comment)
        if self._structure.width not in (len(comment), len(names)):
            return False
        if count_numbers(names) > 0 or is_prose(names):
            return False
        if _words(comment) in self._lines_above:
            return False
        shared = self._shared_with_header(names)
        return names_both_axes(names) or any(_names_a_dimension(word) for word in shared)

    def _opens_table(self, cells: list[str]) -> bool:
        """Tell whether a line of words is the title or the header of another table."""
        interruption = self._interruption
        if interruption.rows_above in self.declared:
            return True
        if _ZONE.match(" ".join(cells)):
            return True
        other_rows = interruption.other_rows
        if len(other_rows) == FEWEST_ROWS and all(may_be_face(row) for row in other_rows):
            return True

        words = _words(cells)
        if words == self._header:  # joined files repeat it bare, and printed pages with its title
            stands_apart = interruption.follows_blank or bool(interruption.title)
            return stands_apart and not interruption.is_new_page
        if words in self._lines_above:
            interruption.is_new_page = True
            return False
        if _SECTION.fullmatch(" ".join(words)):  # only in a file that began with a section
            return any(above[0].startswith("[") for above in self._lines_above if above)
        if self._is_other_header(cells):
            return True
        return interruption.follows_blank and not interruption.title and self._is_new_title(cells)

    def _is_other_header(self, cells: list[str]) -> bool:
        """Tell whether a line has names where the table has numbers."""
        width = self._structure.width
        over_numbers = [cells[i].strip() for i in self._structure.numeric if i < len(cells)]
        names = {cell for cell in over_numbers if is_word(cell) and _NAME.match(cell)}
        # In a row, a column of text may say "North pond" and another "east bank".
        has_axes = names_both_axes(list(names) if len(cells) == width else cells)
        if not self._is_spaced:
            enough = min(POINT_NUMBERS, max(_FEWEST_NAMES, len(over_numbers)))
            return has_axes or len(names) >= enough

        # Between spaces any remark has the look of a header, so more is asked.
        if len(_without_units(cells)) != width:
            return False
        if len(names) < _FEWEST_NAMES or is_prose(cells):
            return False
        return has_axes or bool(self._shared_with_header(cells))

    def _is_new_title(self, cells: list[str]) -> bool:
        """Tell a title from a broken row, and from "Profile B" where there was a "Profile A"."""
        words = _words(cells)
        numbers = count_numbers(cells)
        if not _NAME.match(words[0]) or numbers >= ROW_NUMBERS:
            return False
        if len(set(words)) < len(words):  # as in "ERR ERR ERR"
            return False
        if any(above[:1] == words[:1] for above in self._lines_above):
            return False
        fills_row = not self._is_spaced and len(cells) == self._structure.width and any(cells[1:])
        is_broken_row = fills_row and (len(words) < POINT_NUMBERS or numbers > 0)
        return not is_broken_row

    def _faces_have_begun(self) -> bool:
        """Tell whether faces follow the declared rows, or are too many to be broken rows."""
        interruption = self._interruption
        if interruption.faces > 0 and interruption.rows_above in self.declared:
            return True
        return interruption.faces >= max(interruption.rows_above / 2, _FEWEST_FACES)

    def _has_rows_under_title(self) -> bool:
        """Tell whether a line of words is followed by a few rows of its width, or by faces."""
        title = self._interruption.title
        rows = self._interruption.other_rows
        if not title or len(rows) < FEWEST_ROWS:
            return False
        return all(len(row) == len(title) or may_be_face(row) for row in rows)

    def _shared_with_header(self, cells: list[str]) -> set[str]:
        return set(_words(cells)) & set(self._header or ())


def _names_a_dimension(word: str) -> bool:
    return word in ("x", "y", "t", "time", "distance") or part_of(word) == "z"


def _is_mostly_words(cells: list[str]) -> bool:
    """Tell a title or a header, such as "POLYGONS 49 196" or "x y 2020 2021", from a row."""
    words = _words(cells)
    if not words:
        return False
    return is_word(cells[0]) or count_numbers(cells) < len(words)


def _words(cells: list[str]) -> tuple[str, ...]:
    return tuple(clean(cell).casefold() for cell in cells if is_word(cell))


def _without_units(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell and not cell.startswith(("(", "["))]
