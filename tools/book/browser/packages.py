"""Fetch a large package, such as SymPy, at the moment when it is first imported."""

import importlib
import site
import tarfile
from collections.abc import Callable, Collection
from importlib.machinery import ModuleSpec, PathFinder
from io import BytesIO
from typing import Any


class OnDemand:
    """A finder for `sys.meta_path`. ``fetch(name)`` gives a package's archive, or None."""

    def __init__(self, names: Collection[str], fetch: Callable[[str], bytes | None]) -> None:
        self._names, self._fetch = names, fetch

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if name not in self._names:
            return None
        if not (archive := self._fetch(name)):
            raise ImportError(
                f"{name} could not be downloaded; check the connection, and try again"
            )
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(site.getsitepackages()[0], filter="fully_trusted")
        importlib.invalidate_caches()
        return PathFinder.find_spec(name)
