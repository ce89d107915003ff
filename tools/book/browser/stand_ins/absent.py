"""What a browser does without."""

from typing import Any, NoReturn

from surfacelab.errors import needs_the_notebook


def openblas_libraries() -> list[Any]:
    """List none, as NumPy in a browser has no threads to control."""
    return []


def scipy_module(name: str, purpose: str) -> NoReturn:
    """Refuse the work that needs this part of SciPy."""
    raise needs_the_notebook(purpose)
