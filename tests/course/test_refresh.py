"""``surfacelab lab`` tells of newer lessons, and ``--refresh`` brings them and loses nothing."""

import json
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st

import surfacelab as sl
from surfacelab.cli import main
from surfacelab.course import copying, editions
from tools import record_editions

FIRST_RELEASE = "3fd7a54"
SECOND_RELEASE = "3b99b27"
LESSON = "01_three_points.ipynb"
KEPT = "01_three_points_old.ipynb"


@cache
def release(commit):
    try:
        return record_editions.lessons_at(commit)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"This checkout lacks commit {commit}; run `git fetch --unshallow`.")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def today():
    return {path.name: path.read_bytes() for path in copying.shipped_lessons()}


def edit(path, change):
    notebook = json.loads(path.read_bytes())
    change(notebook)
    path.write_text(json.dumps(notebook, indent=1), "utf-8")
    return path.read_bytes()


def run_and_save(notebook):
    notebook["metadata"]["language_info"]["version"] = "3.12.1"
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=99)


def answer(notebook):
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["source"] = "my_answer = 42"


def take_notes(notebook):
    notebook["cells"][0]["source"].insert(1, "Ask about this on Monday.\n")
    notebook["cells"][0]["source"].append(" (mine)")
    notebook["cells"].insert(1, nbformat.v4.new_markdown_cell("Ünïcode notes"))


def text_cells(notebook):
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "markdown"]


def type_into_every_paragraph(notebook):
    for cell in text_cells(notebook):
        cell["source"] = "".join(cell["source"]).replace(" the ", " (why?) the ", 1)


def keep_half_of_the_text(notebook):
    notebook["cells"] = text_cells(notebook)[1::2]


def delete_every_cell(notebook):
    notebook["cells"].clear()


def reverse_the_cells(notebook):
    notebook["cells"].reverse()


def split_at_every_line(notebook):
    lines = [line for cell in text_cells(notebook) for line in cell["source"]]
    notebook["cells"] = [{"cell_type": "raw", "source": line} for line in lines]


def merge_the_cells(notebook):
    text = "\n\n".join("".join(cell["source"]) for cell in text_cells(notebook))
    notebook["cells"] = [{"cell_type": "markdown", "source": text}]


WORK = [
    run_and_save,
    answer,
    take_notes,
    type_into_every_paragraph,
    keep_half_of_the_text,
    reverse_the_cells,
    split_at_every_line,
    merge_the_cells,
]


def age(notebook):
    notebook["cells"] = json.loads(release(FIRST_RELEASE)[LESSON])["cells"]


@pytest.fixture
def lab(tmp_path, monkeypatch, capsys):
    """Run the command up to the start of JupyterLab, and return what it said."""

    def run(*flags):
        started = []
        monkeypatch.setattr("os.execv", lambda _, command: started.extend(command))
        assert main(["lab", "--dir", str(tmp_path), *flags]) == 0
        assert started and "--refresh" not in started
        return capsys.readouterr().out.replace(str(tmp_path), "")

    return run


@pytest.fixture
def released(tmp_path):
    """Fill the folder as the first release did."""
    for name, content in release(FIRST_RELEASE).items():
        (tmp_path / name).write_bytes(content)
    return contents(tmp_path)


def test_the_first_release_is_told_of_newer_lessons_and_left_alone(released, lab, tmp_path):
    said = lab()
    assert "Newer lessons exist: 00, 01, 02," in said and "14, gallery." in said
    assert "--refresh" in said
    assert contents(tmp_path) == today() | released


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_untouched_copies_of_the_first_release_leave_no_clutter(released, lab, tmp_path, line_end):
    for name, content in released.items():
        (tmp_path / name).write_bytes(content.replace(b"\n", line_end))
    assert lab("--refresh").count("Refreshed") == len(released)
    assert contents(tmp_path) == today()
    assert "Newer" not in lab()


@pytest.mark.parametrize("change", WORK)
def test_a_changed_copy_of_the_first_release_is_set_aside(released, lab, tmp_path, change):
    mine = edit(tmp_path / LESSON, change)
    assert f"yours is now {KEPT}" in lab("--refresh")
    assert contents(tmp_path) == today() | {KEPT: mine}


@pytest.mark.slow
@pytest.mark.parametrize("change", [*WORK, delete_every_cell])
def test_work_on_the_present_lessons_is_not_taken_for_age(lab, tmp_path, change):
    mine = {path.name: edit(path, change) for path in sl.course.copy_lessons(tmp_path)}
    assert "Newer" not in lab()
    assert "up to date" in lab("--refresh")
    assert contents(tmp_path) == mine


def test_each_refresh_keeps_its_own_copy_and_checkpoint(lab, tmp_path):
    lab()
    checkpoints = tmp_path / ".ipynb_checkpoints"
    checkpoints.mkdir()
    (checkpoints / "01_three_points-checkpoint.ipynb").write_bytes(b"saved by hand")
    first = edit(tmp_path / LESSON, age)
    assert "Newer lessons exist: 01." in lab()
    lab("--refresh")
    edit(tmp_path / LESSON, age)
    second = edit(tmp_path / LESSON, answer)
    sl.course.copy_lessons(tmp_path, refresh=True)
    assert contents(tmp_path) == today() | {KEPT: first, "01_three_points_old2.ipynb": second}
    assert contents(checkpoints) == {"01_three_points_old-checkpoint.ipynb": b"saved by hand"}


