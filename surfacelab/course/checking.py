"""Check a student's function against a solution, on seeded inputs."""

import inspect
import io
import sys
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from surfacelab.course.comparing import agree, fits, numbers, rounded, shape, transposed
from surfacelab.course.failures import failure
from surfacelab.course.feedback import Feedback
from surfacelab.course.forms import is_blank, wrong_form
from surfacelab.course.source import shown_source
from surfacelab.course.symbols import stray_symbols
from surfacelab.course.trials import ExerciseError, Trials
from surfacelab.course.wording import argument_names, brief


@dataclass(frozen=True, repr=False)
class Exercise:
    """A function for a student to write.

    Parameters
    ----------
    solution : callable
        Returns a number, an array, or a tuple of them. The student is shown its source, with the
        helpers, constants and imports that it takes from its module.
    inputs : callable
        Takes a NumPy random generator, and returns a tuple of arguments for the solution. An
        array is split into its items, so write ``(array,)`` to pass it as one argument.
    hint : str
    mistakes : dict, optional
        Each diagnosis, with a function that makes that mistake. An answer that agrees with the
        function is given the diagnosis.
    tolerance : float
        The relative difference that still counts as agreement, for each number of the result.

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
        with np.errstate(all="ignore"):
            try:
                verdict, message = self._judge(answer)
            except ExerciseError as error:
                verdict, message = "faulty", f"Please show this to your teacher. {error}"
            except Exception as error:  # a result may be any object, which may do anything
                verdict, message = "wrong", f"Your result cannot be read as numbers: {error}"
        return Feedback(verdict, message, self.hint, self._source)

    @cached_property
    def _source(self) -> str:
        return shown_source(self.solution)

    def _judge(self, answer: Callable[..., Any]) -> tuple[str, str]:
        if not callable(answer):
            return "wrong", "Pass the function itself, without calling it: check(my_function)."
        if shape(self.tolerance) is None:
            raise ExerciseError("Make `tolerance` a number, such as 1e-7.")
        with redirect_stdout(io.StringIO()):  # what the solution prints could give it away
            trials = Trials(self.solution, self.inputs)
        output = _Echo()
        try:
            with redirect_stdout(output):
                given = trials.results(answer)
        except NotImplementedError:
            given = [None]
        except (Exception, SystemExit) as error:
            return "wrong", failure(answer, error)
        if all(map(is_blank, given)):
            if output.getvalue().strip():
                return "wrong", "Your function prints, but gives nothing back; return the answer."
            return "open", "Make the function return its answer, and run this cell again."
        if agree(given, trials.expected, self.tolerance):
            return "correct", f"It agrees with the solution on {len(given)} random inputs."
        with redirect_stdout(io.StringIO()):
            for diagnosis, mistaken in trials.mistaken(self.mistakes):
                if agree(given, mistaken, self.tolerance):
                    return "wrong", diagnosis
            trials.require_repeatable(self.tolerance)
        return "wrong", stray_symbols(answer, given) or self._difference(given, trials)

    def _difference(self, given: list[Any], trials: Trials) -> str:
        expected = trials.expected
        tolerance = self.tolerance
        trial = next(
            i for i in range(len(given)) if not agree([given[i]], [expected[i]], tolerance)
        )
        mine, theirs = given[trial], expected[trial]
        named = zip(argument_names(self.solution), trials.arguments[trial], strict=False)
        call = ", ".join(f"{name}={brief(value)}" for name, value in named) or "one of the trials"
        if is_blank(mine):
            return f"For {call} you return nothing. See that every case ends in a `return`."
        if transposed(given, expected, tolerance):
            return "Your result is transposed: its rows should be its columns."
        if message := wrong_form(mine, theirs):
            return message
        if (np.isfinite(numbers(theirs)) & ~np.isfinite(numbers(mine))).any():
            return "Your result holds NaN or infinity; look for a division by zero."
        for factor, words in (
            (-1, "has the wrong sign"),
            (2, "is twice too large"),
            (0.5, "is half of it"),
        ):
            if agree(given, expected, tolerance, factor):
                return f"Close to the answer, but yours {words}."
        if rounded(given, expected):
            return "That is the answer rounded; return it without rounding."
        if all(map(fits, given, expected)) and np.allclose(
            numbers(given), numbers(expected), rtol=1e-3, atol=1e-12
        ):
            return "Only the first digits agree; look for rounding on the way, or a lost term."
        return f"For {call} you return {brief(mine)}, where {brief(theirs)} is expected."


class _Echo(io.StringIO):
    """Keeps what is printed, and lets it through, as a student may print to find a fault."""

    def __init__(self) -> None:
        super().__init__()
        self._stream = sys.stdout

    def write(self, text: str) -> int:
        self._stream.write(text)
        return super().write(text)
