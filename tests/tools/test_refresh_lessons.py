"""Refreshing a lesson changes its file only where a reader would see a change."""

import base64
import subprocess
from io import BytesIO
from itertools import combinations
from uuid import uuid4

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from PIL import Image, ImageDraw, ImageFont

from surfacelab.progress import WIPED
from tools.refresh_lessons import WIDGET_VIEW, store, stored_stills
from tools.stills import still_for

FINE = 8  # drawn this many times as large and then shrunk, which anti-aliases


def lab(readout="0.181", point=60, shift=0, fill="#e6f0fa", width=150):
    """A readout in small grey type, a line and a point, all shifted by part of a pixel."""
    picture = Image.new("RGB", (FINE * width, FINE * 90), "white")
    draw = ImageDraw.Draw(picture)

    def at(*pixels):
        return [FINE * (pixel + shift) for pixel in pixels]

    draw.rectangle(at(4, 4, 110, 40), fill)
    draw.text(at(10, 10), readout, "#616161", ImageFont.load_default(FINE * 18))
    draw.line(at(5, 85, 140, 45), "black", FINE)
    draw.ellipse(at(point - 4, 50, point + 4, 58), "#d55e00")
    return picture.reduce(FINE)


def is_kept(before, after):
    still = still_for([before], [])
    assert still_for([after], []) != still, "The bytes would be the same in any case."
    return still_for([after], [still]) == still


@pytest.mark.parametrize("shift", [-1 / FINE, 1 / FINE])
def test_other_anti_aliasing_is_no_change(shift):
    assert is_kept(lab(), lab(shift=shift))


def test_the_loss_in_compressing_a_busy_picture_is_no_change():
    pixels = np.random.default_rng(0).integers(0, 255, (500, 500, 3), dtype=np.uint8)
    assert is_kept(Image.fromarray(pixels), Image.fromarray(pixels + 1))


def test_any_digit_for_any_other_is_a_change():
    pictures = {digit: lab(f"0.1{digit}1") for digit in range(10)}
    pairs = combinations(pictures, 2)
    assert [(a, b) for a, b in pairs if is_kept(pictures[a], pictures[b])] == []


@pytest.mark.parametrize(
    "change",
    [{"point": 61}, {"readout": "0,181"}, {"fill": "#f0f0f0"}, {"width": 151}],
    ids=str,
)
def test_a_moved_point_a_comma_a_tint_or_a_size_is_a_change(change):
    assert not is_kept(lab(), lab(**change))


def test_any_photograph_may_match_a_still_but_a_new_one_is_made_from_the_first():
    first, second = lab(point=30), lab(point=90)
    stored = still_for([second], [])
    assert still_for([first, second], [stored]) == stored
    assert still_for([first, second], []) == still_for([first], [])


def after_a_run(labs=1):
    """A notebook as JupyterLab holds it, with new ids and times at every call."""
    cells = []
    for number in range(labs):
        name = uuid4().hex
        shown = [
            {"text/html": WIPED, "text/plain": ""},
            {WIDGET_VIEW: {"model_id": name}, "text/plain": "<Lab>"},
            {"text/html": f'<div class="sl-still sl-{name}-still"></div>', "text/plain": ""},
        ]
        outputs = [new_output("display_data", data) for data in shown]
        metadata = {"tags": ["lab"], "execution": {"shell.execute_reply": name}}
        cells.append(new_code_cell("lab", id=f"cell-{number}", outputs=outputs, metadata=metadata))
    return new_notebook(cells=cells, metadata={"widgets": {"state": uuid4().hex}})


@pytest.fixture
def lesson(tmp_path):
    path = tmp_path / "lesson.ipynb"
    nbformat.write(after_a_run(), path)
    store(after_a_run(), path, lambda index: [lab()])
    return path


def test_a_widget_is_stored_as_its_photograph(lesson):
    (cell,) = nbformat.read(lesson, 4).cells
    assert cell.metadata == {"tags": ["lab"]}
    assert [set(output.data) for output in cell.outputs] == [
        {"image/jpeg", "text/plain"},
        {"text/plain"},
    ]
    still = Image.open(BytesIO(base64.b64decode(cell.outputs[0].data["image/jpeg"])))
    assert np.abs(np.subtract(still, lab(), dtype=int)).mean() < 5


def test_an_unchanged_lesson_keeps_every_byte(lesson):
    before = lesson.read_bytes()
    store(after_a_run(), lesson, lambda index: [lab(shift=1 / FINE)])
    assert lesson.read_bytes() == before


def test_a_still_follows_its_lab_to_another_cell_and_only_a_new_picture_is_added(lesson):
    (old,) = stored_stills(lesson)
    pictures = [lab("0.187"), lab(shift=1 / FINE)]
    store(after_a_run(labs=2), lesson, lambda index: [pictures[index]])
    assert stored_stills(lesson) == [still_for([pictures[0]], []), old]


def test_a_lesson_that_was_run_and_saved_gets_its_committed_still_back(lesson):
    git = ["git", "-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=0"]
    for command in (["init"], ["add", "."], ["commit", "-m", "Add a lesson"]):
        subprocess.run([*git, *command], cwd=lesson.parent, check=True, capture_output=True)
    before = lesson.read_bytes()
    nbformat.write(after_a_run(), lesson)
    store(after_a_run(), lesson, lambda index: [lab(shift=1 / FINE)])
    assert lesson.read_bytes() == before


def test_a_cell_that_fails_leaves_the_file_alone(lesson):
    before = lesson.read_bytes()
    notebook = after_a_run()
    notebook.cells[0].outputs.append(new_output("error", ename="E", evalue="broken", traceback=[]))
    with pytest.raises(SystemExit, match="broken"):
        store(notebook, lesson, lambda index: [lab("0.187")])
    assert lesson.read_bytes() == before
