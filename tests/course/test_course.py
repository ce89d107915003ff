import nbformat
import pytest

import surfacelab as sl
from surfacelab.course.copying import shipped_lessons


@pytest.mark.parametrize("path", shipped_lessons(), ids=lambda path: path.stem)
def test_a_notebook_is_small_and_holds_stills_rather_than_widgets(path):
    notebook = nbformat.read(path, 4)
    assert path.stat().st_size < (3e6 if path.stem == "gallery" else 1.5e6)
    assert "widgets" not in notebook.metadata
    outputs = [o.get("data", {}) for cell in notebook.cells for o in cell.get("outputs", ())]
    stills = [o for o in outputs if o.get("text/plain", "").startswith(("<Lab", "<Plot"))]
    assert stills or path.stem == "glossary"
    assert all(still.keys() == {"image/jpeg", "text/plain"} for still in stills)


def test_copying_restores_a_missing_lesson_and_keeps_an_edited_one(tmp_path):
    edited, deleted, *_ = sl.course.copy_lessons(tmp_path / "course")
    edited.write_text("my notes")
    deleted.unlink()
    sl.course.copy_lessons(tmp_path / "course")
    assert edited.read_text() == "my notes"
    assert deleted.read_bytes() == shipped_lessons()[1].read_bytes()
