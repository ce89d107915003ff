"""Covariates that are known everywhere: a grid, a raster's file, a surface or a function."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from inspect import Parameter, signature
from itertools import product
from os import PathLike
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats
from surfacelab.errors import DataError
from surfacelab.gridding.values import GridValues
from surfacelab.messages import Remedy

_TURN = 360.0  # degrees
_ROUNDING = 1e-6  # of a cell


@dataclass(frozen=True)
class Place:
    """What is known of the coordinates of some data."""

    dimension: int
    geographic: bool
    crs: str | None


class Map(ABC):
    """A covariate as a function of points (m, d) in the user's coordinates. NaN marks a blank."""

    @abstractmethod
    def __call__(self, points: Array) -> Array: ...


def is_map(given: Any) -> bool:
    """Tell a map from a list of numbers. Text is the path of a raster."""
    return isinstance(given, GridValues | str | PathLike) or callable(given)


def as_map(given: Any, name: str, place: Place) -> Map:
    """Take anything for which `is_map` holds."""
    if isinstance(given, Map):
        return given
    if isinstance(given, str | PathLike):
        from surfacelab.io.read.grid import read_grid_values

        given = read_grid_values(given, None, None, None, None, None)  # type: ignore[arg-type]

    if isinstance(given, GridValues):
        dimension = len(given.axes)
        found: Map = Bilinear(given, place.geographic or given.geographic)
    else:
        dimension = getattr(given, "dimension", place.dimension)
        found = _Function(given, name, dimension)
    if dimension > place.dimension:
        raise DataError(
            f"The map of {name} is 3-D, but the data are 2-D",
            remedy=Remedy("give a map with two axes", key="covariate"),
        )
    return _in_own_system(found, given, name, place)


@dataclass(frozen=True)
class Constant(Map):
    """One value everywhere, such as an elevation of zero."""

    value: float

    def __call__(self, points: Array) -> Array:
        return np.full(len(points), self.value)


class Bilinear(Map):
    """A grid, linear along each axis between its nodes.

    As in a GIS, each node stands for the cell around it. So a point is blank if its nearest node
    is, or if it is more than half a cell beyond the grid. Other blank nodes get no weight.
    """

    def __init__(self, grid: GridValues, in_degrees: bool) -> None:
        self.values = np.asarray(grid.values)
        self.starts = [float(axis[0]) for axis in grid.axes]
        self.steps = [float(axis[-1] - axis[0]) / (len(axis) - 1) for axis in grid.axes]
        self.in_degrees = in_degrees
        nodes_in_a_turn = _TURN / self.steps[0]
        self.closes_round = in_degrees and abs(nodes_in_a_turn - len(self.values)) < 1e-3

    def __call__(self, points: Array) -> Array:
        neighbors = [self._neighbors(points[:, axis], axis) for axis in range(self.values.ndim)]
        sums = np.zeros(len(points))
        totals = np.zeros(len(points))
        best = np.zeros(len(points))  # the greatest weight of a node that has a value
        worst = np.zeros(len(points))  # and of one that has none
        for corner in product(*neighbors):
            indices, weights = zip(*corner, strict=True)
            weight = np.prod(weights, axis=0)
            values = self.values[indices]
            is_known = np.isfinite(values)
            known_weight = np.where(is_known, weight, 0)
            sums += known_weight * np.where(is_known, values, 0)
            totals += known_weight
            best = np.maximum(best, known_weight)
            worst = np.maximum(worst, weight - known_weight)
        has_value = (best > 0) & (best >= worst)
        return np.divide(sums, totals, out=np.full(len(points), np.nan), where=has_value)

    def _neighbors(self, coordinates: Array, axis: int) -> list[tuple[Array, Array]]:
        """Return the index and the weight of the node on either side. Outside, both weigh 0."""
        count = self.values.shape[axis]
        is_finite = np.isfinite(coordinates)
        position = (np.where(is_finite, coordinates, 0) - self.starts[axis]) / self.steps[axis]
        if axis == 0 and self.in_degrees:
            margin = 0.5 + _ROUNDING
            position = (position + margin) % (_TURN / self.steps[0]) - margin
        is_inside = is_finite & (np.abs(position - (count - 1) / 2) <= count / 2 + _ROUNDING)

        if not (axis == 0 and self.closes_round):
            position = position.clip(0, count - 1)
        before, share = np.divmod(position, 1)
        before = before.astype(np.intp)
        return [
            (before % count, is_inside * (1 - share)),
            ((before + 1) % count, is_inside * share),
        ]


class _Function(Map):
    """A surface or a function, of either form: f(points) or f(x, y)."""

    def __init__(self, function: Callable[..., Any], name: str, dimension: int) -> None:
        self.function = function
        self.name = name
        self.arguments = _required_arguments(function)
        self.dimension = min(self.arguments, dimension) if self.arguments > 1 else dimension

    def __call__(self, points: Array) -> Array:
        is_finite = np.isfinite(points).all(axis=1)
        known = points[is_finite, : self.dimension]
        if self.arguments > self.dimension:
            raise self._unusable(f"takes {self.arguments} arguments")
        answers = self.function(*known.T) if self.arguments > 1 else self.function(known)
        answers = as_floats(answers, f"values of {self.name}")
        if answers.shape not in ((), (len(known),), (len(known), 1)):
            raise self._unusable(f"turned {len(known)} points into shape {answers.shape}")
        values = np.full(len(points), np.nan)
        values[is_finite] = answers.ravel()
        return values

    def _unusable(self, fault: str) -> DataError:
        return DataError(
            f"The function for {self.name} {fault}",
            remedy="write it as f(points) or f(x, y), with one value for each point",
        )


def _required_arguments(function: Callable[..., Any]) -> int:
    if isinstance(function, np.ufunc):
        return function.nin
    try:
        parameters = signature(function).parameters.values()
    except ValueError:  # as for some that are compiled
        return 1
    by_position = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    return sum(each.kind in by_position and each.default is each.empty for each in parameters)


@dataclass(frozen=True)
class _Reprojected(Map):
    """A map in another coordinate system. It is the points that are transformed."""

    inner: Map
    source: str
    target: str
    refusal: DataError

    def __call__(self, points: Array) -> Array:
        from surfacelab.io.read.reprojection import reprojected

        is_finite = np.isfinite(points).all(axis=1)
        moved = points.copy()
        plan = points[is_finite, :2]
        moved[is_finite, :2] = reprojected(plan, self.source, self.target, self.refusal)
        return self.inner(moved)


def _in_own_system(found: Map, given: Any, name: str, place: Place) -> Map:
    """Look a map up in its own coordinates, if both it and the data say what theirs are."""
    own = getattr(given, "crs", None)
    own_in_degrees = getattr(given, "geographic", False) is True
    if not (isinstance(own, str) or own_in_degrees) or not (place.crs or place.geographic):
        return found

    from surfacelab.io.read.crs import WGS84
    from surfacelab.io.write.crs import label_of, same_system

    source = place.crs or WGS84.code
    target = own or WGS84.code
    if same_system(source, target):
        return found
    refusal = DataError(
        f"The map of {name} is in {label_of(target)}, and the data's points cannot be transformed "
        f"to that from {label_of(source)}",
        remedy="export it from your GIS in the data's coordinates",
    )
    return _Reprojected(found, source, target, refusal)
