"""Read the bulk of a text with NumPy's compiled parser, and look closely only where that fails.

A block is first tried whole. If that fails, its odd lines (comments, the wrong number of cells) go
the careful way and the rest are tried again. If a cell still is no number, NumPy only cuts the
rows, and `cells` reads the columns. The result never depends on which way was taken.
"""

import re
from collections.abc import Iterator
from itertools import chain, compress, pairwise, repeat

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.tables.batches import Batch, Layout, convert
from surfacelab.io.read.text.conversion import swap_marks
from surfacelab.io.read.text.decoding import QUOTED_LINES
from surfacelab.io.read.text.rows import COMMENT, SPACES, Rows, cut

_COMMENT_OR_BLANK = re.compile(rf'\n(?![-\d])(?={COMMENT}|[ \t,;|"]*\n)')
_REMARK = re.compile(r"#(?<=\s#)\s")


def batches(rows: Rows, layout: Layout) -> Iterator[Batch]:
    """Read everything from the first row of data on."""
    start = layout.heading.start
    if rows.blocks is None:
        stored = [row for row in rows.stored if row[0] >= start]
        yield from (convert(stored[i : i + 5000], layout) for i in range(0, len(stored), 5000))
        return
    first = 1
    for block, following in pairwise(chain(rows.blocks(), [""])):
        lines = block.split("\n")
        numbers, first = range(max(first, start), first + len(lines)), first + len(lines)
        if not numbers:
            continue
        if len(numbers) < len(lines):
            lines = lines[-len(numbers) :]
            block = "\n".join(lines)
        if not (batch := _quickly(block, lines, numbers, layout)):
            ahead = following.split("\n", QUOTED_LINES)[:QUOTED_LINES]
            found, comments, used = cut(lines + ahead, numbers, layout.delimiter)
            batch, start = convert(found, layout), numbers[0] + used
            batch.comments = comments
        yield batch


def _quickly(block: str, lines: list[str], span: range, layout: Layout) -> Batch | None:
    """Read a block, unless its quotes call for reading it line by line."""
    heading, delimiter = layout.heading, layout.delimiter
    outline = _outline(block, delimiter)
    if outline is None or (delimiter == SPACES and heading.usual != heading.width):
        return None
    numbers = np.arange(span.start, span.stop)
    mark = "," if delimiter != "," and layout.marks.count(",") > layout.marks.count(".") else "."
    typed = [i for i in heading.numeric if layout.marks[i] == mark]
    # Columns of numbers refuse an odd line by themselves, but one of text would take anything.
    risky = len(typed) < 2 or (len(typed) < heading.usual and any(c in block for c in "#%/!>"))
    odd = np.zeros(len(lines), bool)
    if risky or '"' in block:
        odd[_marked_lines(block, outline, delimiter)] = True
    if not odd.any() and (batch := _parse(lines, numbers, typed, mark, layout)):
        return batch

    shapes = lines if outline is block else outline.split("\n")
    if delimiter == SPACES:
        odd |= np.fromiter(map(len, map(str.split, shapes)), int) != heading.usual
    else:
        odd |= np.fromiter(map(str.count, shapes, repeat(delimiter)), int) != heading.usual - 1
    odd[_marked_lines(block, outline, delimiter)] = True
    even = list(compress(lines, (~odd).tolist()))
    batch = _parse(even, numbers[~odd], typed, mark, layout) if odd.any() else None
    if batch := batch or _parse(even, numbers[~odd], [], ".", layout):
        rows, batch.comments, _ = cut(
            list(compress(lines, odd.tolist())), numbers[odd].tolist(), delimiter
        )
        batch.add(convert(rows, layout))
    return batch


def _outline(block: str, delimiter: str) -> str | None:
    """Shrink each quoted cell to one quote, or give up if any runs over the end of a line."""
    if '"' not in block:
        return block
    parts = block.split('"')
    inside = '"'.join(parts[1::2])
    if len(parts) % 2 == 0 or "\n" in inside:
        return None
    if delimiter == SPACES and re.search(r"[^\S ]|  ", inside):  # which `cut` would tidy
        return None
    return '"'.join(parts[::2])


def _marked_lines(block: str, outline: str, delimiter: str) -> list[int]:
    """Find comments, blank lines, remarks, and quotes that do not open a cell."""
    found = _lines_with(_COMMENT_OR_BLANK, f"\n{block}\n")
    if "#" in block:
        found += _lines_with(_REMARK, block)
    if outline is not block:
        found += _lines_with(re.compile(rf'"(?<=[^{delimiter}\n]")'), outline)
    return found


def _lines_with(pattern: re.Pattern[str], text: str) -> list[int]:
    found, line, place = [], 0, 0
    for match in pattern.finditer(text):
        line, place = line + text.count("\n", place, match.start()), match.start()
        found.append(line)
    return found


def _parse(
    lines: list[str], numbers: Array, typed: list[int], mark: str, layout: Layout
) -> Batch | None:
    """Have NumPy read the `typed` columns as numbers and the others as text, or return None."""
    width = layout.heading.usual
    if not lines or not lines[0].strip():  # NumPy would warn if it found no row at all
        return None
    all_typed = len(typed) == width
    try:
        table = np.loadtxt(
            swap_marks("\n".join(lines)).split("\n") if mark == "," else lines,
            float if all_typed else [("", float if i in typed else object) for i in range(width)],
            comments=None,
            delimiter=None if layout.delimiter == SPACES else layout.delimiter,
            quotechar='"',
            ndmin=2 if all_typed else 1,
        )
    except ValueError:
        return None
    if table.shape != ((len(lines), width) if all_typed else (len(lines),)):
        return None
    batch = Batch.blank(numbers, layout.heading.width)
    if all_typed:
        batch.values[:width] = table.T
    for index, name in enumerate(table.dtype.names or ()):
        if index in typed:
            batch.values[index] = table[name]
            continue
        cells = table[name].tolist()
        if mark == "," and ("." in (text := "\n".join(cells)) or "," in text):
            cells = swap_marks(text).split("\n")
        batch.read(index, cells, layout)
    return batch
