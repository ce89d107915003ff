"""The error tables of Ooi et al. (2004), which contain Table 2 of Chang & Wong (2002)."""

from itertools import product

import numpy as np

from surfacelab.arrays import Array
from surfacelab.datasets import KnownFunction, franke, whelan
from surfacelab.derivatives.convex import ConvexCombination
from surfacelab.derivatives.estimator import Estimator
from surfacelab.errors import require_choice
from surfacelab.fitting import estimate_derivatives
from surfacelab.geometry.triangulation import Triangulation
from surfacelab.results.table import Table
from surfacelab.validation.measures import normal_angle

QUANTITIES = ("∂z/∂x", "∂z/∂y", "ψ")
_FUNCTIONS = {"saddle": franke(3), "Franke": franke(1)}

# Rows: saddle then Franke, each ∂z/∂x, ∂z/∂y, ψ. Columns: 1/area, 1/height, angle.
_PRINTED = {
    2: [
        (0.084480, 0.081809, 0.087176),
        (0.107790, 0.103958, 0.106612),
        (0.115365, 0.110563, 0.116955),
        (0.340011, 0.311411, 0.333559),
        (0.391382, 0.375929, 0.395082),
        (0.259395, 0.242411, 0.263329),
    ],
    4: [
        (0.298376, 0.290634, 0.298868),
        (0.380398, 0.408416, 0.441016),
        (0.372427, 0.423347, 0.482822),
        (0.972078, 0.835827, 1.081507),
        (1.138082, 1.124918, 1.083952),
        (0.847979, 0.834933, 0.758175),
    ],
}
_TITLES = {
    2: "mean absolute error, all 36 points",
    3: "mean absolute error, the 20 inner points",
    4: "maximum absolute error, all 36 points",
}


def gradient_errors(points: Array, function: KnownFunction, method: Estimator) -> Array:
    """Return the absolute errors in ∂z/∂x and ∂z/∂y, and ψ, at each point: shape (n, 3).

    Examples
    --------
    A forward difference of x² is too large by the spacing.

    >>> import surfacelab as sl
    >>> bowl = KnownFunction("x²", lambda x, y: x**2)
    >>> points = sl.datasets.grid_points(11)
    >>> errors = gradient_errors(points, bowl, sl.FiniteDifferences("forward"))
    >>> errors[:, :2].max(axis=0)
    array([0.1, 0. ])
    """
    estimated = estimate_derivatives(points, function(points), method).gradient
    true = function.gradient(points)
    return np.column_stack([np.abs(estimated - true), normal_angle(estimated, true)])


def ooi_table(number: int = 2, *, angle: str = "surface-angle") -> Table:
    """Compute a table of Ooi et al., beside its printed figures.

    Parameters
    ----------
    number : {2, 3, 4}
        Table 3 repeats Table 2 in our copy of the paper, so it has no printed columns here.
    angle : {"surface-angle", "angle"}
        The weight behind the last column. The paper describes the second and prints the first.

    Examples
    --------
    >>> row = ooi_table(2)[3]
    >>> round(row["height"], 6), row["height, printed"]
    (0.311411, 0.311411)
    """
    require_choice("number", number, _TITLES)
    require_choice("angle", angle, ("surface-angle", "angle"))
    points = whelan()
    counted = ~Triangulation(points).boundary if number == 3 else slice(None)
    summary = np.max if number == 4 else np.mean
    columns = {}
    for i, (name, weight) in enumerate(
        {"area": "area", "height": "height", "angle": angle}.items()
    ):
        errors = [
            gradient_errors(points, f, ConvexCombination(weight)) for f in _FUNCTIONS.values()
        ]
        columns[name] = summary(np.hstack(errors)[counted], axis=0).tolist()
        if number in _PRINTED:
            columns[f"{name}, printed"] = [row[i] for row in _PRINTED[number]]
    labels = zip(*product(_FUNCTIONS, QUANTITIES), strict=True)
    rows = zip(*labels, *columns.values(), strict=True)
    title = f"Ooi et al., Table {number}: {_TITLES[number]}"
    return Table(["function", "error in", *columns], rows, title, ".6f")
