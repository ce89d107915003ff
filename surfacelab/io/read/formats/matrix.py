r"""List the cells of a matrix as points. `matrix_top` recognises one.

::

    y\x   10    20                x    y   z
    0     1.5   1.7    becomes    10   0   1.5
    5           1.9               20   0   1.7
                                  20   5   1.9
"""

from dataclasses import replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.read.columns.names import part_of
from surfacelab.io.read.columns.sheet import Column, Sheet
from surfacelab.io.read.formats.matrix_top import MatrixTop, corner_names
from surfacelab.io.read.tables.batches import Dialect
from surfacelab.io.read.tables.first_table import find_dialect, read_rows
from surfacelab.io.read.tables.structure import Structure
from surfacelab.io.read.text.numbers import count_numbers, doubt_about, has_ambiguous_mark, number
from surfacelab.io.read.text.rows import Rows
from surfacelab.messages import Argument, Message, Remedy


def read_matrix(rows: Rows, top: MatrixTop, decimal: str | None, keeps_gaps: bool) -> Sheet:
    """Read the rows below `top`, and give the columns x, y and the value of each filled cell."""
    dialect = _dialect_below(rows, top, decimal, keeps_gaps)
    sheet, _ = read_rows(rows, dialect, wanted=None)
    side_index, *value_indices = dialect.structure.numeric
    side = sheet.columns[side_index]
    value_columns = [sheet.columns[i] for i in value_indices]
    along = np.array([_coordinate(top, i, dialect.marks[i]) for i in value_indices], float)
    value, row_of_point, column_of_point = _filled_cells(value_columns, keeps_gaps)

    side_name, top_name = corner_names(top.corner)
    value.name = "value" if "z" in (side_name, top_name) else "z"
    from_top = Column(top_name, along[column_of_point])
    from_side = Column(side_name, side.values[row_of_point], doubt=side.doubt)
    x_runs_down = part_of(side_name) == "x" or part_of(top_name) == "y"
    x, y = (from_side, from_top) if x_runs_down else (from_top, from_side)
    x.name = x.name or "x"
    y.name = y.name or "y"

    said = (
        f"Read a matrix, with {from_top.name} along line {top.line} and {from_side.name} down "
        "the side"
    )
    if top.doubtful:
        example = Argument("columns", [1, 2, 3])
        remedy = Remedy("if its rows are points, choose their columns, as in ", example, key="rows")
        sheet.cautions.append(Message(said, remedy))
    else:
        sheet.notes.append(f"{said}.")
    gaps = len(sheet.lines) * len(value_columns) - len(value.values)
    if gaps:
        sheet.notes.append(f"Passed over {counted(gaps, 'empty cell')}.")
    return replace(
        sheet,
        columns=[x, y, value],
        lines=sheet.lines[row_of_point],
        named=True,
        settled=True,
        is_matrix=True,
    )


def _dialect_below(rows: Rows, top: MatrixTop, decimal: str | None, keeps_gaps: bool) -> Dialect:
    """Describe the rows below the top as a table without names."""
    width = 1 + len(top.cells)
    below = [cells for line, cells in rows.sample if line > top.line and len(cells) == width]
    filled = [i for i in range(width) if count_numbers(cells[i] for cells in below)]
    if keeps_gaps:
        filled += [i for i, cell in enumerate(top.cells, 1) if count_numbers([cell])]
    structure = Structure(
        names=[],
        line=top.line,
        start=top.line + 1,
        first=top.line + 1,
        numeric=list(range(filled[0], max(filled) + 1)),
        usual=width,
        width=width,
    )
    # The top holds numbers too, so it helps to settle the decimal marks.
    with_top = replace(structure, start=top.line)
    return replace(find_dialect(rows, with_top, decimal), structure=structure)


def _coordinate(top: MatrixTop, column: int, mark: str) -> float | None:
    """Read the cell of the top that stands over a column, by that column's decimal mark."""
    cell = top.cells[column - 1].strip()
    if not mark and has_ambiguous_mark(cell):
        raise DataError(doubt_about(cell, top.line))
    return number(cell, mark or ".")


def _filled_cells(columns: list[Column], keeps_gaps: bool) -> tuple[Column, Array, Array]:
    """List the filled cells row by row. Return them, and the row and the column of each."""
    values = np.column_stack([column.values for column in columns])
    words = {
        (row, index): word
        for index, column in enumerate(columns)
        for row, word in column.text.items()
    }
    is_filled = ~np.isnan(values)
    for place in words:  # they stay, to be reported like any other text among numbers
        is_filled[place] = True
    is_word = is_filled & np.isnan(values)
    is_filled |= keeps_gaps
    row_of_cell, column_of_cell = (index.astype(np.int32) for index in np.nonzero(is_filled))
    values = values[is_filled]

    word_places = np.flatnonzero(is_word[is_filled]).tolist()
    words_in_order = [words[place] for place in sorted(words)]
    text = dict(zip(word_places, words_in_order, strict=True))
    doubt = next((column.doubt for column in columns if column.doubt), "")
    return Column("", values, text, doubt), row_of_cell, column_of_cell
