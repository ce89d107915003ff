"""Find the structure of a table: its columns, their names, and the line on which its data begin.

::

    1  Lake survey, May 2020      a title
    2  well   x     y     depth   the header: `line` is 2
    3  -      m     m     m       units
    4  W1     0.5   10.2  dry     the first row of data: `start` is 4
    5  W2     2.0   11.0  3.5     the first sound row, with no word among its numbers: `first` is 5
    6  W3     3.2   9.5   4.1

The data are found first, as the commonest kind of row. Then `header` looks for their names.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from surfacelab.errors import DataError
from surfacelab.io.read.columns.names import clean, names_both_axes
from surfacelab.io.read.tables.header import Body, find_header
from surfacelab.io.read.text.numbers import (
    POINT_NUMBERS,
    SHOWN_CHARACTERS,
    count_numbers,
    count_words,
    is_number,
    is_word,
)
from surfacelab.io.read.text.rows import FEWEST_ROWS, ROW_NUMBERS, Row, Rows

# A table of fewer than _SHORT_TABLE rows gives way to one over _MUCH_LONGER times as long.
_SHORT_TABLE = 10
_MUCH_LONGER = 5


@dataclass(frozen=True)
class Structure:
    """The structure of a table.

    Attributes
    ----------
    names : list of str
        Empty if there is no header.
    line, start, first : int
        The line of the header (0 for none), of the first data, and of the first sound row.
    numeric : list of int
        The columns that mostly hold numbers.
    usual : int
        The number of cells in most rows.
    width : int
        The number of columns. It is above `usual` if the header names more.
    caution : str
        What is doubtful about the names.
    """

    names: list[str]
    line: int
    start: int
    first: int
    numeric: list[int]
    usual: int
    width: int
    caution: str = ""

    def fits(self, cells: list[str]) -> bool:
        """Tell whether these cells could be a row of the table."""
        return len(cells) == self.width and count_numbers(cells) >= POINT_NUMBERS


def find_structure(rows: Rows, known_header: Row | None = None) -> Structure:
    """Find the structure of the first table. A `known_header` is taken without a search."""
    body = _find_body(rows)
    header = find_header(rows, body, known_header)
    return Structure(
        names=[clean(name) for name in header.names],
        line=header.line,
        start=_start_of_data(rows, header.line, body.first_line),
        first=body.first_line,
        numeric=body.numeric,
        usual=body.width,
        width=max(body.width, len(header.names)),
        caution=header.caution,
    )


def is_preamble(rows: int, later_rows: int) -> bool:
    """Tell whether a table is only a few lines of settings above the one that matters."""
    if rows < FEWEST_ROWS:
        return later_rows > rows
    return rows < _SHORT_TABLE and later_rows > _MUCH_LONGER * rows


def _find_body(rows: Rows) -> Body:
    data = rows.data()
    if not data:
        raise _no_table(rows)
    width = _usual_width(rows, data)
    usual = [row.cells for row in rows.sample if len(row.cells) == width]
    columns = zip(*usual, strict=True)
    numeric = [i for i, cells in enumerate(columns) if count_numbers(cells) >= len(cells) / 2]
    sound = [row for row in data if len(row.cells) == width and not count_words(row.cells, numeric)]
    return Body(data=data, usual=usual, sound=sound or data, numeric=numeric)


def _no_table(rows: Rows) -> DataError:
    cause = "The file holds no table of numbers"
    words = (cell.strip() for row in rows.sample[1:] for cell in row.cells if is_word(cell))
    with_digits = (word for word in words if any(map(str.isdigit, word)))
    if example := next(with_digits, ""):
        cause += f", but text such as {example[:SHOWN_CHARACTERS]!r}"
    return DataError(
        cause, remedy="give one row for each point, with its coordinates and its value"
    )


def _start_of_data(rows: Rows, header_line: int, first_sound_line: int) -> int:
    """Return the first line of data. Lines without numbers, such as units, are passed over."""
    # Below a header, a row with any number is data.
    enough = 1 if header_line else ROW_NUMBERS
    below = (row for row in rows.sample if row.line > header_line)
    lines = (row.line for row in below if count_numbers(row.cells) >= enough)
    start = next(lines, first_sound_line)
    # Below `seen` the sample lacks rows, which a later start would lose.
    first_unseen = max(rows.seen, header_line) + 1
    return min(start, first_unseen)


def _usual_width(rows: Rows, data: list[Row]) -> int:
    """Return the number of cells in a row of the first table."""
    first = _width_of_first_table(data)
    commonest = _commonest_width(data)
    above = [row.cells for row in rows.sample if row.line < data[0].line]
    header_widths = {len(cells) for cells in above if names_both_axes(cells)}
    if commonest in header_widths and first not in header_widths:
        return commonest  # the first rows only lack a cell
    return first


def _commonest_width(data: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in data)
    return max(widths, key=lambda width: widths[width])


def _width_of_first_table(data: list[Row]) -> int:
    """Return the commonest width, unless a table of another width stands above those rows."""
    width = _commonest_width(data)
    places = [i for i, row in enumerate(data) if len(row.cells) == width]
    # They begin where two follow each other: a lone one may be a line of counts above a mesh.
    begin = next((i for i, following in pairwise(places) if following == i + 1), places[0])
    earlier = [row for row in data[:begin] if len(row.cells) != width]
    if not earlier:
        return width

    earlier_width = _width_of_first_table(earlier)
    earlier_table = [row for row in earlier if len(row.cells) == earlier_width]
    if is_preamble(len(earlier_table), len(places)):
        return width
    if _last_numeric_column(earlier_table[-1]) == _last_numeric_column(data[begin]):
        return width  # rows that differ only by a remark at the end are of one table
    return earlier_width


def _last_numeric_column(row: Row) -> int:
    return max(i for i, cell in enumerate(row.cells) if is_number(cell))
