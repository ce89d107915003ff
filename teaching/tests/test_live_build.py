"""Building the live book: a lecturer's own labs and files, and a machine with no network."""

import ast
import io
import os
import tarfile

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from teaching.tests.support import (
    OWN_EXERCISE,
    check,
    lesson_of,
    soup,
    verdict,
    walk_and_compare,
    write_files,
)
from tests.browser.support import A_TEACHERS_OWN, without_pixels
from tools.book import downloads
from tools.book.live.own_files import pruned
from tools.build_book import main
from tools.gestures import drag
from tools.jupyter import METADATA
from tools.reading import LAPTOP, enlivened, hosted, reader

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")  # Sphinx's themes
PAGE = "notebooks/31_mine.html"
DEPTHS = """
import ipywidgets, numpy as np
from surfacelab.widgets import Lab, View

FILES = {"north": "data/nörth wells.txt", "south": "../south.txt"}

def depths():
    def view(field, α):
        return View(readout={"sum": α * np.loadtxt(FILES[field]).sum()})
    controls = {
        "field": ipywidgets.Dropdown(options=list(FILES)),
        "α": ipywidgets.IntSlider(1, description=r"$\\alpha$"),
    }
    return Lab(view, controls, title="Depths")
"""
CELLS = [
    "%load_ext autoreload\nimport ipywidgets\nimport surfacelab as sl\nfrom mine import task",
    A_TEACHERS_OWN + "\nmake()",
    "from tools import depths\ndepths()",  # the build has a package of this name
    "def double(x):\n    return ...\n\ntask.check(double)",
    "ask = sl.course.Question('b', {'a': 'No.', 'b': 'Yes.'}, 'Think.')",
    "ask.check('?')",
    "import scipy.stats\nfrom surfacelab.widgets import View\n"
    "Lab(lambda: View(readout={'p': scipy.stats.norm.cdf(0)}), {})",
    "dots, said = Sketch([(0.5, 0.5)]), ipywidgets.Label('still')\n"
    "dots.observe(lambda _: setattr(said, 'value', 'moved'), 'value')\n"
    "ipywidgets.VBox([dots, said])",
    "print(open('data/marks.txt').read()[:0])",
]


def course_in(root, cells):
    cells = [new_markdown_cell("# 31 · Mine\n\n$x$"), *map(new_code_cell, cells)]
    files = {
        "README.md": "# Mine\n\nA course.\n",
        "notebooks/31_mine.ipynb": nbformat.writes(new_notebook(cells=cells, metadata=METADATA)),
        "notebooks/mine.py": OWN_EXERCISE,
        "notebooks/tools.py": DEPTHS,
        "notebooks/answers.py": "SECRET = 1",
        "notebooks/data/nörth wells.txt": "1 2",
        "notebooks/data/marks.txt": "private",
        "south.txt": "30 40",
    }
    write_files(root, files)
    return root


@pytest.fixture(scope="module")
def site(live_book, tmp_path_factory):
    root = course_in(tmp_path_factory.mktemp("course"), CELLS)
    folder = tmp_path_factory.mktemp("pages") / "mine"
    assert main([str(folder), "--live", "--strict", "--only", "31"], root) == 0
    return folder


@pytest.fixture(scope="module")
def page(browser, site):
    with hosted(site) as host, reader(browser, host.address, LAPTOP) as opened:
        without_pixels(opened).goto(host.address + PAGE)
        yield opened


def test_only_what_the_live_cells_need_is_published(site):
    archive = site / "_static/live" / lesson_of(site, PAGE)["files"]["file"]
    with tarfile.open(fileobj=io.BytesIO(archive.read_bytes())) as files:
        own = {entry.name: files.extractfile(entry).read().decode() for entry in files}
    needed = {"mine.py", "tools.py", "data/nörth wells.txt"}
    assert set(own) == {f"notebooks/{name}" for name in needed} | {"south.txt"}
    assert "marking scheme" not in own["notebooks/mine.py"]


