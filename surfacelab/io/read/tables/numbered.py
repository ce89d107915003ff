"""Recognise a header made of numbers, which would pass for the first row of data."""

from itertools import pairwise

from surfacelab.io.read.columns.names import part_of
from surfacelab.io.read.text.numbers import are_counts
from surfacelab.io.read.text.rows import Row

_FEWEST_IN_SERIES = 3  # any two numbers are evenly spaced
# The rows, from the top, by which each kind of header is judged.
_ROWS_FOR_SERIES = 10
_ROWS_FOR_NUMBERS = 20
_FEWEST_BELOW_NUMBERS = 5  # fewer rows say too little about their columns


def is_pandas_header(data: list[Row]) -> bool:
    """Tell whether the first row is the 0, 1, 2 with which pandas names unnamed columns."""
    first = data[0].cells
    has_index = first[0] == ""
    names = first[1:] if has_index else first
    if names != [str(i) for i in range(len(names))]:
        return False
    if has_index:
        return True
    # The row could be a point, unless it is the only whole number in one of its columns.
    columns = zip(*(row.cells for row in data[1:]), strict=False)
    return any(not any(cell.isdigit() for cell in column) for column in columns)


def is_series_header(data: list[Row]) -> bool:
    """Tell whether the first row is a name and then even steps, as in "site, 2019, 2020, 2021"."""
    name, *series = data[0].cells
    below = [row.cells for row in data[1:_ROWS_FOR_SERIES]]
    is_known_name = name.isalpha() and part_of(name) != ""
    if not below or not is_known_name:
        return False
    if not all(cell.isdecimal() for cell in series) or not _rises_evenly(series):
        return False
    # It is data if a row below has the same label, or whole numbers too.
    return not any(cells[0] == name or are_counts(cells[1:]) for cells in below)


def is_numbered_header(data: list[Row]) -> bool:
    """Tell whether the first row rises in even steps, above columns that all have fractions."""
    first, *below = (_filled(row) for row in data[:_ROWS_FOR_NUMBERS])
    if len(below) < _FEWEST_BELOW_NUMBERS:
        return False
    if not are_counts(first) or not _rises_evenly(first):
        return False
    columns = zip(*below, strict=False)
    return not any(are_counts(column) for column in columns)


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _rises_evenly(cells: list[str]) -> bool:
    if len(cells) < _FEWEST_IN_SERIES:
        return False
    values = [float(cell) for cell in cells]
    steps = {later - earlier for earlier, later in pairwise(values)}
    return len(steps) == 1 and min(steps) > 0
