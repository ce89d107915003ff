"""Stand-ins for `surfacelab.compiled`, in a browser that has NumPy but no SciPy.

They have the same names, take the options that the library uses and no others, and are good to
some thousands of points. Each is loaded when it is first used.
"""

import sys
from typing import Any

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "absent": ["openblas_libraries", "scipy_module"],
        "bessel": ["k0", "k1"],
        "components": ["connected_components"],
        "cubes": ["marching_cubes"],
        "delaunay": ["Delaunay"],
        "distances": ["cdist", "pdist", "squareform"],
        "hull": ["ConvexHull"],
        "least_squares": ["nonnegative_least_squares"],
        "neighbors": ["KDTree"],
        "quickhull": ["QhullError"],
        "sparse": ["SparseMatrix", "matrix_by_rows", "solve_sparse"],
        "triangular": ["cholesky", "invert_lower", "solve_cholesky", "solve_lower"],
    },
)

IN_BROWSER = True

javascript: dict[str, Any] = {}  # what the page has lent us, by name


def install(Delaunator: Any) -> None:
    """Take the place of `surfacelab.compiled`. Call this before surfacelab is imported.

    `Delaunator` is the class of the npm package delaunator, as Pyodide hands it over.
    """
    javascript["Delaunator"] = Delaunator
    sys.modules["surfacelab.compiled"] = sys.modules[__name__]
