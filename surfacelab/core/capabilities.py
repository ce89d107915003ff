"""What a scheme declares that it can take and give."""

from dataclasses import dataclass

from surfacelab.core.observations import Observations
from surfacelab.errors import DataError
from surfacelab.messages import Remedy


@dataclass(frozen=True, kw_only=True)
class Capabilities:
    """What a scheme can take and give, which is known before it is fitted.

    A scheme declares it as its attribute ``capabilities``. Data that it cannot take are refused
    before they reach it, except that gradients are passed over.

    Parameters
    ----------
    three_d : bool
        Whether it fits points in space, as well as in the plane.
    gradients, errors, covariates : bool
        Whether it uses these parts of its `Observations`. With covariates, its `Interpolant` is
        asked at queries that have them as further columns, after the coordinates.
    repeats : bool
        Whether it counts the rows at each site. If not, differing repeats earn a warning.
    sphere : bool
        Whether it fits sites all over the globe, which it gets as 3-D points on a sphere.
    hessian, std : bool
        Whether its `Interpolant` has these methods.

    Examples
    --------
    >>> import surfacelab as sl
    >>> sl.Kriging().capabilities.std, sl.CloughTocher().capabilities.three_d
    (True, False)
    """

    three_d: bool = True
    gradients: bool = False
    errors: bool = False
    covariates: bool = False
    hessian: bool = False
    std: bool = False
    repeats: bool = False
    sphere: bool = False


def require_supported(capabilities: Capabilities, observations: Observations) -> None:
    """Refuse observations that a scheme could not fit, or would fit as if part were not there."""
    if observations.on_sphere:
        if not capabilities.sphere:
            raise DataError(
                "The points span more than a hemisphere, and this method needs a plane",
                remedy=Remedy(
                    'use the default method, "smooth", "kriging", "shepard" or "nearest"',
                    key="whole_globe",
                ),
            )
    elif observations.sites.dimension == 3 and not capabilities.three_d:
        raise DataError(
            "This method needs points in the plane",
            remedy=Remedy(
                "for 3-D data use Polyharmonic() or Linear() for a surface, or LeastSquares() for "
                "derivatives",
                key="other_method",
            ),
        )
    require_usable(capabilities, observations.errors is not None, bool(observations.covariates))


def require_usable(capabilities: Capabilities, has_errors: bool, has_covariates: bool) -> None:
    """Refuse errors or covariates that a scheme would pass over."""
    if has_covariates and not capabilities.covariates:
        raise DataError(
            "This method cannot use covariates",
            remedy=Remedy('use the method "kriging", or leave them out', key="uses_covariates"),
        )
    if has_errors and not capabilities.errors:
        raise DataError(
            "This method cannot weigh values by their errors",
            remedy=Remedy(
                'use the method "kriging", "smooth" or "bspline", or leave the errors out',
                key="uses_errors",
            ),
        )
