"""Get Pyodide and the widgets' front ends from npm, and the wheels from PyPI, each only once."""

import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

_ROOT = Path(__file__).resolve().parents[2]
CACHE = _ROOT / ".book_cache"
_NPM_FILES = [_ROOT / name for name in ("package.json", "package-lock.json", ".npmrc")]
_WHEELS = Path(__file__).with_name("wheels.txt")
_PYODIDE_TAGS = ["--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32"]
_PATIENCE = 600  # s


class Unavailable(Exception):
    """Something that the live book needs cannot be had. The message is a clause that says what."""


@dataclass(frozen=True)
class Downloads:
    """A ``node_modules`` folder, and a folder of wheels."""

    modules: Path
    wheels: Path


def download() -> Downloads:
    """Fetch the pinned packages, unless an earlier build has."""
    if not shutil.which("node"):
        raise Unavailable("Node.js is not installed")
    modules = cached("npm", _NPM_FILES, _install_modules) / "node_modules"
    return Downloads(modules, cached("wheels", [_WHEELS], _download_wheels))


def cached(name: str, sources: Sequence[Path], fill: Callable[[Path], None]) -> Path:
    """Give a folder that `fill` has filled since the `sources` last changed."""
    digest = sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    folder = CACHE / f"{name}-{digest[:12]}"
    if folder.exists():
        return folder
    try:
        CACHE.mkdir(exist_ok=True)
        with TemporaryDirectory(dir=CACHE) as scratch:
            # It gets its name last, so that an interrupted build leaves nothing half done.
            unfinished = Path(scratch, name)
            unfinished.mkdir()
            fill(unfinished)
            if not folder.exists():  # another build may have been quicker
                unfinished.rename(folder)
    except OSError as error:
        raise Unavailable(f"{CACHE} cannot be written ({error.strerror})") from None
    return folder


def node_command(script: str, *arguments: str | Path) -> list[str]:
    """Give the command for a script. Its imports are found if it runs beside ``node_modules``."""
    return ["node", "--input-type=module", "--eval", script, *map(str, arguments)]


def call(command: Sequence[str | Path], folder: Path, failure: str) -> None:
    """Run a program, or raise `failure` with the program's own reason."""
    program = shutil.which(command[0])
    if not program:
        raise Unavailable(f"{command[0]} is not installed")
    try:
        result = subprocess.run(
            [program, *command[1:]],
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_PATIENCE,
        )
    except subprocess.TimeoutExpired:
        raise Unavailable(f"{failure} within {_PATIENCE // 60} minutes") from None
    if result.returncode:
        lines = result.stderr.strip().splitlines() or ["no reason was given"]
        reason = next((line for line in lines if "error" in line.lower()), lines[-1])
        raise Unavailable(f"{failure} ({reason.strip()})")


def _install_modules(folder: Path) -> None:
    for path in _NPM_FILES:
        shutil.copy(path, folder)
    # With npm's own waits between tries, a build with no network would take minutes to give up.
    waits = ["--fetch-retry-mintimeout=1000", "--fetch-retry-maxtimeout=3000"]
    options = ["--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
    call(["npm", "ci", *options, *waits], folder, "npm could not fetch Pyodide")


def _download_wheels(folder: Path) -> None:
    options = ["--no-deps", "--only-binary=:all:", "--require-hashes", "--retries=2"]
    command = [sys.executable, "-m", "pip", "download", *options, *_PYODIDE_TAGS, "-r", _WHEELS]
    call(command, folder, "pip could not fetch the WebAssembly wheels")
