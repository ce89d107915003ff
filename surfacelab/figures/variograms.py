"""A kriged surface's model, held against its data."""

import numpy as np

from surfacelab.errors import DataError, require_integer
from surfacelab.figures.charts import curves
from surfacelab.figures.drawable import FittedSurface
from surfacelab.figures.theme import Figure
from surfacelab.schemes.kriging.scheme import Kriging, known_models
from surfacelab.schemes.kriging.variogram import empirical


def variogram(surface: FittedSurface, title: str = "", *, bins: int = 15) -> Figure:
    """Draw the empirical variogram of a kriged surface's data, with its leading model.

    A fitted model follows the likelihood and not these dots, so it heeds the short distances,
    which decide the surface, and may stray at the long ones. If the model is anisotropic,
    distances are stretched to count as they would along its angle.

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
    metric = model.range * model.metric(surface.dimension)
    found = empirical(surface.sites, surface.values, metric, bins)
    distances = np.linspace(0, 1.03 * found.distances[-1], 200)
    name = model.covariance
    if len(models) > 1:
        name += f", the leading model of {len(models)}"
    along = f" along {model.anisotropy[0]:.0f}°" if model.anisotropy else ""
    figure = curves(
        {name: (distances, model.semivariance(distances))},
        (f"distance{along}", f"semivariance of {surface.names[-1]}"),
        title,
        points={"pairs of sites": found},
    )
    figure["layout"]["yaxis"]["rangemode"] = "tozero"
    return figure
