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
from typing import Any

import nbformat
from PIL import Image

from surfacelab.progress import WIPED
from surfacelab.widgets.still import RUN_THE_CELL
from tools.jupyter import METADATA, Tab, chromium, is_complaint, serve

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
_DENSITY = 1.5  # pixels of a still for each pixel of the page
_ADD_A_LINE = """(node, words) => {
    const line = Object.assign(document.createElement("em"), {textContent: words});
    line.style = "display:block;padding:4px;font-size:13px;color:#616161";
    node.closest(".jp-OutputArea-output").append(line);
}"""


def still_of(tab, index):
    """Photograph a cell's widget over a line that says it is a picture, and give its width."""
    widget = tab.show(index)
    widget.evaluate(_ADD_A_LINE, RUN_THE_CELL)
    whole = widget.locator("xpath=ancestor::*[contains(@class, 'jp-OutputArea-output')][1]")
    picture = Image.open(BytesIO(whole.screenshot())).convert("RGB")
    for quality in (72, 60):  # a busy picture hides the loss
        file = BytesIO()
        picture.save(file, "jpeg", quality=quality, optimize=True, progressive=True)
        if file.tell() < 100_000:
            break
    return base64.b64encode(file.getvalue()).decode(), round(picture.width / _DENSITY)


def _is_wiped(output: dict[str, Any]) -> bool:
    return output.get("data", {}).get("text/html") == WIPED


def refresh(path, browser, server):
    """Run one notebook and rewrite it. If a cell fails, the file is left as it was."""
    shutil.copy(path, server.folder)
    tab = Tab(browser, server, 1280, 900, device_scale_factor=_DENSITY)
    tab.open(path.name).run_all()
    notebook = nbformat.from_dict(tab.notebook())
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if is_complaint(output):
                problem = output.get("evalue") or output.get("text")
                raise SystemExit(f"{path.name}: {problem}\nin the cell:\n{cell.source}")
    for index in tab.widget_cells():
        for output in notebook.cells[index].outputs:
            data = output.get("data", {})
            if data.pop("application/vnd.jupyter.widget-view+json", None):
                if "image/svg+xml" not in data:  # a diagram brings its own picture
                    data["image/jpeg"], width = still_of(tab, index)
                    output.metadata = {"image/jpeg": {"width": width}}
            elif "sl-still" in data.get("text/html", ""):
                del data["text/html"]  # the kernel's own still, which GitHub would not show
    notebook.metadata = METADATA
    for cell in notebook.cells:
        cell.metadata = {key: cell.metadata[key] for key in cell.metadata.keys() & {"tags"}}
        if "outputs" in cell:  # what a progress bar left
            cell.outputs = [output for output in cell.outputs if not _is_wiped(output)]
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
