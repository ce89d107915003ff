"""Fit several candidate models to the data, and share the surface among them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from surfacelab.arrays import EPSILON, Array
from surfacelab.core.observations import Observations
from surfacelab.schemes.kriging.averaging import charged_loss, mixture_of
from surfacelab.schemes.kriging.covariance import Given, Mixture, Model
from surfacelab.schemes.kriging.estimation import Search
from surfacelab.schemes.kriging.likelihood import Likelihood
from surfacelab.schemes.kriging.readings import Readings
from surfacelab.schemes.kriging.scoring import Trial
from surfacelab.schemes.kriging.selection import for_covariates, useful
from surfacelab.threads import in_threads

_FAMILIES = ("matern1", "exponential", "matern3/2", "matern5/2")  # the slowest starts first
_FEWEST_FOR_ANISOTROPY = 20  # sites: among fewer, chance can pass for anisotropy
_GOOD = 0.75  # the quantile of the weights, beyond which a value counts for no more
_SILL_OF_ZEROS = 1e-100  # a sill must be above zero, even if all the values are zero


def fit_mixture(
    readings: Readings, order: Array, covariance: str, given: Given, try_anisotropy: bool
) -> Mixture:
    """Return the fitted models with their shares.

    Parameters
    ----------
    readings : Readings
    order : ndarray of int, shape (n,)
        The sites from coarse to fine.
    covariance : str
        A family, or "auto" for several.
    given : Given
    try_anisotropy : bool
        Whether each family may get an anisotropic model too, if the sites can show one.
    """
    observations = readings.observations
    diagonal = float(np.linalg.norm(np.ptp(observations.sites.box, axis=1)))
    variance = _variance(observations)
    if variance == 0:
        model = _model_of_constant(observations.values[0], covariance, given, diagonal)
        return ((1.0, model),)

    def search_with(names: Sequence[str], family: str) -> Search:
        fewer = readings.with_only(names)
        return Search(family, given, fewer, Likelihood(fewer, order), diagonal, variance)

    families = _FAMILIES if covariance == "auto" else (covariance,)
    with_anisotropy = try_anisotropy and _can_show_anisotropy(observations)
    names = readings.terms.names
    trials = _trials(search_with(names, families[0]), families, with_anisotropy)
    if not names or given.range is not None:
        return mixture_of(trials)

    best = min(trials, key=charged_loss)
    kept = useful(names, best, partial(search_with, family=best.model.covariance))
    if len(kept) < len(names):
        trials = _trials(search_with(kept, families[0]), families, with_anisotropy)
    return tuple((share, for_covariates(model, kept, names)) for share, model in mixture_of(trials))


def _trials(search: Search, families: Sequence[str], with_anisotropy: bool) -> list[Trial]:
    """Return the best model of each kind in each family."""
    observations = search.readings.observations
    has_enough = len(observations.sites) >= _FEWEST_FOR_ANISOTROPY
    as_coordinates = bool(observations.covariates) and search.given.range is None and has_enough

    def best_of(family: str) -> list[Trial]:
        own = replace(search, covariance=family)
        isotropic = own.isotropic()
        found = [isotropic]
        if with_anisotropy:
            anisotropic = own.anisotropic(isotropic)
            if anisotropic is not isotropic:
                found.append(anisotropic)
        # The spherical formula is a covariance in up to three dimensions only.
        if as_coordinates and family != "spherical":
            found.append(own.with_covariates_as_coordinates(min(found, key=charged_loss)))
        return found

    return [trial for found in in_threads(best_of, families) for trial in found]


def _variance(observations: Observations) -> float:
    """Return the size that variances are measured against. It is zero only if all rows agree."""
    if np.ptp(observations.values):
        return _weighted_variance(observations)
    repeats = observations._repeats
    return 0.0 if repeats is None else float(np.mean(repeats.departures**2))


def _weighted_variance(observations: Observations) -> float:
    """Pass over values that are known to be far worse than the good ones."""
    values = observations.values
    weights = None if observations.errors is None else observations._weights()
    if weights is None:
        return float(values.var())
    weights = np.minimum(weights, np.quantile(weights, _GOOD))
    departures = values - np.average(values, weights=weights)
    return float(np.average(departures**2, weights=weights))


def _can_show_anisotropy(observations: Observations) -> bool:
    sites = observations.sites
    if len(sites) < _FEWEST_FOR_ANISOTROPY or observations.on_sphere:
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
