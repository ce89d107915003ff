"""Read the bulk of a text with NumPy's compiled parser, and look closely only where that fails.

A block is first tried whole. If that fails, its irregular lines (comments, the wrong number of
cells) go the careful way of `batches`, and the rest are tried again. If a cell still is no number,
NumPy only cuts the rows, and `conversion` reads the columns. The result never depends on which way
was taken.
"""

import re
from collections.abc import Iterator
from itertools import chain, compress, pairwise, repeat

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.tables.batches import Batch, Dialect, convert
from surfacelab.io.read.tables.decimals import read_decimals
from surfacelab.io.read.text.conversion import swap_marks
from surfacelab.io.read.text.decoding import QUOTED_LINES
from surfacelab.io.read.text.rows import COMMENT, COMMENT_MARKS, ROW_NUMBERS, SPACES, Rows, cut

_COMMENT_OR_BLANK = re.compile(rf'\n(?![-\d])(?={COMMENT}|[ \t,;|"]*\n)')
_REMARK = re.compile(r"#(?<=\s#)\s")
_WORKBOOK_BATCH = 5000  # rows that are converted at once


def batches(rows: Rows, dialect: Dialect) -> Iterator[Batch]:
    """Read everything from the first row of data on."""
    if rows.blocks is not None:
        yield from _text_batches(rows.blocks(), dialect)
        return
    stored = [row for row in rows.stored if row.line >= dialect.structure.start]
    for start in range(0, len(stored), _WORKBOOK_BATCH):
        yield convert(stored[start : start + _WORKBOOK_BATCH], dialect)


def _text_batches(blocks: Iterator[str], dialect: Dialect) -> Iterator[Batch]:
    first_unread = dialect.structure.start
    next_block_line = 1
    for block, next_block in pairwise(chain(blocks, [""])):
        lines = block.split("\n")
        block_line = next_block_line
        next_block_line += len(lines)
        line_numbers = range(max(block_line, first_unread), next_block_line)
        if not line_numbers:
            continue
        if len(line_numbers) < len(lines):
            lines = lines[-len(line_numbers) :]
            block = "\n".join(lines)

        batch = _quickly(block, lines, line_numbers, dialect)
        if batch is None:
            # A quoted cell may run on into the next block.
            ahead = next_block.split("\n", QUOTED_LINES)[:QUOTED_LINES]
            found, comments, lines_used = cut(lines + ahead, line_numbers, dialect.delimiter)
            first_unread = line_numbers.start + lines_used
            batch = convert(found, dialect)
            batch.comments = comments
        yield batch


def _quickly(block: str, lines: list[str], span: range, dialect: Dialect) -> Batch | None:
    """Read a block, unless its quotes call for reading it line by line."""
    structure = dialect.structure
    delimiter = dialect.delimiter
    masked = _mask_quoted_cells(block, delimiter)
    if masked is None:
        return None
    if delimiter == SPACES and structure.usual != structure.width:
        return None
    line_numbers = np.arange(span.start, span.stop)
    mark = _commonest_mark(dialect)
    as_floats = [i for i in structure.numeric if dialect.marks[i] == mark]

    # Columns of numbers refuse an irregular line by themselves, but one of text takes anything.
    has_text = len(as_floats) < structure.usual
    may_hide_comment = has_text and any(character in block for character in COMMENT_MARKS)
    must_search = may_hide_comment or len(as_floats) < ROW_NUMBERS or '"' in block
    if not (must_search and _marked_lines(block, masked, delimiter)):
        batch = _parse(lines, line_numbers, as_floats, mark, dialect)
        if batch is not None:
            return batch

    masked_lines = lines if masked is block else masked.split("\n")
    is_irregular = _count_cells(masked_lines, delimiter) != structure.usual
    is_irregular[_marked_lines(block, masked, delimiter)] = True
    is_regular = ~is_irregular
    regular = list(compress(lines, is_regular.tolist()))
    batch = None
    if is_irregular.any():
        batch = _parse(regular, line_numbers[is_regular], as_floats, mark, dialect)
    if batch is None:
        batch = _parse(regular, line_numbers[is_regular], [], ".", dialect)
    if batch is None:
        return None

    irregular = list(compress(lines, is_irregular.tolist()))
    rows, comments, _ = cut(irregular, line_numbers[is_irregular].tolist(), delimiter)
    batch.comments = comments
    batch.add(convert(rows, dialect))
    return batch


