"""Turn the labels of tracks or holes into numbers, and decide what a blank label means."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import counted, warn
from surfacelab.io.read.text.numbers import is_blank


def as_labels(given: Any) -> Array:
    """Write labels of any type and shape as one row of text, in which they can be sorted."""
    cells: Array = np.ma.asarray(given, dtype=object).ravel().filled("")
    return np.array([str(cell).strip() for cell in cells], dtype=str)


def group_numbers(labels: Array) -> Array:
    """Return a number for each row, which rows of one group share."""
    names, numbers = np.unique(labels, return_inverse=True)
    is_gap = np.array([is_blank(name) or name == "NaT" for name in names], dtype=bool)
    blank = is_gap[numbers]
    if not blank.any():
        return numbers

    rows = counted(int(blank.sum()), "row")
    if _heads_its_rows(numbers, blank):
        warn(
            f"Took the group of {rows} with no label from the label above",
            remedy="if that is wrong, label every row",
        )
        labelled_row = np.where(blank, 0, np.arange(len(blank)))
        return numbers[np.maximum.accumulate(labelled_row)]
    warn(
        f"Took {rows} with no label, first at index {blank.argmax()}, as one group",
        remedy="label every row, or those may be predicted from their own track or hole",
    )
    return np.where(blank, len(names), numbers)


def _heads_its_rows(numbers: Array, blank: Array) -> bool:
    """Tell whether each group is named only on its first row, as merged cells leave it."""
    repeats_the_last = (numbers[1:] == numbers[:-1]) & ~blank[1:]
    return not blank[0] and not repeats_the_last.any()
