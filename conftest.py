"""Keep plain ``pytest`` quick. ``pytest --all`` runs every test, and so does naming some."""

import gc

import pytest

# The files that take over a minute, the longest first. Started late, one of them would leave the
# other worker idle at the end.
LONGEST = (
    "teaching/tests/test_live_labs.py",
    "teaching/tests/test_marking.py",
    "teaching/tests/test_slides.py",
    "teaching/tests/test_live_book.py",
    "teaching/tests/test_assignments.py",
    "teaching/tests/test_in_pyodide.py",
    "teaching/tests/test_book.py",
    "teaching/tests/test_hub.py",
    "teaching/tests/test_live_build.py",
    "tests/browser/test_walk.py",
    "tests/browser/test_lessons.py",
    "tests/browser/test_stage.py",
)


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow and the browser tests too")


def is_quick(config):
    """Tell whether the choice of tests was left to us: no path, -k, -m, --lf or --all was given."""
    if config.args_source is pytest.Config.ArgsSource.ARGS:
        return False
    return not any(config.getoption(name, None) for name in ("keyword", "markexpr", "lf", "all"))


def is_slow(test):
    if test.get_closest_marker("slow"):
        return True
    needs_browser = "browser" in getattr(test, "fixturenames", ())
    return needs_browser and not test.get_closest_marker("smoke")


def longest_first(test):
    """Order the files so that both workers end together, on the short ones."""
    path = test.nodeid.partition("::")[0]
    rank = LONGEST.index(path) if path in LONGEST else len(LONGEST)
    return rank, "browser" not in test.path.parts[-2:], test.path.suffix != ".ipynb"


def pytest_configure(config):
    # xdist would start with the files that hold most tests, and end on the slowest ones alone.
    config.option.loadscopereorder = False


def pytest_collection_modifyitems(config, items):
    if is_quick(config):
        config.hook.pytest_deselected(items=[test for test in items if is_slow(test)])
        items[:] = [test for test in items if not is_slow(test)]
    items.sort(key=longest_first)


def pytest_collection_finish():
    gc.freeze()  # or each full collection of garbage would search every module and test again


def pytest_terminal_summary(terminalreporter, config):
    if is_quick(config):
        terminalreporter.write_line("`pytest --all` runs the slow and the other browser tests too.")
