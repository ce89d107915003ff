"""A kriged surface's model, held against its data."""

from dataclasses import replace

import numpy as np

from surfacelab.arrays import Array
from surfacelab.errors import DataError, require_integer
from surfacelab.figures.charts import curves
from surfacelab.figures.drawable import FittedSurface
from surfacelab.figures.theme import Figure
from surfacelab.polynomials.monomial import monomials
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.scheme import Kriging, known_models
from surfacelab.schemes.kriging.variogram import empirical
from surfacelab.schemes.selfcheck.stretching import matrix_of


def variogram(surface: FittedSurface, title: str = "", *, bins: int = 15) -> Figure:
    """Draw the empirical variogram of a kriged surface's data, with its leading model.

    A fitted model follows the likelihood and not these dots, so it heeds the short distances,
    which decide the surface, and may stray at the long ones. If the model is anisotropic,
    distances are stretched to count as they would along its angle.

    A trend and the covariates are first taken from the values, by least squares. The curve's nugget
    is that of a site's mean, with any known errors.

    Parameters
    ----------
    surface : Surface
        One that was fitted with `Kriging`.
    title : str
    bins : int
        The number of classes of distance, which reach half-way across the data.

    Examples
    --------
    >>> import surfacelab as sl
    >>> points = sl.datasets.halton_points(60)
    >>> surface = sl.interpolate(points, sl.datasets.franke(1)(points), Kriging("spherical"))
    >>> model, pairs = variogram(surface, bins=8)["data"]
    >>> model["name"], len(pairs["x"])
    ('spherical, the leading model of 2', 8)
    """
    method = getattr(surface, "chosen", None)
    if not isinstance(method, Kriging):
        raise DataError("Only a kriged surface has a variogram model", remedy="fit with Kriging()")
    require_integer("bins", bins, 1, 1000)
    models = known_models(method)
    model = models[0][1]
    metric = matrix_of(model.anisotropy, surface.sites.dimension)
    has_drift = bool(method.trend or _kept(surface, method))
    values = _residuals(surface, method) if has_drift else surface.values
    found = empirical(surface.sites, values, metric, bins)
    distances = np.linspace(0, 1.03 * found.distances[-1], 200)
    name = model.covariance
    if len(models) > 1:
        name += f", the leading model of {len(models)}"
    along = f" along {model.anisotropy[0]:.0f}°" if model.anisotropy else ""
    what = f"{surface.names[-1]} less its drift" if has_drift else surface.names[-1]
    figure = curves(
        {name: (distances, _for_the_means(model, surface).semivariance(distances))},
        (f"distance{along}", f"semivariance of {what}"),
        title,
        points={"pairs of sites": found},
    )
    figure["layout"]["yaxis"]["rangemode"] = "tozero"
    return figure


def _kept(surface: FittedSurface, method: Kriging) -> list[Array]:
    """List the covariates that count. A model that was given in full takes them all."""
    names = surface.covariates if method is surface.method else method.covariates
    return [surface.covariates[name] for name in names]


def _residuals(surface: FittedSurface, method: Kriging) -> Array:
    columns = np.column_stack([surface.sites.points, *_kept(surface, method)])
    scaled = (columns - columns.mean(axis=0)) / np.ptp(columns, axis=0)
    points, covariates = np.hsplit(scaled, [surface.sites.dimension])
    design = np.hstack([monomials(points, method.trend), covariates])
    coefficients, *_ = np.linalg.lstsq(design, surface.values)
    return surface.values - design @ coefficients


def _for_the_means(model: Model, surface: FittedSurface) -> Model:
    site = surface.site_of_row
    averaged_away = model.repeat_share * np.mean(1 - 1 / np.bincount(site[site >= 0]))
    known = 0 if surface.errors is None else np.mean(surface.errors**2)
    return replace(model, nugget=float(model.nugget * (1 - averaged_away) + known))
