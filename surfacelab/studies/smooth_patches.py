"""The three C¹ triangle schemes side by side: what they reproduce, and what limits them."""

import numpy as np

from surfacelab.datasets import franke, grid_points, random_points, random_polynomial, whelan
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.exact import ExactDerivatives
from surfacelab.fitting import interpolate
from surfacelab.geometry.triangulation import Triangulation
from surfacelab.results.surface import Surface
from surfacelab.results.table import Table
from surfacelab.schemes.triangles.akima_quintic import AkimaQuintic
from surfacelab.schemes.triangles.clough_tocher import CloughTocher
from surfacelab.schemes.triangles.scheme import PatchScheme
from surfacelab.validation.measures import rms

_AKIMA = Akima1984()
_QUERIES = 2000
_ROUNDING = 1e-10  # an error below this counts as none


def patch_precision_table() -> Table:
    """Test Clough–Tocher, its Farin variant and Akima's quintic on polynomials.

    Returns
    -------
    Table
        For a random polynomial of each degree from 2 to 5, sampled at Whelan's sites with exact
        derivatives, the largest error at random places, or "exact" if it is only rounding. The
        last column says whether the gradient jumps across any edge, for Franke's F1 with
        estimated derivatives.

    Examples
    --------
    >>> patch_precision_table()["degree 2"]
    ['exact', 'exact', 'exact']
    """
    points, queries = whelan(), random_points(_QUERIES)
    columns: dict[str, list[float | str]] = {}
    for degree in range(2, 6):
        truth = random_polynomial(degree)
        errors = [
            np.abs(interpolate(points, truth(points), method)(queries) - truth(queries)).max()
            for method in _schemes(ExactDerivatives(truth)).values()
        ]
        columns[f"degree {degree}"] = ["exact" if e < _ROUNDING else float(e) for e in errors]
    schemes, mesh = _schemes(Akima1984()), Triangulation(points)
    columns["creases"] = [
        "some" if _has_creases(interpolate(points, franke(1)(points), method), mesh) else "none"
        for method in schemes.values()
    ]
    rows = zip(schemes, *columns.values(), strict=True)
    return Table(["scheme", *columns], rows, "Largest errors on polynomials", ".0e")


def patch_error_table(derivatives: Estimator = _AKIMA) -> Table:
    """Measure the same three schemes on Franke's F1, with exact and with estimated derivatives.

    Parameters
    ----------
    derivatives : Estimator
        Supplies the derivatives for the column "estimated".

    Returns
    -------
    Table
        The RMS errors within the hull of 400 irregular sites.

    Examples
    --------
    >>> all(row["exact"] < row["estimated"] for row in patch_error_table())
    True
    """
    f, points, queries = franke(1), grid_points(20, jitter=0.3), random_points(_QUERIES)
    exact, estimated = _schemes(ExactDerivatives(f)), _schemes(derivatives)

    def error(method: PatchScheme) -> float:
        return rms(interpolate(points, f(points), method)(queries) - f(queries))

    rows = [(name, error(exact[name]), error(estimated[name])) for name in exact]
    return Table(["scheme", "exact", "estimated"], rows, "RMS errors", ".1e")


def _schemes(derivatives: Estimator) -> dict[str, PatchScheme]:
    return {
        "Clough–Tocher": CloughTocher(derivatives),
        "Farin variant": CloughTocher(derivatives, variant="farin"),
        "Akima's quintic": AkimaQuintic(derivatives),
    }


def _has_creases(surface: Surface, mesh: Triangulation) -> bool:
    """Compare the gradients just to either side of each edge. Beyond the hull they are NaN."""
    start, end = mesh.points[mesh.edges.T]
    on_edges, across = 0.3 * start + 0.7 * end, 1e-10 * (end - start)[:, ::-1] * (1, -1)
    jumps = surface.gradient(on_edges + across) - surface.gradient(on_edges - across)
    return bool(np.nanmax(np.abs(jumps)) > 1e-6)
