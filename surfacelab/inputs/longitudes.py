"""Let names tell which coordinate is the longitude, and whether the coordinates are degrees.

Arrays on a flat map have no need of the reader's vocabulary, so it is imported where it is used.
"""

from collections.abc import Sequence

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.samples import Samples
from surfacelab.errors import warn
from surfacelab.messages import Argument, Remedy

_LEAST_FAITHFUL = 0.9  # a degree east over a degree north, which it is at latitude 26°


def names_north_first(names: Sequence[str]) -> bool:
    """Tell whether two names are those of latitude and longitude, in that order.

    The letters x and y say nothing here, as in much of Europe x points north.
    """
    from surfacelab.io.read.columns.names import meaning_of, named_axes

    families = {meaning_of(name).family for name in names[:2]}
    return families != {"letter"} and named_axes(dict(enumerate(names[:2]))) == [1, 0]


def longitude_first(samples: Samples) -> Samples:
    """Exchange the first two coordinates if their names put the latitude first."""
    if not names_north_first(samples._axis_labels):
        return samples
    latitude, longitude, *_ = samples._axis_labels
    warn(
        f"Going by their names, took {longitude!r} as the longitude and {latitude!r} as the "
        "latitude",
        remedy=Remedy(
            "give the longitude first, here and in queries, gradients and outlines",
            key="longitude_first",
        ),
    )
    return samples._with_first_axes_exchanged()


def report_flattened(points: Array, names: tuple[str, ...]) -> None:
    """Warn of data whose CRS is in degrees, where a flat map of degrees is out of shape."""
    from surfacelab.io.read.columns.names import meaning_of

    if [meaning_of(name).family for name in names[:2]] != ["globe", "globe"]:
        return
    east_over_north = np.cos(np.radians(np.median(points[:, 1])))
    if east_over_north < _LEAST_FAITHFUL:
        warn(
            f"The data's CRS is in degrees, and here a degree east is only {east_over_north:.2f} "
            "of a degree north",
            remedy=Remedy("for true distances, pass ", Argument("geographic", True), key="flat"),
        )
