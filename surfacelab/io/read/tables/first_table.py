"""Read the first table among some rows, and say what was passed over."""

from collections.abc import Callable, Collection
from typing import TypeAlias

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.sheet import FIRST_ROWS, Sheet, list_lines
from surfacelab.io.read.tables.batches import Dialect
from surfacelab.io.read.tables.boundaries import BoundaryFinder
from surfacelab.io.read.tables.bulk import batches
from surfacelab.io.read.tables.degrees import CELLS_WEIGHED, find_degrees
from surfacelab.io.read.tables.faces import count_vertices, holds_only_faces
from surfacelab.io.read.tables.gathering import COMMENTED, RAGGED, SheetBuilder
from surfacelab.io.read.tables.structure import Structure, find_structure, is_preamble
from surfacelab.io.read.text.numbers import (
    POINT_NUMBERS,
    are_counts,
    count_numbers,
    number,
    settle_marks,
)
from surfacelab.io.read.text.rows import FEWEST_ROWS, Row, Rows
from surfacelab.messages import Message

Wanted: TypeAlias = Callable[[Sheet], Collection[int]]  # picks columns, given the first rows
FEW_CELLS = 200_000  # of so small a table every column is held
_ROWS_COMPARED = 9  # with a first row that may only count the others


def read_table(rows: Rows, decimal: str | None, wanted: Wanted | None, header: Row | None) -> Sheet:
    """Find the table and read it. A `header` is given where it would pass for data."""
    structure = find_structure(rows, header)
    sheet, boundary = read_rows(rows, find_dialect(rows, structure, decimal), wanted)

    # What was read may show that the table begins further down. Then retry from there.
    if _begins_with_counts(sheet, rows, structure):
        later = rows.from_line(structure.first + 1)
        caution = Message(
            f"Took line {structure.first} as a count of the rows below it",
            "if it is a point, put a header above it",
        )
    elif boundary and is_preamble(len(sheet.lines), _count_points(rows.from_line(boundary))):
        later = rows.from_line(boundary)
        caution = Message(
            f"Read the table from line {boundary} on, and not the shorter one above it",
            "to read that, save it as a file of its own",
        )
    else:
        return sheet
    dialect = find_dialect(later, find_structure(later), decimal)
    sheet, _ = read_rows(later, dialect, wanted)
    sheet.cautions.append(caution)
    return sheet


