"""Read rows of cells, from delimited text or a workbook, as a matrix or as a list of points."""

from surfacelab.io.read.columns.sheet import Sheet
from surfacelab.io.read.formats.input_file import InputFile
from surfacelab.io.read.formats.matrix import read_matrix
from surfacelab.io.read.formats.matrix_top import find_matrix_top
from surfacelab.io.read.tables.first_table import read_table
from surfacelab.io.read.text.rows import Rows, split_text


def read_delimited(file: InputFile) -> Sheet:
    """Read a text whose cells are separated by commas, semicolons, tabs, bars or spaces."""
    return read_cells(split_text(file.text), file)


def read_cells(rows: Rows, file: InputFile) -> Sheet:
    """Read the rows as a matrix if they make one and the user's columns allow it."""
    top = find_matrix_top(rows)
    if top is None:
        return read_table(rows, file.decimal, file.wanted, header=None)
    if top.is_declined(file.columns):
        return read_table(rows, file.decimal, file.wanted, top.header)
    return read_matrix(rows, top, file.decimal, file.keeps_gaps)
