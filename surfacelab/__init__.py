"""Smooth surfaces from scattered measurements: a library, Jupyter labs and a course.

The public names are those in ``__all__``, here and in the subpackages that it lists.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from surfacelab import datasets, polynomials, studies
from surfacelab.core.grid import Grid
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
from surfacelab.core.surface import Surface
from surfacelab.core.table import Table
from surfacelab.derivatives.akima1978 import Akima1978
from surfacelab.derivatives.akima1984 import Akima1984
from surfacelab.derivatives.convex import ConvexCombination
from surfacelab.derivatives.differences import FiniteDifferences
from surfacelab.derivatives.estimator import Estimator
from surfacelab.derivatives.least_squares import LeastSquares, gradients_from_normals
from surfacelab.derivatives.renka_cline import RenkaCline
from surfacelab.derivatives.result import Derivatives
from surfacelab.errors import DataError, DataWarning
from surfacelab.fitting import estimate_derivatives, interpolate
from surfacelab.geometry.sites import Sites
from surfacelab.geometry.triangulation import Triangulation
from surfacelab.io.checksum import check_file
from surfacelab.io.read import read_samples
from surfacelab.kriging.scheme import Kriging
from surfacelab.meshfree.local_polynomial import LocalPolynomial
from surfacelab.meshfree.multiquadric import Multiquadric
from surfacelab.meshfree.shepard import Shepard
from surfacelab.multistage.hermite import Hermite
from surfacelab.multistage.subset import on_subset
from surfacelab.multistage.sums import boolean_sum, delta_sum
from surfacelab.patches.akima_quintic import AkimaQuintic
from surfacelab.patches.clough_tocher import CloughTocher
from surfacelab.patches.linear import Linear
from surfacelab.patches.mann import Mann
from surfacelab.patches.natural_neighbor import NaturalNeighbor
from surfacelab.splines.polyharmonic import Polyharmonic
from surfacelab.studies.comparison import compare

if TYPE_CHECKING:
    from surfacelab import course, diagrams, figures, labs, widgets
    from surfacelab.labs import explore

__version__ = "0.1.0"

__all__ = [
    "Akima1978",
    "Akima1984",
    "AkimaQuintic",
    "CloughTocher",
    "ConvexCombination",
    "DataError",
    "DataWarning",
    "Derivatives",
    "Estimator",
    "FiniteDifferences",
    "Grid",
    "Hermite",
    "Kriging",
    "LeastSquares",
    "Linear",
    "LocalPolynomial",
    "Mann",
    "Multiquadric",
    "NaturalNeighbor",
    "Polyharmonic",
    "RenkaCline",
    "Samples",
    "Scheme",
    "Shepard",
    "Sites",
    "Surface",
    "Table",
    "Triangulation",
    "boolean_sum",
    "check_file",
    "compare",
    "course",
    "datasets",
    "delta_sum",
    "diagrams",
    "estimate_derivatives",
    "explore",
    "figures",
    "gradients_from_normals",
    "interpolate",
    "labs",
    "on_subset",
    "polynomials",
    "read_samples",
    "studies",
    "widgets",
]


def __getattr__(name: str) -> Any:
    """Import Plotly and the widgets only when they are first used."""
    if name in ("course", "diagrams", "figures", "labs", "widgets"):
        return import_module(f"surfacelab.{name}")
    if name == "explore":
        return import_module("surfacelab.labs").explore
    raise AttributeError(f"module 'surfacelab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
