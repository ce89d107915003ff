"""What coordinates, bases and noise do to a local least-squares fit (lesson 07)."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.datasets import franke, grid_points, random_points
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.errors import DataError, require_choice
from surfacelab.fitting import estimate_derivatives
from surfacelab.geometry.sites import Sites
from surfacelab.polynomials import Polynomial, monomials
from surfacelab.polynomials.local_fit import BASES, LocalFitter, basis_columns
from surfacelab.results.table import Table


def coordinate_curves(measure: str = "condition") -> dict[str, tuple[Array, Array]]:
    """Fit the same 60 sites in three coordinate systems, at degrees 1 to 8.

    The sites are the nearest to one of 5,000 random points. Their heights come from a polynomial
    of the fit's degree, which varies across the neighbourhood, so all error is due to rounding.

    Parameters
    ----------
    measure : {"condition", "error"}
        The design matrix's condition number, or the relative error of the gradient at the centre
        when the fit is solved by QR. Errors are not reported below the machine's precision.

    Returns
    -------
    dict
        The degrees and the measures for each system, as `figures.curves` takes them.

    Examples
    --------
    >>> list(coordinate_curves("error"))
    ['as given', 'centred', 'centred and scaled']
    """
    require_choice("measure", measure, ("condition", "error"))
    points = random_points(5000)
    given = points[np.linalg.norm(points - points[0], axis=1).argsort()[:60]]
    centred = given - given[0]
    radius = np.linalg.norm(centred[-1])
    scaled = centred / radius

    def measured(sites: Array, radius_there: float, degree: int) -> float:
        design = monomials(sites, degree)
        if measure == "condition":
            return float(np.linalg.cond(design))
        heights = monomials(scaled, degree).sum(axis=1)  # whose gradient is (1, 1) per radius
        orthogonal, upper = np.linalg.qr(design)
        fit = Polynomial(np.linalg.solve(upper, orthogonal.T @ heights))
        return max(np.abs(fit.gradient(sites[0]) * radius_there - 1).max(), np.finfo(float).eps)

    degrees = np.arange(1, 9)
    systems = {
        "as given": (given, float(radius)),
        "centred": (centred, float(radius)),
        "centred and scaled": (scaled, 1.0),
    }
    return {
        name: (degrees, np.array([measured(*system, int(degree)) for degree in degrees]))
        for name, system in systems.items()
    }


def basis_table(degree: int = 6) -> Table:
    """Compare the condition numbers of the three bases of `LeastSquares`, in 2-D and 3-D.

    The first row of each dimension is for a plain fit to a lattice that fills the square or cube
    from −1 to 1. The others are medians over some of the library's own fits to random sites.

    Parameters
    ----------
    degree : int
        From 1 to 9.

    Examples
    --------
    >>> round(basis_table(3)[0]["chebyshev"])
    3
    """
    method, rows = LeastSquares(degree), []
    for dimension, box in ((2, "square"), (3, "cube")):
        design = monomials(2 * grid_points(15, dimension=dimension) - 1, degree)
        changes = (basis_columns(basis, degree, dimension, 0) for basis in BASES)
        rows.append(
            (f"a lattice filling the {box}", *(np.linalg.cond(design @ c) for c in changes))
        )
        sites = Sites(random_points(3000, dimension=dimension))
        count = method.starting_neighbors(dimension)
        for weight, words in (("none", "unweighted"), ("inverse-distance", "weighted")):
            medians = []
            for basis in BASES:
                fitter = LocalFitter(sites, np.zeros(len(sites)), None, weight, basis, True)
                fits = fitter.fit(sites.points[:15], degree, count, anchored=True)
                medians.append(np.median(fits.condition))
            rows.append((f"neighbours in {dimension}-D, {words}", *medians))
    return Table(["sites", *BASES], rows, f"Condition numbers at degree {degree}", ".1e")


def noise_table(noise: float = 0.01) -> Table:
    """Tabulate the median error of fitted gradients, on exact and on noisy heights.

    The heights are those of Franke's first function at 225 random sites.

    Parameters
    ----------
    noise : float
        The standard deviation of the error in each noisy height.

    Examples
    --------
    >>> noise_table()["degree"]
    [1, 2, 3, 5, 7, 9]
    """
    if not 0 <= noise < np.inf:
        raise DataError(
            f"The noise is {noise}", remedy="give a standard deviation, of zero or more"
        )
    points, f = random_points(225), franke(1)
    exact = f(points)
    noisy = exact + np.random.default_rng(0).normal(0, noise, len(points))
    cases = {
        f"{kind}, {words}": (values, weight)
        for kind, values in (("exact", exact), ("noisy", noisy))
        for weight, words in (("inverse-distance", "weighted"), ("none", "unweighted"))
    }

    def error(degree: int, values: Array, weight: str) -> float:
        estimate = estimate_derivatives(points, values, LeastSquares(degree, weight=weight))
        return float(np.median(np.linalg.norm(estimate.gradient - f.gradient(points), axis=1)))

    rows = [(d, *(error(d, *case) for case in cases.values())) for d in (1, 2, 3, 5, 7, 9)]
    return Table(["degree", *cases], rows, "Median error in the gradient, over 225 sites", ".3f")
