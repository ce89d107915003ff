"""Check a student's function against a solution, on seeded inputs."""

import copy
import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from textwrap import dedent
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.course.feedback import Feedback

_TRIALS = 6


@dataclass(frozen=True, repr=False)
class Exercise:
    """A function for a student to write.

    Parameters
    ----------
    solution : callable
        Returns a number, an array, or a tuple of them. Its source is what the student is shown.
    inputs : callable
        Takes a NumPy random generator, and returns a tuple of arguments for the solution.
    hint : str
    mistakes : dict, optional
        Each diagnosis, with a function that makes that mistake. An answer that agrees with the
        function is given the diagnosis.
    tolerance : float
        The relative difference that still counts as agreement.

    Examples
    --------
    >>> def mean(a, b):
    ...     return (a + b) / 2
    >>> task = Exercise(mean, lambda rng: rng.random(2), "Add, then halve.",
    ...                 {"That is the sum.": lambda a, b: a + b})
    >>> task.check(lambda a, b: b + a)
    ✗ Not yet. That is the sum.
    """

    solution: Callable[..., Any]
    inputs: Callable[[np.random.Generator], Any]
    hint: str
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    tolerance: float = 1e-7

    def __repr__(self) -> str:
        return f"<Exercise: {self.solution.__name__}{inspect.signature(self.solution)}>"

    def check(self, answer: Callable[..., Any]) -> Feedback:
        """Try a function, and say what is probably wrong with it. This never raises."""
        return Feedback(*self._judge(answer), self.hint, _source(self.solution))

    def _judge(self, answer: Callable[..., Any]) -> tuple[str, str]:
        if not callable(answer):
            return "wrong", "Pass the function itself, without calling it: check(my_function)."
        try:
            given = self._results(answer)
        except NotImplementedError:
            given = [None]
        except Exception as error:
            return "wrong", f"Your function raised {type(error).__name__}: {error}"
        if all(result is None or result is ... for result in given):
            return "open", "Make the function return its answer, and run this cell again."
        expected = self._results(self.solution)
        if self._agree(given, expected):
            return "correct", f"It agrees with the solution on {_TRIALS} random inputs."
        for diagnosis, mistake in self.mistakes.items():
            if self._agree(given, self._results(mistake)):
                return "wrong", diagnosis
        return "wrong", self._difference(given, expected)

    def _arguments(self, trial: int) -> tuple[Any, ...]:
        # Copied, in case a student's function changes an array that the inputs share.
        return copy.deepcopy(tuple(self.inputs(np.random.default_rng(trial))))

    def _results(self, function: Callable[..., Any]) -> list[Any]:
        with np.errstate(all="ignore"):
            return [function(*self._arguments(trial)) for trial in range(_TRIALS)]

    def _agree(self, given: list[Any], expected: list[Any], factor: float = 1) -> bool:
        for mine, theirs in zip(given, expected, strict=True):
            if _shape(mine) != _shape(theirs):
                return False
            wanted = _numbers(theirs) * factor
            slack = self.tolerance * max(np.abs(wanted[np.isfinite(wanted)]).max(initial=0), 1e-5)
            if not np.allclose(_numbers(mine), wanted, rtol=0, atol=slack, equal_nan=True):
                return False
        return True

    def _difference(self, given: list[Any], expected: list[Any]) -> str:
        trial = next(i for i in range(_TRIALS) if not self._agree([given[i]], [expected[i]]))
        mine, theirs = given[trial], expected[trial]
        if _shape(mine) is None:
            return f"Your function returned a {type(mine).__name__}; return numbers."
        if _shape(mine) != _shape(theirs):
            return f"Your result has shape {_shape(mine)}, where {_shape(theirs)} is expected."
        if not np.isfinite(_numbers(mine)).all():
            return "Your result holds NaN or infinity; look for a division by zero."
        for factor, words in (
            (-1, "has the wrong sign"),
            (2, "is twice too large"),
            (0.5, "is half of it"),
        ):
            if self._agree(given, expected, factor):
                return f"Close to the answer, but yours {words}."
        names = inspect.signature(self.solution).parameters
        call = ", ".join(
            f"{n}={_brief(a)}" for n, a in zip(names, self._arguments(trial), strict=False)
        )
        return f"For {call} you return {_brief(mine)}, where {_brief(theirs)} is expected."


def _shape(result: Any) -> Any:
    """Return the shape of an array, the shapes of ragged parts, or None for anything else."""
    try:
        return None if result is None else np.asarray(result, dtype=float).shape
    except (TypeError, ValueError):
        parts = [_shape(part) for part in result] if isinstance(result, tuple | list) else [None]
        return None if None in parts else parts


def _numbers(result: Any) -> Array:
    if isinstance(_shape(result), list):
        return np.concatenate([_numbers(part) for part in result])
    return np.asarray(result, dtype=float).ravel()


def _brief(value: Any) -> str:
    if not isinstance(_shape(value), tuple):
        return getattr(value, "__name__", "…")
    text = np.array2string(np.asarray(value), precision=4, threshold=8, edgeitems=2, separator=", ")
    return " ".join(text.split())


def _source(function: Callable[..., Any]) -> str:
    """Show the solution as a student would write it, without type annotations."""
    try:
        text = dedent(inspect.getsource(function))
    except (OSError, TypeError):
        return "The source of the solution is not available."
    names = ", ".join(inspect.signature(function).parameters)
    return re.sub(r"(?s)^(def \w+)\(.*?\)( -> [^:]+)?:\n", rf"\1({names}):\n", text, count=1)
