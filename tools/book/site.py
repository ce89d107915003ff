"""Lay the sources out for Sphinx, run it, and move the site into its folder."""

import shutil
import sys
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.util.console import strip_escape_sequences
from sphinx.util.docutils import docutils_namespace, patch_docutils

from surfacelab import DataError
from tools.book.assets import write_assets
from tools.book.contents import Contents
from tools.book.downloads import Unavailable
from tools.book.front import Card, address_of, front_page
from tools.book.lessons import rewrite
from tools.book.live.site import FOLDER, write_lesson, write_lone_lab, write_shared
from tools.book.live.survey import survey
from tools.book.recording import Recording
from tools.book.reference import linked_to_docstrings, reference_pages
from tools.book.running import run
from tools.book.settings import settings
from tools.book.thumbnails import thumbnail

_LIST = ".book-files"  # what the last build wrote, which is all that the next may remove
_PICTURES = {".gif", ".jpeg", ".jpg", ".png", ".svg", ".webp"}


def build(contents: Contents, folder: Path, live: bool | None = None) -> list[str]:
    """Write the site, and return a line on each thing that went wrong.

    By default it is `live` if Python for the browser can be had.
    """
    _require_room(folder)
    with TemporaryDirectory() as scratch:
        source, site = Path(scratch, "source").resolve(), Path(scratch, "site")
        faults = _lay_out(contents, source, live)
        faults += _run_sphinx(contents, source, site)
        _move_in(site, folder)
    return faults


def _require_room(folder: Path) -> None:
    if folder.is_file():
        raise DataError(f"{folder} is a file; name a new or empty folder for the book.")
    if folder.is_dir() and not (folder / _LIST).exists() and any(folder.glob("[!.]*")):
        raise DataError(f"{folder} holds other files than a book; name a new or empty folder.")


def _write(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def _python_for_browsers(folder: Path, required: bool) -> dict[str, Any] | None:
    print("Python for the browser", file=sys.stderr, flush=True)
    try:
        return write_shared(folder)
    except Unavailable as error:
        if required:
            raise DataError(f"The book cannot be live, as {error}; see to that first.") from None
        shutil.rmtree(folder, ignore_errors=True)
        print(f"The book will show recordings and not be live, as {error}.", file=sys.stderr)
        return None


def _lay_out(contents: Contents, source: Path, live: bool | None) -> list[str]:
    """Put each page where it lies in the repository, so that its links hold."""
    beside = source / "_beside"  # Sphinx copies these into the site as they are
    _write(beside / ".nojekyll", "")  # or GitHub Pages hides _static
    live_folder, shared = source / "_static" / FOLDER, None
    if contents.notebooks and live is not False:
        shared = _python_for_browsers(live_folder, required=bool(live))
    write_assets(source / "_static", shared)
    faults, cards, labs = [], [], {}
    for path in contents.notebooks:
        name, notebook = contents.name(path), _read(path)
        print(name, file=sys.stderr, flush=True)
        result = run(notebook.cells, labs, path.parent)
        faults += [f"{name}: {fault}" for fault in result.faults]
        recordings = [value for value in result.values.values() if isinstance(value, Recording)]
        for recording in recordings:
            _write(source / "_static" / recording.file, recording.script)
        lesson_file, exercises = "", []
        if shared and (found := survey(notebook, path, result)).live:
            lesson_file = write_lesson(live_folder, path, found)
            exercises = [cell.name for cell in found.live if cell.counts]
            for own in sorted(found.files):
                print(f"  publishes {own.relative_to(contents.root.resolve())}", file=sys.stderr)
        if path in contents.lessons:
            picture = thumbnail(recordings)
            place = picture and f"_static/cards/{path.stem}.svg"
            if place:
                _write(source / place, picture)
            cards.append(Card.of(notebook, address_of(path, contents), place, exercises))
        rewrite(notebook, path, result, contents, lesson_file)
        _write(source / name, nbformat.writes(notebook))
        _write(beside / name, path.read_bytes())
    for path in contents.manual:
        text = contents.relinked(path.read_text("utf-8"), path)
        if path.stem == "reference" and contents.has_api:
            text = linked_to_docstrings(text)
        _write(source / contents.name(path), text)
    for path in [*contents.root.glob("docs/**/*"), *contents.root.glob("notebooks/**/*")]:
        if path.suffix.lower() in _PICTURES:
            _write(source / contents.name(path), path.read_bytes())
    api = reference_pages() if contents.has_api else {}
    for name, text in api.items():
        _write(source / name, text)
    call, first_lab = next(iter(labs.items()), ("", None))
    lesson_file = write_lone_lab(live_folder, call) if shared and call else ""
    _write(source / "index.md", front_page(contents, cards, first_lab, list(api), lesson_file))
    return faults


def _read(path: Path) -> nbformat.NotebookNode:
    try:
        return nbformat.read(path, 4)
    except (ValueError, nbformat.ValidationError):
        raise DataError(f"{path.name} is not a notebook; mend it, or move it away.") from None


def _run_sphinx(contents: Contents, source: Path, site: Path) -> list[str]:
    print("Sphinx", file=sys.stderr, flush=True)
    lines = (f"{name} = {value!r}\n" for name, value in settings(contents.repository).items())
    _write(source / "conf.py", "".join(lines))
    complaints = StringIO()
    with patch_docutils(source), docutils_namespace():
        Sphinx(
            source, source, site, site.with_name("trees"), "html", None, None, complaints
        ).build()
    return strip_escape_sequences(complaints.getvalue()).replace(f"{source}/", "").splitlines()


def _move_in(site: Path, folder: Path) -> None:
    """Replace the last book, and leave whatever else was put beside it."""
    listed = folder / _LIST
    for name in listed.read_text("utf-8").splitlines() if listed.exists() else ():
        (folder / name).unlink(missing_ok=True)
    written = sorted(p.relative_to(site).as_posix() for p in site.rglob("*") if p.is_file())
    _write(listed, "\n".join(written))
    shutil.copytree(site, folder, dirs_exist_ok=True)
