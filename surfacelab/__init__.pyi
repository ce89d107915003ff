# The public names. Type checkers read this file, and so does __init__.py, to load each when used.

from . import course, datasets, diagrams, figures, labs, polynomials, studies, widgets
from .core.capabilities import Capabilities
from .core.interpolant import Interpolant
from .core.observations import Observations
from .core.samples import Samples
from .core.scheme import Scheme
from .derivatives.akima1978 import Akima1978
from .derivatives.akima1984 import Akima1984
from .derivatives.convex import ConvexCombination
from .derivatives.differences import FiniteDifferences
from .derivatives.estimator import Estimator
from .derivatives.least_squares import LeastSquares, gradients_from_normals
from .derivatives.renka_cline import RenkaCline
from .derivatives.result import Derivatives
from .errors import DataError, DataWarning
from .fitting import estimate_derivatives, interpolate
from .geometry.sites import Sites
from .geometry.triangulation import Triangulation
from .io.read.checksum import check_file
from .io.read.samples import read_samples
from .labs import explore
from .results.block import Block
from .results.grid import Grid
from .results.grid_files import read_grid
from .results.grids import Grids
from .results.surface import Surface
from .results.surfaces import Surfaces
from .results.table import Table
from .schemes.bspline.scheme import BSpline
from .schemes.kriging.scheme import Kriging
from .schemes.meshfree.local_polynomial import LocalPolynomial
from .schemes.meshfree.multiquadric import Multiquadric
from .schemes.meshfree.shepard import Shepard
from .schemes.multistage.hermite import Hermite
from .schemes.multistage.subset import on_subset
from .schemes.multistage.sums import boolean_sum, delta_sum
from .schemes.natural_neighbor import NaturalNeighbor
from .schemes.nearest import Nearest
from .schemes.splines.polyharmonic import Polyharmonic
from .schemes.triangles.akima_quintic import AkimaQuintic
from .schemes.triangles.clough_tocher import CloughTocher
from .schemes.triangles.linear import Linear
from .schemes.triangles.mann import Mann
from .validation.comparison import compare

__version__: str

__all__ = [
    "Akima1978",
    "Akima1984",
    "AkimaQuintic",
    "BSpline",
    "Block",
    "Capabilities",
    "CloughTocher",
    "ConvexCombination",
    "DataError",
    "DataWarning",
    "Derivatives",
    "Estimator",
    "FiniteDifferences",
    "Grid",
    "Grids",
    "Hermite",
    "Interpolant",
    "Kriging",
    "LeastSquares",
    "Linear",
    "LocalPolynomial",
    "Mann",
    "Multiquadric",
    "NaturalNeighbor",
    "Nearest",
    "Observations",
    "Polyharmonic",
    "RenkaCline",
    "Samples",
    "Scheme",
    "Shepard",
    "Sites",
    "Surface",
    "Surfaces",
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
    "read_grid",
    "read_samples",
    "studies",
    "widgets",
]
