"""The memory of a real kernel as `explore` takes a large upload. It needs Linux's /proc.

python -m benchmarks upload         the kernel, through three steps
python -m benchmarks.upload fits    each method's bytes for a row, for own_data/capacity.py
"""

import re
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, redirect_stderr
from io import BytesIO, StringIO
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from jupyter_client.manager import start_new_kernel

import surfacelab as sl

ROWS = 2_050_000  # 61 MB
FIRST_PIECE, PIECE = 64_000, 4_000_000  # as in static/files.js
PATIENCE = 1800  # seconds
METHODS = {
    2: ["polyharmonic", "linear", "clough-tocher", "akima", "Mann(9)", "natural-neighbor"],
    3: ["polyharmonic", "linear"],
}
ANYWHERE = ["shepard", "Multiquadric(r=50, neighbors=30)", "kriging"]


def hills(rows, dimension=2):
    points = np.random.default_rng(0).uniform(0, 5000, (rows, dimension))
    return points, 100 + 20 * np.sin(points[:, 0] / 500) * np.cos(points[:, 1] / 700)


def survey():
    points, heights = hills(ROWS)
    table = np.column_stack([points + np.array([5e5, 6.6e6]), heights])
    np.savetxt(file := BytesIO(), table, "%.2f,%.2f,%.4f", header="x,y,z", comments="")
    return file.getvalue()


def megabytes(pid="self"):
    """Return what a process holds, and the most that it has held since this was last asked."""
    status = Path(f"/proc/{pid}/status").read_text()
    Path(f"/proc/{pid}/clear_refs").write_text("5")
    return [int(re.search(rf"{name}:\s*(\d+)", status)[1]) * 1024e-6 for name in ("VmRSS", "VmHWM")]


class Kernel:
    """A kernel with the lab open, which is sent what the browser would send."""

    def __init__(self):
        self.manager, self.client = start_new_kernel()
        self.value("None", "import os, surfacelab as sl; lab = sl.explore()")
        self.pid = self.value("os.getpid()")
        self.button = self.value("lab._stage.tools.children[0].model_id")

    def value(self, expression, code=""):
        reply = self.client.execute(
            code, user_expressions={"it": expression}, reply=True, timeout=PATIENCE
        )
        return reply["content"]["user_expressions"]["it"]["data"]["text/plain"].strip("'")

    def upload(self, content):
        starts = [0, *range(FIRST_PIECE, len(content), PIECE)]
        for start, end in zip(starts, [*starts[1:], None], strict=True):
            piece = {"id": start, "name": "survey.csv", "size": len(content), "start": start}
            message = {"comm_id": self.button, "data": {"method": "custom", "content": piece}}
            shell = self.client.shell_channel.socket
            self.client.session.send(shell, "comm_msg", message, buffers=[content[start:end]])
            self.require_no_error()

    def require_no_error(self):
        if (error := self.value("lab.error")) != "None":
            raise RuntimeError(error)

    def close(self):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)


def run():
    content = survey()
    with closing(Kernel()) as kernel:
        steps = {
            "open the lab": lambda: None,
            f"upload {len(content) / 1e6:.0f} MB": lambda: kernel.upload(content),
            "change the order": lambda: kernel.value("None", "lab.set(order=2)"),
            "upload a second such file": lambda: kernel.upload(content),
        }
        rows = []
        for name, step in steps.items():
            step()
            kernel.require_no_error()
            rows.append((name, *megabytes(kernel.pid)))
    yield sl.Table(["step", "MB after", "MB at the peak"], rows, f"{ROWS:,} rows", ".0f")


def peak_of_fit(method, dimension, rows):
    points, values = hills(rows, dimension)
    before, _ = megabytes()
    with redirect_stderr(StringIO()):
        sl.interpolate(points, values, method).grid(30)
    return megabytes()[1] - before


def fits(few=100_000, many=200_000):
    rows = []
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for dimension, methods in METHODS.items():
            for method in methods + ANYWHERE:
                low, high = pool.map(peak_of_fit, [method] * 2, [dimension] * 2, [few, many])
                rows.append((method, dimension, 1e6 * (high - low) / (many - few)))
    yield sl.Table(["method", "dimension", "bytes for each further row"], rows, "", ".0f")


if __name__ == "__main__":
    print(*(fits() if sys.argv[1:] == ["fits"] else run()), sep="\n\n")
