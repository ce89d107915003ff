"""The papers' tables boiled down, so that their conclusions can be set beside ours."""

import numpy as np

from surfacelab.datasets import grid_points, random_polynomial
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.errors import DataError
from surfacelab.fitting import estimate_derivatives, interpolate
from surfacelab.progress import tracked
from surfacelab.results.table import Table
from surfacelab.schemes.triangles.mann import Mann
from surfacelab.studies.akima import akima_table
from surfacelab.studies.clarke import clarke_table

_FUNCTIONS = [f"F{number}" for number in range(1, 7)]
# Table 4.4 of Clarke (2006), weighted, where the surface and the fit have the same degree.
_THIRD_DERIVATIVES = {
    3: {"bernstein": 1.9e-10, "monomial": 6.47e-11},
    4: {"bernstein": 3.55e-10, "monomial": 1.73e-10},
    5: {"bernstein": 7.44e-10, "monomial": 1.39e-10},
    9: {"bernstein": 1.09, "monomial": 1.1e-8},
}


def akima_scores(*, draws: int = 100, progress: bool = True) -> Table:
    """Set the scores of both of Akima's tables, from `akima_table`, beside the printed ones.

    Parameters
    ----------
    draws : int
    progress : bool

    Returns
    -------
    Table
        With the columns "version", "Table 1", "1, printed", "Table 2" and "2, printed".

    Examples
    --------
    >>> scores = akima_scores(draws=3)
    >>> plain = scores[scores["version"].index("n1=0, n2=0")]
    >>> bool(plain["Table 1"] > 1), bool(plain["1, printed"] > 1)  # worse than (2, 1), as he found
    (True, True)
    """
    tables = [akima_table(number, draws=draws, progress=progress) for number in (1, 2)]
    scores = [table[name] for table in tables for name in ("score", "score, printed")]
    return Table(
        ["version", "Table 1", "1, printed", "Table 2", "2, printed"],
        zip(tables[0]["version"], *scores, strict=True),
        f"Scores: our median over {draws} draws, and his single draw",
        ".2f",
    )


def clarke_precision() -> Table:
    """Test whether Clarke's fits, and the surfaces that they feed, return a polynomial.

    The data are the values of a random polynomial of the fit's degree, on his 21 × 21 lattice.
    The patch has degree 5, or 9 for the fit of degree 9.

    Returns
    -------
    Table
        For each degree and basis, the largest error in a third derivative, that of his Table 4.4,
        and the largest in the surface. Ours are given as bounds, since their digits are rounding.

    Examples
    --------
    >>> row = clarke_precision()[0]
    >>> row["degree"], row["basis"], row["third derivative"], row["surface"]
    (3, 'bernstein', 'below 1e-08', 'below 1e-11')
    """
    points, rows = 2 * grid_points(21) - 1, []
    for degree, printed in _THIRD_DERIVATIVES.items():
        f = random_polynomial(degree)
        for basis, figure in printed.items():
            fit = LeastSquares(degree, basis=basis)
            estimates = estimate_derivatives(points, f(points), fit, order=3)
            third = [estimates.partial(i, 3 - i) - f.partial(points, i, 3 - i) for i in range(4)]
            patch = Mann(5, 1, fit) if degree <= 5 else Mann(9, 2, fit)
            grid = interpolate(points, f(points), patch).grid(50)
            errors = np.abs(third).max(), np.abs(grid.values - f(grid.points)).max()
            rows.append((degree, basis, _bound(errors[0], 1e-8), figure, _bound(errors[1], 1e-11)))
    columns = ["degree", "basis", "third derivative", "third derivative, printed", "surface"]
    return Table(columns, rows, "Largest error on a polynomial", ".1e")


def _bound(error: float, limit: float) -> str:
    return f"below {limit:.0e}" if error < limit else f"{error:.0e}"


def clarke_errors(*, spacings: int = 4, progress: bool = True) -> Table:
    """Gather all six of `clarke_table` into one.

    Parameters
    ----------
    spacings : int
        How many of the spacings 0.1, 0.05, 0.025 and 0.0125 to run.
    progress : bool

    Returns
    -------
    Table
        A row for each "method" and "spacing", with columns such as "F1" and "F1, printed".

    Examples
    --------
    >>> row = clarke_errors(spacings=1)[0]
    >>> print(f"{row['method']}: {row['F1']:.1e}, printed {row['F1, printed']:.1e}")
    mono d5-d3: 3.3e-03, printed 4.3e-03
    """
    tables = []
    for number in tracked(range(1, 7), "functions", progress):
        tables.append(clarke_table(number, spacings=spacings, progress=False))
    kinds = ("", ", printed")
    rows = [
        (method, spacing, *(table[row][spacing + kind] for table in tables for kind in kinds))
        for row, method in enumerate(tables[0]["method"])
        for spacing in tables[0].columns[1::2]
    ]
    columns = [name + kind for name in _FUNCTIONS for kind in kinds]
    return Table(["method", "spacing", *columns], rows, "Maximum error", ".1e")


def clarke_contests(errors: Table) -> Table:
    """Run the comparisons behind chapter 5 of Clarke (2006), on our errors and on his.

    Parameters
    ----------
    errors : Table
        The result of `clarke_errors`.

    Returns
    -------
    Table
        For each pair of rivals: in how many "cases" (function, spacing and method) they meet, how
        many the first "wins", and the geometric mean of the "ratio" of its error to the second's.

    Examples
    --------
    >>> contest = clarke_contests(clarke_errors(spacings=1))[0]
    >>> contest["first"], contest["second"], contest["cases"], contest["wins"]
    ('fits 4, 5 and 9', 'MFarin', 36, 36)
    """
    if not {"method", *_FUNCTIONS} <= set(getattr(errors, "columns", ())):
        raise DataError(
            "These are not the errors on all six functions", remedy="pass clarke_errors()"
        )
    contests = [
        ("fits 4, 5 and 9", [f"d{n}-d{m}" for n in (5, 9) for m in (4, 5, 9)], "MFarin"),
        ("d5-d3", ["d5-d3"], "MFarin"),
        ("d9-d3", ["d9-d3"], "MFarin"),
        ("d9-d9", ["d9-d9"], "d9-d5"),
        ("d5-d5", ["d5-d5"], "d9-d5"),
    ]
    methods = np.array([name.removeprefix("mono ") for name in errors["method"]])
    rows = []
    for name, entrants, rival in contests:
        results = []
        for kind in ("", ", printed"):
            cells = np.transpose([errors[function + kind] for function in _FUNCTIONS])
            ratios = np.array([cells[methods == one] / cells[methods == rival] for one in entrants])
            results.append((int((ratios < 1).sum()), np.exp(np.log(ratios).mean())))
        wins, means = zip(*results, strict=True)
        rows.append((name, rival, ratios.size, *wins, *means))
    columns = ["first", "second", "cases", "wins", "wins, printed", "ratio", "ratio, printed"]
    return Table(columns, rows, "How often the first has the smaller error, and by how much", ".2f")
