"""Find the SymPy symbols that an answer picks up from the earlier cells of a lesson.

A symbol is known by its `free_symbols`, so SymPy need not be imported.
"""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from surfacelab.course.source import global_names
from surfacelab.course.wording import argument_names, quoted

_DEPTH = 4  # of lists within lists; a list may also hold itself


def symbols_in(value: Any, depth: int = _DEPTH) -> set[str]:
    """Name the symbols in an expression or a Matrix, or in a collection of those."""
    free = getattr(value, "free_symbols", None)
    if isinstance(free, set | frozenset):
        return {str(symbol) for symbol in free}
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = list(value.flat)
    elif isinstance(value, dict):
        value = list(value.values())
    if depth == 0 or not isinstance(value, tuple | list | set):
        return set()
    return {name for part in value for name in symbols_in(part, depth - 1)}


def symbolic_globals(answer: Callable[..., Any]) -> dict[str, set[str]]:
    """Return the global variables with symbols in them that a function or its helpers read.

    The student knows the variable, and its name may differ: `l1` holds the symbol ell1.
    """
    function = inspect.unwrap(answer)
    if not inspect.isfunction(function):
        return {}
    notebook = function.__globals__
    names: set[str] = set()
    waiting = [function]
    while waiting:
        for name in global_names(waiting.pop().__code__) - names:
            names.add(name)
            value = notebook.get(name)
            if inspect.isfunction(value) and value.__globals__ is notebook:
                waiting.append(value)
    found = {name: symbols_in(notebook.get(name)) for name in sorted(names)}
    return {name: symbols for name, symbols in found.items() if symbols}


def blame_globals(answer: Callable[..., Any], variables: list[str]) -> str:
    """Say that a function reads variables that hold symbols, and what it should read."""
    verb = "holds" if len(variables) == 1 else "hold"
    message = (
        f"Your function uses {quoted(variables)} from an earlier cell, "
        f"which {verb} SymPy symbols and not numbers."
    )
    if arguments := argument_names(answer):
        message += f" Work from what the function is given: {quoted(arguments)}."
    return message


def stray_symbols(answer: Callable[..., Any], result: Any) -> str | None:
    """Say which symbols are left in a result and where they came from, if there are any."""
    symbols = symbols_in(result)
    if not symbols:
        return None
    variables = [name for name, held in symbolic_globals(answer).items() if held & symbols]
    if variables:
        return blame_globals(answer, variables)
    noun = "symbol" if len(symbols) == 1 else "symbols"
    return (
        f"Your result still holds the SymPy {noun} {quoted(sorted(symbols))}. "
        "Put a number in the place of each symbol, so that only numbers are returned."
    )
