"""Fit several candidate models to the data, and share the surface among them."""

import numpy as np

from surfacelab.arrays import EPSILON, Array
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.kriging.averaging import mixture_of
from surfacelab.schemes.kriging.covariance import Given, Mixture, Model
from surfacelab.schemes.kriging.estimation import Search
from surfacelab.schemes.kriging.likelihood import Likelihood
from surfacelab.schemes.kriging.scoring import Trial
from surfacelab.threads import in_threads

_FAMILIES = ("matern1", "exponential", "matern3/2", "matern5/2")  # the slowest starts first
_FEWEST_FOR_ANISOTROPY = 20  # sites: among fewer, chance can pass for anisotropy
_SILL_OF_ZEROS = 1e-100  # a sill must be above zero, even if all the values are zero


def fit_mixture(
    sites: Sites, order: Array, values: Array, covariance: str, given: Given, try_anisotropy: bool
) -> Mixture:
    """Return the fitted models with their shares.

    Parameters
    ----------
    sites : Sites
    order : ndarray of int, shape (n,)
        The sites from coarse to fine.
    values : ndarray, shape (n,)
    covariance : str
        A family, or "auto" for several.
    given : Given
    try_anisotropy : bool
        Whether each family may get an anisotropic model too, if the sites can show one.
    """
    diagonal = float(np.linalg.norm(np.ptp(sites.box, axis=1)))
    if np.ptp(values) == 0:
        model = _model_of_constant(values[0], covariance, given, diagonal)
        return ((1.0, model),)

    likelihood = Likelihood(sites, order, values)
    with_anisotropy = try_anisotropy and _can_show_anisotropy(sites)

    def best_of(family: str) -> list[Trial]:
        search = Search(family, given, likelihood, diagonal, values.var())
        isotropic = search.isotropic()
        if with_anisotropy:
            anisotropic = search.anisotropic(isotropic)
            if anisotropic is not isotropic:
                return [isotropic, anisotropic]
        return [isotropic]

    families = _FAMILIES if covariance == "auto" else (covariance,)
    trials = []
    for of_one_family in in_threads(best_of, families):
        trials += of_one_family
    return mixture_of(trials)


def _can_show_anisotropy(sites: Sites) -> bool:
    if len(sites) < _FEWEST_FOR_ANISOTROPY:
        return False
    # Lines show fine detail one way and only broad shapes the other, which passes for anisotropy.
    return not (sites.dimension == 2 and sites._on_lines)


def _model_of_constant(value: float, covariance: str, given: Given, diagonal: float) -> Model:
    """Return a model for values that are all the same. Their variance is that of rounding."""
    rounding = float(EPSILON * value)
    return Model(
        covariance="exponential" if covariance == "auto" else covariance,
        range=given.range or diagonal,
        sill=given.sill or max(rounding**2, _SILL_OF_ZEROS),
        nugget=given.nugget or 0,
        anisotropy=given.anisotropy,
    )
