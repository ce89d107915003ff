"""How fast an error falls as the data get denser (Clarke 2006, section 4.1.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surfacelab.arrays import Array
from surfacelab.core.scheme import Scheme
from surfacelab.datasets import KnownFunction, grid_points
from surfacelab.derivatives.estimator import Estimator
from surfacelab.errors import DataError, require_choice
from surfacelab.fitting import estimate_derivatives, interpolate
from surfacelab.progress import tracked
from surfacelab.results.table import Table
from surfacelab.validation.measures import rms


@dataclass(frozen=True, eq=False, repr=False)
class Convergence:
    """Errors at several spacings. It shows as a table.

    Attributes
    ----------
    spacings, errors : ndarray
    floor : float
        About the error that rounding alone would leave.

    Examples
    --------
    >>> spacings = np.array([0.4, 0.2, 0.1])
    >>> Convergence(spacings, errors=5 * spacings**3, floor=1e-15)
    Fitted order 3.0
    spacing     error  ratio
        0.4  3.20e-01      –
        0.2  4.00e-02    8.0
        0.1  5.00e-03    8.0
    """

    spacings: Array
    errors: Array
    floor: float

    @property
    def ratios(self) -> Array:
        """Each error over the next. When the spacing halves, order p gives 2ᵖ."""
        return self.errors[:-1] / np.maximum(self.errors[1:], np.finfo(float).tiny * 1e20)

    @property
    def order(self) -> float:
        """The slope of log error against log spacing, over the last three errors above the floor.

        It is NaN when fewer than two are above it, as for a polynomial that is reproduced.
        """
        used = np.flatnonzero(self.errors > 10 * self.floor)[-3:]
        if len(used) < 2:
            return float("nan")
        return float(np.polyfit(np.log(self.spacings[used]), np.log(self.errors[used]), 1)[0])

    def table(self) -> Table:
        """Lay out spacing, error and ratio."""
        rows = zip(self.spacings, self.errors, [None, *self.ratios], strict=True)
        formats = {"spacing": ".4g", "error": ".2e", "ratio": ".1f"}
        return Table(list(formats), rows, f"Fitted order {self.order:.1f}", formats)

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def convergence(
    method: Scheme | Estimator,
    function: KnownFunction,
    sides: Sequence[int] = (6, 11, 21, 41),
    *,
    gradients: bool = False,
    jitter: float = 0.0,
    norm: str = "max",
    dimension: int = 2,
    progress: bool = True,
) -> Convergence:
    """Sample a function on ever finer lattices in the unit square or cube, and measure the error.

    Parameters
    ----------
    method : Scheme or Estimator
        A scheme is judged by its values between the sites, on a grid about four times as fine
        (in 3-D, twice). An estimator is judged by its gradients at the sites.
    function : KnownFunction
    sides : sequence of int
        The number of sites along each axis.
    gradients : bool
        Whether a scheme is also given the exact gradients.
    jitter : float
        How far sites stray from the lattice, as a fraction of its spacing.
    norm : {"max", "rms"}
    dimension : {2, 3}
    progress : bool
        Show a progress bar if the study takes more than two seconds.

    Returns
    -------
    Convergence

    Examples
    --------
    >>> import surfacelab as sl
    >>> round(convergence(sl.Linear(), sl.datasets.franke(4)).order)
    2
    """
    require_choice("norm", norm, ("max", "rms"))
    if not len(sides):
        raise DataError("There are no lattices to try", remedy="give sides such as (6, 11, 21)")
    errors = []
    for side in tracked(sides, "convergence", progress):
        points = grid_points(side, jitter=jitter, dimension=dimension)
        values = function(points)
        if isinstance(method, Estimator):
            estimated = estimate_derivatives(points, values, method).gradient
            differences = estimated - function.gradient(points)
        else:
            slopes = function.gradient(points) if gradients else None
            # Out of step with the lattice, so that the nodes fall on every part of a cell.
            nodes = max(4 * side, 100) if dimension == 2 else 2 * side
            grid = interpolate(points, values, method, gradients=slopes).grid(nodes)
            differences = grid.values - function(grid.points)
        errors.append(np.nanmax(np.abs(differences)) if norm == "max" else rms(differences))
    floor = 10 * np.finfo(float).eps * np.abs(values).max()
    return Convergence(1 / (np.array(sides) - 1), np.array(errors), float(floor))
