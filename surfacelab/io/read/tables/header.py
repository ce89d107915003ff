"""Choose the line that names a table's columns.

::

    Lake survey,,       a title, padded out by a spreadsheet
    x,y,depth           the header: it names the axes, and its cells differ
    m,m,m               units
    0.5,10.2,3.5        the body

A header may also be a comment, or consist of numbers (`numbered`), or have names of two words that
spaces have cut apart (`spaced`).
"""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from surfacelab.errors import DataError
from surfacelab.io.read.columns.names import clean, count_axes, is_prose, names_both_axes
from surfacelab.io.read.tables import numbered, spaced
from surfacelab.io.read.text.numbers import (
    SHOWN_CHARACTERS,
    count_words,
    has_fraction,
    is_word,
    number,
)
from surfacelab.io.read.text.rows import COMMENT_MARKS, DELIMITERS, SPACES, Row, Rows, split_line
from surfacelab.messages import Message

_FEWEST_NAMES = 2  # over the columns of numbers; a single word may be a title
_COMMENTS_SEARCHED = 1000  # from the top of the file
_TOP_ROWS = 5  # among which a header may stand below a title that looks like data
_ROWS_COMPARED = 50  # with names that only spaces separate
_SETTING = re.compile(r"\w\s*=")  # as in "step=5"


@dataclass(frozen=True)
class Body:
    """The rows of a sample that a header must fit.

    Attributes
    ----------
    data : list of Row
        The rows with numbers in them, of any width.
    usual : list of list of str
        The cells of the rows that have the table's width.
    sound : list of Row
        The data of that width with no word among their numbers. If there are none, all the data.
    numeric : list of int
        The columns that mostly hold numbers.
    """

    data: list[Row]
    usual: list[list[str]]
    sound: list[Row]
    numeric: list[int]

    @property
    def width(self) -> int:
        """The number of cells in a usual row."""
        return len(self.usual[0])

    @property
    def first_line(self) -> int:
        """The line of the first sound row."""
        return self.sound[0].line


@dataclass(frozen=True)
class Header:
    """The names of the columns, their line (0 for none), and what is doubtful about them."""

    line: int
    names: list[str]
    caution: str = ""


class _Candidate(NamedTuple):
    line: int
    cells: list[str]
    is_comment: bool


def find_header(rows: Rows, body: Body, known: Row | None) -> Header:
    """Find the header unless it is `known`, and check its names against the rows."""
    header = Header(known.line, known.cells) if known else _search(rows, body)
    if header.line and rows.delimiter == SPACES:
        header = _checked_against_rows(header, body, rows.top)
    if [clean(name) for name in header.names[:3]] == ["0", "1", "2"]:
        caution = Message(
            f"Took 0, 1, 2 on line {header.line} as names", "if it is data, put a header above it"
        )
        return replace(header, caution=caution)
    return header


def _search(rows: Rows, body: Body) -> Header:
    """Try each place where the names may be, the surest first."""
    if rows.names:  # the format declares them
        return Header(0, rows.names)
    first = body.data[0]
    if numbered.is_pandas_header(body.data):
        return Header(first.line, first.cells)
    if best := _best_line_above(rows, body):
        return Header(best.line, best.cells)
    for row in rows.sample[:_TOP_ROWS]:
        has_names = count_words(row.cells, body.numeric) > 0  # unlike "51.5, N, 4.3, E"
        if has_names and len(row.cells) == body.width and names_both_axes(row.cells):
            return Header(row.line, row.cells)
    if numbered.is_series_header(body.data):
        return Header(first.line, first.cells)
    if rows.is_workbook and numbered.is_numbered_header(body.data):
        caution = Message(
            f"Took the numbers on line {first.line} as names", "if they are data, add a header"
        )
        return Header(first.line, first.cells, caution)
    return _split_another_way(rows, body)


def _split_another_way(rows: Rows, body: Body) -> Header:
    """Look for names that have another delimiter than their rows, and would pass for a title."""
    above = [row.line for row in rows.sample + rows.comments if row.line < body.first_line]
    for line in sorted(above, reverse=True)[:_TOP_ROWS]:
        if line > len(rows.top):
            continue
        text = rows.top[line - 1].strip(" \t" + COMMENT_MARKS)
        for delimiter in DELIMITERS:
            names = split_line(text, delimiter)
            if delimiter == rows.delimiter or is_prose(names) or not all(map(is_word, names)):
                continue
            fits = len(names) == body.width
            if fits and names_both_axes(names):
                return Header(line, names)
            if names_both_axes(names) or (fits and delimiter != SPACES):
                caution = Message(
                    f"Took line {line}, {text[:SHOWN_CHARACTERS]!r}, as a title, since the rows "
                    "below it are split another way",
                    "if it names the columns, use one delimiter throughout",
                )
                return Header(0, [], caution)
    return Header(0, [])


