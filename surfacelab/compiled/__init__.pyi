from .blas import openblas_libraries as openblas_libraries
from .on_demand import connected_components as connected_components
from .on_demand import marching_cubes as marching_cubes
from .on_demand import nonnegative_least_squares as nonnegative_least_squares
from .on_demand import scipy_module as scipy_module
from .on_demand import solve_sparse as solve_sparse
from .sparse import SparseMatrix as SparseMatrix
from .sparse import matrix_by_rows as matrix_by_rows
from .spatial import ConvexHull as ConvexHull
from .spatial import Delaunay as Delaunay
from .spatial import KDTree as KDTree
from .spatial import QhullError as QhullError
from .spatial import cdist as cdist
from .spatial import pdist as pdist
from .spatial import squareform as squareform
from .special import k0 as k0
from .special import k1 as k1
from .triangular import cholesky as cholesky
from .triangular import invert_lower as invert_lower
from .triangular import solve_cholesky as solve_cholesky
from .triangular import solve_lower as solve_lower

IN_BROWSER: bool
