"""Put counts, lists and values into a beginner's words."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from surfacelab.course.comparing import shape

_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")


def in_words(count: int) -> str:
    """Spell a small number."""
    return _COUNTS[count] if count < len(_COUNTS) else str(count)


def counted(count: int, noun: str) -> str:
    """Give "one number" or "two numbers"."""
    return f"{in_words(count)} {noun}" if count == 1 else f"{in_words(count)} {noun}s"


def listed(words: Sequence[str]) -> str:
    """Give "a", "a and b", or "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(names: Sequence[str]) -> str:
    """List some names from the code."""
    return listed([f"`{name}`" for name in names])


def parts_at(places: Sequence[int]) -> str:
    """Name parts by their places, which count from zero: "the first and third parts"."""
    noun = "part" if len(places) == 1 else "parts"
    if max(places) < len(_ORDINALS):
        return f"the {listed([_ORDINALS[place] for place in places])} {noun}"
    return f"{noun} {listed([str(place + 1) for place in places])}"


def with_article(noun: str) -> str:
    """Give "a set" or "an Axes"."""
    return f"an {noun}" if noun[0].lower() in "aeiou" else f"a {noun}"


def brief(value: Any) -> str:
    """Write a value on one short line."""
    if isinstance(shape(value), list):
        return f"({', '.join(map(brief, value))})"
    if shape(value) is None:
        return getattr(value, "__name__", "…")
    text = np.array2string(np.asarray(value), precision=4, threshold=8, edgeitems=2, separator=", ")
    return " ".join(text.split())


def argument_names(function: Callable[..., Any]) -> list[str]:
    """List the names of a function's arguments. Some compiled functions do not tell."""
    try:
        return list(inspect.signature(function).parameters)
    except (TypeError, ValueError):
        return []
