"""Run lessons in a real browser, and store their outputs with a still picture of each widget.

    python -m tools.refresh_lessons [NOTEBOOK ...]

A reader without a kernel then sees the pictures, and nbval has outputs to compare with.
"""

import base64
import shutil
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from PIL import Image

from tools.jupyter import METADATA, Tab, chromium, serve

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
BUDGET = 480_000  # bytes of encoded pictures in one notebook
_SIZES = [(1, 80), (1, 65), (1, 50), (0.85, 50), (0.7, 55), (0.7, 40), (0.55, 40)]  # scale, quality


def stills(tab):
    """Photograph each widget, at the best quality that the notebook can afford."""
    cells = tab.widget_cells()
    pictures = {}
    for index in cells:
        widget = tab.show(index)
        allowance = (BUDGET - sum(map(len, pictures.values()))) / (len(cells) - len(pictures))
        whole = Image.open(BytesIO(widget.screenshot())).convert("RGB")
        for scale, quality in _SIZES:
            file, size = BytesIO(), (round(scale * side) for side in whole.size)
            whole.resize(tuple(size), Image.LANCZOS).save(
                file, "jpeg", quality=quality, optimize=True
            )
            picture = base64.b64encode(file.getvalue()).decode()
            if len(picture) <= allowance * (1.3 if index != cells[-1] else 1):
                break
        pictures[index] = picture
    return pictures


def refresh(path, browser, server):
    """Run one notebook and rewrite it. If a cell fails, the file is left as it was."""
    shutil.copy(path, server.folder)
    tab = Tab(browser, server, width=1180, height=1400).open(path.name).run_all()
    notebook = nbformat.from_dict(tab.notebook())
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if output.output_type == "error" or output.get("name") == "stderr":
                problem = output.get("evalue") or output.get("text")
                raise SystemExit(f"{path.name}: {problem}\nin the cell:\n{cell.source}")
    for index, picture in stills(tab).items():
        for output in notebook.cells[index].outputs:
            if output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None):
                output.data["image/jpeg"] = picture
    notebook.metadata = METADATA
    for cell in notebook.cells:
        cell.metadata = {key: cell.metadata[key] for key in cell.metadata.keys() & {"tags"}}
    nbformat.write(notebook, path)
    tab.close()
    server.stop_kernels()
    print(f"{path.name}: {path.stat().st_size // 1000} kB")


def main():
    """Refresh the notebooks that are named, or all."""
    paths = list(map(Path, sys.argv[1:])) or sorted(NOTEBOOKS.glob("*.ipynb"))
    with TemporaryDirectory() as folder, serve(folder) as server, chromium() as browser:
        for path in paths:
            refresh(path, browser, server)


if __name__ == "__main__":
    main()
