"""Pack Pyodide, the wheels and the package. Their modules are compiled here, to start sooner."""

import json
import re
import shutil
import zipfile
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import surfacelab
from tools.book.downloads import Downloads, cached, call, node_command
from tools.book.live.archives import Published, files_under, publish, tar, zipped

_ON_DEMAND = ["et_xmlfile", "mpmath", "narwhals", "openpyxl", "plotly", "sympy"]  # when imported
# The labs take only colours from Plotly. Its classes, which are nearly all of it, load lazily.
_PLOTLY_FOR_LABS = re.compile(r"_plotly_utils/|plotly-|plotly/(__init__|colors/|exceptions)")
_UNUSED_FOLDERS = {
    *("tests", "f2py", "include", "labextension", "nbextension"),
    *("_pyrepl", "dbm", "pydoc_data", "wsgiref", "xmlrpc"),  # of the standard library
}
_UNUSED_SUFFIXES = {".a", ".js", ".pxd", ".pyi"}
_SITE_PACKAGES = "/lib/python3.14/site-packages"
_WITHOUT_DOCSTRINGS = 2  # as with python -OO
_BROWSER = Path(__file__).parents[1] / "browser"

# Only Pyodide's own Python writes the bytecode that it reads.
_IN_PYODIDE = """
import { loadPyodide } from "pyodide";
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/mounted", process.argv[1]);
pyodide.runPython(process.argv[2]);
"""
_COMPILE = """
import compileall, py_compile
compileall.compile_dir("/mounted", ddir="{place}", quiet=2, legacy=True, optimize={optimize},
    invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
"""


def write_runtime(downloads: Downloads, folder: Path) -> dict[str, Any]:
    """Write the archives, and return where each is, for js/worker.js."""
    pins = [Path(__file__), *sorted(downloads.wheels.glob("*.whl"))]
    pins.append(downloads.modules / "pyodide/package.json")
    packed = cached("python", pins, lambda into: _pack_third_parties(downloads, into))

    def published(name: str) -> Published:
        return publish(folder, f"{name}.bin", (packed / name).read_bytes())

    lock = json.loads((downloads.modules / "pyodide/pyodide-lock.json").read_text("utf-8"))
    return {
        "lock": {"info": lock["info"], "packages": {}},
        "sitePackages": _SITE_PACKAGES,
        "wasm": published("wasm"),
        "stdlib": published("stdlib"),
        "packages": [published("wheels"), publish(folder, "surfacelab.bin", _ours(downloads))],
        "onDemand": {name: published(name) for name in _ON_DEMAND},
    }


def _pack_third_parties(downloads: Downloads, into: Path) -> None:
    pyodide = downloads.modules / "pyodide"
    (into / "wasm").write_bytes(zipped((pyodide / "pyodide.asm.wasm").read_bytes()))
    with TemporaryDirectory() as scratch:
        for path in [pyodide / "python_stdlib.zip", *downloads.wheels.glob("*.whl")]:
            with zipfile.ZipFile(path) as archive:
                for name in filter(_is_used, archive.namelist()):
                    archive.extract(name, Path(scratch, _part_for(path, name)))
        _compile(Path(scratch), downloads, optimize=_WITHOUT_DOCSTRINGS)
        for part in Path(scratch).iterdir():
            pack = _zip if part.name == "stdlib" else tar
            (into / part.name).write_bytes(zipped(pack(_without_sources(files_under(part)))))


def _part_for(wheel: Path, name: str) -> str:
    """Name the archive in which a file travels."""
    if wheel.suffix == ".zip":
        return "stdlib"
    package = wheel.name.partition("-")[0]
    return package if package in _ON_DEMAND and not _PLOTLY_FOR_LABS.match(name) else "wheels"


def _is_used(name: str) -> bool:
    path = Path(name)
    if path.parts[0].endswith(".dist-info"):  # which has the licences
        return path.name != "RECORD"
    is_for_jupyter = path.parts[0].endswith(".data")
    is_aside = bool(_UNUSED_FOLDERS.intersection(path.parts))
    return not (is_for_jupyter or is_aside or path.suffix in _UNUSED_SUFFIXES)


def _zip(files: dict[str, bytes]) -> bytes:
    """Store files as they are, since the whole compresses better than its parts."""
    with zipfile.ZipFile(packed := BytesIO(), "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content)
    return packed.getvalue()


def _ours(downloads: Downloads) -> bytes:
    """Pack the package. Its exercises keep their sources, from which they take their solutions."""
    left_out = shutil.ignore_patterns("__pycache__", "lessons")
    with TemporaryDirectory() as scratch:
        shutil.copytree(Path(surfacelab.__file__).parent, f"{scratch}/surfacelab", ignore=left_out)
        shutil.copytree(_BROWSER, f"{scratch}/_book", ignore=left_out)
        _compile(Path(scratch), downloads, optimize=0)  # a diagram's docstring describes it
        for compiled in Path(scratch, "surfacelab/course/exercises").glob("*.pyc"):
            compiled.unlink()
        return zipped(tar(_without_sources(files_under(Path(scratch)))))


def _compile(folder: Path, downloads: Downloads, optimize: int) -> None:
    """Put a .pyc beside each module."""
    program = _COMPILE.format(place=_SITE_PACKAGES, optimize=optimize)
    command = node_command(_IN_PYODIDE, folder, program)
    call(command, downloads.modules.parent, "Node.js could not run Pyodide")


def _without_sources(files: dict[str, bytes]) -> dict[str, bytes]:
    return {name: content for name, content in files.items() if f"{name}c" not in files}