def find_dialect(rows: Rows, structure: Structure, decimal: str | None) -> Dialect:
    """Settle the decimal mark of each column, and which columns hold degrees."""
    marks = [decimal] * structure.width if decimal else _decimal_marks(rows, structure)
    data = [row.cells for row in rows.sample if row.line >= structure.start]
    full = [cells for cells in data if len(cells) >= structure.usual]
    spread = full[:: 1 + len(full) // CELLS_WEIGHED]
    samples = [[cells[i] for cells in spread] for i in range(structure.usual)]
    names = (structure.names + [""] * structure.usual)[: structure.usual]
    return Dialect(structure, rows.delimiter, marks, find_degrees(names, samples))


def _decimal_marks(rows: Rows, structure: Structure) -> list[str]:
    marked_cells: list[list[str]] = [[] for _ in range(structure.width)]
    for line, cells in rows.stored or rows.sample:
        if line < structure.start:
            continue
        for column, cell in zip(marked_cells, cells, strict=False):
            if "." in cell or "," in cell:
                column.append(cell)
    return settle_marks(marked_cells, semicolons=rows.delimiter == ";")


def read_rows(rows: Rows, dialect: Dialect, wanted: Wanted | None) -> tuple[Sheet, int]:
    """Return the table, and the line on which another begins, or 0."""
    structure = dialect.structure
    columns: Collection[int] = range(structure.width)
    if wanted and rows.count * structure.width > FEW_CELLS:
        first_rows, _ = _gather(rows, dialect, columns=(), enough=FIRST_ROWS)
        top = first_rows.sheet()
        dialect.degrees.describe(top)
        columns = wanted(top)
        del first_rows, top  # before the whole table takes its memory
    builder, finder = _gather(rows, dialect, columns, enough=rows.count + 1)
    sheet = builder.sheet()

    boundary = finder.boundary
    if boundary:
        sheet.end_at(boundary)
    # Faces that are as wide as the vertices interrupt nothing, so the finder has not seen them.
    preamble = "\n".join(rows.top[: structure.first - 1])
    if vertices := count_vertices(sheet, finder.declared, preamble):
        boundary = int(sheet.lines[vertices - 1]) + 1
        sheet.end_at(boundary)

    _set_aside_rows_above(sheet, rows, structure)
    is_declared = len(sheet.lines) in finder.declared
    passed_over = [row.line for row in rows.comments + rows.sample if row.line < structure.start]
    if is_declared:  # all the rows are there, so the ragged lines above them are not lost rows
        ragged = sheet.set_aside[RAGGED]
        passed_over += [line for line in ragged if line < structure.first]
        sheet.set_aside[RAGGED] = [line for line in ragged if line > structure.first]
    lines = np.union1d(np.array(passed_over, int), np.asarray(builder.comment_lines))

    sheet.notes += rows.notes
    dialect.degrees.describe(sheet)
    _note_passed_over(sheet, lines, structure, boundary)
    if structure.caution:
        sheet.cautions.append(structure.caution)
    if boundary and is_declared and holds_only_faces(rows.from_line(boundary)):
        sheet.notes.append(f"Passed over the faces of a mesh, from line {boundary} on.")
    elif boundary:
        sheet.cautions.append(
            Message(
                f"Another table begins on line {boundary}, and was not read",
                "to use it, save it as a file of its own, or join the two under one header",
            )
        )
    return sheet, boundary


def _gather(
    rows: Rows, dialect: Dialect, columns: Collection[int], enough: int
) -> tuple[SheetBuilder, BoundaryFinder]:
    """Read batches until the table ends, or there are `enough` rows."""
    finder = BoundaryFinder(rows, dialect.structure)
    builder = SheetBuilder(dialect.structure, finder, rows.count, columns)
    for batch in batches(rows, dialect):
        dialect.degrees.convert(batch.values, batch.words, batch.cells)
        builder.add(batch)
        if finder.boundary or builder.count >= enough:
            break
    return builder, finder


def _set_aside_rows_above(sheet: Sheet, rows: Rows, structure: Structure) -> None:
    """Record the lines above the data that look like rows of the table."""
    above_header = [row for row in rows.sample if row.line < structure.line]
    sheet.set_aside["a place above the header"] = _fitting_lines(above_header, structure)
    below_header = [row for row in rows.comments if structure.line < row.line < structure.start]
    sheet.set_aside[COMMENTED] = (
        _fitting_lines(below_header, structure) + sheet.set_aside[COMMENTED]
    )


def _fitting_lines(rows: list[Row], structure: Structure) -> list[int]:
    return [row.line for row in rows if structure.fits(row.cells)]


def _note_passed_over(sheet: Sheet, lines: Array, structure: Structure, boundary: int) -> None:
    lines = lines[lines != structure.line]
    if boundary:
        lines = lines[lines < boundary]
    if len(lines):
        sheet.notes.append(f"Passed over comments, titles or units on {list_lines(lines)}.")


def _count_points(rows: Rows) -> int:
    if holds_only_faces(rows):
        return 0
    return sum(count_numbers(row.cells) >= POINT_NUMBERS for row in rows.sample)


def _begins_with_counts(sheet: Sheet, rows: Rows, structure: Structure) -> bool:
    """Tell whether the first row only counts the others, as the "30 49 0" of some meshes does."""
    if structure.line or structure.names:
        return False
    first, *below = (row.cells for row in rows.sample if row.line >= structure.first)
    below = below[:_ROWS_COMPARED]
    if len(below) < FEWEST_ROWS or not are_counts(first):
        return False
    points, faces = (int(number(cell) or 0) for cell in first[:2])
    rows_below = len(sheet.lines) - 1
    if rows_below not in (points, points + faces):
        return False
    # Among points in whole numbers, the first may match by chance.
    with_fractions = sum(not are_counts(cells) for cells in below)
    return with_fractions > len(below) / 2
