"""Smooth surfaces from scattered measurements: a library, Jupyter labs and a course.

The public names are those in ``__all__``, here and in the subpackages that it lists. They are
imported from ``__init__.pyi``, each when it is first used. To read the source, start at
`interpolate`, in ``fitting.py``.
"""

import sys as _sys
from types import ModuleType as _ModuleType

import lazy_loader as _lazy_loader

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)


class _Package(_ModuleType):
    """A module whose ``vars`` hold the names that have not been used yet, as `eval` needs them."""

    @property
    def __dict__(self) -> dict[str, object]:
        caller = _sys._getframe(1).f_globals.get("__name__")
        if caller != _lazy_loader.__name__:  # which stores here each name that it loads
            for name in __all__:
                globals()[name] = getattr(self, name)
        return globals()


_sys.modules[__name__].__class__ = _Package
