"""Estimators of derivatives side by side, on more sets of sites than their papers tried."""

from collections.abc import Iterable, Mapping

import numpy as np

from surfacelab.arrays import Array
from surfacelab.datasets import franke, grid_points, random_points, survey_lines, whelan
from surfacelab.derivatives.convex import ConvexCombination
from surfacelab.derivatives.estimator import Estimator, require_estimator
from surfacelab.errors import DataError, require_choice, require_integer
from surfacelab.geometry.sites import Sites
from surfacelab.results.table import Table
from surfacelab.studies.ooi import _FUNCTIONS, QUANTITIES, gradient_errors
from surfacelab.validation.measures import normal_angle

_WHERE = {"all": "all sites", "inner": "inner sites", "boundary": "boundary sites"}
_DRAWS = 5


def estimator_table(estimators: Mapping[str, Estimator], *, where: str = "all") -> Table:
    """Compare estimators of the gradient on six kinds of sites, with Franke's six functions.

    Parameters
    ----------
    estimators : dict
        Each column's name, with its estimator.
    where : {"all", "inner", "boundary"}
        The sites whose errors count.

    Returns
    -------
    Table
        The mean of ψ, the angle in radians between the estimated and the true normal. Each kind
        of sites but Whelan's is drawn five times. An uneven grid has a jitter of 0.3.

    Examples
    --------
    >>> round(estimator_table({"height": ConvexCombination()})[0]["height"], 3)
    0.119
    """
    _check(estimators, where)
    seeds = range(_DRAWS)
    kinds = {
        "Whelan's 36": [whelan()],
        "uneven grid, 36": [grid_points(6, jitter=0.3, seed=seed) for seed in seeds],
        "uneven grid, 400": [grid_points(20, jitter=0.3, seed=seed) for seed in seeds],
        "survey lines, 240": [survey_lines(seed=seed) for seed in seeds],
        "random, 36": [random_points(36, seed=seed) for seed in seeds],
        "random, 400": [random_points(400, seed=seed) for seed in seeds],
    }
    rows = []
    for kind, draws in kinds.items():
        angles = [_angles(Sites(points), estimators.values(), where) for points in draws]
        rows.append((kind, *np.hstack(angles).mean(axis=1).tolist()))
    title = f"Mean ψ at {_WHERE[where]}, over Franke's six functions"
    return Table(["sites", *estimators], rows, title, ".4f")


def ooi_boundary_table() -> Table:
    """Compute the mean errors at Whelan's boundary points, which Ooi et al. (2004) do not print.

    The angle is that between the edges in space, as in their other tables.

    Examples
    --------
    >>> ooi_boundary_table()["best"].count("area")
    2
    """
    points, rows = whelan(), []
    boundary = _counted(Sites(points), "boundary")
    weights = {"area": "area", "height": "height", "angle": "surface-angle"}
    for name, function in _FUNCTIONS.items():
        errors = [gradient_errors(points, function, ConvexCombination(w)) for w in weights.values()]
        means = np.array(errors)[:, boundary].mean(axis=1)
        for quantity, row in zip(QUANTITIES, means.T, strict=True):
            rows.append((name, quantity, *row.tolist(), list(weights)[row.argmin()]))
    title = "Mean absolute error, Whelan's 16 boundary points"
    return Table(["function", "error in", *weights, "best"], rows, title, ".4f")


def estimator_curves(
    estimators: Mapping[str, Estimator],
    *,
    where: str = "all",
    order: int = 1,
    counts: Iterable[int] = (50, 100, 200, 400, 800, 1600, 3200),
) -> dict[str, tuple[list[int], list[float]]]:
    """Follow the median error of estimators on Franke's F1, as random sites are added.

    Parameters
    ----------
    estimators : dict
        Each curve's name, with its estimator.
    where : {"all", "inner", "boundary"}
        The sites whose errors count.
    order : {1, 2}
        Measure the gradient or the Hessian, by the root of the sum of its squared errors.
    counts : sequence of int
        The numbers of sites, each ten or more.

    Returns
    -------
    dict
        The counts and the errors under "name, where", as `surfacelab.figures.curves` takes them.

    Examples
    --------
    >>> list(estimator_curves({"height": ConvexCombination()}, where="inner", counts=[50]))
    ['height, inner']
    """
    _check(estimators, where)
    require_integer("order", order, 1, 2)
    if not isinstance(counts, Iterable):
        raise DataError(
            "counts must list the numbers of sites", remedy="give a list such as [100, 400]"
        )
    counts, f = list(counts), franke(1)
    errors: dict[str, list[float]] = {name: [] for name in estimators}
    for count in counts:
        require_integer("each count", count, 10)
        sites = Sites(random_points(count))
        true = (f.gradient if order == 1 else f.hessian)(sites.points)
        for name, estimator in estimators.items():
            found = estimator._estimate(sites, f(sites.points), order, None)
            estimated = found.gradient if order == 1 else found.hessian
            differences = (estimated - true).reshape(count, -1)
            sizes = np.linalg.norm(differences[_counted(sites, where)], axis=1)
            errors[name].append(float(np.median(sizes)))
    return {f"{name}, {where}": (counts, medians) for name, medians in errors.items()}


def _check(estimators: Mapping[str, Estimator], where: str) -> None:
    require_choice("where", where, _WHERE)
    if not isinstance(estimators, Mapping) or not estimators:
        raise DataError(
            "Each estimator needs a name", remedy='pass a dict such as {"Akima": Akima1984()}'
        )
    for name, estimator in estimators.items():
        require_estimator(repr(name), estimator)


def _counted(sites: Sites, where: str) -> Array:
    if where == "all":
        return np.ones(len(sites), dtype=bool)
    return sites.triangulation.boundary == (where == "boundary")


def _angles(sites: Sites, estimators: Iterable[Estimator], where: str) -> Array:
    """Return one row for each estimator, of ψ at each counted site for each function."""
    functions, counted = [franke(number) for number in range(1, 7)], _counted(sites, where)
    true = np.array([f.gradient(sites.points) for f in functions])
    values = [f(sites.points) for f in functions]
    found = np.array([[estimator.gradient(sites, z) for z in values] for estimator in estimators])
    return normal_angle(found, true)[..., counted].reshape(len(found), -1)
