"""What a column's content says about its part, where its name does not."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.names import names_remarks
from surfacelab.io.read.columns.sheet import FIRST_ROWS, FIRST_WORDS, Column, Sheet

_MONTH = r"[^\W\d_]{3,9}\.?"
_DATE = re.compile(
    r"\d{4}[-/]\d\d?\b|\d\d?[-/.]\d\d?[-/.]\d\d|\d{4}\.\d\d?\.\d|\d\d?/\d{4}$|\d\d?:\d\d|\d{4}年"
    rf"|\d\d?\.?[- /]{_MONTH}[- /,]+\d\d|{_MONTH} \d\d?,? \d{{4}}|\d{{8}}T\d\d"
    r"|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[- ]\d\d"
)
_PHRASE = re.compile(r"\S+ \S+ \S")
_MESH_EXTRAS = ("nx", "ny", "nz", "red", "green", "blue", "alpha")  # normals and colours
# Fewer rows than these may rise, or count 1, 2, 3, by chance.
_FEWEST_RISING = 3
_FEWEST_COUNTING = 5
_LEAST_SHARE_DISTINCT = 0.95  # of a surveyor's point numbers, as a point may be shot twice
# In metres, an easting in UTM has six digits, and most northings have seven.
_EASTINGS = (1e5, 1e6)
_NORTHINGS = (1e6, 1e7)


def holds_dates(column: Column) -> bool:
    """Tell whether a column of text holds dates or times, and not always the same one."""
    distinct = set(islice(column.text.values(), FIRST_WORDS))
    return len(distinct) > 1 and column.mostly(_DATE) and not column.is_numeric


def holds_remarks(column: Column) -> bool:
    """Tell whether a column is named for remarks, and holds phrases and no number."""
    return names_remarks(column.name) and column.mostly(_PHRASE) and column.numbers == 0


def numbers_rows(sheet: Sheet, index: int, following: int) -> bool:
    """Tell whether a column gives each row a whole number of its own.

    Unless they rise, the `following` column must have fractions, or both may be coordinates.
    """
    values = _first_numbers(sheet.columns[index])
    if len(values) < _FEWEST_RISING or _has_fractions(values) or values.min() < 0:
        return False
    if (np.diff(values) > 0).all():
        return True
    are_distinct = len(np.unique(values)) >= _LEAST_SHARE_DISTINCT * len(values)
    return are_distinct and _has_fractions(_first_numbers(sheet.columns[following]))


def is_extra(column: Column) -> bool:
    """Tell whether a column counts 1, 2, 3, or holds the normals or the colours of a mesh."""
    if column.name in _MESH_EXTRAS:
        return True
    values = _first_numbers(column)
    return len(values) >= _FEWEST_COUNTING and bool((np.diff(values) == 1).all())


def varies(column: Column) -> bool:
    """Tell whether a column holds more than one number."""
    values = column.values[np.isfinite(column.values)]
    return len(values) > 0 and bool(np.ptp(values) > 0)


def is_point_file(sheet: Sheet, chosen: Sequence[int]) -> bool:
    """Recognise a surveyor's number, two coordinates, elevation and description, with no header.

    Where the number or the description is lacking or odd, the sizes must be those of a northing
    and an easting in UTM.
    """
    if sheet.named or list(chosen) != [1, 2, 3]:
        return False
    _, first, second, _, *rest = sheet.columns
    has_description = bool(rest) and (bool(rest[0].text) or rest[0].numbers == 0)
    if has_description and numbers_rows(sheet, 0, following=1):
        return True
    return _lies_within(first, *_NORTHINGS) and _lies_within(second, *_EASTINGS)


def _lies_within(column: Column, low: float, high: float) -> bool:
    values = _first_numbers(column)
    return len(values) > 0 and bool(low < np.median(values) < high)


def _has_fractions(values: Array) -> bool:
    return bool((values % 1).any())


def _first_numbers(column: Column) -> Array:
    values = column.values[:FIRST_ROWS]
    return values[np.isfinite(values)]
