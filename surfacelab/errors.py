"""What surfacelab says about input that it refuses or repairs."""

import math
import numbers
import sys
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np

from surfacelab.messages import Argument, Message, Phrase, first_message

_PACKAGE = str(Path(__file__).parent)
USE_THE_NOTEBOOK = "use the notebook instead"  # the remedy for all that the book cannot do


class _Explained(Exception):
    """An exception whose message is a cause and a remedy."""

    def __init__(self, *args: Any, remedy: str | None = None) -> None:
        if remedy is not None:
            (cause,) = args
            args = (Message(cause, remedy),)
        super().__init__(*args)

    @cached_property
    def cause(self) -> str:
        """What is wrong."""
        message = first_message(message_of(self))
        return message.cause if message else str(self)

    @cached_property
    def remedy(self) -> str:
        """What to do about it, in terms of Python. It is empty if none was given."""
        message = first_message(message_of(self))
        return message.remedy if message else ""


def message_of(error: BaseException) -> str:
    """Return what an exception says. Unlike `str`, this keeps the parts of a `Message`."""
    if isinstance(error, _Explained) and len(error.args) == 1 and isinstance(error.args[0], str):
        return error.args[0]
    return str(error)


class DataError(_Explained, ValueError):
    """Input that cannot be used. The message names the cause and the remedy.

    Parameters
    ----------
    *args
        The cause, with no full stop; or without `remedy`, the whole message.
    remedy : str, optional

    Examples
    --------
    >>> import surfacelab as sl
    >>> try:
    ...     sl.interpolate([(0, 0), (1, 0)], [5, 7])
    ... except DataError as error:
    ...     print(error)
    Too few points: 2 distinct, finite points cannot carry a surface in 2-D; give at least 3.
    >>> error = sl.DataError("The depths are negative", remedy="change their sign")
    >>> str(error), error.remedy
    ('The depths are negative; change their sign.', 'change their sign')
    """


class DataWarning(_Explained, UserWarning):
    """Input that was repaired, or that may not mean what its owner intends.

    Examples
    --------
    The row without a value is left out, and the warning says so.

    >>> import warnings
    >>> import surfacelab as sl
    >>> points = [(0, 0), (1, 0), (0, 1), (1, 1)]
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     surface = sl.interpolate(points, [1, 2, 3, float("nan")], "linear")
    >>> print(caught[0].message)
    Left out 1 row with NaN or infinity, first at index 3; fill in the missing numbers to use them.
    >>> len(surface.values)
    3
    """


@dataclass
class _Collector:
    messages: list[str] = field(default_factory=list)
    is_open: bool = True  # a task started within the block keeps a copy of its context


# Not `warnings.catch_warnings`, which is process-wide: a lab's callback can run in one thread while
# a cell runs in another, and would swallow the cell's warnings.
_collector: ContextVar[_Collector | None] = ContextVar("collector", default=None)


def warn(cause: str, *, remedy: str | None = None) -> None:
    """Issue a `DataWarning` that points at the caller's line, unless it is being collected.

    Without a remedy, the first argument is the whole message.
    """
    message = cause if remedy is None else Message(cause, remedy)
    if (collector := _collector.get()) and collector.is_open:
        if message not in collector.messages:
            collector.messages.append(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and (
        frame.f_code.co_filename.startswith(_PACKAGE)
        or frame.f_globals.get("__name__") in ("functools", "contextlib")
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(DataWarning(message), stacklevel=level)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """List each message of `warn` once instead of showing it, in this thread or task alone.

    NumPy keeps quiet about division by zero and the like, which a slider at its end often causes.
    Whatever else goes through `warnings.warn` is shown as usual.
    """
    collector = _Collector()
    token = _collector.set(collector)
    try:
        with np.errstate(**_quiet_arithmetic()):
            yield collector.messages
    finally:
        collector.is_open = False
        _collector.reset(token)


_silent = ContextVar("silent", default=False)


class _MatchesWhileSilent(type):
    def __subclasscheck__(cls, category: type) -> bool:
        return _silent.get()


class _SilencedWarning(Warning, metaclass=_MatchesWhileSilent):
    """To a filter, any warning from a thread that is within `silenced`, and no other."""


@contextmanager
def silenced() -> Iterator[None]:
    """Ignore this thread's warnings. `catch_warnings` would hide a running cell's as well."""
    warnings.filterwarnings("ignore", category=_SilencedWarning)  # inert afterwards, so it can stay
    token = _silent.set(True)
    try:
        yield
    finally:
        _silent.reset(token)


def _quiet_arithmetic() -> dict[str, Any]:
    """Choose the settings that silence NumPy, except for one who has asked for errors."""
    if any(rule[0] == "error" and issubclass(RuntimeWarning, rule[2]) for rule in warnings.filters):
        return {}
    return {fault: "ignore" for fault, action in np.geterr().items() if action == "warn"}


def needs_the_notebook(work: str) -> DataError:
    """Return the refusal of some work, such as "Reading Parquet", that the book cannot do."""
    return DataError(
        f"{work} needs more than this page can run in your browser", remedy=USE_THE_NOTEBOOK
    )


def counted(count: int, noun: str) -> str:
    """Write "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def require_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Refuse a parameter that is not one of its listed choices."""
    if not isinstance(value, str | numbers.Number | None) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise DataError(
            Phrase(Argument(name, value), " is not known"), remedy=f"choose one of {listed}"
        )


def require_integer(name: str, value: object, least: int, most: int | None = None) -> None:
    """Refuse a parameter that is not a whole number within its range."""
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not (whole and least <= int(str(value)) <= (math.inf if most is None else most)):
        span = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise DataError(
            Phrase(Argument(name, value), " cannot be used"), remedy=f"give a whole number {span}"
        )


def require_number(name: str, value: object, above: float = -math.inf) -> None:
    """Refuse a parameter that is not a finite number greater than `above`."""
    if not (isinstance(value, numbers.Real) and above < float(value) < math.inf):
        bound = "" if above == -math.inf else f" greater than {above:g}"
        raise DataError(
            Phrase(Argument(name, value), " cannot be used"), remedy=f"give a finite number{bound}"
        )
