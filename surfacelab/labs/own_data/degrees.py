"""Notice longitude and latitude that are being taken for something else."""

import numpy as np

from surfacelab.errors import warn
from surfacelab.geometry.globe import straddles_180
from surfacelab.io.read.columns.names import meaning_of
from surfacelab.labs.own_data.labels import named
from surfacelab.messages import remedy_key
from surfacelab.results.surface import Surface

_IN_ORDER, _SWAPPED = ("x", "y"), ("y", "x")
_IF_DEGREES = f"if they are degrees, tick {named('geographic')}"


def is_flattened(surface: Surface) -> bool:
    """Tell whether coordinates that look like degrees were fitted as a flat map's."""
    if surface.geographic:
        return False
    return _named_order(surface) is not None or straddles_180(surface.points)


def report_degrees(surface: Surface) -> None:
    """Warn if the names say longitude and latitude, and the controls do not agree."""
    order, (x, y) = _named_order(surface), surface.names[:2]
    if order == _SWAPPED:  # on a flat map, as a fit on the globe has put them in order
        warn(
            f"{x} and {y} look like latitude and longitude, in that order",
            remedy=f"if they are, swap “x” and “y”, and tick {named('geographic')}",
        )
    elif order and not surface.geographic and not straddles_180(surface.points):  # that is said
        warn(
            f"{x} and {y} look like longitude and latitude, but were taken as a flat map's, which "
            "distorts distances",
            remedy=_IF_DEGREES,
        )


def without_repeated_advice(cautions: list[str]) -> list[str]:
    """Drop the guess from the names, where the library has said the same from the data's CRS."""
    if "flat" not in map(remedy_key, cautions):
        return cautions
    return [caution for caution in cautions if getattr(caution, "remedy", "") != _IF_DEGREES]


def _named_order(surface: Surface) -> tuple[str, ...] | None:
    """Return the parts that the first two names claim on the globe, if their numbers allow it."""
    meanings = [meaning_of(name) for name in surface.names[:2]]
    order = tuple(meaning.part for meaning in meanings if meaning.family == "globe")
    if order not in (_IN_ORDER, _SWAPPED):
        return None
    # The median, as a few may be codes for "missing".
    typical = dict(zip(order, np.median(np.abs(surface.points[:, :2]), axis=0), strict=True))
    return order if typical["x"] <= 360 and typical["y"] <= 90 else None
