"""Give a notebook the files and modules that it has in JupyterLab, and take them away again."""

import importlib
import os
import pkgutil
import shutil
import sys
from collections.abc import Collection, Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

_NOT_COPIED = {".git", ".ipynb_checkpoints", ".venv", "__pycache__", "node_modules"}


@contextmanager
def workspace(folder: Path | None) -> Iterator[None]:
    """Work in a copy of `folder`, or in an empty one, so that what is written there is dropped."""
    with TemporaryDirectory() as scratch:
        copy = Path(scratch).resolve() / (folder.name if folder else "empty")
        if folder:
            shutil.copytree(folder, copy, ignore=_left_out)
            _link_neighbours(folder.absolute(), copy)
        else:
            copy.mkdir()
        with chdir(copy), _importing_from(copy):
            yield


def _left_out(folder: str, names: list[str]) -> list[str]:
    """Name what no notebook reads, with broken links such as an editor's lock files."""
    return [name for name in names if name in _NOT_COPIED or not Path(folder, name).exists()]


def _link_neighbours(folder: Path, copy: Path) -> None:
    """Make a path such as ``../data/wells.csv`` lead where it does from the real folder."""
    for neighbour in set(folder.parent.iterdir()) - {folder}:
        with suppress(OSError):  # Windows allows links only in its Developer Mode
            (copy.parent / neighbour.name).symlink_to(neighbour, neighbour.is_dir())


@contextmanager
def _importing_from(folder: Path) -> Iterator[None]:
    """Import from `folder` as a kernel would. A real one for each lesson would slow the build."""
    path = list(sys.path)
    # The standard library wins, as in IPython. The build's own modules, such as `tools`, must not.
    beside = {module.name for module in pkgutil.iter_modules([str(folder)])}
    beside -= sys.stdlib_module_names
    hidden = _unload(beside)
    loaded = set(sys.modules)
    sys.path[:] = [*filter(_is_standard, path), str(folder), *path]
    try:
        yield
    finally:
        # The notebook may have added folders too, as with sys.path.append("../lib").
        added = {Path(entry).resolve() for entry in sys.path if entry not in path}
        new = (name for name in set(sys.modules) - loaded if "." not in name)
        _unload(beside | {name for name in new if _homes(sys.modules[name]) & added})
        sys.modules.update(hidden)
        sys.path[:] = path
        importlib.invalidate_caches()  # or "../lib" would still lead into this copy


def _is_standard(entry: str) -> bool:
    library = Path(os.__file__).parent
    return Path(entry) in (library, library / "lib-dynload")


def _unload(packages: Collection[str]) -> dict[str, ModuleType]:
    """Take these modules and their submodules out of `sys.modules`, and return them."""
    names = [name for name in list(sys.modules) if name.partition(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}


def _homes(module: ModuleType) -> set[Path]:
    """Give the folders from which a top-level module or package was imported."""
    spec = getattr(module, "__spec__", None)
    places = (spec.submodule_search_locations or [spec.origin]) if spec else []
    return {Path(place).parent.resolve() for place in places if place}
