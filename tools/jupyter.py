"""Run a real Jupyter server and drive it in Chromium: for tests, benchmarks and stills."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from ctypes.util import find_library
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlparse
from urllib.request import ProxyHandler, Request, build_opener

import nbformat
from playwright.sync_api import sync_playwright

from tools.scripts import imported

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
]
# Mesa keeps the shaders that it has compiled, and so draws a scene in under half the time.
MESA = [
    "--enable-gpu",
    "--ignore-gpu-blocklist",
    "--use-gl=angle",
    "--use-angle=gl-egl",
    "--disable-gpu-compositing",
    "--disable-gpu-rasterization",
]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "apputils-extension/themes": {"adaptive-theme": True},  # follow the browser's colour scheme
    "docmanager-extension/plugin": {"autosave": False},
}
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
PLOTS = "xpath=descendant-or-self::*[@class='sl-plot'] >> visible=true"
PANEL = "window.jupyterapp.shell.currentWidget"
KERNEL = f"{PANEL}.sessionContext.session.kernel"


def is_complaint(output):
    """Tell whether an output is an error or a warning."""
    return output["output_type"] == "error" or output.get("name") == "stderr"


def is_harmless(error: str) -> bool:
    """Spot what Plotly throws when the pointer is over a mesh that has just changed."""
    return bool(re.match(r"TypeError: .*'length'.\n +at \w+\.pick ", error))


def is_late(error: str) -> bool:
    """Spot what anywidget logs on a busy machine, and from which our widgets recover."""
    return "Failed to initialize model" in error


class NoChromiumError(RuntimeError):
    """Neither Playwright's Chromium nor the system's is installed."""


@contextmanager
def chromium(antialias: bool = True):
    """Launch the system's Chromium, or else Playwright's.

    Tests do without `antialias`: in software, smooth edges take a quarter of their time.
    """
    flags = FLAGS if antialias else [*FLAGS, "--webgl-antialiasing-mode=none"]
    with sync_playwright() as playwright:
        found = shutil.which("chromium") or shutil.which("google-chrome")
        if not found and not Path(playwright.chromium.executable_path).exists():
            raise NoChromiumError("No Chromium was found; run `playwright install chromium`.")
        launch = partial(playwright.chromium.launch, executable_path=found)
        browser = _with_mesa(launch, flags) or launch(args=flags)
        yield browser
        browser.close()


def _with_mesa(launch, flags):
    if sys.platform != "linux" or not find_library("EGL_mesa"):
        return None
    browser = launch(args=flags + MESA, env=os.environ | {"EGL_PLATFORM": "surfaceless"})
    page = browser.new_page()
    draws = page.evaluate("!!document.createElement('canvas').getContext('webgl')")
    page.close()
    return browser if draws else browser.close()


class Server:
    """A running server: its address, its token and the folder that it serves."""

    def __init__(self, port, folder):
        self.address, self.folder = f"http://127.0.0.1:{port}", Path(folder)
        self.token = secrets.token_hex(16)

    def url(self, path):
        return f"{self.address}/{path}{'&' if '?' in path else '?'}token={self.token}"

    def api(self, path, method="GET"):
        request = Request(self.url(path), method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=30) as reply:
            return reply.read()

    def stop_kernels(self):
        for session in json.loads(self.api("api/sessions")):
            self.api(f"api/sessions/{session['id']}", "DELETE")


@contextmanager
def serve(folder, command=None):
    """Start ``surfacelab lab``, or another Jupyter command, apart from the user's own settings."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        server = Server(probe.getsockname()[1], folder)
    exposed = [f"--{app}.expose_app_in_browser=True" for app in ("LabApp", "JupyterNotebookApp")]
    command = command or ["surfacelab", "lab", f"--dir={folder}", *exposed]
    with TemporaryDirectory() as home, open(Path(home, "log"), "w+") as log:
        for name, settings in SETTINGS.items():
            path = Path(home, "lab/user-settings/@jupyterlab", f"{name}.jupyterlab-settings")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(settings))
        places = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"], home)
        process = subprocess.Popen(
            [
                sys.executable,
                "-m",
                *command,
                "--no-browser",
                f"--port={urlparse(server.address).port}",
            ],
            env=os.environ | places | {"JUPYTER_TOKEN": server.token},
            cwd=folder,
            stdout=log,
            stderr=log,
        )
        try:
            _await_start(server, process, Path(log.name))
            yield server
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(20)
            process.kill()


def _await_start(server, process, log):
    for _ in range(600):
        with (
            suppress(OSError),
            socket.create_connection(("127.0.0.1", urlparse(server.address).port)),
        ):
            return
        if process.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"Jupyter did not start:\n{log.read_text()}")


