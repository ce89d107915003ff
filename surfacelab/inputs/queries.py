"""The forms in which the places to evaluate at may be given."""

from typing import Any

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.floats import as_floats
from surfacelab.errors import DataError, warn
from surfacelab.inputs.forms import column_names, has_geometry


def as_queries(
    given: tuple[Any, ...], names: tuple[str, ...], geographic: bool = False, crs: str | None = None
) -> Array:
    """Accept ``f(points)``, ``f(x, y)`` and, as SciPy does, ``f((x, y))`` with arrays x and y."""
    dimension = len(names)
    first = given[0] if len(given) == 1 else None
    if has_geometry(first):
        from surfacelab.inputs.geo_frames import positions_in

        return positions_in(crs or ("EPSG:4326" if geographic else None), first, dimension)
    if isinstance(first, tuple) and len(first) == dimension:
        is_row = [isinstance(part, list | tuple) and len(part) == dimension for part in first]
        given = given if all(is_row) else first
    elif first is not None:
        given = _in_order(first, names, geographic)
    if len(given) == dimension:
        _report_order(given, names, geographic)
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


def _in_order(table: Any, names: tuple[str, ...], geographic: bool) -> tuple[Any, ...]:
    """Take a table's columns by their names if those match, and else leave it as it stands."""
    labels = column_names(table)
    places = _match(labels, names, geographic)
    if places is None:
        return (table,)
    return tuple(table[labels[place]] for place in places)


def _match(labels: list[Any], names: tuple[str, ...], geographic: bool) -> list[int] | None:
    """Return the place of each name among the labels: as spelt, in any case, or by its meaning."""
    if not labels:
        return None
    for fold in (str, lambda name: str(name).strip().casefold()):
        folded = [fold(label) for label in labels]
        wanted = [fold(name) for name in names]
        if all(folded.count(name) == wanted.count(name) == 1 for name in wanted):
            return [folded.index(name) for name in wanted]
    return _match_by_meaning([str(label) for label in labels], names, geographic)


def _match_by_meaning(
    labels: list[str], names: tuple[str, ...], geographic: bool
) -> list[int] | None:
    """Match "Latitude" to "lat". Plain x and y may be either, unless the fit is on the globe."""
    from surfacelab.io.read.columns.names import meaning_of, named_axes

    given = named_axes(dict(enumerate(labels)))
    own = [0, 1] if geographic else named_axes(dict(enumerate(names)))
    if not given or not own or len(labels) != len(names):
        return None
    is_lettered = meaning_of(names[own[0]]).family == "letter" and not geographic
    if is_lettered and meaning_of(labels[given[0]]).family != "letter":
        return None
    places = dict(zip(own, given, strict=True))
    third = (place for place in range(len(labels)) if place not in given)
    return [places[axis] if axis in places else next(third) for axis in range(len(names))]


def _report_order(parts: tuple[Any, ...], names: tuple[str, ...], geographic: bool) -> None:
    """Warn if the arrays in ``f(x, y)`` have names, and those are in another order."""
    labels = [getattr(part, "name", None) for part in parts]
    if not all(isinstance(label, str) for label in labels):
        return
    places = _match(labels, names, geographic)
    if places is not None and places != sorted(places):
        warn(
            f"The query gives {', '.join(map(str, labels))}, but the surface takes "
            f"{', '.join(names)}",
            remedy="give the coordinates in that order",
        )