def _commonest_mark(dialect: Dialect) -> str:
    if dialect.delimiter != "," and dialect.marks.count(",") > dialect.marks.count("."):
        return ","
    return "."


def _count_cells(lines: list[str], delimiter: str) -> Array:
    # `map` keeps the loop over the lines in compiled code.
    if delimiter == SPACES:
        return np.fromiter(map(len, map(str.split, lines)), int)
    return np.fromiter(map(str.count, lines, repeat(delimiter)), int) + 1


def _mask_quoted_cells(block: str, delimiter: str) -> str | None:
    """Shrink each quoted cell to one quote, or give up if any runs over the end of a line."""
    if '"' not in block:
        return block
    parts = block.split('"')  # by turns outside and inside the quotes
    is_left_open = len(parts) % 2 == 0
    inside = '"'.join(parts[1::2])
    if is_left_open or "\n" in inside:
        return None
    if delimiter == SPACES and re.search(r"[^\S ]|  ", inside):  # which `cut` would tidy
        return None
    return '"'.join(parts[::2])


def _marked_lines(block: str, masked: str, delimiter: str) -> list[int]:
    """Find comments, blank lines, remarks, and quotes that do not open a cell."""
    found = _lines_with(_COMMENT_OR_BLANK, f"\n{block}\n")
    if "#" in block:
        found += _lines_with(_REMARK, block)
    if masked is not block:
        stray_quote = re.compile(rf'"(?<=[^{delimiter}\n]")')
        found += _lines_with(stray_quote, masked)
    return found


def _lines_with(pattern: re.Pattern[str], text: str) -> list[int]:
    """Return the index of the line on which each match begins."""
    found = []
    line = 0
    place = 0
    for match in pattern.finditer(text):
        line += text.count("\n", place, match.start())
        place = match.start()
        found.append(line)
    return found


def _parse(
    lines: list[str], line_numbers: Array, as_floats: list[int], mark: str, dialect: Dialect
) -> Batch | None:
    """Have NumPy read the columns `as_floats` as numbers and the others as text, or return None."""
    if not lines or not lines[0].strip():  # NumPy would warn if it found no row at all
        return None
    if mark == ",":
        lines = swap_marks("\n".join(lines)).split("\n")
    width = dialect.structure.usual
    types = [(str(i), float if i in as_floats else object) for i in range(width)]
    all_floats = len(as_floats) == width
    delimiter = None if dialect.delimiter == SPACES else dialect.delimiter
    table = read_decimals(lines, delimiter) if all_floats else None
    try:
        if table is None:
            table = np.loadtxt(
                lines,
                float if all_floats else types,
                comments=None,
                delimiter=delimiter,
                quotechar='"',
                ndmin=2 if all_floats else 1,
            )
    except ValueError:
        return None
    expected_shape = (len(lines), width) if all_floats else (len(lines),)
    if table.shape != expected_shape:  # NumPy passes over blank lines
        return None

    batch = Batch.blank(line_numbers, dialect.structure.width)
    if all_floats:
        batch.values[:width] = table.T
        return batch
    for index in range(width):
        column = table[str(index)]
        if index in as_floats:
            batch.values[index] = column
        else:
            batch.read(index, _as_written(column.tolist(), mark), dialect)
    return batch


def _as_written(cells: list[str], mark: str) -> list[str]:
    """Undo the exchange of points and commas, in a column of text."""
    if mark != ",":
        return cells
    text = "\n".join(cells)
    if "." in text or "," in text:
        return swap_marks(text).split("\n")
    return cells
