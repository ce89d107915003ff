"""Measurements as their owner gives them, turned into arrays of the right shape."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, counted


@dataclass(frozen=True, eq=False, repr=False)
class Samples:
    """Values measured at points. Accepted wherever ``points, values`` are.

    Parameters
    ----------
    points : array_like, shape (n, 2) or (n, 3)
    values : array_like, shape (n,)
    names : tuple of str, optional
        The name of each coordinate, then that of the value. They label figures and files.
    notes : tuple of str, optional
        What was left out or assumed when the samples were read from a file.

    Examples
    --------
    >>> Samples([(0, 0), (1, 0), (0, 1)], [5, 6, 7], names=("east", "north", "depth"))
    <Samples: depth at 3 points (east, north)>
    """

    points: Array
    values: Array
    names: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        values = as_values(self.values)
        points = _as_points(self.points, len(values))
        names = tuple(map(str, self.names)) or _names_of(self.points, self.values, points.shape[1])
        if len(names) != points.shape[1] + 1:
            raise DataError(
                f"There are {counted(len(names), 'name')} for {points.shape[1]} coordinates and a "
                "value; give one name for each."
            )
        for field, content in (("points", points), ("values", values), ("names", names)):
            object.__setattr__(self, field, content)

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        axes = ", ".join(self.names[:-1])
        return f"<Samples: {self.names[-1]} at {counted(len(self), 'point')} ({axes})>"


def as_samples(points: Any, values: Any = None) -> Samples:
    """Accept ``points, values`` or a `Samples` alone."""
    if isinstance(points, Samples):
        if values is None:
            return points
        name = getattr(values, "name", None)
        return Samples(points.points, values, (*points.names[:-1], name or points.names[-1]))
    if values is None:
        raise DataError(
            "The values are missing; pass points and values, or the result of read_samples(path)."
        )
    return Samples(points, values)


def as_floats(data: Any, name: str) -> Array:
    """Copy anything array-like to float64, with NaN for masked and missing entries."""
    try:
        if hasattr(data, "isna") and hasattr(data, "to_numpy"):  # pandas, which has its own NA
            data = np.where(data.isna(), np.nan, data.to_numpy(dtype=object)).tolist()
        if np.asarray(data).dtype.kind in "cmM":
            raise TypeError
        if np.ma.isMaskedArray(data):
            data = np.ma.filled(data.astype(float), np.nan)
        return np.array(data, dtype=float, order="C")
    except (TypeError, ValueError):
        raise DataError(
            f"The {name} are not a rectangular table of real numbers; remove any text, dates or "
            "complex numbers, and give every row the same length."
        ) from None


def as_values(values: Any) -> Array:
    """Return one value for each point, taking a single column as that."""
    array = as_floats(values, "values")
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise DataError(
            f"The values have shape {array.shape}; give one number for each point, and fit "
            "several measurements one at a time."
        )
    return array


def _as_points(points: Any, count: int) -> Array:
    array = as_floats(points, "points")
    if isinstance(points, tuple) and array.ndim == 2 and array.shape[1] == count != len(array):
        array = np.ascontiguousarray(array.T)  # (x, y), as griddata takes it
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise DataError(
            f"The points have shape {array.shape}; give one row of 2 or 3 coordinates for each "
            "point, such as np.column_stack([x, y])."
        )
    if len(array) != count:
        raise DataError(
            f"There are {counted(len(array), 'point')} but {counted(count, 'value')}; give one "
            "value for each point."
        )
    return array


def _names_of(points: Any, values: Any, dimension: int) -> tuple[str, ...]:
    """Take the names from a DataFrame and a Series, or fall back on x, y, z."""
    axes = list(getattr(points, "columns", ()))
    if not (axes and all(isinstance(name, str) for name in axes)):
        axes = list("xyz"[:dimension])
    value = getattr(values, "name", None)
    return (*axes, value if isinstance(value, str) else "value" if "z" in axes else "z")