def test_the_bundled_packages_are_credited(site):
    notices = (site / "_static/live/licences.txt").read_text("utf-8")
    for words in ("\npyodide, ", "MPL-2.0", "\n@codemirror/view, ", "Marijn Haverbeke"):
        assert words in notices


def test_a_lab_with_plotlys_own_figures_and_another_anywidget_is_walked(page):
    walk_and_compare(page.locator(".book-lab").first, "own", A_TEACHERS_OWN)


def test_a_lab_from_a_module_reads_its_files(page):
    lab = enlivened(page.locator(".book-lab").nth(1))
    expect(lab.locator(".sl-readout")).to_have_text("sum 3")
    lab.locator("select").select_option("south")
    expect(lab.locator(".sl-readout")).to_have_text("sum 70")
    expect(lab.locator(".widget-label mjx-container")).to_be_visible()


def test_an_exercise_and_a_question_of_ones_own_are_checked(page):
    exercise, question = page.locator(".book-exercise").all()
    assert "✓" in check(exercise, "task.check(lambda x: x + x)")
    question.get_by_role("button", name="(a)").click()
    assert verdict(question) == "✗ Not yet. No."


def test_a_lab_that_needs_more_keeps_its_recording_and_says_why(page):
    place = page.locator(".book-lab").nth(2)
    place.scroll_into_view_if_needed()
    expect(page.locator(".book-lab + .book-excuse")).to_contain_text("the book has no scipy")
    expect(place.locator(".book-recorded .sl-readout")).to_have_text("p 0.5")


def test_a_box_of_our_widgets_is_live_too(page):
    box = enlivened(page.locator(".tag_book-cell-8 .cell_output"))
    drag(box.locator(".sl-knob"), 30, 30)
    expect(box).to_contain_text("moved")


@pytest.mark.parametrize(
    ("programs", "reason"),
    [([], "Node.js is not installed"), (["node", "npm"], "npm could not fetch Pyodide (npm error")],
)
def test_without_python_for_the_browser_the_recorded_book_is_built(
    tmp_path, monkeypatch, capsys, programs, reason
):
    for name in programs:
        write_files(tmp_path, {f"bin/{name}": "#!/bin/sh\necho npm error offline >&2\nexit 1"})
        os.chmod(tmp_path / "bin" / name, 0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr(downloads, "CACHE", tmp_path / "cache")
    root = course_in(tmp_path / "course", ["import surfacelab as sl", "sl.labs.slope()"])
    arguments = [str(tmp_path / "site"), "--strict", "--only", "31"]

    assert main([*arguments, "--live"], root) == 1
    assert reason in capsys.readouterr().err.splitlines()[-1]
    assert not (tmp_path / "site").exists()

    assert main(arguments, root) == 0
    assert f"not be live, as {reason}" in capsys.readouterr().err
    lesson = soup(tmp_path / "site" / PAGE)
    assert lesson.select(".book-lab") and "need the notebook" in lesson.select_one(".book-run").text
    assert not (tmp_path / "site/_static/live").exists()
    assert not list(tmp_path.glob("cache/*"))


PARTS = [
    "{0} = [len({1})]",
    "{0}.append(sum({1}))",
    "def f():\n    return [sum({0})]",
    "{0} = f()",
    "@seen.append\ndef g():\n    return {0}",
    "{0} = [h()[0] for h in seen] or [0]",
    "class K:\n    x = {0}\n{1} = K.x + [1]",
    "if {0}[0] > 1:\n    {1} = [7]",
    "{0} = [8]; {1} = [9]",
]


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(st.tuples(st.sampled_from(PARTS), st.permutations("abc")), max_size=8))
def test_a_pruned_module_gives_the_same_value(steps):
    start = "a = [1]\nb = [2]\nc = [3]\nseen = []\nf = lambda: [4]\nunused = 'private'"
    source = "\n".join([start, *(form.format(*names) for form, names in steps)])
    short = pruned(source, {"a", "for", "1st"})
    whole, part = {}, {}
    exec(source, whole)
    exec(short, part)
    assert part["a"] == whole["a"]
    assert "private" not in short
    assert short.count("\n") == source.count("\n") and ast.parse(short)
