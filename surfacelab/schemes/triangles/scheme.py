"""What the triangle schemes share."""

from abc import abstractmethod
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.capabilities import Capabilities, require_supported
from surfacelab.core.columns import Columns
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme, is_built_in
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.errors import require_choice
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.triangles.bezier_surface import BezierSurface
from surfacelab.schemes.triangles.columns import (
    Estimated,
    ExtrapolatedColumns,
    NetColumns,
    PatchColumns,
)
from surfacelab.schemes.triangles.extrapolation import Extrapolated, Slopes


@dataclass(frozen=True, repr=False)
class PatchScheme(Scheme):
    """A scheme that builds Bézier nets on the Delaunay triangles."""

    extrapolate: bool = field(default=False, kw_only=True)

    capabilities = Capabilities(three_d=False, gradients=True, hessian=True)

    def __post_init__(self) -> None:
        require_choice("extrapolate", self.extrapolate, (False, True))

    def fit_observations(self, observations: Observations) -> Interpolant:
        values = observations.values
        patches = self._patches(observations.sites, values, observations.gradients)
        if self.extrapolate:
            return Extrapolated(patches, self._rim_slopes(patches, values))
        return patches

    def _fit_columns(self, columns: Sequence[Observations]) -> Columns:
        sites = columns[0].sites
        if sites.dimension == 3 or not is_built_in(self):
            return super()._fit_columns(columns)
        require_supported(self.capabilities, columns[0])
        patches = self._patch_columns(sites, self._partials(columns))
        if not self.extrapolate:
            return patches
        members = [
            Extrapolated(own, self._rim_slopes(own, each.values))
            for own, each in zip(patches.members, columns, strict=True)
        ]
        return ExtrapolatedColumns(patches, members)

    def _partials(self, columns: Sequence[Observations]) -> Array:
        """Return each value with its derivatives at the sites, shape (k, n, terms)."""
        sites = columns[0].sites
        estimator, order = self._estimates()
        if estimator is None:
            return np.array([each.values for each in columns])[..., None]
        if type(estimator) is LeastSquares and columns[0].gradients is None:
            # The matrices of its fits, which are most of the work, are the same for every value.
            values = np.column_stack([each.values for each in columns])
            return estimator._partials_of_columns(sites, values, order)
        if order == 1 and columns[0].gradients is not None:
            return np.array([np.c_[each.values, each.gradients] for each in columns])
        found = [estimator._estimate(sites, each.values, order, each.gradients) for each in columns]
        return np.array([derivatives.partials for derivatives in found])

    def _estimates(self) -> tuple[Estimator | None, int]:
        """Return the estimator of the derivatives at the sites, and the order that is needed."""
        return None, 0

    def _patch_columns(self, sites: Sites, partials: Array) -> PatchColumns:
        """Build the surfaces within the hull from such partials."""
        members = []
        for own in partials:
            informed = copy(self)
            object.__setattr__(informed, "derivatives", Estimated(own))
            members.append(informed._patches(sites, own[:, 0], None))
        return NetColumns(members)

    @abstractmethod
    def _patches(self, sites: Sites, values: Array, gradients: Array | None) -> BezierSurface:
        """Build the surface within the hull."""

    def _rim_slopes(self, patches: BezierSurface, values: Array) -> Slopes | None:
        """Return slopes that are continuous along the hull, if the patches' own are not."""
        return None
