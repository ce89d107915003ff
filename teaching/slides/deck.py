"""The look of the decks, and their keys. The first cell of each calls `prepare`."""

import re
from pathlib import Path
from urllib.parse import quote

import anywidget

_HERE = Path(__file__).parent


def _script(name: str) -> str:
    """Read a module, and embed those that it imports, as anywidget takes one piece of text."""

    def embedded(found: re.Match[str]) -> str:
        return f'from "data:text/javascript,{quote(_script(found[1]))}"'

    return re.sub(r'from "\./(\w+\.js)"', embedded, (_HERE / name).read_text("utf-8"))


class _Projector(anywidget.AnyWidget):
    """A widget, because JupyterLab keeps a widget's style and script when its cell is hidden."""

    _esm = _script("deck.js")
    _css = (_HERE / "deck.css").read_text("utf-8")


def prepare() -> anywidget.AnyWidget:
    """Return a reminder of the keys. Showing it styles the slides, in deck mode only."""
    return _Projector()
