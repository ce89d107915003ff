"""What `CheckedData` refuses or warns of, and in which words."""

from dataclasses import replace
from typing import Any

import numpy as np

from surfacelab.arrays import Array, marked_rows, some_rows
from surfacelab.core.codes import suspected_code
from surfacelab.core.floats import as_floats
from surfacelab.core.samples import Samples
from surfacelab.errors import DataError, counted, warn
from surfacelab.geometry.globe import straddles_180
from surfacelab.geometry.precision import bounding_box, resolution
from surfacelab.inputs.flaws import needs_rescaling, strays
from surfacelab.inputs.pooling import Rows
from surfacelab.inputs.units import name_different_units
from surfacelab.messages import Argument, Remedy

_SAMPLE_FOR_SPREAD = 500  # points
_CLEARLY_WIDE = 1e-4  # of the box: its square is far above the rounding of an eigenvalue


def report_seam(points: Array, names: tuple[str, ...]) -> bool:
    """Warn of degrees that straddle 180°, and tell whether they do."""
    if torn := straddles_180(points):
        warn(
            f"{names[0]} and {names[1]} look like longitude and latitude on both sides of 180°, "
            "which a flat map tears apart",
            remedy=Remedy("if they are, pass ", Argument("geographic", True), key="degrees"),
        )
    return torn


def report_strays(points: Array, as_given: Array, rows: Array) -> bool:
    """Warn of sites far from all the rest, and tell whether there are any."""
    far = strays(points)
    if not len(far):
        return False
    others = f" and {counted(len(far) - 1, 'other row')}" if len(far) > 1 else ""
    where = f"The site {show(as_given[far[0]])} at index {rows[far[0]]}{others}"
    remedy = Remedy("correct it, or set it to NaN to leave it out", key="stray")
    extent = np.ptp(bounding_box(np.delete(points, far, axis=0)), axis=1)
    if (resolution(bounding_box(points)) > 1e-4 * extent).any():
        raise DataError(f"{where} is so far away that the rest cannot be told apart", remedy=remedy)
    warn(f"{where} is far from all the rest, and a grid will be mostly empty", remedy=remedy)
    return True


def report_code(samples: Samples, usable: Array) -> None:
    """Warn of a value that looks like a code for "missing"."""
    if (code := suspected_code(marked_rows(samples.values, usable))) is not None:
        rows = np.flatnonzero(usable & (samples.values == code))
        others = f" and in {counted(len(rows) - 1, 'other row')}" if len(rows) > 1 else ""
        warn(
            f"{samples.names[-1]} is {code:g} at index {rows[0]}{others}, far from its other "
            "values",
            remedy=Remedy("if that stands for no measurement, set it to NaN", key="code"),
        )


def report_averaged(points: Array) -> None:
    """Warn of the sites, if there are any, at which differing values were averaged."""
    if len(points):
        warn(
            "Rows that repeat a site with different values were averaged at "
            f"{counted(len(points), 'site')}, first at {show(points[0])}",
            remedy=Remedy('pass duplicates="error" to refuse them', key="repeats"),
        )


def report_mixed_units(
    points: Array, values: Array, names: tuple[str, ...], geographic: bool
) -> None:
    """Warn of axes whose ranges are too unlike for the values. Only names can tell of units."""
    if not needs_rescaling(points, values):
        return
    extent = np.ptp(bounding_box(points), axis=1)
    wide = extent.argmax()
    narrow = extent.argmin()
    spans = f"{names[wide]} spans {extent[wide]:.3g} but {names[narrow]} only {extent[narrow]:.3g}"
    rescale = Argument("rescale", True)
    # On the globe, degrees have become metres by now.
    if not geographic and name_different_units(names[wide], names[narrow]):
        remedy = Remedy("if so, pass ", rescale, key="mixed_units")
        warn(f"{spans}, and their units seem to differ", remedy=remedy)
    else:
        remedy = Remedy("to weigh the axes alike, pass ", rescale, key="long_and_thin")
        warn(f"{spans}, so a fit may miss changes along {names[narrow]}", remedy=remedy)


def require_distinct(points: Array, is_first: Array) -> None:
    """Refuse a row that is not the first at its site."""
    if not is_first.all():
        raise DataError(
            f"The site {show(points[~is_first][0])} is given more than once",
            remedy='remove the repeats, or pass duplicates="mean" to average them',
        )


def show(point: Array) -> str:
    """Write a point for a message."""
    return "(" + ", ".join(f"{coordinate:.12g}" for coordinate in point) + ")"


def as_gradients(gradients: Any, samples: Samples) -> Array | None:
    """Return one row of slopes for each point."""
    if gradients is None:
        return None
    array = as_floats(gradients, "gradients")
    if array.ndim > 2 and array.shape[:-1] == samples._shape:
        array = array.reshape(-1, array.shape[-1])
    if array.shape != samples.points.shape:
        raise DataError(
            f"The gradients have shape {array.shape} but the points {samples.points.shape}",
            remedy="give one partial derivative for each coordinate of each point",
        )
    return array


def usable_rows(samples: Samples, rows: Rows) -> Array:
    """Mark the rows in which every number is finite."""
    columns = [*samples.points.T, *rows.covariates.values()]
    if rows.gradients is not None:
        columns += list(rows.gradients.T)
    if rows.errors is not None:
        columns.append(rows.errors)
    usable = np.isfinite(samples.values)
    for column in columns:
        usable &= np.isfinite(column)
    return usable


def report_unusable(samples: Samples, rows: Rows) -> None:
    """Warn of the rows that are left out. A gap in a covariate has a warning of its own."""
    usable = usable_rows(samples, replace(rows, covariates={}))
    if not usable.all():
        warn(
            f"Left out {counted(int((~usable).sum()), 'row')} with NaN or infinity, first at "
            f"index {usable.argmin()}",
            remedy="fill in the missing numbers to use them",
        )


def require_enough(count: int, dimension: int) -> None:
    """Refuse too few points for a surface."""
    if count <= dimension:
        raise DataError(
            f"Too few points: {counted(count, 'distinct, finite point')} cannot carry a surface "
            f"in {dimension}-D",
            remedy=f"give at least {dimension + 1}",
        )


def require_spread(points: Array, box: Array) -> None:
    """Refuse points on one line (in 3-D, one plane): nothing fixes the slope across it."""
    dimension, extent = len(box), box[:, 1] - box[:, 0]
    require_enough(len(points), dimension)
    if (extent > resolution(box)).all():
        least_width = 100 * (resolution(box) / extent).max()
        # In any direction, all the points span more than the standard deviation of a few.
        few = (some_rows(points, _SAMPLE_FOR_SPREAD) - box[:, 0]) / extent
        if np.linalg.eigvalsh(np.cov(few.T))[0] > max(least_width, _CLEARLY_WIDE) ** 2:
            return
        unit = (points - box[:, 0]) / extent
        unit -= unit.mean(axis=0)
        thinnest = np.linalg.eigh(unit.T @ unit)[1][:, 0]
        if np.ptp(unit @ thinnest) > least_width:
            return
    if dimension == 2:
        raise DataError(
            "The points are collinear, all on one line",
            remedy="add points off that line, or interpolate along it in one dimension",
        )
    raise DataError(
        "The points all lie in one plane",
        remedy=Remedy(
            "give two coordinates within that plane, or add points off it", key="coplanar"
        ),
    )
