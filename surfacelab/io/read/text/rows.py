"""Cut lines into rows of cells, one at a time, finding the delimiter by trying each."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from surfacelab.errors import DataError
from surfacelab.io.read.text.declared import declared_counts, declared_header, other_records
from surfacelab.io.read.text.decoding import QUOTED_LINES, Text
from surfacelab.io.read.text.numbers import POINT_NUMBERS, count_numbers, is_number
from surfacelab.io.read.text.spaced_cells import joiner

SPACES = " "  # as a delimiter: any run of white space
ROW_NUMBERS = 2  # the fewest in a row of data, whose value may be missing
FEWEST_ROWS = 3  # of a table, as it takes three points to span a surface
_MARKS = ("\t", ";", "|", ",")
DELIMITERS = (*_MARKS, SPACES)  # of two that fit equally well, the earlier is taken
_HEADER_LINES = 50  # among which a header is sought, and with which it is compared
_NO_NAME = re.compile(r"[\t;|]|  |\d[.,]\d")  # another delimiter, or a measurement
_LONGEST_LINE = 100_000  # characters, which is below the csv module's limit for a cell

COMMENT_MARKS = "#%/!>"
# ">" opens a segment in GMT. "#N/A" and its kin are cells, and so is a "#" that heads a column.
# In Geosoft's XYZ "Line 10" or "Tie 20" opens a segment, and a slash a comment, unless it begins a
# path or labels a row of numbers.
COMMENT = (
    r'[^\S\n]*(?:#(?!N/A|[A-Z/0]+!|[,;|])|%(?![,;|])|!|>|"#[^\S\n]'
    r"|/(?![\w.-]+[/.]|[ \t,;|]+[-\d][\d.,]*[ \t,;|]+[-\d])"
    r"|(?i:line|tie|trend)[ \t]+[A-Za-z]?\d[\w.:-]*[ \t]*(?![^\n]))"
)
_COMMENT = re.compile(COMMENT)
_REMARK = re.compile(r"(?<=[\d.])\s+#\s.*")


class Row(NamedTuple):
    """The cells of a line, and its number in the file, counted from 1."""

    line: int
    cells: list[str]


@dataclass
class Rows:
    """A table before anything is known of its meaning.

    Attributes
    ----------
    sample : list of Row
        The first rows, then others from all over.
    seen : int
        The line down to which the sample has every row.
    count : int
        There are no more rows than this.
    stored : list of Row
        All the rows of a workbook.
    blocks : callable
        Gives all the lines of a text, some thousands at a time.
    delimiter : str
        Empty for a workbook.
    top : list of str
        The first lines of a text, as they stand.
    comments : list of Row
        Those among the first lines, without their comment marks.
    names : list of str
        The column names, where the format itself declares them.
    notes : list of str
    """

    sample: list[Row]
    seen: int
    count: int
    stored: list[Row] = field(default_factory=list)
    blocks: Callable[[], Iterator[str]] | None = None
    delimiter: str = ""
    top: list[str] = field(default_factory=list)
    comments: list[Row] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def is_workbook(self) -> bool:
        """Whether the cells come from a workbook, and not from a text."""
        return not self.delimiter

    def data(self) -> list[Row]:
        """Return the rows of the sample that have enough numbers to be data."""
        return [row for row in self.sample if count_numbers(row.cells) >= ROW_NUMBERS]

    def from_line(self, first: int) -> "Rows":
        """Return these rows as if the file began on that line."""
        return replace(
            self,
            sample=[row for row in self.sample if row.line >= first],
            seen=max(self.seen, first - 1),
            comments=[row for row in self.comments if row.line >= first],
            names=[],
        )


def split_text(text: Text) -> Rows:
    """Find the delimiter, and cut a sample of the lines by it."""
    notes = []
    if others := other_records([*text.top, *text.spread.values()]):
        text.omit(others)
        notes.append("Read the vertices of a mesh, and passed over its other records.")
    names, header_lines = declared_header(text.top)
    top = [""] * header_lines + text.top[header_lines:]

    tried = [line for line in map(_bare, [*top, *text.spread.values()]) if line.strip()]
    if counts := declared_counts(text.top[:header_lines]):
        tried = tried[: min(counts)]  # what follows those rows may have another delimiter
    delimiter = _find_delimiter(tried, top)

    spread = text.spread
    blocks: Callable[[], Iterator[str]] = text.blocks
    if delimiter == SPACES and (join := joiner(tried)):
        top = [join(line) for line in top]
        spread = {line: join(content) for line, content in spread.items()}
        blocks = partial(_joined_blocks, text, join)

    last_line = len(top)
    if len(top) < text.count and any(line.count('"') % 2 for line in top[-QUOTED_LINES:]):
        last_line -= QUOTED_LINES  # these lines may be the beginning of a quoted cell
    sample, comments, seen = cut(top, range(1, last_line + 1), delimiter)
    for line, content in spread.items():
        if bare := _bare(content):
            sample.append(Row(line, split_line(bare, delimiter)))
    return Rows(
        sample=sample,
        seen=seen,
        count=text.count,
        blocks=blocks,
        delimiter=delimiter,
        top=text.top,
        comments=comments,
        names=names,
        notes=notes,
    )


def cut(
    lines: list[str], line_numbers: Sequence[int], delimiter: str
) -> tuple[list[Row], list[Row], int]:
    """Cut one line into cells for each of the `line_numbers`.

    Any further lines serve only to close a quoted cell. Returns the rows, the comments, and how
    many lines were used.
    """
    rows = []
    comments = []
    index = 0
    while index < len(line_numbers):
        start = line_numbers[index]
        line = lines[index]
        index += 1
        if _COMMENT.match(line):
            comments.append(Row(start, split_line(line.lstrip(' \t"' + COMMENT_MARKS), delimiter)))
            continue
        line = _without_remark(line)
        if line.count('"') % 2 and _ends_in_open_quote(line, delimiter):
            ahead = [*map(_bare, lines[index : index + QUOTED_LINES])]
            line, swallowed = _closed(line, start, ahead, delimiter)
            index += swallowed
        if line.strip(' \t,;|"'):
            rows.append(Row(start, split_line(line, delimiter)))
    return rows, comments, index


def _ends_in_open_quote(line: str, delimiter: str) -> bool:
    return bool(re.search(rf'(^|[{delimiter}]) *"[^"]*(""[^"]*)*$', line))


def _closed(line: str, start: int, ahead: list[str], delimiter: str) -> tuple[str, int]:
    """Join the lines over which a quoted cell runs, and count those that were added."""
    closing = next((i for i, later in enumerate(ahead) if '"' in later), None)
    swallowed = ahead[: 1 + (closing or 0)]
    swallows_data = any(_is_data(later, delimiter) for later in swallowed)
    if _is_data(line, delimiter) and (closing is None or swallows_data):
        before, _, after = line.rpartition('"')  # a ditto mark, or inches
        return before + after, 0
    if closing is None or not ahead[closing].count('"') % 2:
        raise DataError(
            f"Line {start} opens a quote and never closes it", remedy="remove the quote"
        )
    return " ".join([line, *swallowed]), len(swallowed)


def _bare(line: str) -> str:
    """Return what is left of a line without its comment or its remark."""
    return "" if _COMMENT.match(line) else _without_remark(line)


def _without_remark(line: str) -> str:
    return _REMARK.sub("", line) if "#" in line and '"' not in line else line


def _joined_blocks(text: Text, join: Callable[[str], str]) -> Iterator[str]:
    return map(join, text.blocks())


def _find_delimiter(lines: list[str], top: list[str]) -> str:
    """Take the delimiter that frees most numbers, unless only another fits the header."""
    best = max(DELIMITERS, key=lambda delimiter: _fitness(lines, delimiter))
    headings = [line.lstrip(" " + COMMENT_MARKS) for line in top[:_HEADER_LINES]]
    rows = lines[-_HEADER_LINES:]
    for delimiter in (best, *_MARKS):
        if _fits_header(headings, rows, delimiter):
            return delimiter
    return best


def _fits_header(headings: list[str], rows: list[str], delimiter: str) -> bool:
    """Tell whether a line of names has as many cells as most rows."""
    widths = Counter(len(split_line(row, delimiter)) for row in rows)
    for line in headings:
        names = split_line(line, delimiter)
        if len(names) < ROW_NUMBERS or widths[len(names)] <= len(rows) / 2:
            continue
        if all(map(_may_be_name, names)):
            return True
    return False


def _may_be_name(cell: str) -> bool:
    name = cell.strip()
    return name[:1].isalpha() and not _NO_NAME.search(name)


def _fitness(lines: list[str], delimiter: str) -> int:
    """Score a delimiter by the numbers that it frees in rows of one width."""
    by_width: Counter[int] = Counter()
    for line in lines:
        cells = split_line(line, delimiter)
        numbers = filter(is_number, cells)
        by_width[len(cells)] += len(list(islice(numbers, POINT_NUMBERS)))
    return max(by_width.values(), default=0)


def split_line(line: str, delimiter: str) -> list[str]:
    """Cut one line into cells."""
    if '"' not in line:
        return line.split(None if delimiter == SPACES else delimiter)
    if delimiter == SPACES:
        line = " ".join(line.split())
    return next(csv.reader([line[:_LONGEST_LINE]], delimiter=delimiter, skipinitialspace=True))


def _is_data(line: str, delimiter: str) -> bool:
    return count_numbers(line.split(None if delimiter == SPACES else delimiter)) >= POINT_NUMBERS
