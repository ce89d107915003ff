"""Say where and why a function raised an exception."""

import inspect
import linecache
import traceback
from collections.abc import Callable
from typing import Any

from surfacelab.course.symbols import blame_globals, symbolic_globals, symbols_in
from surfacelab.course.wording import quoted

# What Python and NumPy raise when a symbol stands where a number or an array should.
_CAUSED_BY_SYMBOLS = (TypeError, AttributeError, ValueError)


def raised(function: Callable[..., Any], error: BaseException) -> str:
    """Name an exception, and the last line of the function's own module that led to it."""
    place = ""
    if frames := _own_frames(function, error):
        frame, number = frames[-1]
        code = frame.f_code
        line = linecache.getline(code.co_filename, number).strip()
        place = f" at line {number}"
        if code.co_name.isidentifier() and code.co_name != getattr(function, "__name__", ""):
            place += f" (in {code.co_name})"
        if line:
            place += f", `{line}`"
    return f"raised {type(error).__name__}{place}: {error}".removesuffix(": ")


def failure(answer: Callable[..., Any], error: BaseException) -> str:
    """Tell a student of an exception. Its likely cause comes first, if one can be seen."""
    cause = _cause(answer, error) if isinstance(error, _CAUSED_BY_SYMBOLS) else None
    if cause:
        return f"{cause} It {raised(answer, error)}"
    return f"Your function {raised(answer, error)}"


def _cause(answer: Callable[..., Any], error: BaseException) -> str | None:
    if "'ellipsis'" in str(error):
        return "Your function computes with a `...` that you have not filled in yet."
    frames = _own_frames(answer, error)
    if not frames:  # the call itself failed
        return None
    if variables := symbolic_globals(answer):
        return blame_globals(answer, list(variables))
    frame, _ = frames[-1]
    if symbols := symbols_in(dict(frame.f_locals)):
        return f"Your function may have SymPy's {quoted(sorted(symbols))} where a number is needed."
    return None


def _own_frames(function: Callable[..., Any], error: BaseException) -> list[tuple[Any, int]]:
    """List the calls that led to an exception, with their lines, from the function's module."""
    frames = [
        (frame, number)
        for frame, number in traceback.walk_tb(error.__traceback__)
        if frame.f_globals.get("__package__") != __package__
    ]
    if not frames:
        return []
    # The cells of a notebook share their globals, and each counts its lines from one.
    home = getattr(inspect.unwrap(function), "__globals__", frames[0][0].f_globals)
    return [(frame, number) for frame, number in frames if frame.f_globals is home] or frames
