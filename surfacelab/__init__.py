"""Smooth surfaces from scattered measurements: a library, Jupyter labs and a course.

The public names are those in ``__all__``, here and in the subpackages that it lists. They are
imported from ``__init__.pyi``, each when it is first used. To read the source, start at
`interpolate`, in ``fitting.py``.
"""

import lazy_loader as _lazy_loader

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
