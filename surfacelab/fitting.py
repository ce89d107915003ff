"""The way in: `interpolate`, and `estimate_derivatives`. Start reading here."""

from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.method import Method
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
from surfacelab.derivatives.estimator import Estimator, require_estimator
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.derivatives.result import Derivatives
from surfacelab.errors import DataError, require_integer
from surfacelab.inputs.checked import CheckedData
from surfacelab.inputs.forms import gather_samples, holds_values
from surfacelab.polynomials.indices import exponents
from surfacelab.progress import working
from surfacelab.results.surface import Surface
from surfacelab.schemes.by_name import as_scheme
from surfacelab.schemes.registry import has_quicker_rival
from surfacelab.threads import one_blas_thread


def interpolate(
    points: ArrayLike | Samples | Path,
    values: ArrayLike | Scheme | None = None,
    method: Scheme | str | None = None,
    *,
    columns: Sequence[str | int] | None = None,
    gradients: ArrayLike | None = None,
    duplicates: str = "mean",
    rescale: bool = False,
    limits: tuple[float | None, float | None] | None = None,
    geographic: bool = False,
) -> Surface:
    """Fit a surface through scattered measurements.

    Parameters
    ----------
    points : array_like of shape (n, 2) or (n, 3), tuple of arrays, Samples, DataFrame or path
        Where the measurements were taken: as rows, or as ``(x, y)`` with arrays of any one shape.
        A `Samples`, a DataFrame, a GeoDataFrame, an xarray object, a `Grid` or a file holds the
        values too, and the method may follow it directly.
    values : array_like, shape (n,), or that of the coordinate arrays
    method : Scheme or str, optional
        The default is ``Polyharmonic()``. A name is one that the command line takes, such as
        "linear", "smooth", "kriging", or "bspline" for dense data in the plane.
    columns : sequence of str or int, optional
        Of a DataFrame or a file: the coordinates, then the value, as for `read_samples`.
    gradients : array_like, shape (n, d), optional
        Known slopes at the points. Each method says whether it uses them.
    duplicates : {"mean", "error"}
        Whether rows that repeat a site are averaged or refused.
    rescale : bool
        Fit in the unit box, for axes in different units. Results keep the caller's units.
    limits : (low, high), optional
        The values that can occur, with None for an open side: ``(0, None)`` for rainfall. The
        surface is cut off there, and is level where it is cut.
    geographic : bool
        Fit on the globe. Points, queries and grids are then (longitude, latitude) in degrees,
        and lengths, such as those in gradients and in a method's parameters, are metres. If
        the names put the latitude first, the two are exchanged, with a warning.

    Returns
    -------
    Surface

    Raises
    ------
    DataError
        If the points are too few, collinear, or do not match the values; if a value is beyond the
        limits; or if points on the globe span more than a hemisphere.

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
    samples = gather_samples(points, values, columns)
    data = CheckedData(
        samples, gradients, duplicates, rescale, limits=limits, geographic=geographic
    )
    if not has_quicker_rival(scheme, *data.points.shape):
        return Surface(data, scheme)
    with working('Fitting (for so many points, the method "bspline" is much quicker)'):
        return Surface(data, scheme)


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
