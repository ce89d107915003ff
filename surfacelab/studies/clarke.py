"""Tables 4.17 to 4.22 of Clarke (2006): maximum errors on Franke's functions."""

import csv
from functools import cache
from importlib.resources import files

from surfacelab.core.scheme import Scheme
from surfacelab.datasets import franke
from surfacelab.derivatives.least_squares import LeastSquares
from surfacelab.errors import require_integer
from surfacelab.progress import tracked
from surfacelab.results.table import Table
from surfacelab.schemes.triangles.clough_tocher import CloughTocher
from surfacelab.schemes.triangles.mann import Mann
from surfacelab.studies.convergence import convergence

_SIDES = (11, 21, 41, 81)
_METHODS: dict[str, Scheme] = {
    **{
        f"mono d{degree}-d{fit}": Mann(degree, (degree - 1) // 4, LeastSquares(fit))
        for degree in (5, 9)
        for fit in (3, 4, 5, 9)
    },
    "MFarin": CloughTocher(variant="farin"),
}


@cache
def _printed() -> dict[tuple[int, str], list[float]]:
    lines = files(__package__).joinpath("clarke_printed.csv").read_text("utf-8").splitlines()
    return {(int(f), name): list(map(float, errors)) for f, name, *errors in csv.reader(lines[2:])}


def clarke_table(function: int = 1, *, spacings: int = 4, progress: bool = True) -> Table:
    """Rerun one of Clarke's tables, beside its printed figures.

    The data are values and exact gradients on square lattices. "mono dN-dM" is ``Mann(N)``, as
    smooth as its degree allows, fed by ``LeastSquares(M)``. "MFarin" is Farin's Clough–Tocher.

    Parameters
    ----------
    function : int
        Franke's function, 1 to 6, which is Table 4.17 to 4.22.
    spacings : int
        How many of the spacings 0.1, 0.05, 0.025 and 0.0125 to run.
    progress : bool

    Returns
    -------
    Table
        With a column for each spacing, such as "0.1", and one such as "0.1, printed".

    Examples
    --------
    >>> row = clarke_table(4, spacings=1)[0]
    >>> print(f"{row['method']}: {row['0.1']:.1e}, printed {row['0.1, printed']:.1e}")
    mono d5-d3: 5.0e-05, printed 1.0e-04
    """
    truth = franke(function)
    require_integer("spacings", spacings, 1, 4)
    sides, rows = _SIDES[:spacings], []
    for name, method in tracked(_METHODS.items(), truth.name, progress):
        errors = convergence(method, truth, sides, gradients=True, progress=False).errors
        pairs = zip(errors.tolist(), _printed()[function, name], strict=False)
        rows.append([name, *(error for pair in pairs for error in pair)])
    columns = [f"{1 / (side - 1):g}{kind}" for side in sides for kind in ("", ", printed")]
    title = f"Clarke, Table 4.{16 + function}: maximum error on F{function}, by spacing"
    return Table(["method", *columns], rows, title, ".1e")
