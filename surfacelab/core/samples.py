"""Measurements as their owner gives them, turned into arrays of the right shape."""

from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats, is_labelled
from surfacelab.core.labelled import Dimensions, dimensions_of
from surfacelab.errors import DataError, counted, warn


@dataclass(frozen=True, eq=False, repr=False)
class Samples:
    """Values measured at points. Accepted wherever ``points, values`` are.

    Parameters
    ----------
    points : array_like, shape (n, 2) or (n, 3)
        Or a tuple of one array for each coordinate, of any one shape, as from ``np.meshgrid``.
    values : array_like, shape (n,)
        Or of the shape of those arrays.
    names : tuple of str, optional
        The name of each coordinate, then that of the value. They label figures and files.
    notes : tuple of str, optional
        What was left out or assumed when the samples were read from a file.
    crs : str, optional
        The coordinate reference system, as a code such as "EPSG:32633" or as WKT. It passes on to
        the surface, its grids and their files.

    Examples
    --------
    >>> Samples([(0, 0), (1, 0), (0, 1)], [5, 6, 7], names=("east", "north", "depth"))
    <Samples: depth at 3 points (east, north)>
    """

    points: Array
    values: Array
    names: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    crs: str | None = None
    # How they were given. Each instance sets its own.
    _shape: ClassVar[tuple[int, ...]] = ()
    _dimensions: ClassVar[Dimensions] = {}
    _axis_labels: ClassVar[tuple[str, ...]] = ()  # the names, or those of the arrays in (x, y)

    def __post_init__(self) -> None:
        given_points, given_values = _broadcast_by_names(self.points, self.values)
        points, values, shape = _as_rows(given_points, given_values)
        names = tuple(map(str, self.names)) or _names_of(self.points, self.values, points.shape[1])
        if len(names) != points.shape[1] + 1:
            raise DataError(
                f"There are {counted(len(names), 'name')} for {points.shape[1]} coordinates and a "
                "value",
                remedy="give one name for each",
            )
        labels = () if self.names else _labels_of(self.points)
        self._set(
            points=points,
            values=values,
            names=names,
            _shape=shape,
            _dimensions=dimensions_of(given_values),
            _axis_labels=labels or names[:-1],
        )

    def _set(self, **fields: Any) -> None:
        for field, content in fields.items():
            object.__setattr__(self, field, content)

    def _with_first_axes_exchanged(self) -> "Samples":
        order = [1, 0, 2][: self.points.shape[1]]
        labels = tuple(self._axis_labels[axis] for axis in order)
        other = copy(self)
        other._set(
            points=np.ascontiguousarray(self.points[:, order]),
            names=(*labels, self.names[-1]),
            _axis_labels=labels,
        )
        return other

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
        names = (*points.names[:-1], name or points.names[-1])
        return Samples(points.points, values, names, crs=points.crs)
    if values is None:
        raise DataError(
            "The values are missing",
            remedy="pass points and values, a DataFrame, or the path of a file",
        )
    return Samples(points, values)


def _may_be_axes(points: Any) -> bool:
    return isinstance(points, tuple | list) and len(points) in (2, 3)


def _labels_of(points: Any) -> tuple[str, ...]:
    """Return the names of the arrays in ``(x, y)``, if all have one."""
    labels = [getattr(axis, "name", None) for axis in points] if _may_be_axes(points) else []
    return tuple(map(str, labels)) if all(isinstance(label, str) for label in labels) else ()


def _broadcast_by_names(points: Any, values: Any) -> tuple[Any, Any]:
    """Spread xarray's arrays over the same dimensions, whatever their order."""
    if not _may_be_axes(points) or not all(map(is_labelled, (*points, values))):
        return points, values
    from xarray import broadcast

    try:
        values, *points = broadcast(values, *points)
    except ValueError:
        raise DataError("The arrays do not line up", remedy="take them from one Dataset") from None
    return points, values


def _as_rows(points: Any, values: Any) -> tuple[Array, Array, tuple[int, ...]]:
    """Return a row of coordinates and a value for each measurement, and the shape they came in."""
    numbers = as_floats(values, "values")
    shape = numbers.shape
    array = _stacked(points, numbers) if _may_be_axes(points) else None
    array = as_floats(points, "points") if array is None else array
    if array.ndim > 2 and numbers.shape in (array.shape[:-1], (np.prod(array.shape[:-1]),)):
        array, numbers = array.reshape(-1, array.shape[-1]), numbers.ravel()
    numbers = as_values(numbers)
    return _as_points(array, len(numbers)), numbers, shape


def _stacked(parts: Any, values: Array) -> Array | None:
    """Join ``(x, y)``, as griddata takes it, or return None if the parts are whole points."""
    axes = [as_floats(_counted_time(part), "points") for part in parts]
    if len(parts) == values.size and all(axis.ndim == 1 for axis in axes):
        return None
    if values.ndim > 1 and all(axis.ndim == values.ndim for axis in axes):
        with suppress(ValueError):  # a sparse meshgrid
            axes = [np.broadcast_to(axis, values.shape) for axis in axes]
    alike = all(axis.shape == axes[0].shape and axis.size == values.size for axis in axes)
    if alike and (1 in (axes[0].ndim, values.ndim) or axes[0].shape == values.shape):
        return np.stack(axes, axis=-1)
    if max(axis.size for axis in axes) <= 3:
        return None
    raise DataError(
        f"The coordinates have shapes {', '.join(str(axis.shape) for axis in axes)} and the "
        f"values {values.shape}",
        remedy="give one value for each point, with all in one shape, as from np.meshgrid",
    )


def _counted_time(axis: Any) -> Any:
    """Let nanoseconds serve as a coordinate, with NaT as a missing one."""
    if str(getattr(axis, "dtype", "")) not in ("datetime64[ns]", "timedelta64[ns]"):
        return axis
    warn(
        "A coordinate holds dates or durations, which were counted in nanoseconds",
        remedy='to choose the unit, pass numbers such as (t - start) / np.timedelta64(1, "D")',
    )
    times = np.asarray(axis)
    return np.where(np.isnat(times) | np.ma.getmask(axis), np.nan, times.astype(np.int64))


def as_values(values: Any) -> Array:
    """Return one value for each point, taking a single column as that."""
    array = as_floats(values, "values")
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise DataError(
            f"The values have shape {array.shape}",
            remedy="give one number for each point, or to interpolate a row of them for each",
        )
    return array


def _as_points(array: Array, count: int) -> Array:
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise DataError(
            f"The points have shape {array.shape}",
            remedy="give one row of 2 or 3 coordinates for each point, such as "
            "np.column_stack([x, y])",
        )
    if len(array) != count:
        raise DataError(
            f"There are {counted(len(array), 'point')} but {counted(count, 'value')}",
            remedy="give one value for each point",
        )
    return array


def _names_of(points: Any, values: Any, dimension: int) -> tuple[str, ...]:
    """Take the names from a DataFrame and a Series, or fall back on x, y, z."""
    axes = list(getattr(points, "columns", ()))
    if not (axes and all(isinstance(name, str) for name in axes)):
        axes = list("xyz"[:dimension])
    value = getattr(values, "name", None)
    return (*axes, value if isinstance(value, str) else "value" if "z" in axes else "z")
