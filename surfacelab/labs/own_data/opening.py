"""`explore`: take data in whatever form they come, and open the lab on them."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from surfacelab.core.floats import is_labelled
from surfacelab.core.limits import as_limits
from surfacelab.core.method import Method
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
from surfacelab.datasets import terrain
from surfacelab.errors import collected_warnings, require_number
from surfacelab.inputs.covariates import by_name
from surfacelab.inputs.data_frames import sheet_of
from surfacelab.inputs.forms import gather_samples, has_geometry, holds_values
from surfacelab.inputs.geo_frames import sheet_of_frame
from surfacelab.inputs.several import split_values
from surfacelab.inputs.survey import split_keys
from surfacelab.io.read.outlines import located
from surfacelab.io.read.samples import Codes, as_codes
from surfacelab.io.read.text.decoding import opened
from surfacelab.labs.own_data.data_file import DataFile, Stamp
from surfacelab.labs.own_data.further import asked_of
from surfacelab.labs.own_data.lab import Explorer
from surfacelab.labs.own_data.loading import Columns
from surfacelab.labs.own_data.origins import FromFile, FromGeoFrame, FromTable, Origin
from surfacelab.labs.own_data.settings import Shore
from surfacelab.labs.own_data.tabulating import tabulated
from surfacelab.results.grid import Grid
from surfacelab.schemes.by_name import as_scheme
from surfacelab.widgets import Lab

_NODES_OF_A_GRID = (
    "sl.Samples(\n"
    "    data.points[~np.isnan(data.values)], data.values[~np.isnan(data.values)], data.names,\n"
    "    crs=data.crs,\n"
    ")"
)


def explore(
    points: Any = None,
    values: Any = None,
    method: Scheme | str | None = None,
    *,
    columns: Sequence[Any] | None = None,
    missing: Codes = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    limits: tuple[float | None, float | None] | None = None,
    geographic: bool = False,
    max_distance: float | None = None,
    outline: Any = None,
    errors: Any = None,
    covariates: Any = None,
) -> Lab:
    """Open the lab for your own measurements, in 2-D or 3-D.

    Parameters
    ----------
    points, values : optional
        As for `interpolate`: arrays, or alone a path, a DataFrame, a GeoDataFrame, a `Grid` or
        `Samples`. Without them the lab starts on a sample of terrain, and a file can be uploaded.
    method : Scheme or str, optional
        The one to start with. It may follow data that stand alone.
    columns, missing, decimal, encoding, sheet
        As for `read_samples`. Where the columns are in doubt the lab starts with a guess, and
        says so.
    limits, geographic, max_distance, outline
        As for `interpolate` and `Surface.grid`. Each has a control under More.
    errors, covariates : optional
        As for `interpolate`. Without a method, the lab then starts on one that uses them. Of
        several values it shows one at a time, and downloads all.

    Returns
    -------
    Lab
        Its attribute ``surface`` is the fit to all the data at the present settings.

    Examples
    --------
    In a notebook, end a cell with the lab to show it. A script can move its controls too.

    >>> import surfacelab as sl
    >>> points = sl.datasets.halton_points(40)
    >>> lab = sl.explore(points, points @ [2, 4], "linear")
    >>> print(f"{lab.surface((0.5, 0.5)):.2f}")
    3.00
    >>> lab.set(method="Shepard").surface.method
    Shepard(neighbors=12)
    """
    if method is None and isinstance(values, Method | type | str):
        values, method = None, values
    if method is None and by_name(covariates):
        method = "kriging"
    elif method is None and errors is not None:
        method = "smooth"
    scheme = as_scheme(method)
    start = {"missing": " ".join(map(str, as_codes(missing))), "geographic": bool(geographic)}
    if ends := as_limits(limits):
        start["limits"] = ", ".join(map(_typed, ends))
    if max_distance is not None:
        require_number("max_distance", max_distance, above=0)
        start["max_distance"] = _typed(max_distance)
    shore = None if outline is None else _shore(outline)

    columns, value_keys = split_keys(columns)
    has_more = errors is not None or by_name(covariates) or split_values(points, values)
    is_array = values is not None or isinstance(points, Samples | Grid)
    if has_more and is_array:
        origin, columns, further = tabulated(points, values, errors, covariates)
        return Explorer(origin, columns, scheme, start, shore, further)

    further = asked_of(errors, covariates, value_keys)
    if values is None and isinstance(points, str | os.PathLike):
        options = {"sheet": sheet, "decimal": decimal, "encoding": encoding, "as_points": None}
        origin = FromFile.read(DataFile(os.fspath(points)), options, columns)
    elif values is None and is_labelled(points):
        samples = gather_samples(points, None, columns)
        columns = samples.names
        origin = _from_xarray(points, columns[-1])
        start["crs"] = samples.crs or ""  # which a DataFrame cannot hold
    elif has_geometry(points):
        origin, columns = _from_geometry(points, values, columns)
    else:
        origin = _in_memory(points, values)
    return Explorer(origin, columns, scheme, start, shore, further)


def _shore(outline: Any) -> Shore:
    checked = located(outline)
    if not isinstance(outline, str | os.PathLike):
        return Shore(checked, "as given", "outline")
    path = os.fspath(outline)
    with opened(path) as stream:
        return Shore(checked, Path(path).name, repr(path), Stamp.of(path, stream))


def _from_xarray(data: Any, value: str) -> Origin:
    if hasattr(data, "data_vars"):
        frame = data.to_dataframe()
        call = "to_dataframe()"
    else:  # a single array, which may have no name
        frame = data.to_dataframe(value)
        call = f"to_dataframe({value!r})"
    return FromTable(sheet_of(frame.reset_index()), f"data.{call}.reset_index()")


def _from_geometry(points: Any, values: Any, columns: Columns) -> tuple[Origin, Columns]:
    """Take a GeoDataFrame, or make one of a GeoSeries and any values."""
    if values is not None:
        with collected_warnings():  # the lab will give them
            name = gather_samples(points, values, columns).names[-1]
        frame = points.geometry.to_frame().assign(**{name: np.asarray(values)})
        code = f"points.geometry.to_frame().assign(**{{{name!r}: np.asarray(values)}})"
        return FromGeoFrame(sheet_of_frame(frame), code), [name]
    code = "table" if hasattr(points, "columns") else "points.to_frame()"
    return FromGeoFrame(sheet_of_frame(points, columns), code), columns


def _in_memory(points: Any, values: Any) -> Origin:
    if points is None:
        return Origin.of(terrain(), "sl.datasets.terrain()")
    if isinstance(points, Grid):
        return Origin.of(gather_samples(points, values), _NODES_OF_A_GRID)
    if values is None and holds_values(points) and not isinstance(points, Samples):
        return FromTable(sheet_of(points), "table")
    name = "samples" if values is None else "sl.Samples(points, values)"
    return Origin.of(gather_samples(points, values), name)


def _typed(number: float) -> str:
    """Write a number as a person would type it, with every digit."""
    return "none" if abs(number) == float("inf") else repr(float(number)).removesuffix(".0")
