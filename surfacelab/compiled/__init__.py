"""All that the library asks of SciPy, scikit-image and threadpoolctl. No other part imports them.

Each name is loaded when it is first used, and ``__init__.pyi`` lists them. The book runs in a web
browser, which has none of the three, so it puts ``tools/book/browser/stand_ins`` in this package's
place. A new name or option here needs a stand-in there.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

IN_BROWSER = False  # true of the stand-ins, which suit only small data
