"""Read one column of a table as it is written, for labels such as 1.1 and 1.10."""

from collections.abc import Iterator
from itertools import chain, pairwise
from typing import BinaryIO

from surfacelab.errors import collected_warnings
from surfacelab.io.read.formats.archives import is_workbook, unpacked
from surfacelab.io.read.formats.detection import could_hold_samples
from surfacelab.io.read.formats.input_file import InputFile
from surfacelab.io.read.formats.workbook import split_workbook
from surfacelab.io.read.text.decoding import QUOTED_LINES
from surfacelab.io.read.text.rows import Row, cut, split_text


def cells_as_written(
    stream: BinaryIO, position: int, encoding: str | None, sheet: str | None
) -> dict[int, str]:
    """Return the text of a column by line number, in a delimited text or a workbook."""
    file = InputFile(stream, None, encoding, sheet)
    with collected_warnings(), file.held:  # the warnings were given when the numbers were read
        rows = _rows(unpacked(file, could_hold_samples))
        return {line: cells[position] for line, cells in rows if position < len(cells)}


def _rows(file: InputFile) -> Iterator[Row]:
    if is_workbook(file):
        yield from split_workbook(file.stream, file.worksheet).stored
        return
    delimiter = split_text(file.text).delimiter
    block_line = 1
    first_unread = 1
    for block, next_block in pairwise(chain(file.text.blocks(), [""])):
        lines = block.split("\n")
        unread = range(first_unread, block_line + len(lines))
        # A quoted cell may run on into the next block.
        ahead = next_block.split("\n", QUOTED_LINES)[:QUOTED_LINES]
        rows, _, lines_used = cut(lines[first_unread - block_line :] + ahead, unread, delimiter)
        yield from rows
        block_line += len(lines)
        first_unread += lines_used
