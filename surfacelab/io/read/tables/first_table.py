"""Read the first table among some rows, and say what was passed over."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from surfacelab.io.read.columns.sheet import FIRST_ROWS, Sheet, list_lines
from surfacelab.io.read.tables.batches import Layout
from surfacelab.io.read.tables.boundaries import Ending, count_vertices
from surfacelab.io.read.tables.bulk import batches
from surfacelab.io.read.tables.gathering import MISSHAPEN, Filling
from surfacelab.io.read.tables.heading import Heading, find_heading, is_preamble
from surfacelab.io.read.text.numbers import are_counts, count_numbers, is_word, number, settle_marks
from surfacelab.io.read.text.rows import Row, Rows

Wanted: TypeAlias = Callable[[Sheet], Collection[int]]  # picks columns, given the first rows
FEW_CELLS = 200_000  # of so small a table every column is held


def read_table(rows: Rows, decimal: str | None, wanted: Wanted | None, header: Row | None) -> Sheet:
    """Find the table and read it. A `header` is given where it would pass for data."""
    heading = find_heading(rows, header)
    sheet, end = read_rows(rows, lay_out(rows, heading, decimal), wanted)
    if _begins_with_counts(sheet, rows, heading):
        caution = (
            f"Took line {heading.first} as a count of the rows below it; if it is a point, put a "
            "header above it."
        )
        rows = _from(rows, heading.first + 1)
        sheet, _ = read_rows(rows, lay_out(rows, find_heading(rows), decimal), wanted)
        sheet.cautions.append(caution)
    elif end and is_preamble(len(sheet.lines), _count_points(later := _from(rows, end))):
        caution = (
            f"Read the table from line {end} on, and not the shorter one above it; to read that, "
            "save it as a file of its own."
        )
        sheet, _ = read_rows(later, lay_out(later, find_heading(later), decimal), wanted)
        sheet.cautions.append(caution)
    return sheet


def lay_out(rows: Rows, heading: Heading, decimal: str | None) -> Layout:
    """Settle the decimal mark of each column."""
    if decimal:
        return Layout(heading, rows.delimiter, [decimal] * heading.width)
    data = [cells for line, cells in rows.stored or rows.sample if line >= heading.start]
    marked = [
        [row[i] for row in data if i < len(row) and ("." in row[i] or "," in row[i])]
        for i in range(heading.width)
    ]
    return Layout(heading, rows.delimiter, settle_marks(marked, semicolons=rows.delimiter == ";"))


def read_rows(rows: Rows, layout: Layout, wanted: Wanted | None) -> tuple[Sheet, int]:
    """Return the table, and the line on which another begins, or 0."""
    heading = layout.heading
    kept: Collection[int] = range(heading.width)
    if wanted and rows.count * heading.width > FEW_CELLS:
        kept = wanted(_fill(rows, layout, (), FIRST_ROWS)[0].sheet())
    filling, ending = _fill(rows, layout, kept, rows.count + 1)
    sheet, end = filling.sheet(), ending.line
    if end:
        sheet.end_at(end)
    if vertices := count_vertices(sheet, ending.counts, "\n".join(rows.top[: heading.first - 1])):
        sheet.end_at(end := int(sheet.lines[vertices - 1]) + 1)

    above = [row for row in rows.sample if row[0] < heading.line and heading.fits(row[1])]
    sheet.set_aside["a place above the header"] = [line for line, _ in above]
    sheet.set_aside["a comment mark"][:0] = [
        n for n, cells in rows.comments if heading.line < n < heading.start and heading.fits(cells)
    ]
    passed = [line for line, _ in rows.comments + rows.sample if line < heading.start]
    if is_declared := len(sheet.lines) in ending.counts:  # so the lines above are not lost rows
        passed += [line for line in sheet.set_aside[MISSHAPEN] if line < heading.first]
        sheet.set_aside[MISSHAPEN] = [n for n in sheet.set_aside[MISSHAPEN] if n > heading.first]
    lines = np.union1d(np.array(passed, int), np.asarray(filling.comments))
    lines = lines[(lines != heading.line) & (lines < (end or np.inf))]
    sheet.notes += rows.notes
    if len(lines):
        sheet.notes.append(f"Passed over comments, titles or units on {list_lines(lines)}.")
    sheet.cautions += filter(None, [heading.caution])
    if end and is_declared and _only_faces(_from(rows, end)):
        sheet.notes.append(f"Passed over the faces of a mesh, from line {end} on.")
    elif end:
        sheet.cautions.append(
            f"Another table begins on line {end}, and was not read; to use it, save it as a file "
            "of its own, or join the two under one header."
        )
    return sheet, end


def _fill(rows: Rows, layout: Layout, kept: Collection[int], enough: int) -> tuple[Filling, Ending]:
    ending = Ending(rows, layout.heading)
    filling = Filling(layout, ending, rows.count, kept)
    for batch in batches(rows, layout):
        filling.add(batch)
        if ending.line or filling.count >= enough:
            break
    return filling, ending


def _from(rows: Rows, line: int) -> Rows:
    sample, comments = ([r for r in part if r[0] >= line] for part in (rows.sample, rows.comments))
    return replace(rows, sample=sample, seen=max(rows.seen, line - 1), comments=comments, names=[])


def _count_points(rows: Rows) -> int:
    return 0 if _only_faces(rows) else sum(count_numbers(cells) >= 3 for _, cells in rows.sample)


def _only_faces(rows: Rows) -> bool:
    """Tell whether these rows hold keywords and whole numbers, but no further measurements."""
    pieces = " ".join(" ".join(cells) for _, cells in rows.sample).split()
    numbers = (piece for piece in pieces if not is_word(piece))
    titles = " ".join(" ".join(cells) for _, cells in rows.sample + rows.comments).casefold()
    return are_counts(numbers) and "data" not in titles and "zone" not in titles


def _begins_with_counts(sheet: Sheet, rows: Rows, heading: Heading) -> bool:
    """Tell whether the first row only counts the others, as the "30 49 0" of some meshes does."""
    first, *rest = [cells for line, cells in rows.sample if line >= heading.first][:10]
    if heading.line or heading.names or len(rest) < 3 or not are_counts(first):
        return False
    points, faces = (int(number(cell) or 0) for cell in first[:2])
    fractions = sum(not are_counts(cells) for cells in rest)
    return len(sheet.lines) - 1 in (points, points + faces) and 2 * fractions > len(rest)
