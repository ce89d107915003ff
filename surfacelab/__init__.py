"""Smooth surfaces from scattered measurements: a library, Jupyter labs and a course.

The public names are those in ``__all__``, here and in the subpackages that it lists.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from surfacelab import datasets, polynomials, studies
from surfacelab.core.capabilities import Capabilities
from surfacelab.core.interpolant import Interpolant
from surfacelab.core.observations import Observations
from surfacelab.core.samples import Samples
from surfacelab.core.scheme import Scheme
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
from surfacelab.io.read.checksum import check_file
from surfacelab.io.read.samples import read_samples
from surfacelab.results.grid import Grid
from surfacelab.results.surface import Surface
from surfacelab.results.table import Table
from surfacelab.schemes.kriging.scheme import Kriging
from surfacelab.schemes.meshfree.local_polynomial import LocalPolynomial
from surfacelab.schemes.meshfree.multiquadric import Multiquadric
from surfacelab.schemes.meshfree.shepard import Shepard
from surfacelab.schemes.multistage.hermite import Hermite
from surfacelab.schemes.multistage.subset import on_subset
from surfacelab.schemes.multistage.sums import boolean_sum, delta_sum
from surfacelab.schemes.natural_neighbor import NaturalNeighbor
from surfacelab.schemes.splines.polyharmonic import Polyharmonic
from surfacelab.schemes.triangles.akima_quintic import AkimaQuintic
from surfacelab.schemes.triangles.clough_tocher import CloughTocher
from surfacelab.schemes.triangles.linear import Linear
from surfacelab.schemes.triangles.mann import Mann
from surfacelab.validation.comparison import compare

if TYPE_CHECKING:
    from surfacelab import course, diagrams, figures, labs, widgets
    from surfacelab.labs import explore

__version__ = "0.1.0"

__all__ = [
    "Akima1978",
    "Akima1984",
    "AkimaQuintic",
    "Capabilities",
    "CloughTocher",
    "ConvexCombination",
    "DataError",
    "DataWarning",
    "Derivatives",
    "Estimator",
    "FiniteDifferences",
    "Grid",
    "Hermite",
    "Interpolant",
    "Kriging",
    "LeastSquares",
    "Linear",
    "LocalPolynomial",
    "Mann",
    "Multiquadric",
    "NaturalNeighbor",
    "Observations",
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
