"""Cut lines into rows of cells, one at a time, finding the delimiter by trying each."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeAlias

from surfacelab.errors import DataError
from surfacelab.io.read.text.declared import declared_counts, other_records, take_header
from surfacelab.io.read.text.decoding import QUOTED_LINES, Text
from surfacelab.io.read.text.numbers import count_numbers, number

Row: TypeAlias = tuple[int, list[str]]  # the line number, and the cells
SPACES = " "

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


def split_text(text: Text) -> Rows:
    """Find the delimiter, and cut a sample of the lines by it."""
    notes = []
    if others := other_records([*text.top, *text.spread.values()]):
        text.omit(others)
        notes.append("Read the vertices of a mesh, and passed over its other records.")
    names, taken = take_header(text.top)
    top, spread = [""] * taken + text.top[taken:], text.spread
    tried = [line for line in map(_bare, [*top, *spread.values()]) if line.strip()]
    if counts := declared_counts(text.top[:taken]):  # what follows may have another delimiter
        tried = tried[: min(counts)]
    delimiter = max(("\t", ";", "|", ",", SPACES), key=lambda d: _fitness(tried, d))
    # The last lines of the top may be the beginning of a quoted cell.
    cut_off = len(top) < text.count and any(line.count('"') % 2 for line in top[-QUOTED_LINES:])
    numbers = range(1, len(top) + 1 - QUOTED_LINES * cut_off)
    sample, comments, seen = cut(top, numbers, delimiter)
    sample += [(n, _cells(_bare(line), delimiter)) for n, line in spread.items() if _bare(line)]
    return Rows(
        sample, seen, text.count, [], text.blocks, delimiter, text.top, comments, names, notes
    )


def cut(
    lines: list[str], numbers: Sequence[int], delimiter: str
) -> tuple[list[Row], list[Row], int]:
    """Cut the lines that have numbers. Any further ones serve only to close a quoted cell.

    Returns the rows, the comments, and how many lines were used.
    """
    rows, comments, index = [], [], 0
    while index < len(numbers):
        start, line = numbers[index], lines[index]
        index += 1
        if _COMMENT.match(line):
            comments.append((start, _cells(line.lstrip(' \t"#%/!>'), delimiter)))
            continue
        line = _without_remark(line)
        if line.count('"') % 2 and re.search(rf'(^|[{delimiter}]) *"[^"]*(""[^"]*)*$', line):
            ahead = [*map(_bare, lines[index : index + QUOTED_LINES])]
            line, swallowed = _closed(line, start, ahead, delimiter)
            index += swallowed
        if line.strip(' \t,;|"'):
            rows.append((start, _cells(line, delimiter)))
    return rows, comments, index


def _closed(line: str, start: int, ahead: list[str], delimiter: str) -> tuple[str, int]:
    """Join the lines over which a quoted cell runs, and count those that were added."""
    more = next((n for n, later in enumerate(ahead) if '"' in later), None)
    swallowed = ahead[: 1 + (more or 0)]
    if _is_data(line, delimiter) and (
        more is None or any(_is_data(later, delimiter) for later in swallowed)
    ):
        return "".join(line.rsplit('"', 1)), 0  # a ditto mark, or inches
    if more is None or not ahead[more].count('"') % 2:
        raise DataError(f"Line {start} opens a quote and never closes it; remove the quote.")
    return " ".join([line, *swallowed]), len(swallowed)


def _bare(line: str) -> str:
    return "" if _COMMENT.match(line) else _without_remark(line)


def _without_remark(line: str) -> str:
    return _REMARK.sub("", line) if "#" in line and '"' not in line else line


def _fitness(lines: list[str], delimiter: str) -> int:
    """Score a delimiter by the numbers that it frees in rows of one width."""
    by_width: Counter[int] = Counter()
    for line in lines:
        cells = _cells(line, delimiter)
        by_width[len(cells)] += len([*islice((c for c in cells if number(c) is not None), 3)])
    return max(by_width.values(), default=0)


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == SPACES else delimiter)
    line = " ".join(line.split()) if delimiter == SPACES else line
    return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))


def _is_data(line: str, delimiter: str) -> bool:
    return count_numbers(line.split(None if delimiter == SPACES else delimiter)) >= 3
