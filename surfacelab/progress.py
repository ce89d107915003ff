"""Signs of progress that appear only when work turns out to be long, and leave nothing behind.

They show where a person is watching: in a terminal, or under a running cell. A pipe, a log and a
notebook that a program runs get none.
"""

import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from html import escape
from threading import Event, Thread, current_thread, main_thread
from typing import Any, TypeVar
from uuid import uuid4

T = TypeVar("T")

_DELAY = 2  # seconds of work before anything shows
_TICK = 1  # seconds between two readings of the clock

# Jupyter cannot remove one output and keep the rest, so a finished bar becomes a style that hides
# it. Even so, the frame round a cell's outputs would keep a height and a margin of its own.
_FRAME = ".jp-Cell-outputWrapper:has(> * > * > * > .sl-wiped)"
_SEVERAL_OUTPUTS = ":has(> * > .jp-OutputArea-child ~ .jp-OutputArea-child)"
WIPED = (
    '<style class="sl-wiped">'
    ".jp-OutputArea-child:has(> * > .sl-wiped){display:none!important}"
    f"{_FRAME}{{--jp-cell-collapser-min-height:0}}"
    f"{_FRAME}:not({_SEVERAL_OUTPUTS}){{display:none!important}}"
    "</style>"
)


def tracked(items: Collection[T], what: str, wanted: bool = True) -> Iterable[T]:
    """Iterate, showing a bar after the first two seconds."""
    bar = _bar(what, iterable=items) if wanted else None
    return items if bar is None else bar


@contextmanager
def working(what: str) -> Iterator[None]:
    """Show the name of a step and a running clock, after its first two seconds."""
    bar = _bar(what, bar_format="{desc} {elapsed}", miniters=0)
    if bar is None:
        yield
        return
    done = Event()

    def tick() -> None:
        while not done.wait(_TICK):
            bar.update(0)

    clock = Thread(target=tick, daemon=True)
    with bar:
        try:
            with suppress(RuntimeError):  # where there are no threads, the work goes on unseen
                clock.start()
            yield
        finally:
            done.set()
            if clock.is_alive():
                clock.join()


def _bar(what: str, **options: Any) -> Any:
    """Make a bar for whoever is watching, or return None if nobody is."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if request := _watched_cell(shell):
        # Each bar has an output of its own, so it need not move the cursor below another.
        options |= {"file": _CellLine(shell, request), "position": 0}
    elif not _is_terminal(sys.stderr):
        return None
    from tqdm import tqdm

    return tqdm(desc=what, delay=_DELAY, leave=False, **options)


def _is_terminal(stream: Any) -> bool:
    try:
        return stream.isatty()
    except (AttributeError, ValueError):  # there is no stream, or it is closed
        return False


def _watched_cell(shell: Any) -> dict[str, Any] | None:
    """Return the message that asked for this work, if it came from a cell that a person ran."""
    kernel = getattr(shell, "kernel", None)
    # For any other thread, the kernel would name whichever cell ran last.
    if not hasattr(kernel, "get_parent") or current_thread() is not main_thread():
        return None
    request = shell.kernel.get_parent()
    # Only a person can answer `input()`. nbconvert, nbval and nbgrader therefore forbid it, and a
    # widget's message does not mention it.
    if not request.get("content", {}).get("allow_stdin"):
        return None
    return None if _is_captured(request) else request


def _is_captured(request: dict[str, Any]) -> bool:
    """Tell whether an Output widget is taking the cell's outputs. It would never wipe a bar."""
    module = sys.modules.get("ipywidgets.widgets.widget")
    if module is None:
        return False
    # ipywidgets 8 lists its widgets in the module, and 7 in their class.
    widgets = module._instances if hasattr(module, "_instances") else module.Widget.widgets
    captured = [getattr(widget, "msg_id", None) for widget in list(widgets.values())]
    return request["header"]["msg_id"] in captured


class _CellLine:
    """A file for tqdm, which shows the last line written to it as one output of a cell."""

    encoding = "utf-8"  # or tqdm draws with # signs

    def __init__(self, shell: Any, request: dict[str, Any]) -> None:
        self._shell = shell
        self._request = request
        self._id = uuid4().hex
        self._message_type = "display_data"
        self._is_visible = False

    def write(self, text: str) -> None:
        line = text.strip()
        if not line:
            self._wipe()
            return
        if not self._is_visible:
            # A traceback can keep a loop alive, and then tqdm does not close its bar.
            self._shell.events.register("post_run_cell", self._wipe)
            self._is_visible = True
        # With no plain text, since a console that shows no HTML cannot wipe an output either.
        self._send({"text/html": f'<pre style="margin:0">{escape(line)}</pre>'})

    def _wipe(self, _result: object = None) -> None:
        if self._is_visible:
            self._send({"text/html": WIPED, "text/plain": ""})
            self._is_visible = False
            self._shell.events.unregister("post_run_cell", self._wipe)

    def _send(self, data: dict[str, str]) -> None:
        # `display` would guess the cell, and from the clock's thread it can guess wrong.
        kernel = self._shell.kernel
        content = {"data": data, "metadata": {}, "transient": {"display_id": self._id}}
        kernel.session.send(kernel.iopub_socket, self._message_type, content, self._request)
        self._message_type = "update_display_data"
