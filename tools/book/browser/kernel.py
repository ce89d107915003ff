"""Answer what the page asks: show a lab or a diagram, check an answer, pass on a move."""

import json
import os
import re
import sys
import traceback
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from io import TextIOBase
from typing import Any

from surfacelab.errors import DataError

from . import comms
from .cells import Cell, evaluate

_MOST_PRINTED = 5000  # characters, as a loop may print without end
_MISSING_MODULE = re.compile(r"No module named '(\w+)[^']*'(?:; '\w+' is not a package)?")


def enter(folder: str) -> None:
    """Work in the lesson's folder, where its own modules and data lie."""
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    # The standard library wins, as in IPython.
    packages = next(i for i, entry in enumerate(sys.path) if entry.endswith("site-packages"))
    sys.path.insert(packages, folder)
    sys.path.remove("")


def answer(text: str, buffers: Sequence[memoryview]) -> str:
    """Carry out a request, and give the reply. Both are JSON."""
    request = json.loads(text)
    if request["kind"] == "comm_msg":
        comms.deliver(request["content"], buffers)
        return "{}"
    cells = [Cell(**cell) for cell in request["cells"]]
    act = _check if request["kind"] == "check" else _show
    printed = _Printed()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            reply = act(evaluate(cells, request["whole"])[0])
    except BaseException as error:
        reply = {"verdict": "error", "message": _explained(error, cells[-1])}
    return json.dumps(reply | {"printed": printed.text})


def _show(value: Any) -> dict[str, Any]:
    """Name the widget that the page is to draw."""
    if not hasattr(value, "model_id"):
        from surfacelab.diagrams.live import LiveDiagram

        value = LiveDiagram(value)
    return {"model": value.model_id}


def _check(value: Any) -> dict[str, Any]:
    from surfacelab.course import Feedback

    if isinstance(value, Feedback):
        return {"verdict": value.verdict, "message": _in_book_terms(repr(value))}
    advice = "Nothing was checked, as the last line does not call `check`."
    shown = "" if value is None else f" It gives `{repr(value)[:_MOST_PRINTED]}`."
    return {"verdict": "error", "message": advice + shown}


def _explained(error: BaseException, cell: Cell) -> str:
    """Say what stopped a cell, and at which of its lines."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == cell.file]
    words = str(error)
    if isinstance(error, SyntaxError) and error.filename == cell.file:
        lines, words = [error.lineno], error.msg
    place = f" at line {lines[-1]}" if lines else ""
    if isinstance(error, KeyboardInterrupt):
        return f"Stopped{place}. If it was in a loop, see that the loop can end."
    if isinstance(error, DataError):
        return words
    return _in_book_terms(f"{type(error).__name__}{place}: {words}".removesuffix(": "))


def _in_book_terms(message: str) -> str:
    return _MISSING_MODULE.sub(r"the book has no `\1`; for that, use the notebook.", message)


class _Printed(TextIOBase):
    """Keeps the beginning of what is printed."""

    text = ""

    def write(self, text: str) -> int:
        if len(self.text) <= _MOST_PRINTED:
            self.text += text
            if len(self.text) > _MOST_PRINTED:
                self.text = self.text[:_MOST_PRINTED] + "\n… and more."
        return len(text)
