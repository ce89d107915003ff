"""Import the packages that only some formats need."""

from importlib import import_module
from typing import Any

from surfacelab import compiled
from surfacelab.errors import DataError, needs_the_notebook


def load_optional(package: str, purpose: str) -> Any:
    """Import a package, or say whether it is missing or installed but broken."""
    try:
        return import_module(package)
    except Exception as error:  # a build for another NumPy raises ValueError, and a DLL OSError
        if compiled.IN_BROWSER:  # where nothing can be installed
            raise needs_the_notebook(purpose) from None
        if isinstance(error, ModuleNotFoundError) and error.name == package:
            raise DataError(
                f"{purpose} needs {package}", remedy=f"install it with pip install {package}"
            ) from None
        reason = " ".join(str(error).split()).rstrip(".") or type(error).__name__
        raise DataError(
            f"{purpose} needs {package}, which is installed but fails to load ({reason})",
            remedy=f"install what is missing there, or a build of {package} that suits this system",
        ) from error
