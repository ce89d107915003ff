"""Pack Pyodide, the wheels and the package. Their modules are compiled here, to start sooner."""

import json
import shutil
import zipfile
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import surfacelab
from tools.book.downloads import Downloads, cached, call
from tools.book.live.archives import files_under, publish, tar, zipped

# Fetched only if imported, each with the wheels that only it needs.
_ON_DEMAND = {
    "openpyxl": ["openpyxl", "et_xmlfile"],
    "plotly": ["plotly", "narwhals"],
    "sympy": ["sympy", "mpmath"],
}
_UNUSED_FOLDERS = {"tests", "f2py", "include", "labextension", "nbextension", "package_data"}
_UNUSED_SUFFIXES = {".a", ".pxd", ".pyi"}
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
compileall.compile_dir("/mounted", ddir="", quiet=2, legacy={bare}, optimize=2 * {bare},
    invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
"""


def write_runtime(downloads: Downloads, folder: Path) -> dict[str, Any]:
    """Write the archives, and return where each is, for js/worker.js."""
    pins = [Path(__file__), *sorted(downloads.wheels.glob("*.whl"))]
    pins.append(downloads.modules / "pyodide/package.json")
    packed = cached("python", pins, lambda into: _pack_third_parties(downloads, into))

    def published(name: str) -> dict[str, str | int]:
        # Not as .gz, which some servers unpack on the way and others do not.
        return publish(folder, f"{name}.bin", (packed / name).read_bytes())

    lock = json.loads((downloads.modules / "pyodide/pyodide-lock.json").read_text("utf-8"))
    return {
        "lock": {"info": lock["info"], "packages": {}},
        "wasm": published("wasm"),
        "stdlib": published("stdlib"),
        "packages": [published("wheels"), publish(folder, "surfacelab.bin", _ours(downloads))],
        "onDemand": {name: published(name) for name in _ON_DEMAND},
    }


def _pack_third_parties(downloads: Downloads, into: Path) -> None:
    pyodide = downloads.modules / "pyodide"
    (into / "wasm").write_bytes(zipped((pyodide / "pyodide.asm.wasm").read_bytes()))
    homes = {wheel: name for name, wheels in _ON_DEMAND.items() for wheel in wheels}
    with TemporaryDirectory() as scratch:
        _unpack(pyodide / "python_stdlib.zip", Path(scratch, "stdlib"))
        for wheel in downloads.wheels.glob("*.whl"):
            _unpack(wheel, Path(scratch, homes.get(wheel.name.partition("-")[0], "wheels")))
        _compile(Path(scratch), downloads, keep_sources=False)
        for part in Path(scratch).iterdir():
            pack = _zip if part.name == "stdlib" else tar
            (into / part.name).write_bytes(zipped(pack(files_under(part))))


def _unpack(path: Path, folder: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        archive.extractall(folder, filter(_is_used, archive.namelist()))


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
    """Pack the package with its sources, from which an exercise takes its solution."""
    left_out = shutil.ignore_patterns("__pycache__", "lessons")
    with TemporaryDirectory() as scratch:
        shutil.copytree(Path(surfacelab.__file__).parent, f"{scratch}/surfacelab", ignore=left_out)
        shutil.copytree(_BROWSER, f"{scratch}/_book", ignore=left_out)
        _compile(Path(scratch), downloads, keep_sources=True)
        return zipped(tar(files_under(Path(scratch))))


def _compile(folder: Path, downloads: Downloads, keep_sources: bool) -> None:
    """Compile a folder's modules. Those that lose their sources lose their docstrings too."""
    program = _COMPILE.format(bare=not keep_sources)
    command = ["node", "--input-type=module", "--eval", _IN_PYODIDE, folder, program]
    call(command, downloads.modules.parent, "Node.js could not run Pyodide")
    if not keep_sources:
        for compiled in folder.rglob("*.pyc"):
            compiled.with_suffix(".py").unlink(missing_ok=True)
