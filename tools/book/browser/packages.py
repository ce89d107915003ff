"""Fetch a large package, such as SymPy, at the moment when it is first imported."""

import importlib
import site
import tarfile
from collections.abc import Callable, Iterable
from importlib.machinery import ModuleSpec, PathFinder
from io import BytesIO
from typing import Any


class OnDemand:
    """A finder for `sys.meta_path`. ``fetch(name)`` gives a package's archive, or None."""

    def __init__(self, names: Iterable[str], fetch: Callable[[str], bytes | None]) -> None:
        self._names, self._fetch = set(names), fetch

    def find_spec(self, module: str, path: Any = None, *_: Any) -> ModuleSpec | None:
        """Fetch the package of a module that no other finder has found."""
        name = module.partition(".")[0]
        if name not in self._names:
            return None
        if not (archive := self._fetch(name)):
            raise ImportError(
                f"{name} could not be downloaded; check the connection, and try again"
            )
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(site.getsitepackages()[0], filter="fully_trusted")
        self._names.remove(name)
        importlib.invalidate_caches()
        return PathFinder.find_spec(module, path)
