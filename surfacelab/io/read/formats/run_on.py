"""Read numbers that run on from line to line, as those of text grids and of VTK do."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted
from surfacelab.io.read.text.conversion import read_numbers
from surfacelab.io.read.text.decoding import Text, require_small
from surfacelab.io.read.text.numbers import SHOWN_CHARACTERS


def numbers_below(text: Text, line: int, count: int, *, more_may_follow: bool = False) -> Array:
    """Read exactly `count` numbers from below a line, however many stand on each line."""
    require_small(2 * count)  # each takes a digit and a space
    values = np.empty(count)
    found = 0
    for block in _blocks_below(text, line):
        part = _numbers_in(block, most=count - found if more_may_follow else None)
        room = values[found : found + len(part)]
        room[:] = part[: len(room)]
        found += len(part)
        if more_may_follow and found >= count:
            break
    if found != count:
        raise DataError(
            f"The file declares {counted(count, 'number')} but holds {found:,}",
            remedy="export it again",
        )
    return values


def _numbers_in(block: str, most: int | None) -> Array:
    with suppress(ValueError):  # NumPy's parser is fast, but takes only plain numbers
        if block.strip():
            return np.loadtxt([block.replace("\n", " ")], comments=None, ndmin=1)[:most]
    cells = block.split()[:most]
    values, words, _ = read_numbers(cells, "," if "," in block else ".")
    if words.any():
        word = cells[words.argmax()][:SHOWN_CHARACTERS]
        raise DataError(f"The file has {word!r} among its numbers", remedy="export it again")
    return values


def _blocks_below(text: Text, line: int) -> Iterator[str]:
    to_skip = line
    for block in text.blocks():
        parts = block.split("\n", to_skip)
        if len(parts) > to_skip:
            yield parts[-1]
        to_skip = max(to_skip - len(parts), 0)
