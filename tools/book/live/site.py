"""Write the files of the live book: those that all pages share, and a small one for each page."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from tools.book.browser.cells import Cell
from tools.book.downloads import download
from tools.book.live.archives import publish, tar, zipped
from tools.book.live.bundle import write_scripts
from tools.book.live.licences import write_licences
from tools.book.live.runtime import write_runtime
from tools.book.live.survey import LiveCell, Survey

FOLDER = "live"  # within _static


def write_shared(folder: Path) -> dict[str, Any]:
    """Write Python and the scripts, and return where each is. This may raise `Unavailable`."""
    downloads = download()
    shared = {
        "folder": f"{FOLDER}/",
        "runtime": write_runtime(downloads, folder),
        "scripts": write_scripts(downloads, folder),
    }
    write_licences(downloads, folder)
    return shared


def write_lesson(folder: Path, notebook: Path, survey: Survey) -> str:
    """Write what js/main.js needs to know of a notebook, and return the file's name."""
    root = notebook.parent.resolve().parent
    own = {path.relative_to(root).as_posix(): content for path, content in survey.files.items()}
    lesson = {
        "file": notebook.name,
        "folder": notebook.parent.name,
        "cells": list(map(asdict, survey.cells)),
        "live": list(map(asdict, survey.live)),
        "files": publish(folder, "files.bin", zipped(tar(own))) if own else None,
    }
    return publish(folder, "lesson.json", json.dumps(lesson).encode())["file"]


def write_lone_lab(folder: Path, call: str) -> str:
    """Do as `write_lesson` does for the first page, whose one live cell is a lab of the package."""
    cell = Cell(0, f"import surfacelab as sl\n{call}", shows=True)
    return write_lesson(folder, Path("notebooks/index"), Survey([cell], [LiveCell(0, "lab")]))
