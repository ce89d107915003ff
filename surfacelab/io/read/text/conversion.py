"""Turn a column of cells into numbers, looking closely only at those that need it."""

import re
from itertools import repeat
from math import nan

import numpy as np

from surfacelab.arrays import Array
from surfacelab.io.read.text.numbers import is_blank, number

SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|"
    r"st[a-z_]*\W*dev[a-z_]*)\W*",
    re.IGNORECASE,
)
_SWAPPED = bytes.maketrans(b".,", b",.")
# Finds every cell but those that cannot be a number, a gap or a summary: a code such as W12, a
# date or a time, and a word with none of the initials that gaps and summaries have.
_NOTABLE = re.compile(
    r"\n(?![A-Za-z]+[-_ ]?\d|\d+(?::|[-/]\d+[-/]|\.\d+\.\d{4})"
    r"|[bd-fhj-lo-ru-zBD-FHJ-LO-RU-Z\u0370-\u052f\u3040-\u9fff])([^\n]*)"
)


def swap_marks(text: str) -> str:
    """Exchange points and commas, so that a parser of decimal points reads decimal commas."""
    return text.encode(errors="replace").translate(_SWAPPED).decode()


def read_numbers(cells: list[str], decimal: str) -> tuple[Array, Array, set[str]]:
    """Read a column that mostly holds numbers.

    Returns
    -------
    values : ndarray
        NaN where there is no number.
    words : ndarray of bool
        Where a cell is neither a number nor a gap.
    summaries : set of str
        The cells that are labels such as "Total".
    """
    read: list[float] = []
    failed = []
    floats = map(float, _for_python(cells, decimal))
    while len(read) < len(cells):
        try:
            read.extend(floats)  # which keeps what came before an error, and goes on after it
        except ValueError:
            failed.append(len(read))
            read.append(nan)
    values = np.array(read, float)
    words = np.zeros(len(cells), bool)

    others = [cells[i] for i in failed]
    other_values, other_words, summaries = _look_up(others, set(others), decimal)
    values[failed] = other_values
    words[failed] = other_words
    return values, words, summaries


def read_labels(cells: list[str], decimal: str) -> tuple[Array, Array, set[str]]:
    """Return the same as `read_numbers`, but sooner for a column that mostly holds text."""
    notable = set(_NOTABLE.findall("\n" + "\n".join(cells)))
    return _look_up(cells, notable, decimal)


def _for_python(cells: list[str], decimal: str) -> list[str]:
    """Rewrite cells so that `float` reads each rightly, or fails."""
    text = "\n".join(cells)
    if decimal != "," and "_" not in text:
        return cells
    if decimal == ",":
        text = swap_marks(text)
    return text.replace("_", "?").split("\n")  # Python reads 1_0 as ten


def _look_up(cells: list[str], notable: set[str], decimal: str) -> tuple[Array, Array, set[str]]:
    """Read each notable cell once. All others are words."""
    numbers = {}
    not_words = set()
    summaries = set()
    for cell in notable:
        value = number(cell, decimal)
        if value is not None:
            numbers[cell] = value
            not_words.add(cell)
        elif is_blank(cell):
            not_words.add(cell)
        elif SUMMARY.fullmatch(cell.strip()):
            summaries.add(cell)

    # `map` keeps the loops over the cells in compiled code.
    values = np.full(len(cells), nan)
    if numbers:
        values = np.fromiter(map(numbers.get, cells, repeat(nan)), float, len(cells))
    words = np.ones(len(cells), bool)
    if not_words:
        words = ~np.fromiter(map(not_words.__contains__, cells), bool, len(cells))
    return values, words, summaries
