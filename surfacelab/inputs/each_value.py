"""Check each of several values, and say which of them a message is about."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from surfacelab.errors import DataError, collected_warnings, counted, message_of, warn
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.survey import Survey, for_each_value
from surfacelab.messages import Phrase, remedy_key

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_NAMED = 3  # values in a message
_MOST_WARNINGS = 5  # of one kind, or a hundred values would bury the screen


def for_each(
    function: Callable[[Item], Result], items: Sequence[Item], names: Sequence[str]
) -> list[Result]:
    """Apply a function to the item of each value. A warning that several share is given once."""
    if len(items) == 1:
        return [function(items[0])]
    results = []
    whose: dict[str, list[str]] = {}
    for item, name in zip(items, names, strict=True):
        try:
            with collected_warnings() as messages:
                results.append(function(item))
        except DataError as error:
            raise about([name], error) from None
        for message in messages:
            whose.setdefault(message, []).append(name)

    given: list[str] = []
    for message, owners in whose.items():
        given.append(remedy_key(message))
        if len(owners) == len(names) or message.startswith(f"{owners[0]} "):
            warn(message)
        elif given.count(given[-1]) <= _MOST_WARNINGS:
            warn(Phrase(f"For {listed(owners)}: ", message))
    return results


def about(names: Sequence[str], error: DataError) -> DataError:
    """Say which values an error is about."""
    return DataError(Phrase(f"For {listed(names)}: ", message_of(error)))


def listed(names: Sequence[str]) -> str:
    """Write a few names, and count the rest."""
    rest = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {counted(rest, 'other')}" if rest > 0 else "")


def checked_values(survey: Survey, gradients: Any, **options: Any) -> list[CheckedData]:
    """Check the samples of each value. Those with the same gaps share their sites."""
    slopes = for_each_value(gradients, survey.samples, "gradients", trailing=1)
    first_with: dict[bytes, CheckedData] = {}  # by where the values are finite

    def check(index: int) -> CheckedData:
        samples = survey.samples[index]
        errors = survey.errors[index]
        gaps = np.packbits(np.isfinite(samples.values)).tobytes()
        if gaps in first_with:
            return first_with[gaps].with_samples(samples, slopes[index], errors)
        covariates = survey.covariates
        if first_with:  # whose maps have been read already
            covariates = {**covariates, **next(iter(first_with.values())).covariates.maps}
        data = CheckedData(samples, slopes[index], errors=errors, covariates=covariates, **options)
        return first_with.setdefault(gaps, data)

    names = [samples.names[-1] for samples in survey.samples]
    return for_each(check, range(len(names)), names)
