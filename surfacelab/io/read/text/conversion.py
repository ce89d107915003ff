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
    plain, joined = cells, "\n".join(cells)
    if "_" in joined or decimal == ",":  # Python reads 1_0 as ten
        plain = (swap_marks(joined) if decimal == "," else joined).replace("_", "?").split("\n")
    read: list[float] = []
    failed, numbers = [], map(float, plain)
    while len(read) < len(cells):
        try:
            read.extend(numbers)  # which keeps what came before an error, and goes on after it
        except ValueError:
            failed.append(len(read))
            read.append(nan)
    values, words = np.array(read, float), np.zeros(len(cells), bool)
    others = [cells[i] for i in failed]
    values[failed], words[failed], summaries = _look_up(others, set(others), decimal)
    return values, words, summaries


def read_labels(cells: list[str], decimal: str) -> tuple[Array, Array, set[str]]:
    """Return the same as `read_numbers`, but sooner for a column that mostly holds text."""
    notable = set(_NOTABLE.findall("\n" + "\n".join(cells)))
    return _look_up(cells, notable, decimal)


def _look_up(cells: list[str], notable: set[str], decimal: str) -> tuple[Array, Array, set[str]]:
    """Read each notable cell once. All others are words."""
    numbers = {cell: value for cell in notable if (value := number(cell, decimal)) is not None}
    others = notable - numbers.keys()
    wordless = numbers.keys() | {cell for cell in others if is_blank(cell)}
    values, words = np.full(len(cells), nan), np.ones(len(cells), bool)
    if numbers:
        values = np.fromiter(map(numbers.get, cells, repeat(nan)), float, len(cells))
    if wordless:
        words = ~np.fromiter(map(wordless.__contains__, cells), bool, len(cells))
    return values, words, {cell for cell in others if SUMMARY.fullmatch(cell.strip())}
