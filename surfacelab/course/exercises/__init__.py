"""The exercises of the course. Each file ``lessonNN.py`` lists its own in ``EXERCISES``."""

import pkgutil
from functools import cache
from importlib import import_module

from surfacelab.course.checking import Exercise
from surfacelab.course.question import Question
from surfacelab.errors import DataError


@cache
def all_exercises() -> dict[str, Exercise | Question]:
    """Return every exercise under its number, such as "01.2"."""
    return {
        f"{module.name.removeprefix('lesson')}.{number}": task
        for module in pkgutil.iter_modules(__path__)
        for number, task in enumerate(import_module(f"{__name__}.{module.name}").EXERCISES, 1)
    }


def exercise(number: str) -> Exercise | Question:
    """Return an exercise of the course by its number.

    Examples
    --------
    >>> exercise("01.1").check(lambda x, y: None)
    ○ Not attempted yet. Make the function return its answer, and run this cell again.
    """
    if number not in all_exercises():
        raise DataError(
            f"There is no exercise {number!r}", remedy="give its number as text, like '01.2'"
        )
    return all_exercises()[number]
