"""Cut text into rows of cells, finding the delimiter by trying each."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeAlias

from surfacelab.errors import DataError
from surfacelab.io.numbers import number

Row: TypeAlias = tuple[int, list[str]]  # the line number, and the cells
SPACES = " "
SAMPLE = 300  # rows from the top, and as many from all over, that the layout is judged by

# ">" opens a segment in GMT. "#N/A" and its kin are cells, and so is a "#" that heads a column.
_COMMENT = re.compile(r'\s*(#(?!N/A|[A-Z/0]+!|[,;|])|%(?![,;|])|//|!|>|"#\s)')
_REMARK = re.compile(r"(?<=[\d.])\s+#\s.*")


@dataclass
class Rows:
    """A table before anything is known of its meaning.

    Attributes
    ----------
    all : iterator of Row
        Every row that is not blank. It can be walked once.
    sample : list of Row
        The first rows, then others from all over.
    delimiter : str
        Empty for a workbook.
    comments : list of Row
        Without their comment marks.
    names : list of str
        The column names, where the format itself declares them.
    """

    all: Iterator[Row]
    sample: list[Row]
    delimiter: str = ""
    comments: list[Row] = field(default_factory=list)
    names: list[str] = field(default_factory=list)


def split_text(text: str) -> Rows:
    """Separate the comments from the rows, and the rows into cells."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    comments = {}
    for index, line in enumerate(lines):
        if _COMMENT.match(line):
            comments[index + 1], lines[index] = line.lstrip(' \t"#%/!>'), ""
        elif "#" in line and '"' not in line:
            lines[index] = _REMARK.sub("", line)
    names = _take_gslib_header(lines)
    top = list(islice((i for i, line in enumerate(lines) if line.strip()), SAMPLE))
    spread = range(top[-1] + 1 if top else 0, len(lines), len(lines) // SAMPLE + 1)
    tried = [lines[i] for i in [*top, *spread]]
    delimiter = max(("\t", ";", "|", ",", SPACES), key=lambda d: _fitness(tried, d))
    sample = list(islice(_cut(lines, delimiter), SAMPLE))
    last = sample[-1][0] if sample else 0
    sample += [(i + 1, _cells(lines[i], delimiter)) for i in spread if i >= last and lines[i]]
    remarks = [(line, _cells(comment, delimiter)) for line, comment in comments.items()]
    return Rows(_cut(lines, delimiter), sample, delimiter, remarks, names)


def count_numbers(cells: Iterable[str]) -> int:
    """Count the cells that hold a number."""
    return sum(number(cell) is not None for cell in cells)


def _fitness(lines: list[str], delimiter: str) -> int:
    """Score a delimiter by the numbers that it frees in rows of one width."""
    by_width: Counter[int] = Counter()
    for line in lines:
        cells = _cells(line, delimiter)
        by_width[len(cells)] += min(count_numbers(cells), 3)
    return max(by_width.values(), default=0)


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == SPACES else delimiter)
    line = " ".join(line.split()) if delimiter == SPACES else line
    return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))


def _cut(lines: list[str], delimiter: str) -> Iterator[Row]:
    index = 0
    while index < len(lines):
        start, line = index + 1, lines[index]
        index += 1
        if line.count('"') % 2 and re.search(rf'(^|[{delimiter}]) *"[^"]*(""[^"]*)*$', line):
            # A quoted cell may run over a few lines.
            ahead = enumerate(lines[index : index + 20])
            more = next((n for n, later in ahead if '"' in later), None)
            swallowed = lines[index : index + 1 + (more or 0)]
            if _is_data(line, delimiter) and (
                more is None or any(_is_data(later, delimiter) for later in swallowed)
            ):
                line = "".join(line.rsplit('"', 1))  # a ditto mark, or inches
            elif more is None or not lines[index + more].count('"') % 2:
                raise DataError(
                    f"Line {start} opens a quote and never closes it; remove the quote."
                )
            else:
                line, index = " ".join([line, *swallowed]), index + len(swallowed)
        if line.strip(' \t,;|"'):
            yield start, _cells(line, delimiter)


def _is_data(line: str, delimiter: str) -> bool:
    return count_numbers(line.split(None if delimiter == SPACES else delimiter)) >= 3


def _take_gslib_header(lines: list[str]) -> list[str]:
    """Blank out a title, a count of columns and one name on each line; return the names."""
    count = re.fullmatch(r"\s*(\d{1,3})(\s+[-+.\deE]+)*\s*", lines[1]) if len(lines) > 2 else None
    width = int(count[1]) if count else 0
    names = [line.strip() for line in lines[2 : 2 + width]]
    first = next((line for line in islice(lines, 2 + width, None) if line.strip()), "")
    if width < 2 or count_numbers(re.split(r"[\s,]+", first.strip())) < 2:
        return []
    if not all(names) or any(count_numbers(re.split(r"[\s,;|]+", name)) > 1 for name in names):
        return []
    lines[: 2 + width] = [""] * (2 + width)
    return names
