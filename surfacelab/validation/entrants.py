"""What is compared: each method with the errors and the covariates that it is to use."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme


@dataclass(frozen=True, eq=False)
class Entrant:
    """One row of a ranking."""

    scheme: Scheme
    uses_errors: bool = False
    covariates: tuple[str, ...] = ()

    def __repr__(self) -> str:
        used = ["errors", *self.covariates] if self.uses_errors else self.covariates
        return f"{self.scheme!r} with {', '.join(used)}" if used else repr(self.scheme)

    def view_of(self, observations: Observations) -> Observations:
        """Leave out what this one does not use."""
        covariates = {name: observations.covariates[name] for name in self.covariates}
        observations = replace(observations, covariates=covariates)
        if observations.errors is None or self.uses_errors:
            return observations
        return replace(observations, errors=None, _repeats=None)


def entrants(schemes: Sequence[Scheme], observations: Observations) -> list[Entrant]:
    """Enter a scheme that takes covariates with none, with all, and with all but each one."""
    names = tuple(observations.covariates)
    without_each = [tuple(other for other in names if other != name) for name in names]
    listed = []
    for scheme in schemes:
        uses_errors = observations.errors is not None and scheme.capabilities.errors
        choices = [(), names, *without_each] if scheme.capabilities.covariates else [()]
        listed += [Entrant(scheme, uses_errors, choice) for choice in dict.fromkeys(choices)]
    return listed
