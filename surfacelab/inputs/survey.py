"""Gather all that a survey knows, in whatever form: one value or several, errors and covariates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

import numpy as np

from surfacelab.core.floats import as_floats
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError
from surfacelab.inputs.covariates import by_name
from surfacelab.inputs.forms import gather_samples, holds_values
from surfacelab.inputs.several import split_values


@dataclass(frozen=True, eq=False)
class Survey:
    """Samples of each value, which have the same rows, with all else that is known of those rows.

    Attributes
    ----------
    samples : list of Samples
    is_several : bool
        Whether the values came as a list, even one of one.
    errors : list
        For each value: numbers, or None.
    covariates : mapping
        By name: numbers, or a map.
    """

    samples: Sequence[Samples]
    is_several: bool
    errors: Sequence[Any]
    covariates: Mapping[str, Any] = field(default_factory=dict)


def gather_survey(
    points: Any,
    values: Any,
    columns: Any,
    errors: Any = None,
    covariates: Any = None,
    reading: Mapping[str, Any] | None = None,
) -> Survey:
    """Take the arguments of `interpolate`. `reading` holds options of `read_samples`."""
    is_file = isinstance(points, str | PathLike) and values is None
    if not is_file:
        require_no_options(reading or {})
    covariates = by_name(covariates)
    columns, value_keys = split_keys(columns)
    error_keys = _error_keys(errors)
    keys = {name: key for name, key in covariates.items() if names_a_column(key)}

    if value_keys or error_keys or keys:
        from surfacelab.inputs.named_columns import take_named

        further = [*error_keys, *keys.values()]
        _require_table(points, values, further)
        samples, found = take_named(points, columns, value_keys[1:], further, reading or {})
        is_several = bool(value_keys)
        covariates |= dict(zip(keys, found[len(error_keys) :], strict=True))
        if error_keys:
            errors = found[0] if len(error_keys) == 1 else np.stack(found[: len(error_keys)], -1)
    elif is_file:
        from surfacelab.io.read.samples import read_samples

        samples = [read_samples(points, columns, **reading or {})]
        is_several = False
    else:
        several = split_values(points, values)
        is_several = several is not None
        samples = [gather_samples(points, each, columns) for each in several or [values]]
    return Survey(samples, is_several, for_each_value(errors, samples, "errors"), covariates)


def require_no_options(reading: Mapping[str, Any]) -> None:
    """Refuse options of `read_samples`, for data that are no file."""
    if given := [name for name, option in reading.items() if option is not None]:
        raise DataError(
            f"{given[0]}= is for reading a file", remedy="leave it out, or pass the path alone"
        )


def split_keys(columns: Any) -> tuple[Any, list[Any]]:
    """Split ``[x, y, [u, v]]`` into ``[x, y, u]`` and ``[u, v]``. One value has no such list."""
    if not isinstance(columns, list | tuple) or not columns:
        return columns, []
    *axes, last = columns
    if isinstance(last, str) or not np.iterable(last):
        return columns, []
    keys = list(last)
    if not keys:
        raise DataError("The list of values in columns= is empty", remedy="name one or more")
    return [*axes, keys[0]], keys


def _error_keys(errors: Any) -> list[str]:
    if isinstance(errors, str):
        return [errors]
    is_list = isinstance(errors, list | tuple) and len(errors) > 0
    return list(errors) if is_list and all(isinstance(each, str) for each in errors) else []


def names_a_column(covariate: Any) -> bool:
    """Tell a column's name or position from numbers, from a map, and from a raster's path."""
    if not isinstance(covariate, str):
        return False
    from surfacelab.io.paths import looks_like_a_file

    return not looks_like_a_file(covariate)


def _require_table(points: Any, values: Any, keys: Sequence[str]) -> None:
    if holds_values(points) and not isinstance(points, Samples) and values is None:
        return
    if not keys:
        raise DataError(
            "columns= chooses the coordinates and the values from a DataFrame or a file",
            remedy="pass one of those alone, or leave columns= out",
        )
    raise DataError(
        f"{keys[0]!r} names no file, and the data are not a table or a file that has columns",
        remedy="pass one of those alone, or give the numbers themselves",
    )


def for_each_value(
    given: Any, samples: Sequence[Samples], what: str, trailing: int = 0
) -> list[Any]:
    """Share some numbers among the values, or split them if they have an axis for the values.

    That axis is followed by so many `trailing` ones.
    """
    count = len(samples)
    if given is None or count == 1:
        return [given] * count
    numbers = as_floats(given, what)
    axis = numbers.ndim - 1 - trailing
    rows = (samples[0]._shape, (len(samples[0]),))
    if axis > 0 and numbers.shape[:axis] in rows and numbers.shape[axis] == count:
        return list(np.moveaxis(numbers, axis, 0))
    if trailing:
        raise DataError(
            f"The {what} have shape {numbers.shape}, and there are {count} values",
            remedy="give them in the shape (points, values, coordinates)",
        )
    return [given] * count
