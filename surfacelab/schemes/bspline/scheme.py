"""Multilevel B-splines: the method and its parameter.

Section 3 of notebooks/16_smoothest_surface.ipynb is the lesson on B-splines.
"""

from dataclasses import dataclass, replace
from numbers import Real

from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.scheme import Scheme
from surfacelab.errors import DataError
from surfacelab.messages import Argument, Phrase
from surfacelab.progress import working
from surfacelab.schemes.bspline.lattice import MOST_LEVELS


@dataclass(frozen=True, repr=False)
class BSpline(Scheme):
    """Multilevel B-splines, for dense data in the plane, such as soundings and LiDAR.

    It starts from a plane, and adds bicubic splines on ever finer square cells. It takes about a
    second for a million points. The surface has continuous second derivatives, and reproduces
    planes. It passes near the data and not through them: closely if they are clean, and less so if
    they are noisy. Beyond the data's box it returns to the plane. Given gradients are not used.
    Known ``errors=`` weigh each row by 1 / σ².

    The cells are of one size everywhere, and there are at most 2048² of them. For sites whose
    spacing varies a thousandfold, as in a graded mesh, use `Polyharmonic`.

    Parameters
    ----------
    levels : float or "auto"
        Level k has 2ᵏ cells along the longer side of the data, and 0 gives the plane alone. Beyond
        250,000 points it may have as few as half that, so that some level has a cell for each
        point. Fewer levels smooth more. A fraction adds that share of the next level. "auto" takes
        the number that best predicts points which were held out, and then fits all the points.

    Examples
    --------
    Noise earns fewer levels, and is evened out.

    >>> import numpy as np
    >>> import surfacelab as sl
    >>> points = sl.datasets.random_points(20_000)
    >>> truth = sl.datasets.franke(1)(points)
    >>> noise = np.random.default_rng(1).normal(0, 0.1, len(truth))
    >>> clean = sl.interpolate(points, truth, sl.BSpline())
    >>> noisy = clean.with_values(truth + noise)
    >>> round(clean.chosen.levels), round(noisy.chosen.levels)
    (9, 4)
    >>> round(float(np.std(noisy(points) - truth)), 2)
    0.01
    """

    levels: float | str = "auto"

    capabilities = Capabilities(three_d=False, errors=True, hessian=True)

    def __post_init__(self) -> None:
        is_number = isinstance(self.levels, Real) and not isinstance(self.levels, bool)
        is_auto = isinstance(self.levels, str) and self.levels == "auto"
        if not (is_auto or (is_number and 0 <= float(self.levels) <= MOST_LEVELS)):
            raise DataError(
                Phrase(Argument("levels", self.levels), " cannot be used"),
                remedy=f'give a number from 0 to {MOST_LEVELS}, or "auto"',
            )

    def fit_observations(self, observations: Observations) -> Interpolant:
        # Imported here, since the list of methods loads this class for every fit of any kind.
        from surfacelab.schemes.bspline.fit import fit_levels

        given = None if self.levels == "auto" else float(self.levels)
        with working("Fitting B-splines"):
            fitted, levels = fit_levels(observations, given)
        if given is None:
            fitted.chosen = replace(self, levels=levels)
        return fitted
