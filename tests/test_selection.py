"""Plain pytest leaves out the slow tests, and any way of asking for them runs them."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TESTS = """
from pathlib import Path
import pytest

@pytest.fixture(autouse=True)
def record(request):
    Path("ran", request.node.name.removeprefix("test_")).touch()

@pytest.fixture
def browser(): ...
@pytest.fixture
def tab(browser): ...

def test_unit(): ...
@pytest.mark.slow
def test_long(): ...
def test_page(tab): ...
@pytest.mark.smoke
def test_first(tab): ...
"""
EVERY = {"unit", "long", "page", "first"}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("", {"unit", "first"}),
        ("-n1", {"unit", "first"}),
        ("-n1 --all", EVERY),
        ("-n1 tests/test_some.py", EVERY),
        ("tests/test_some.py::test_page", {"page"}),
        ("-k long", {"long"}),
        ("-m slow", {"long"}),
    ],
)
def test_what_runs(arguments, expected, tmp_path, monkeypatch):
    shutil.copy(ROOT / "conftest.py", tmp_path)
    (tmp_path / "pytest.ini").write_text("[pytest]\ntestpaths = tests\n")
    (tmp_path / "ran").mkdir()
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests/test_some.py").write_text(TESTS)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")  # the others take seconds to load
    command = [sys.executable, "-m", "pytest", "-p", "xdist.plugin", *arguments.split()]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True, text=True)
    assert {path.name for path in (tmp_path / "ran").iterdir()} == expected
    assert ("pytest --all" in report.stdout) == (expected == {"unit", "first"})
