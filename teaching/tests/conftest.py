"""The whole book, built once for all the workers, and a browser to read it in."""

import os
import pickle
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from filelock import FileLock

from tools.book.downloads import Unavailable, download
from tools.jupyter import NoChromiumError, chromium
from tools.reading import hosted

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def lacking():
    """Skip a test for want of a program, or fail it where all must be at hand."""
    return pytest.fail if os.environ.get("SURFACELAB_REQUIRE_BROWSER") else pytest.skip


@pytest.fixture(scope="session")
def packages(lacking):
    """Pyodide, Delaunator and the wheels."""
    try:
        return download()
    except Unavailable as reason:
        lacking(str(reason))


@pytest.fixture(scope="session")
def built(tmp_path_factory, worker_id):
    pytest.importorskip("myst_nb", reason='needs pip install ".[docs]"')
    shared = tmp_path_factory.getbasetemp()
    if worker_id != "master":
        shared = shared.parent
    folder, record = shared / "pages" / "course", shared / "build.pickle"
    command = [sys.executable, "-m", "tools.build_book", folder, "--repository", "OWNER/NAME"]
    command += ["--branch", "2027"]
    with FileLock(shared / "build.lock"):
        if not record.exists():
            result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
            record.write_bytes(pickle.dumps(result))
    return folder, pickle.loads(record.read_bytes())


@pytest.fixture(scope="session")
def book(built):
    folder, result = built
    assert result.returncode == 0, result.stderr
    return folder


@pytest.fixture(scope="session")
def live_book(book, built, lacking):
    if not (book / "_static/live").exists():
        lacking(built[1].stderr)
    return book


@pytest.fixture(scope="module")
def host(live_book):
    with hosted(live_book) as running:
        yield running


@pytest.fixture(scope="module")
def browser(lacking):
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium(antialias=False))
        except NoChromiumError as error:
            lacking(str(error))