class Tab:
    """A browser page on JupyterLab, which records errors, outside requests and traffic."""

    def __init__(self, browser, server, width=1400, height=1000, **context):
        self.server = server
        self.page = browser.new_page(viewport={"width": width, "height": height}, **context)
        self.page.set_default_timeout(120_000)
        self.errors, self.late, self.outside, self.received = [], [], [], []
        self.page.on("pageerror", lambda error: self._note_error(error.stack or str(error)))
        self.page.on("console", self._note_console)
        self.page.on("request", self._note_request)
        self.page.on("websocket", self._note_socket)

    def _note_error(self, text):
        if not is_harmless(text):
            (self.late if is_late(text) else self.errors).append(text)

    def _note_console(self, message):
        if message.type == "error":
            self._note_error(f"{message.text} at {message.location['url']}")

    def _note_request(self, request):
        if not request.url.startswith((self.server.address, "data:", "blob:")):
            self.outside.append(request.url)

    def _note_socket(self, connection):
        connection.on("framereceived", self._note_frame)

    def _note_frame(self, frame):
        # A widget that a busy machine loaded late is sent again, which is no weight of the page.
        is_update = isinstance(frame, bytes) and b'"method": "update"' in frame
        if is_update and (b'"_esm"' in frame or b'"for": 0.' in frame):
            self.late.append("A widget was sent again.")
        else:
            self.received.append(len(frame))

    def stall_first_widgets(self, count):
        """Make some front ends take longer to load than anywidget waits, as on a busy machine."""
        self.page.add_init_script(
            f"""const text = Response.prototype.text;
            let stalls = {count};
            Response.prototype.text = async function () {{
                // Only a script that we unzip comes from no address.
                if (!this.url && stalls-- > 0) await new Promise((go) => setTimeout(go, 2500));
                return text.call(this);
            }};"""
        )

    def open(self, name, route=None):
        """Open a notebook in a workspace of its own, and wait for its kernel."""
        route = route or f"lab/workspaces/{secrets.token_hex(4)}/tree"
        self.page.goto(self.server.url(f"{route}/{name}"))
        self.await_kernel()
        self.page.evaluate("jupyterapp.shell.collapseLeft?.()")
        return self

    def await_kernel(self):
        self.page.wait_for_function(
            f"window.jupyterapp && {PANEL}?.sessionContext?.session?.kernel?.status === 'idle'"
        )

    def command(self, name, **arguments):
        """Run a JupyterLab command to its end."""
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }",
            [name, arguments],
        )

    def run_all(self):
        self.command("notebook:run-all-cells")
        return self

    def run_cells(self, name, *sources, route=None):
        """Write a notebook of code cells, open it and run it."""
        cells = list(map(nbformat.v4.new_code_cell, sources))
        notebook = nbformat.v4.new_notebook(cells=cells, metadata=METADATA)
        nbformat.write(notebook, self.server.folder / name)
        return self.open(name, route).run_all()

    def run_cell(self, index: int, source: str) -> None:
        """Replace the source of a code cell, and run it."""
        model = f"{PANEL}.content.widgets[{index}].model"
        self.page.evaluate(f"source => {model}.sharedModel.setSource(source)", source)
        self.page.evaluate(f"{PANEL}.content.activeCellIndex = {index}")
        self.command("notebook:run-cell")

    def settle(self) -> None:
        """Wait until the kernel has answered every move, and each figure is finely drawn."""
        self.page.evaluate(f"async () => {imported('settle.js')}.settle({KERNEL})")

    def notebook(self):
        """Return the open notebook as it stands, outputs and all."""
        return json.loads(self.page.evaluate(f"JSON.stringify({PANEL}.model.toJSON())"))

    def widget_cells(self):
        """List the cells that show a widget."""
        return [
            index
            for index, cell in enumerate(self.notebook()["cells"])
            if any("widget-view" in "".join(o.get("data", ())) for o in cell.get("outputs", ()))
        ]

    def show(self, index):
        """Scroll a cell's widget into view, wait until it is drawn, and return its locator."""
        self.page.evaluate(f"{PANEL}.content.scrollToItem({index})")
        self.page.evaluate(f"{PANEL}.content.widgets[{index}].node.dataset.cell = {index}")
        panel = self.page.evaluate(f"{PANEL}.node.id")
        cell = self.page.locator(f"[id='{panel}'] [data-cell='{index}']")
        widget = cell.locator(".sl-lab, .sl-plot, .sl-sketch").first
        widget.wait_for()
        self.await_figures(widget)
        self.settle()
        return widget

    def await_figures(self, widget):
        """Bring each figure on screen until it has drawn, then centre the whole."""
        widget.page.wait_for_timeout(300)
        for plot in widget.locator(PLOTS).all():
            plot.evaluate("node => node.scrollIntoView({block: 'nearest'})")
            plot.locator(".main-svg").first.wait_for()
        widget.evaluate("node => node.scrollIntoView({block: 'center'})")
        widget.page.wait_for_timeout(500)

    def close(self):
        self.page.close()
