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
        Whether it uses these parts of its `Observations`.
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


def require_supported(capabilities: Capabilities, observations: Observations) -> None:
    """Refuse observations that a scheme could not fit, or would fit as if part were not there."""
    if observations.sites.dimension == 3 and not capabilities.three_d:
        raise DataError(
            "This method needs points in the plane",
            remedy=Remedy(
                "for 3-D data use Polyharmonic() or Linear() for a surface, or LeastSquares() for "
                "derivatives",
                key="other_method",
            ),
        )
    if observations.errors is not None and not capabilities.errors:
        raise DataError(
            "This method cannot weigh values by their errors", remedy="leave the errors out"
        )
    if observations.covariates and not capabilities.covariates:
        raise DataError("This method cannot use covariates", remedy="leave them out")
