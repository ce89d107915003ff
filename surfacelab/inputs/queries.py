"""The forms in which the places to evaluate at may be given."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats
from surfacelab.errors import DataError


def as_queries(given: tuple[Any, ...], names: tuple[str, ...]) -> Array:
    """Accept ``f(points)``, ``f(x, y)`` and, as SciPy does, ``f((x, y))`` with arrays x and y."""
    dimension, first = len(names), given[0] if len(given) == 1 else None
    if isinstance(first, tuple) and len(first) == dimension:
        is_row = [isinstance(part, list | tuple) and len(part) == dimension for part in first]
        given = given if all(is_row) else first
    elif first is not None and sorted(map(str, getattr(first, "columns", ()))) == sorted(names):
        given = (first[list(names)],)  # a DataFrame, whose columns may come in any order
    if len(given) == dimension:
        parts = [as_floats(part, "query coordinates") for part in given]
        try:
            return np.stack(np.broadcast_arrays(*parts), axis=-1)
        except ValueError:
            raise DataError(
                "The query coordinates differ in shape",
                remedy="give arrays of one shape, such as those from np.meshgrid",
            ) from None
    queries = as_floats(given[0] if len(given) == 1 else given, "query points")
    if queries.shape == (0,):
        return queries.reshape(0, dimension)
    if queries.shape[-1:] != (dimension,):
        raise DataError(
            f"The query points have shape {queries.shape}",
            remedy=f"give {dimension} coordinates along the last axis",
        )
    return queries
