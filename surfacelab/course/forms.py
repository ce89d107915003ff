"""Say what is wrong with the form of a result: a missing part, no numbers, or too few or many."""

from collections.abc import Iterator, Mapping
from numbers import Complex, Real
from typing import Any

import numpy as np

from surfacelab.course.comparing import fits, shape
from surfacelab.course.wording import counted, in_words, parts_at, with_article

_WHOLE = "your result"


def is_blank(result: Any) -> bool:
    """Tell whether a result is None or `...`, or has nothing else in its parts."""
    return {_is_placeholder(item) for item in _items(result)} == {True}


def wrong_form(mine: Any, theirs: Any) -> str | None:
    """Say why a result cannot be compared with the solution's, or return None if it can."""
    message = _missing(mine) or _not_numbers(mine) or _wrong_size(mine, theirs, _WHOLE)
    return message and message[0].upper() + message[1:]


def _has_parts(value: Any) -> bool:
    # An array of objects is what NumPy makes of a list with something other than numbers in it.
    is_mixed = isinstance(value, np.ndarray) and value.dtype == object and value.ndim > 0
    return is_mixed or isinstance(value, tuple | list)


def _items(result: Any) -> Iterator[Any]:
    """Yield the innermost parts of a result. An array of numbers counts as one."""
    if _has_parts(result):
        for part in result:
            yield from _items(part)
    elif isinstance(result, np.ndarray) and result.ndim == 0:
        yield result.item()
    else:
        yield result


def _is_placeholder(item: Any) -> bool:
    return item is None or item is ...


def _missing(result: Any) -> str | None:
    gaps = [item for item in _items(result) if _is_placeholder(item)]
    if not gaps:
        return None
    written = "`None`" if gaps[0] is None else "`...`"
    places = [i for i, part in enumerate(result) if any(map(_is_placeholder, _items(part)))]
    verb = "is" if len(places) == 1 else "are"
    state = "missing" if all(is_blank(result[i]) for i in places) else "unfinished"
    return (
        f"{parts_at(places)} of {_WHOLE} {verb} still {state}. Put your answer where {written} is."
    )


def _not_numbers(result: Any) -> str | None:
    if shape(result) is not None:
        return None
    odd = next((item for item in _items(result) if shape(item) is None), result)
    kind, remedy = _kind_of(odd)
    subject = _WHOLE
    if isinstance(result, tuple):
        place = next(i for i, part in enumerate(result) if shape(part) is None)
        subject = f"{parts_at([place])} of {_WHOLE}"
        result = result[place]
    verb = "holds" if isinstance(result, tuple | list | np.ndarray) else "is"
    return f"{subject} {verb} {kind}. {remedy}"


def _kind_of(item: Any) -> tuple[str, str]:
    """Name something that is no real number, and say what to do about it."""
    if isinstance(item, np.ndarray) and item.size:
        item = item.flat[0]
    if isinstance(item, str | bytes):
        return "text (a str)", "Return the number itself, with no quotation marks or formatting."
    if isinstance(item, Complex) and not isinstance(item, Real):
        remedy = "Look for a root or a power of a negative number, and return real numbers."
        return "a complex number", remedy
    if isinstance(item, Real):
        return "too large to compute with", "Look for a power that is too high."
    if hasattr(item, "free_symbols"):
        remedy = "Look for a division by zero, or a root of a negative number."
        return "a SymPy expression with no real value", remedy
    if isinstance(item, Mapping):
        return "a dictionary", "Return only the numbers, in the order that the exercise gives."
    if isinstance(item, set | frozenset):
        return "a set, which has no order", "Use square brackets in place of the curly ones."
    if isinstance(item, Iterator):
        return "a loop that has not run yet", "Put it inside list(), to get its numbers."
    name = with_article(type(item).__name__)
    if callable(item):
        kind = "a function" if hasattr(item, "__name__") else name
        return f"{kind} that has not been called", "Add parentheses, with any arguments inside."
    return f"{name} and not a number", "Take the numbers out of it, and return those."


def _wrong_size(mine: Any, theirs: Any, subject: str) -> str | None:
    if fits(mine, theirs):
        return None
    given, wanted = shape(mine), shape(theirs)
    in_parts = isinstance(theirs, tuple) or isinstance(wanted, list)
    if in_parts and isinstance(mine, tuple | list) and len(mine) == len(theirs):
        place = next(i for i in range(len(mine)) if not fits(mine[i], theirs[i]))
        return _wrong_size(mine[place], theirs[place], f"{parts_at([place])} of {subject}")
    count = _count(wanted)
    if count and _count(given) is not None:
        verb = "is" if count == 1 else "are"
        message = f"{subject} has {_amount(mine)}, where {in_words(count)} {verb} expected"
    else:
        message = f"{subject} has {_amount(mine)}, but should have {_amount(theirs)}"
    if in_parts and subject == _WHOLE:
        return f"{message}. Write the parts after `return`, with commas between them."
    if isinstance(theirs, np.ndarray) and theirs.ndim == 1:
        return f"{message}, in an array of shape {wanted}."
    return f"{message}."


def _count(form: Any) -> int | None:
    """Count the numbers of a shape that is a single number or a plain row of them."""
    if isinstance(form, list) or len(form) > 1:
        return None
    return form[0] if form else 1


def _amount(result: Any) -> str:
    form = shape(result)
    if (count := _count(form)) is not None:
        return counted(count, "number")
    if isinstance(form, list) or isinstance(result, tuple):
        return counted(len(result), "part")
    if len(form) == 2:
        return f"{counted(form[0], 'row')} and {counted(form[1], 'column')}, or shape {form}"
    return f"shape {form}"
