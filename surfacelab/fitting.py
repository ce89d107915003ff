"""The way in: `interpolate`, and `estimate_derivatives`. Start reading here."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.capabilities import require_usable
from surfacelab.core.method import Method
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
from surfacelab.derivatives.estimator import Estimator, require_estimator
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.derivatives.result import Derivatives
from surfacelab.errors import DataError, require_integer
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.covariates import by_name
from surfacelab.inputs.each_value import checked_values, for_each
from surfacelab.inputs.forms import gather_samples, holds_values
from surfacelab.inputs.survey import Survey, gather_survey
from surfacelab.polynomials.indices import exponents
from surfacelab.progress import working
from surfacelab.results.surface import Surface
from surfacelab.results.surfaces import Surfaces
from surfacelab.schemes.by_name import as_scheme
from surfacelab.schemes.registry import has_quicker_rival
from surfacelab.threads import one_blas_thread

_SLOW = 'Fitting (for so many points, the method "bspline" is much quicker)'


def interpolate(
    points: ArrayLike | Samples | Path,
    values: ArrayLike | Scheme | None = None,
    method: Scheme | str | None = None,
    *,
    columns: Sequence[Any] | None = None,
    gradients: ArrayLike | None = None,
    duplicates: str = "mean",
    rescale: bool = False,
    limits: tuple[float | None, float | None] | None = None,
    geographic: bool = False,
    errors: ArrayLike | None = None,
    covariates: Any = None,
    missing: Any = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Surface | Any:
    """Fit a surface through scattered measurements.

    Parameters
    ----------
    points : array_like of shape (n, 2) or (n, 3), tuple of arrays, Samples, DataFrame or path
        Where the measurements were taken: as rows, or as ``(x, y)`` with arrays of any one shape.
        A `Samples`, a DataFrame, a GeoDataFrame, an xarray object, a `Grid` or a file holds the
        values too, and the method may follow it directly.
    values : array_like, shape (n,), or that of the coordinate arrays
        For several values at each point, shape (n, k), a DataFrame, or a list of columns. Each may
        have NaN in rows of its own.
    method : Scheme or str, optional
        The default is ``Polyharmonic()``. A name is one that the command line takes, such as
        "linear", "smooth", "kriging", or "bspline" for dense data in the plane.
    columns : sequence of str or int, optional
        Of a DataFrame or a file: the coordinates, then the value, as for `read_samples`. Several
        values go in a list of their own, as in ``["x", "y", ["u", "v"]]``.
    gradients : array_like, shape (n, d), optional
        Known slopes at the points. Each method says whether it uses them.
    duplicates : {"mean", "error"}
        Whether rows that repeat a site are taken or refused. Kriging and smoothing count each of
        them, and the other methods take their mean.
    rescale : bool
        Fit in the unit box, for axes in different units. Results keep the caller's units.
    limits : (low, high), optional
        The values that can occur, with None for an open side: ``(0, None)`` for rainfall. The
        surface is cut off there, and is level where it is cut.
    geographic : bool
        Fit on the globe. Points, queries and grids are then (longitude, latitude) in degrees,
        and lengths, such as those in gradients and in a method's parameters, are metres. If
        the names put the latitude first, the two are exchanged, with a warning. Stations all over
        the Earth can be fitted by the default, `Kriging`, `Shepard` and `Nearest`.
    errors : array_like, float or str, optional
        The standard deviation of each row's error, or the name of a column of them. `Kriging`, a
        smoothing spline and `BSpline` then trust the good rows more. Several values share them,
        unless they have a column for each.
    covariates : list or dict, optional
        Other variables that help `Kriging` to predict the value, such as the elevation. A list
        holds names of columns. A dictionary gives each name a column, a number for each row, or a
        map: a `Grid`, a raster's path, a `Surface`, or a function f(points) or f(x, y). One that is
        not a map must be given again wherever the surface is evaluated.
    missing, decimal, encoding, sheet
        With a path, as for `read_samples`, whose result would not keep the further columns.

    Returns
    -------
    Surface
        Or for several values, `Surfaces`.

    Raises
    ------
    DataError
        If the points are too few, collinear, or do not match the values; if a value is beyond the
        limits; or if the method cannot use the errors, the covariates or the whole globe.

    Warns
    -----
    DataWarning
        If rows with NaN or infinity were left out, or differing repeats were averaged. Also,
        with nothing changed, of a site far from all the rest, a code such as -9999 among the
        values, axes that seem to be in different units, degrees that straddle 180°, and directions
        that wrap round north.

    Examples
    --------
    >>> surface = interpolate([(0, 0), (1, 0), (0, 1), (1, 1)], [0, 1, 2, 3])
    >>> round(float(surface((0.5, 0.25))), 9)
    1.0
    """
    values, method = _values_and_method(points, values, method)
    scheme = as_scheme(method)  # before a long read
    require_usable(scheme.capabilities, errors is not None, bool(by_name(covariates)))
    reading = {"missing": missing, "decimal": decimal, "encoding": encoding, "sheet": sheet}
    survey = gather_survey(points, values, columns, errors, covariates, reading)
    options = {"duplicates": duplicates, "rescale": rescale, "geographic": geographic}
    return fit_survey(survey, scheme, gradients, limits=limits, **options)


def fit_survey(
    survey: Survey, scheme: Scheme, gradients: Any = None, **options: Any
) -> Surface | Surfaces:
    """Check data that have been gathered, and fit them. The options are those of `interpolate`."""
    data = checked_values(survey, gradients, **options)
    if not scheme.capabilities.repeats:
        for_each(CheckedData.report_averaged, data, [each.names[-1] for each in data])

    is_long = has_quicker_rival(scheme, *data[0].observations.sites.points.shape)
    with working(_SLOW) if is_long else nullcontext():
        return Surfaces(data, scheme) if survey.is_several else Surface(data[0], scheme)


@one_blas_thread()
def estimate_derivatives(
    points: ArrayLike | Samples,
    values: ArrayLike | Estimator | None = None,
    method: Estimator | None = None,
    *,
    order: int = 1,
    gradients: ArrayLike | None = None,
    duplicates: str = "mean",
    rescale: bool = False,
) -> Derivatives:
    """Estimate partial derivatives at the data points themselves.

    Parameters
    ----------
    points, values, duplicates, rescale
        As for `interpolate`.
    method : Estimator, optional
        The default is ``LeastSquares()``.
    order : int
        The highest order wanted.
    gradients : array_like, shape (n, d), optional
        Known first derivatives. They are kept, and the higher orders build on them.

    Returns
    -------
    Derivatives
        One row for each input row: NaN for rows left out, the same estimate for repeats.

    Examples
    --------
    >>> estimate_derivatives([(0, 0), (1, 0), (0, 1)], [0, 2, 3]).gradient.round(9)
    array([[2., 3.],
           [2., 3.],
           [2., 3.]])
    """
    values, method = _values_and_method(points, values, method)
    samples = gather_samples(points, values)
    method = LeastSquares() if method is None else method
    require_estimator("method", method)
    require_integer("order", order, 1, 20)
    data = CheckedData(samples, gradients, duplicates, rescale)
    data.report_averaged()
    known = data.observations
    at_sites = method._estimate(known.sites, known.values, order, known.gradients)
    # Each derivative along an axis brings one factor of its scale.
    powers = np.array(exponents(order, at_sites.dimension))
    units = np.prod(data.coordinates.scale**powers, axis=1)
    at_sites = replace(at_sites, partials=at_sites.partials / units)
    by_row: dict[str, Any] = {
        field.name: _for_each_row(content, data.site_of_row)
        for field in fields(at_sites)
        if isinstance(content := getattr(at_sites, field.name), np.ndarray)
    }
    return replace(at_sites, **by_row)


def _values_and_method(points: Any, values: Any, method: Any) -> tuple[Any, Any]:
    if holds_values(points) and isinstance(values, Method | type | str) and method is None:
        return None, values
    if hasattr(method, "__array__") or isinstance(method, list):
        raise DataError("The third argument is the method", remedy="pass the coordinates as (x, y)")
    return values, method


def _for_each_row(by_site: Array, site_of_row: Array) -> Array:
    by_row = by_site[site_of_row]
    by_row[site_of_row < 0] = np.nan if by_row.dtype.kind == "f" else 0
    return by_row