def _best_line_above(rows: Rows, body: Body) -> _Candidate | None:
    """Return the line above the body that is most like its header, if any is."""
    is_spaced = rows.delimiter == SPACES
    filled = [i for i in range(body.width) if any(cells[i].strip() for cells in body.usual)]
    fitting = []
    misfits = []
    for line, cells, is_comment in _lines_above(rows, body.first_line):
        if is_spaced and line <= len(rows.top):
            cells = spaced.rejoined(cells, rows.top[line - 1], body.width)
        if _lacks_name_for_labels(cells, body, filled):
            cells = ["", *cells]
        if count_words(cells, body.numeric) < _FEWEST_NAMES:
            continue
        if is_spaced and _is_setting(cells):
            continue
        # Between delimiters, empty cells at the end of a line shift nothing.
        covers_columns = not is_spaced and len(cells) > filled[-1]
        if len(cells) == body.width or covers_columns:
            if not _is_padded_title(cells, filled):
                fitting.append(_Candidate(line, cells, is_comment))
        elif names_both_axes(cells) and not is_comment:
            misfits.append(Row(line, cells))

    if misfits and not fitting:
        misfit = misfits[-1]
        example = (rows.delimiter or ",").join(body.usual[-1])[: 2 * SHOWN_CHARACTERS]
        raise DataError(
            f"Line {misfit.line} has {len(misfit.cells)} names but the rows have {body.width} "
            f"cells, as in {example!r}",
            remedy="give each column one name, and quote names or numbers that hold the delimiter",
        )
    return max(fitting, key=lambda candidate: _rank(candidate, body.width), default=None)


def _lines_above(rows: Rows, first_line: int) -> list[_Candidate]:
    """List the rows above the body, and those comments that could be a header, as NumPy's is."""
    above = [row for row in rows.sample if row.line < first_line]
    candidates = [_Candidate(line, cells, is_comment=False) for line, cells in above]
    for line, cells in rows.comments[:_COMMENTS_SEARCHED]:
        names_an_axis = line < first_line and count_axes(cells) > 0
        heads_the_body = line == first_line - 1 and not above
        if names_an_axis or (heads_the_body and not is_prose(cells)):
            candidates.append(_Candidate(line, cells, is_comment=True))
    return candidates


def _rank(candidate: _Candidate, width: int) -> tuple[int, ...]:
    """Order the candidates. Each entry decides only between those that tie on the earlier ones."""
    distinct_names = min(len(set(candidate.cells)), width)
    return (
        count_axes(candidate.cells),
        not candidate.is_comment,
        distinct_names,  # units repeat, as in "m, m, m"
        candidate.line,  # a title stands above the names
    )


def _lacks_name_for_labels(cells: list[str], body: Body, filled: list[int]) -> bool:
    """Tell whether the first column labels the rows and has no name, as R writes it."""
    last_column = body.width - 1
    if len(cells) != body.width - 1 or last_column not in filled:
        return False
    labels = [row[0] for row in body.usual[1:]]
    are_distinct = len(set(labels)) == len(labels)
    return are_distinct and all(label.isdigit() or number(label) is None for label in labels)


def _is_setting(cells: list[str]) -> bool:
    return any(_SETTING.search(cell) for cell in cells) and not count_axes(cells)


def _is_padded_title(cells: list[str], filled: list[int]) -> bool:
    """Tell whether a line has no more than one name for every two filled columns."""
    named = sum(bool(cell.strip()) for cell in cells)
    return named <= len(filled) / 2 and not names_both_axes(cells)


def _checked_against_rows(header: Header, body: Body, top: list[str]) -> Header:
    """Check names that only spaces separate, which may match the columns in number by chance."""
    line = header.line
    names = header.names
    below = [row for row in body.sound[:_ROWS_COMPARED] if line < row.line <= len(top)]
    matching = [row.cells for row in below if len(row.cells) == len(names)]
    if not matching:
        return header
    if '"' in top[line - 1]:  # the quotes say where each name ends
        return header

    placed = spaced.aligned(names, top[line - 1], [top[row.line - 1] for row in below])
    is_moved = placed != names
    # A column with no name over it may count or label the rows, but not hold measurements.
    unnamed = [cells[i] for cells in matching for i, name in enumerate(placed) if not name]
    if is_moved and not any(map(has_fraction, unnamed)):
        return Header(line, placed)

    remedy = "quote names of two words, or choose the columns by their positions"
    if spaced.contradicted(names, matching):
        caution = Message(
            f"Did not use the names on line {line}, which do not fit their columns", remedy
        )
        return Header(line, [], caution)
    if is_moved or spaced.suspect(names, matching):
        caution = Message(
            f"Took each word on line {line} as one column's name", f"if it is not, {remedy}"
        )
        return Header(line, names, caution)
    return header
