"""What the triangle schemes share."""

from abc import abstractmethod
from dataclasses import dataclass, field

from surfacelab.arrays import Array
from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.errors import require_choice
from surfacelab.geometry.sites import Sites
from surfacelab.schemes.triangles.bezier_surface import BezierSurface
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

    @abstractmethod
    def _patches(self, sites: Sites, values: Array, gradients: Array | None) -> BezierSurface:
        """Build the surface within the hull."""

    def _rim_slopes(self, patches: BezierSurface, values: Array) -> Slopes | None:
        """Return slopes that are continuous along the hull, if the patches' own are not."""
        return None