@given(st.binary() | st.sampled_from([b"[]", b"null", b'{"cells": [1]}', b'{"cells": [{}]}']))
def test_whatever_a_file_holds_is_kept(content):
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / LESSON).write_bytes(content)
        sl.course.copy_lessons(folder, refresh=True)
        assert contents(folder) == today() | {KEPT: content}


def test_nothing_is_written_through_a_link_or_over_a_folder(lab, tmp_path):
    elsewhere = tmp_path / "00_start_here.ipynb" / "mine.ipynb"
    elsewhere.parent.mkdir()
    elsewhere.write_bytes(b"mine")
    (tmp_path / LESSON).symlink_to(elsewhere)
    (tmp_path / KEPT).symlink_to("nowhere")
    lab("--refresh")
    assert elsewhere.read_bytes() == b"mine"
    assert (tmp_path / KEPT).readlink() == Path("nowhere")
    assert (tmp_path / "01_three_points_old2.ipynb").readlink() == elsewhere
    assert (tmp_path / LESSON).read_bytes() == today()[LESSON]


def test_a_full_disk_moves_nothing(lab, tmp_path, monkeypatch, capsys):
    lab()
    mine = edit(tmp_path / LESSON, age)

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert main(["lab", "--dir", str(tmp_path), "--refresh"]) == 1
    assert "No space left" in capsys.readouterr().err
    assert contents(tmp_path) == today() | {LESSON: mine}


# A revision of one sentence

SENTENCE = "Three points fix a parabola, as two fix a line."
REVISIONS = {
    "reworded": "One. Three points settle a parabola, as two fix a line. Two.",
    "lengthened": "One. Three points fix a parabola, just as two fix a line. Two.",
    "shortened": "One. Three points fix a parabola. Two.",
    "removed": "One. Two.",
    "added within": f"One. {SENTENCE} That is all we need. Two.",
    "added first": f"That is all we need. One. {SENTENCE} Two.",
    "added last": f"One. {SENTENCE} Two.\n\nThat is all we need.",
}


def prose(*texts):
    cells = [{"cell_type": "markdown", "source": text} for text in texts]
    return editions.prose_of(json.dumps({"cells": cells}).encode())


def slips(text):
    """Yield the cells that each single change to a text would leave."""
    yield []
    for place in range(len(text) + 1):
        before, after = text[:place], text[place:]
        yield [before, after]
        yield [after, before]
        for note in ("x", " (why?) ", "\n", "\n\nMy note.\n\n"):
            yield [before + note + after]
    for word in re.finditer(r"\w+ ?", text):
        for other in ("", "other "):
            yield [text[: word.start()] + other + text[word.end() :]]


@pytest.mark.parametrize("revised", REVISIONS.values(), ids=REVISIONS)
def test_no_slip_makes_a_revised_lesson_old_unless_it_undoes_the_revision(revised):
    earlier = prose("# Title", f"One. {SENTENCE} Two.")
    present = prose("# Title", revised)
    assert editions.comes_from(prose("My notes", f"One.\n{SENTENCE} Two."), earlier, present)
    for cells in slips(revised):
        copy = prose("# Title", *cells)
        if copy != earlier:
            assert not editions.comes_from(copy, earlier, present), cells


def reword(notebook):
    cell = text_cells(notebook)[-1]
    cell["source"] = "".join(cell["source"]).replace("e", "E", 1)


def add_a_sentence(notebook):
    text_cells(notebook)[-1]["source"].append("\n\nThis sentence is new.")


def redraw_and_wrap(notebook):
    run_and_save(notebook)
    for cell in text_cells(notebook):
        cell["source"] = "".join(cell["source"]).replace(" the ", "\nthe ")


@pytest.mark.slow
@pytest.mark.parametrize("revise", [reword, add_a_sentence, redraw_and_wrap])
def test_changed_copies_of_the_second_release_are_old_once_a_sentence_changes(
    revise, tmp_path, monkeypatch
):
    for folder in ("shipped", "earlier", "present"):
        (tmp_path / folder).mkdir()
        for name, content in release(SECOND_RELEASE).items():
            path = tmp_path / folder / name
            path.write_bytes(content)
            if folder != "shipped":
                edit(path, take_notes)
                edit(path, answer)
            if folder != "earlier":
                edit(path, revise)
    shipped = sorted((tmp_path / "shipped").iterdir())
    monkeypatch.setattr(copying, "shipped_lessons", lambda: shipped)
    newer = [] if revise is redraw_and_wrap else shipped
    assert copying.newer_lessons(tmp_path / "earlier") == newer
    assert copying.newer_lessons(tmp_path / "present") == []


# The records


@pytest.mark.parametrize("commit", [FIRST_RELEASE, SECOND_RELEASE])
def test_each_release_is_on_record_and_recording_it_again_changes_nothing(commit, tmp_path):
    for name, content in release(commit).items():
        assert editions.was_shipped(content)
        assert editions.prose_of(content) in editions.released_prose(name)
    for write, record in [
        (record_editions.record_files, editions.FILES_RECORD),
        (record_editions.record_prose, editions.PROSE_RECORD),
    ]:
        again = Path(shutil.copy(record, tmp_path))
        write(commit, again)
        assert again.read_text("utf-8") == record.read_text("utf-8")


def test_a_release_that_is_not_on_record_is_left_alone(released, lab, tmp_path, monkeypatch):
    records = tmp_path / "records"
    records.mkdir()
    for name in ("FILES_RECORD", "PROSE_RECORD"):
        (records / name).write_text("{}")
        monkeypatch.setattr(editions, name, records / name)
    lab("--refresh")
    assert contents(tmp_path) == today() | released
