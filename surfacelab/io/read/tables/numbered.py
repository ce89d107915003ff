"""Recognise a header made of numbers, which would pass for the first row of data."""

from itertools import pairwise

from surfacelab.io.read.columns.names import part_of
from surfacelab.io.read.text.numbers import are_counts, is_word
from surfacelab.io.read.text.rows import Row


def is_pandas_header(data: list[Row]) -> bool:
    """Tell whether the first row is the 0, 1, 2 with which pandas names unnamed columns."""
    first, *rest = (cells for _, cells in data)
    indexed = first[0] == ""
    counting = first[indexed:] == [str(i) for i in range(len(first) - indexed)]
    return counting and (
        indexed or any(not any(map(str.isdigit, c)) for c in zip(*rest, strict=False))
    )


def is_series_header(data: list[Row]) -> bool:
    """Tell whether the first row is a name and then even steps, as in "site, 2019, 2020, 2021"."""
    (name, *series), *rest = (cells for _, cells in data[:10])
    if not (part_of(name) and is_word(name) and all(map(str.isdecimal, series)) and rest):
        return False
    steps = {float(b) - float(a) for a, b in pairwise(series)}
    is_data = any(cells[0] == name or are_counts(cells[1:]) for cells in rest)
    return name.isalpha() and len(series) > 2 and len(steps) == 1 and min(steps) > 0 and not is_data


def is_numbered_header(data: list[Row]) -> bool:
    """Tell whether the first row rises in even steps, above columns that all have fractions."""
    first, *rest = ([cell for cell in cells if cell] for _, cells in data[:20])
    if len(rest) < 5 or len(first) < 3 or not are_counts(first):
        return False
    steps = {float(b) - float(a) for a, b in pairwise(first)}
    whole = any(map(are_counts, zip(*rest, strict=False)))
    return len(steps) == 1 and min(steps) > 0 and not whole
