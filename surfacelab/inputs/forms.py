"""Turn data into `Samples`, in whatever form they come: arrays, a table or a file."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from surfacelab.core.floats import is_labelled
from surfacelab.core.samples import Samples, as_samples
from surfacelab.errors import DataError
from surfacelab.gridding.values import GridValues


def holds_values(data: Any) -> bool:
    """Tell whether data can stand alone, so that a method may follow them directly."""
    if isinstance(data, Samples | GridValues | str | PathLike):
        return True
    return is_labelled(data) or is_table(data) or has_geometry(data)


def has_geometry(data: Any) -> bool:
    """Recognise a GeoSeries, or a GeoDataFrame that has not lost its geometry."""
    return hasattr(type(data), "geom_type") and hasattr(data, "geometry")


def column_names(table: Any) -> list[Any]:
    """List the columns of a dictionary, a structured array, an Arrow table or a DataFrame."""
    if isinstance(table, Mapping):
        return list(table)
    if hasattr(type(table), "column_names"):  # Arrow's `columns` are their contents
        return list(table.column_names)
    fields = getattr(getattr(table, "dtype", None), "names", None)
    return list(fields or getattr(table, "columns", ()))


def gather_samples(
    points: Any, values: Any = None, columns: Sequence[str | int] | None = None
) -> Samples:
    """Accept ``points, values``, or alone anything that `holds_values`."""
    # Arrays have no need of the reader, so it is imported where it is used.
    if isinstance(points, str | PathLike):
        from surfacelab.io.read.samples import read_samples

        if values is not None:
            raise DataError("A file holds its own values", remedy="choose among them with columns=")
        return read_samples(points, columns)  # type: ignore[arg-type]
    if has_geometry(points):
        from surfacelab.inputs.geo_frames import samples_of_frame

        return samples_of_frame(points, values, columns)
    if isinstance(points, GridValues):
        from surfacelab.inputs.geo_frames import samples_of_grid

        if values is not None:
            raise DataError("A grid holds its own values", remedy="pass it alone, or its .points")
        return samples_of_grid(points, columns)
    if values is None and (is_labelled(points) or is_table(points)):
        from surfacelab.inputs.data_frames import samples_of

        samples = samples_of(points, columns)
        if is_labelled(points):
            from surfacelab.inputs.geo_frames import crs_of_xarray

            samples._set(crs=crs_of_xarray(points, samples.names))
        return samples
    if columns is not None:
        raise DataError(
            "columns= chooses the coordinates and the value from a DataFrame or a file",
            remedy="pass one of those alone, or leave columns= out",
        )
    return as_samples(points, values)


def is_table(data: Any) -> bool:
    """Recognise named columns: a dictionary, a structured array, an Arrow table or a DataFrame."""
    fields = getattr(getattr(data, "dtype", None), "names", None)
    return isinstance(data, Mapping) or hasattr(type(data), "columns") or bool(fields)
