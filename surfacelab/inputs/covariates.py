"""Find the covariates at the sites, and later at the queries."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import PurePath
from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats, is_labelled
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, counted, warn
from surfacelab.gridding.values import GridValues
from surfacelab.inputs.forms import column_names, is_table
from surfacelab.inputs.known_errors import for_each_row
from surfacelab.inputs.maps import Bilinear, Constant, Map, Place, as_map, is_map
from surfacelab.messages import Remedy


def by_name(given: Any) -> dict[str, Any]:
    """Take covariates in any form: a dictionary, a table, a list, an array of columns, or one."""
    if given is None:
        return {}
    if is_table(given):
        return {str(name): given[name] for name in column_names(given)}
    if isinstance(given, np.ndarray) and given.ndim == 2:
        given = list(given.T)
    is_list = isinstance(given, list | tuple) and not any(map(_is_number, given))
    listed = given if is_list else [given]

    named = {}
    for number, each in enumerate(listed, 1):
        name = _own_name(each) or f"covariate {number}"
        if name in named and isinstance(each, str):
            raise DataError(f"The covariate {name} is given twice", remedy="give it once")
        named[f"{name} {number}" if name in named else name] = each
    return named


def _is_number(item: Any) -> bool:
    return item is None or (np.isscalar(item) and not isinstance(item, str))


def _own_name(covariate: Any) -> str | None:
    if isinstance(covariate, str):
        return covariate
    if isinstance(covariate, PathLike):
        return PurePath(covariate).stem
    if is_map(covariate) and getattr(covariate, "names", None):  # a grid or a surface
        return covariate.names[-1]
    name = getattr(covariate, "name", None)
    return name if isinstance(name, str) else None


@dataclass(frozen=True, eq=False)
class Covariates:
    """The names of a fit's covariates, and a map of each that has one."""

    place: Place
    names: tuple[str, ...] = ()
    maps: Mapping[str, Map] = field(default_factory=dict)

    def sources(self, given: Any, table: Any, shape: tuple[int, ...]) -> list[Map | Array]:
        """Return each covariate as a map, or as a number for each of some queries of this shape.

        It is as `given`, or else from the table that held the queries, or else from its own map.
        """
        columns = {name: table[name] for name in self.names if name in column_names(table)}
        known = {**self.maps, **columns, **self._checked(given)}
        self._require_all(known, "at the queries", "its values there, or a map of it")

        sources: list[Map | Array] = []
        for name in self.names:
            source = _as_grid_if_raster(known[name], shape)
            if is_map(source):
                sources.append(as_map(source, name, self.place))
            else:
                sources.append(_for_each_query(source, name, shape))
        return sources

    def mapped(self, given: Any, axes: tuple[Array, ...] | None = None) -> "Covariates":
        """Return the same with a map for each. On a grid with these axes, an array serves too."""
        sources = {**self.maps, **self._checked(given)}
        self._require_all(sources, "between the sites", "a map of it")
        maps = {name: self._as_map(sources[name], name, axes) for name in self.names}
        return replace(self, maps=maps)

    def from_maps(self, points: Array) -> Array:
        """Return the covariates (m, c) at points (m, d), once they are all `mapped`."""
        return np.column_stack([self.maps[name](points) for name in self.names])

    def _as_map(self, source: Any, name: str, axes: tuple[Array, ...] | None) -> Map:
        source = _as_grid_if_raster(source, ())
        if is_map(source):
            return as_map(source, name, self.place)
        numbers = as_floats(source, f"values of {name}")
        if numbers.ndim == 0:
            return Constant(float(numbers))
        if axes is not None and numbers.shape == tuple(map(len, axes)):
            return Bilinear(GridValues(axes, numbers, ()), in_degrees=False)
        raise DataError(
            f"The values of {name} have shape {numbers.shape}, and are no map",
            remedy="give a Grid, a raster's path, a Surface, a function or one number",
        )

    def _checked(self, given: Any) -> dict[str, Any]:
        """Match what is given to the fit's covariates: by name, or else in their order."""
        if given is None:
            return {}
        if not self.names:
            raise DataError(
                "This surface was fitted without covariates",
                remedy="leave them out here, or give them to interpolate too",
            )
        is_one = len(self.names) == 1 and not is_table(given) and not _is_list_of_one_map(given)
        named = {self.names[0]: given} if is_one else by_name(given)
        if is_table(given) and not isinstance(given, Mapping):  # it may have other columns too
            return {name: named[name] for name in self.names if name in named}
        if set(named) <= set(self.names):
            return named
        if not is_table(given) and len(named) == len(self.names):
            return dict(zip(self.names, named.values(), strict=True))
        unknown = next(name for name in named if name not in self.names)
        raise DataError(
            f"The surface has no covariate {unknown!r}",
            remedy=f"give {' and '.join(map(repr, self.names))}, in a dictionary by name",
        )

    def _require_all(self, sources: Mapping[str, Any], where: str, what: str) -> None:
        for name in self.names:
            if name not in sources:
                raise DataError(
                    f"The covariate {name} is not known {where}",
                    remedy=f"give {what}, as in covariates={{{name!r}: ...}}",
                )


def _is_list_of_one_map(given: Any) -> bool:
    return isinstance(given, list | tuple) and len(given) == 1 and is_map(given[0])


def _for_each_query(given: Any, name: str, shape: tuple[int, ...]) -> Array:
    numbers = as_floats(given, f"values of {name}")
    count = int(np.prod(shape))
    if numbers.shape in ((), shape, (*shape, 1), (count,)):
        return np.broadcast_to(numbers.ravel(), count)
    raise DataError(
        f"The values of {name} have shape {numbers.shape}, but the queries need {shape}",
        remedy="give one for each query, or a map",
    )


def _as_grid_if_raster(given: Any, shape: tuple[int, ...]) -> Any:
    """Take a DataArray with two axes of coordinates for a map, unless it has a number a row."""
    if not is_labelled(given) or given.squeeze().ndim < 2 or given.shape == shape:
        return given
    from surfacelab.inputs.rasters import grid_of_xarray

    return grid_of_xarray(given)


def at_rows(given: Any, samples: Samples, geographic: bool) -> tuple[Covariates, dict[str, Array]]:
    """Return the covariates of some data, and the value of each at every row."""
    place = Place(samples.points.shape[1], geographic, samples.crs)
    maps = {}
    columns = {}
    for name, source in by_name(given).items():
        source = _as_grid_if_raster(source, samples._shape)
        if is_map(source):
            maps[name] = as_map(source, name, place)
            columns[name] = maps[name](samples.points)
        else:
            columns[name] = for_each_row(source, samples, f"values of {name}")
        _report_gaps(name, columns[name], samples, name in maps)
    return Covariates(place, tuple(columns), maps), columns


def _report_gaps(name: str, column: Array, samples: Samples, is_from_map: bool) -> None:
    """Say which covariate it is that costs some rows."""
    is_measured = np.isfinite(samples.values) & np.isfinite(samples.points).all(axis=1)
    lacking = is_measured & ~np.isfinite(column)
    if not lacking.any():
        return
    if is_from_map:
        subject = f"The map of {name}"
        remedy = Remedy("give a map that covers the data, in their coordinates", key="covariate")
    else:
        subject = f"The covariate {name}"
        remedy = Remedy("fill in its numbers, or do without it", key="covariate")
    if np.array_equal(lacking, is_measured):
        raise DataError(f"{subject} has no value at any site", remedy=remedy)
    warn(
        f"{subject} has no value for {counted(int(lacking.sum()), 'row')}, first at index "
        f"{lacking.argmax()}, and such rows were left out",
        remedy=remedy,
    )
