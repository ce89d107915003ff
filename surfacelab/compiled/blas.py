"""The libraries that do the linear algebra, for `threads` to control."""

from importlib import import_module
from typing import Any

from threadpoolctl import ThreadpoolController


def openblas_libraries() -> list[Any]:
    """List each OpenBLAS that has one pool of threads for the process, as in NumPy's wheels."""
    import_module("scipy.linalg")  # which brings an OpenBLAS of its own, to be listed too
    found = ThreadpoolController().select(internal_api="openblas").lib_controllers
    return [library for library in found if library.threading_layer != "openmp"]
