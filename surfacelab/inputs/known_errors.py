"""Check the standard deviations that come with the values."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats, is_labelled
from surfacelab.core.labelled import lined_up
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, counted
from surfacelab.messages import Remedy

_LARGEST = 1e100  # whose square can still be summed


def for_each_row(given: Any, samples: Samples, what: str) -> Array:
    """Take numbers in the shape in which the values came, or as one column."""
    given = lined_up(given, samples._dimensions)
    sizes = dict(zip(samples._dimensions, samples._shape, strict=False))
    if is_labelled(given) and sizes and given.sizes.items() <= sizes.items():
        given = given.variable.set_dims(sizes).values  # as for the stations of a time series
    numbers = as_floats(given, what)
    if numbers.shape not in (samples._shape, (len(samples),), (len(samples), 1)):
        raise DataError(
            f"There are {counted(len(samples), 'point')}, but the {what} have shape "
            f"{numbers.shape}",
            remedy="give one number for each point",
        )
    return numbers.ravel()


def as_errors(errors: Any, samples: Samples) -> Array | None:
    """Return a standard deviation for each row. One number stands for all."""
    if errors is None:
        return None
    if np.isscalar(errors) or getattr(errors, "shape", None) == ():
        numbers = np.full(len(samples), as_floats(errors, "errors"))
    else:
        numbers = for_each_row(errors, samples, "errors")

    is_used = np.isfinite(samples.values) & np.isfinite(numbers)
    if not is_used.any() and np.isfinite(samples.values).any():
        raise DataError(
            "No row with a value has a known error",
            remedy=Remedy("give a standard deviation for each, or none at all", key="bad_errors"),
        )
    rows = np.flatnonzero(is_used & ((numbers < 0) | (numbers > _LARGEST)))
    if len(rows):
        others = f" and in {counted(len(rows) - 1, 'other row')}" if len(rows) > 1 else ""
        fault = "negative" if numbers[rows[0]] < 0 else "too large to be squared"
        raise DataError(
            f"The error is {fault} at index {rows[0]} ({numbers[rows[0]]:g}){others}",
            remedy=Remedy(
                "give each row its standard deviation, in the units of the values", key="bad_errors"
            ),
        )
    return numbers
