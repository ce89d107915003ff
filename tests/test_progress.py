"""Progress shows in a terminal and under a cell that a person runs, and nowhere else."""

import os
import subprocess
import sys
from contextlib import suppress
from unittest.mock import patch

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

import surfacelab as sl
from surfacelab.progress import WIPED

QUICKLY = """
import sys, threading, time
from surfacelab import progress
from surfacelab.progress import tracked, working
progress._DELAY = progress._TICK = 0.05
def work(*_):
    for _ in tracked(range(2), "looping"):
        with working("fitting"):
            time.sleep(0.3)
"""


def python(code, **streams):
    return subprocess.run([sys.executable, "-c", QUICKLY + code], check=True, **streams)


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_a_bar_and_is_wiped():
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    python("work()", stderr=terminal)
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # which is how Linux says that nothing is left
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert b"looping:  50%" in shown and b"fitting 00:00" in shown
    *_, last_line, after_it = shown.split(b"\r")
    assert last_line.isspace() and not after_it


@pytest.mark.parametrize("first", ["", "sys.stderr = None", "sys.stderr.close()"])
def test_a_pipe_or_no_stream_gets_nothing(first):
    done = python(f"{first}\nwork(); print('IPython' in sys.modules)", capture_output=True)
    assert (done.stdout.strip(), done.stderr) == (b"False", b"")


def test_a_notebook_that_a_program_runs_gets_nothing():
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(QUICKLY + "work()")])
    assert NotebookClient(notebook).execute().cells[0].outputs == []


@pytest.fixture(scope="module")
def shown_by():
    """Run a cell as a person's front end does, and return what each display held in turn."""
    manager, client = start_new_kernel()

    def run(code):
        messages = []
        client.execute_interactive(code, allow_stdin=True, output_hook=messages.append, timeout=60)
        displays = {}
        for message in messages:
            assert message["msg_type"] not in ("stream", "clear_output")
            if message["msg_type"].endswith("display_data"):
                content = message["content"]
                history = displays.setdefault(content["transient"]["display_id"], [])
                history.append(content["data"]["text/html"])
        return list(displays.values())

    run(QUICKLY)
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "code",
    [
        "work()",
        "with working('fitting'): time.sleep(0.3); 1 / 0",
        "with working('fitting'): time.sleep(0.3); raise KeyboardInterrupt",
        "for n in tracked([1, 0], 'looping'): time.sleep(0.3); 1 / n",
        "kept = iter(tracked([1, 0], 'looping')); [time.sleep(0.3) or 1 / n for n in kept]",
    ],
)
def test_a_cell_ends_with_every_bar_wiped(shown_by, code):
    displays = shown_by(code)
    assert displays
    for first, *_, last in displays:
        assert "fitting" in first or "looping" in first
        assert last == WIPED


def test_the_clock_keeps_to_its_cell_when_the_kernel_hears_another_message(shown_by):
    (history,) = shown_by(
        "shell = get_ipython(); mine = shell.get_parent()\n"
        "with working('fitting'):\n"
        "    shell.set_parent({'header': {'msg_id': 'other'}}); time.sleep(0.3)\n"
        "    shell.set_parent(mine)"
    )
    assert "fitting" in history[0] and history[-1] == WIPED


@pytest.mark.parametrize(
    "code",
    [
        "list(tracked(range(3), 'quick'))",
        "for _ in tracked(range(2), 'unwanted', False): time.sleep(0.2)",
        "thread = threading.Thread(target=work); thread.start(); thread.join()",
        "import ipywidgets\nwith ipywidgets.Output(): work()",
    ],
)
def test_no_bar_shows_where_it_is_not_needed_or_could_not_be_wiped(shown_by, code):
    assert shown_by(code) == []


@pytest.mark.parametrize(("dimension", "is_told"), [(2, True), (3, False)])
def test_the_clock_of_a_long_fit_mentions_the_quick_method_in_the_plane(dimension, is_told):
    points = sl.datasets.random_points(50, dimension=dimension)
    with (
        patch("surfacelab.schemes.registry.MANY_POINTS", 50),
        patch("surfacelab.progress._bar", return_value=None) as bar,
    ):
        sl.interpolate(points, points[:, 0])
    assert any('"bspline"' in call.args[0] for call in bar.call_args_list) == is_told
