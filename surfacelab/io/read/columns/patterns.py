"""What a column's content says about its part, where its name does not."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.columns.sheet import FIRST_ROWS, FIRST_WORDS, Column, Sheet

_MONTH = r"[^\W\d_]{3,9}\.?"
_DATE = re.compile(
    r"\d{4}[-/]\d\d?\b|\d\d?[-/.]\d\d?[-/.]\d\d|\d{4}\.\d\d?\.\d|\d\d?/\d{4}$|\d\d?:\d\d|\d{4}年"
    rf"|\d\d?\.?[- /]{_MONTH}[- /,]+\d\d|{_MONTH} \d\d?,? \d{{4}}|\d{{8}}T\d\d"
    r"|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[- ]\d\d"
)


def holds_dates(column: Column) -> bool:
    """Tell whether a column of text holds dates or times, and not always the same one."""
    distinct = set(islice(column.text.values(), FIRST_WORDS))
    return len(distinct) > 1 and column.mostly(_DATE) and not column.is_numeric


def numbers_rows(sheet: Sheet, index: int, following: int) -> bool:
    """Tell whether a column gives each row a whole number of its own.

    Unless they rise, the `following` column must have fractions, or both may be coordinates.
    """
    values, others = (_first(sheet.columns[i]) for i in (index, following))
    if len(values) < 3 or (values % 1).any() or values.min() < 0:
        return False
    distinct = len(np.unique(values)) >= 0.95 * len(values)  # a point may be shot twice
    return bool((np.diff(values) > 0).all() or (distinct and (others % 1).any()))


def is_extra(sheet: Sheet, index: int) -> bool:
    """Tell whether a column counts 1, 2, 3, or holds the normals or the colours of a mesh."""
    column = sheet.columns[index]
    counts = len(values := _first(column)) > 4 and bool((np.diff(values) == 1).all())
    return counts or column.name in ("nx", "ny", "nz", "red", "green", "blue", "alpha")


def is_point_file(sheet: Sheet, chosen: Sequence[int]) -> bool:
    """Recognise a surveyor's number, two coordinates, elevation and description, with no header.

    Where the number or the description is lacking or odd, the sizes must be those of a northing
    and an easting in UTM.
    """
    if sheet.named or list(chosen) != [1, 2, 3]:
        return False
    rest = sheet.columns[4:]
    described = bool(rest) and (bool(rest[0].text) or not rest[0].numbers)
    if described and numbers_rows(sheet, 0, 1):
        return True
    first, second = (_first(sheet.columns[i]) for i in (1, 2))
    return bool(
        len(first) and len(second) and 1e5 < np.median(second) < 1e6 < np.median(first) < 1e7
    )


def _first(column: Column) -> Array:
    values = column.values[:FIRST_ROWS]
    return values[np.isfinite(values)]
