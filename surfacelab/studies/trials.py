"""Trials of methods on data whose truth is known: formulas in space, real hills, added noise."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from surfacelab.arrays import Array
from surfacelab.core.scheme import Scheme
from surfacelab.datasets import random_points, terrain, terrain_grid, trivariate
from surfacelab.errors import DataError
from surfacelab.fitting import interpolate
from surfacelab.results.table import Table
from surfacelab.schemes.splines.polyharmonic import Polyharmonic
from surfacelab.validation.measures import rms

_RIM = 300  # metres


def trivariate_errors(methods: Mapping[str, Scheme]) -> Table:
    """Measure methods on the three examples of Barnhill & Stead (1984, section 3).

    Each gets values and exact gradients at 216 random sites in the unit cube.

    Parameters
    ----------
    methods : dict
        Each method under the name for its row.

    Returns
    -------
    Table
        For each example, the RMS error on a grid of 40 nodes a side over the whole cube.

    Examples
    --------
    >>> import surfacelab as sl
    >>> trivariate_errors({"HM": sl.Hermite() @ sl.Multiquadric()}).columns
    ('method', 'tricubic', 'triquadratic', 'trigonometric')
    """
    if not isinstance(methods, Mapping):
        raise DataError("The methods need names", remedy='give a dict, such as {"S": sl.Shepard()}')
    sites, examples = random_points(216, dimension=3), [trivariate(n) for n in (1, 2, 3)]
    rows = []
    for name, method in methods.items():
        errors = []
        for f in examples:
            surface = interpolate(sites, f(sites), method, gradients=f.gradient(sites))
            grid = surface.grid(40, bounds=[(0, 1)] * 3, mask=False)
            errors.append(rms(grid.values - f(grid.points)))
        rows.append((name, *errors))
    return Table(["method", *(f.name for f in examples)], rows, "RMS errors", ".4f")


def terrain_errors(methods: Iterable[Scheme]) -> Table:
    """Fit ``datasets.terrain(600)``, and compare with the full elevation model inside the hull.

    Parameters
    ----------
    methods : list of Scheme

    Returns
    -------
    Table
        In metres: the RMS error in the "middle" and in the "rim", within 300 m of the map's edge,
        and the "overshoot" beyond the range of the data.

    Examples
    --------
    >>> import surfacelab as sl
    >>> round(terrain_errors([sl.Linear()])[0]["overshoot"])
    0
    """
    if not np.iterable(methods) or isinstance(methods, str):
        raise DataError("The methods must come in a list", remedy="give one such as [sl.Linear()]")
    hills, truth = terrain(600), terrain_grid()
    bounds = np.array([axis[[0, -1]] for axis in truth.axes])
    rim = (np.abs(truth.points[..., None] - bounds) < _RIM).any(axis=(-2, -1))
    rows = []
    for method in methods:
        fitted = interpolate(hills, method).grid(truth.values.shape, bounds=bounds).values
        error = fitted - truth.values
        beyond = np.abs(fitted - fitted.clip(hills.values.min(), hills.values.max()))
        rows.append((repr(method), rms(error[~rim]), rms(error[rim]), float(np.nanmax(beyond))))
    return Table(["method", "middle", "rim", "overshoot"], rows, "Errors in metres", ".0f")


def smoothing_curves(
    points: ArrayLike, noisy: ArrayLike, truth: ArrayLike
) -> dict[str, tuple[Array, list[float]]]:
    """Follow ``Polyharmonic(3, smoothing)`` as its smoothing grows from 0.01 to 100,000.

    Parameters
    ----------
    points : array of shape (n, 2) or (n, 3)
    noisy, truth : arrays of shape (n,)
        The values to fit, and the same without their noise.

    Returns
    -------
    dict
        Under "from the data" and "from the truth", the amounts of smoothing and the fit's RMS
        distances at the sites, as `surfacelab.figures.curves` takes them.

    Examples
    --------
    >>> points = random_points(30)
    >>> list(smoothing_curves(points, points[:, 0] ** 2, points[:, 0]))
    ['from the data', 'from the truth']
    """
    if np.shape(noisy) != np.shape(truth):
        raise DataError(
            "The noisy and the true values differ in shape", remedy="give one of each per site"
        )
    amounts = np.logspace(-2, 5, 15)
    fits = [interpolate(points, noisy, Polyharmonic(3, amount))(points) for amount in amounts]
    return {
        f"from the {name}": (amounts, [rms(fit - np.asarray(values)) for fit in fits])
        for name, values in (("data", noisy), ("truth", truth))
    }
