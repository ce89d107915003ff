"""Keep only those covariates for which the data speak.

A covariate always improves the fit a little, by chance, and then adds that chance to the map. The
likelihood, which predicts each value from earlier ones, charges for that. So a covariate is dropped
if the likelihood is about as good without it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from surfacelab.schemes.kriging.averaging import charged_loss
from surfacelab.schemes.kriging.covariance import Model
from surfacelab.schemes.kriging.estimation import Search
from surfacelab.schemes.kriging.scoring import Trial
from surfacelab.schemes.kriging.unknowns import Unknowns

# In the log likelihood, for the last covariate to stay: odds of 12 to 1. Beside one that helps,
# another goes only if the odds are against it, since related covariates share their evidence.
# benchmarks/survey.py measures what chance still costs.
_EVIDENCE_FOR_ANY = 2.5
_EVIDENCE_FOR_ANOTHER = -1.0


def useful(
    names: Sequence[str], best: Trial, search_with: Callable[[Sequence[str]], Search]
) -> list[str]:
    """List the covariates to keep, given the best model with them all, and its family's search."""

    def without(name: str, kept: list[str], trial: Trial) -> tuple[Search, Trial]:
        search = search_with([other for other in kept if other != name])
        return search, search.attempt(_dropped(trial.unknowns, kept.index(name)))

    kept = list(names)
    least_missed_first = sorted(names, key=lambda name: without(name, kept, best)[1].loss)
    for name in least_missed_first:
        search, start = without(name, kept, best)
        simpler = search.improved(start)
        needed = _EVIDENCE_FOR_ANY if len(kept) == 1 else _EVIDENCE_FOR_ANOTHER
        if charged_loss(simpler) < charged_loss(best) + needed:
            kept.remove(name)
            best = simpler
    return kept


def _dropped(unknowns: Unknowns, place: int) -> Unknowns:
    weights = unknowns.log_weights
    return replace(unknowns, log_weights=weights[:place] + weights[place + 1 :])


def for_covariates(model: Model, own: Sequence[str], names: Sequence[str]) -> Model:
    """Write a model that has its `own` covariates for all the `names`. The others do nothing."""
    ranges = dict(zip(own, model.covariate_ranges, strict=True))
    effects = dict(zip(own, model.likely_effects, strict=True))
    return replace(
        model,
        covariate_ranges=tuple(ranges.get(name, np.inf) for name in names),
        likely_effects=tuple(effects.get(name, 0.0) for name in names),
    )
