"""What one thread collects or silences is no business of another."""

import ast
import asyncio
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from threading import Event

import numpy as np
import openpyxl
import pytest

import surfacelab as sl
from surfacelab.errors import collected_warnings, warn
from surfacelab.io.read.formats import workbook
from surfacelab.widgets import Lab, View


@pytest.fixture
def shown():
    """Give a function that lists the warnings which have reached the user, from any thread."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.resetwarnings()
        warnings.simplefilter("always")
        yield lambda: [str(warning.message) for warning in caught]


@contextmanager
def meanwhile(work):
    """Run ``work(pause)`` in another thread, which stays at its pause while the block runs."""
    paused, resumed = Event(), Event()

    def pause():
        paused.set()
        assert resumed.wait(30)

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, pause)
        try:
            assert paused.wait(30)
            yield future
        finally:
            resumed.set()
    future.result()


def collect(pause):
    with collected_warnings() as messages:
        warn("before")
        pause()
        warn("after")
    return messages


def run_a_cell():
    warn("ours")
    warnings.warn("another library's", stacklevel=1)
    np.log(np.zeros(1))
    return ["ours", "another library's", "divide by zero encountered in log"]


def test_a_collector_leaves_another_thread_its_warnings(shown):
    with meanwhile(collect) as collected:
        expected = run_a_cell()
    assert (shown(), collected.result()) == (expected, ["before", "after"])


def test_a_lab_leaves_another_thread_its_warnings(shown):
    with meanwhile(lambda pause: Lab(lambda: pause() or View(), {})):
        expected = run_a_cell()
    assert shown() == expected


def test_collectors_may_overlap_and_end_in_any_order(shown):
    mine = collected_warnings()
    with meanwhile(collect) as collected:
        messages = mine.__enter__()
        warn("during")
    warn("later")
    mine.__exit__(None, None, None)
    warn("outside")
    assert (collected.result(), messages) == (["before", "after"], ["during", "later"])
    assert shown() == ["outside"]


def test_the_innermost_collector_takes_each_message_once_and_ends_with_an_error(shown):
    with collected_warnings() as outer:
        warn("b")
        with pytest.raises(KeyError), collected_warnings() as inner:
            for message in "cbc":
                warn(message)
            raise KeyError
        warn("a")
        warn("b")
    assert (outer, inner, shown()) == (["b", "a"], ["c", "b"], [])


def test_a_task_that_outlives_a_collector_warns_as_usual(shown):
    async def late():
        warn("late")

    async def start():
        with collected_warnings() as messages:
            task = asyncio.create_task(late())
        await task
        return messages

    with ThreadPoolExecutor(1) as pool:  # Playwright may have a loop running in this thread
        assert pool.submit(asyncio.run, start()).result() == []
    assert shown() == ["late"]


def test_an_uncollected_warning_points_at_the_caller():
    with pytest.warns(sl.DataWarning) as caught:
        warn("here")
    assert caught[0].filename == __file__


def test_numpy_is_quiet_in_a_collector_unless_errors_were_asked_for(shown):
    with collected_warnings() as messages:
        np.log(np.zeros(1))
    assert messages == shown() == []
    with pytest.raises(FloatingPointError), np.errstate(divide="raise"), collected_warnings():
        np.log(np.zeros(1))
    warnings.simplefilter("error", RuntimeWarning)
    with pytest.raises(RuntimeWarning), collected_warnings():
        np.log(np.zeros(1))


def test_a_teachers_own_warning_is_shown_as_usual_and_the_lab_draws(shown):
    def function():
        warnings.warn("Mind the gap.", sl.DataWarning, stacklevel=1)
        return View(readout={"gap": 1})

    lab = Lab(function, {})
    assert (lab.error, lab.view.readout, shown()) == (None, {"gap": 1}, ["Mind the gap."])


def test_reading_a_workbook_silences_that_reading_alone(shown, tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in [["x", "y", "z"], [0, 0, 1], [1, 0, 2], [0, 1, 3], [1, 1, 5]]:
        book.active.append(row)
    notes = book.create_sheet()
    notes["A1"], notes["A1"].number_format = 1e20, "yyyy-mm-dd"  # no date, as openpyxl will warn
    book.save(path := tmp_path / "survey.xlsx")
    text = workbook._text

    def read(pause):
        monkeypatch.setattr(workbook, "_text", lambda cell: pause() or text(cell))
        return sl.read_samples(path)

    with meanwhile(read) as samples:
        expected = run_a_cell()
    assert (len(samples.result()), shown()) == (4, expected)
    sl.read_samples(path)
    assert shown() == expected
    openpyxl.load_workbook(path)
    assert "marked as a date" in shown()[-1]


def test_only_the_command_line_swaps_the_warning_state_of_the_process():
    package = Path(sl.__file__).parent
    process_wide = {"catch_warnings", "simplefilter", "resetwarnings", "showwarning"}
    users = {
        path.relative_to(package).as_posix()
        for path in package.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if getattr(node, "attr", getattr(node, "name", None)) in process_wide
    }
    assert users == {"cli/__init__.py"}
