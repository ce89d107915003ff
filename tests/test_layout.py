"""The tests lie where their subjects do, and share code only through support modules."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TESTS = ROOT / "tests"
# These test something other than one part of the package.
OTHER_SUBJECTS = {"browser", "prose", "tools"}


def imported_tests(source):
    """Return the names of the test files and conftest files that some source imports."""
    parts = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
            parts.update(".".join(names).split("."))
    return {part for part in parts if part.startswith("test_") or part == "conftest"}


def test_the_folders_mirror_the_package():
    folders = {path.parent.relative_to(TESTS) for path in TESTS.rglob("*.py")}
    strays = {str(folder) for folder in folders if not (ROOT / "surfacelab" / folder).is_dir()}
    assert strays <= OTHER_SUBJECTS


def test_each_part_of_the_package_has_a_folder():
    parts = {path.parent.name for path in ROOT.glob("surfacelab/*/__init__.py")}
    assert {part for part in parts if not any((TESTS / part).rglob("test_*.py"))} == set()


def test_no_test_imports_another_or_a_conftest():
    paths = [*TESTS.rglob("*.py"), *ROOT.glob("teaching/tests/*.py")]
    imports = {path: imported_tests(path.read_text("utf-8")) for path in paths}
    assert {path: names for path, names in imports.items() if names} == {}


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("from tests.labs.test_labs import LABS", {"test_labs"}),
        ("from tests.labs import support, test_labs", {"test_labs"}),
        ("from . import test_labs", {"test_labs"}),
        ("def lazy():\n    import tests.prose.conftest", {"conftest"}),
        ("from tests.support import each", set()),
    ],
)
def test_such_an_import_is_seen_in_any_form(source, found):
    assert imported_tests(source) == found
