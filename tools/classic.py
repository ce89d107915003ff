"""Drive Notebook 6, whose widgets are those of ipywidgets 7."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Locator

from tools.jupyter import Server, Tab, serve

_IS_READY = """() => {
    const kernel = window.Jupyter?.notebook?.kernel;
    return kernel?.info_reply.status === "ok" && kernel.widget_manager !== undefined;
}"""


@contextmanager
def serve_classic(folder: Path) -> Iterator[Server]:
    """Start Notebook 6 on a folder."""
    # Notebook 6 refuses root, which a container may be, unless it is told.
    with serve(folder, ["notebook", "--allow-root", "--ip=127.0.0.1"]) as server:
        yield server


class ClassicTab(Tab):
    """A page on Notebook 6. Of a `Tab`'s commands it has those below, and `run_cells`."""

    def open(self, name: str, route: str | None = None) -> "ClassicTab":
        """Open a notebook, and wait for its kernel and for the manager of its widgets."""
        self.page.goto(self.server.url(f"notebooks/{name}"))
        self.page.wait_for_function(_IS_READY)
        return self

    def run_all(self) -> "ClassicTab":
        self.page.evaluate("Jupyter.notebook.execute_all_cells()")
        self.page.wait_for_function("!document.querySelector('.cell.running')")
        return self

    def output(self, index: int) -> Locator:
        """Locate all that a cell shows."""
        return self.page.locator(".cell").nth(index).locator(".output")

    def show(self, index: int) -> Locator:
        """Scroll a cell's widget into view, wait until it is drawn, and return its locator."""
        widget = self.output(index).locator(".sl-lab, .sl-plot, .sl-sketch").first
        widget.wait_for()
        self.await_figures(widget)
        return widget
