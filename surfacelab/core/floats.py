"""Turn anything array-like into plain numbers, losing no mask and no unit in silence."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, warn

_PLAIN = {float, int, np.float64, np.int64}


def as_floats(data: Any, name: str) -> Array:
    """Copy anything array-like to float64, with NaN for masked and missing entries."""
    units: set[str] = set()
    try:
        array = np.array(_bare(data, units), dtype=float, order="C")
    except (TypeError, ValueError):
        raise DataError(
            f"The {name} are not a rectangular table of real numbers",
            remedy="remove any text, dates or complex numbers, and give every row the same length",
        ) from None
    if units := units - {"dimensionless"}:
        warn(
            f"The {name} are in {' and '.join(sorted(units))}, but only their numbers are used "
            "and results carry no units",
            remedy="convert all lengths to one unit, and pass each .magnitude",
        )
    return array


def is_labelled(data: Any) -> bool:
    """Tell whether this is one of xarray's objects, without importing xarray."""
    return hasattr(type(data), "dims") and hasattr(type(data), "coords")


def _bare(data: Any, units: set[str]) -> Any:
    """Take off the wrappers that NumPy would drop, or misread, and note any units."""
    if isinstance(data, list | tuple):
        return data if _is_plain(data) else [_bare(part, units) for part in data]
    if is_labelled(data):
        data = data.data
    if hasattr(type(data), "magnitude") and hasattr(data, "units"):  # pint
        units.add(str(data.units))
        data = data.magnitude
    if hasattr(type(data), "isna") and hasattr(data, "to_numpy"):  # pandas, with its own NA
        if isinstance(getattr(data, "dtype", None), np.dtype) and data.dtype.kind != "O":
            data = data.to_numpy()
        else:
            data = np.where(data.isna(), np.nan, data.to_numpy(dtype=object))
    array = np.asanyarray(data)
    if array.dtype.kind in "cmM":
        raise TypeError
    if np.ma.isMaskedArray(array):
        return np.ma.filled(array.astype(float), np.nan)
    return _bare(array.tolist(), units) if array.dtype.kind == "O" and array.ndim else array


def _is_plain(items: Sequence[Any]) -> bool:
    """Tell quickly whether a list holds only numbers, or rows of them."""
    kinds = set(map(type, items))
    if kinds == {np.ndarray}:
        return all(row.dtype.kind in "fiu" for row in items)
    if kinds <= {list, tuple}:
        kinds = set(map(type, chain.from_iterable(items)))
    return kinds <= _PLAIN
