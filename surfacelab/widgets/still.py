"""A picture that stands in for a widget once its kernel is gone.

JupyterLab prefers a widget's view to any picture in the same output, even a view that it cannot
show. So the picture is a second output, whose style hides whichever of the two is not wanted.
"""

import sys
from collections.abc import Iterator, Sequence
from typing import Any

import ipywidgets
from IPython import get_ipython
from IPython.display import display

WIDTH = 1100  # px, that of an output on a laptop
RUN_THE_CELL = "This is a still picture. To use it, choose Run → Run All Cells."
_VIEW = "application/vnd.jupyter.widget-view+json"

# A view is dead if its kernel was restarted. nbconvert's page, unlike Voilà's, never has one.
_LIVE = ".{0}:not(.jupyter-widgets-disconnected, body.jp-Notebook:not([data-voila]) *)"
# In Jupyter's own pages each rule looks only at the next output. `body:has` is for other pages, as
# it would have a notebook's whole style computed again whenever anything changed.
_STYLE = (
    ".jp-OutputArea-child:has({live}) + .jp-OutputArea-child:has(> * > .{name}-still),"
    ".jp-OutputArea-child:has(+ * > * > .{name}-still):not(:has({live})),"
    "body:not([data-jp-theme-name]):has({live}) .{name}-still"
    "{{display:none!important}}"
)


class Pictured(ipywidgets.DOMWidget):
    """A widget that can draw itself with no browser."""

    _stills: tuple["_Still", ...] = ()

    def _still_html(self, width: int) -> str:
        """Return a picture of the widget as it now is."""
        raise NotImplementedError

    def _rest(self, reporter: ipywidgets.Widget) -> None:
        """Bring the stored pictures up to date, when a front end reports that changes have stopped.

        It gets them too, for a page that no longer knows their outputs; see static/rest.js.
        """
        for still in self._stills:
            still.refresh()
            reporter.send({"kind": "still", "name": still.name, "html": still.html})

    def _ipython_display_(self) -> None:
        _display(self)


class _Still:
    """The second output of a widget, or of a box that holds some."""

    def __init__(self, widget: ipywidgets.DOMWidget, name: str) -> None:
        self._widget, self.name, self.html = widget, name, ""
        # Empty at first, so that the live widget need not wait for its picture.
        self._handle = display({"text/plain": ""}, raw=True, display_id=True)

    def refresh(self) -> None:
        style = _STYLE.format(name=self.name, live=_LIVE.format(self.name))
        html = (
            f'<div class="sl-still {self.name}-still"><style>{style}</style>'
            f"{_html_of(self._widget, WIDTH)}<p><em>{RUN_THE_CELL}</em></p></div>"
        )
        if html != self.html and self._handle:
            self.html = html
            self._handle.update({"text/html": html, "text/plain": ""}, raw=True)


def side_by_side(pictures: Sequence[str], widths: Sequence[int]) -> str:
    """Put pieces of HTML in a row that shrinks as a whole."""
    style = "display:inline-block;vertical-align:top"
    cells = (
        f'<div style="{style};width:{99 * width / sum(widths):.1f}%">{picture}</div>'
        for picture, width in zip(pictures, widths, strict=True)
    )
    return f'<div style="max-width:{sum(widths)}px">{"".join(cells)}</div>'


def _ours_within(widget: Any) -> Iterator[Pictured]:
    if isinstance(widget, Pictured):
        yield widget
    else:
        for child in getattr(widget, "children", ()):
            yield from _ours_within(child)


def _html_of(widget: Any, width: int) -> str:
    if isinstance(widget, Pictured):
        return widget._still_html(width)
    parts = [child for child in widget.children if any(_ours_within(child))]
    if not (isinstance(widget, ipywidgets.HBox) and parts):
        return "".join(_html_of(part, width) for part in parts)
    share = width // len(parts)
    return side_by_side([_html_of(part, share) for part in parts], [share] * len(parts))


def _output_of(widget: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the data and the metadata of the output that shows a widget."""
    if not hasattr(widget, "_repr_mimebundle_"):  # a box of ipywidgets 7
        view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
        return {_VIEW: view}, {}
    bundle = widget._repr_mimebundle_()
    return bundle if isinstance(bundle, tuple) else (bundle, {})


def _wants_still() -> bool:
    # Colab shows outputs in sandboxed frames, and a style cannot see a widget in another frame.
    in_colab = "google.colab" in sys.modules
    return hasattr(get_ipython(), "kernel") and not in_colab


def _display(widget: Any) -> None:
    name = f"sl-{widget.model_id}"
    widget.add_class(name)
    data, metadata = _output_of(widget)
    display(data | {"text/plain": repr(widget)}, metadata=metadata, raw=True)
    if _wants_still():
        still = _Still(widget, name)
        for part in _ours_within(widget):
            part._stills = (*part._stills[-7:], still)  # older outputs are probably gone
        still.refresh()


def _display_box(box: ipywidgets.Box) -> None:
    if isinstance(box, Pictured) or any(_ours_within(box)):
        return _display(box)
    if hasattr(box, "_ipython_display_"):  # ipywidgets 7 has no other way to show it
        return box._ipython_display_()
    raise NotImplementedError  # which tells IPython to show it as usual


if shell := get_ipython():  # a teacher's own HBox or VBox of our widgets gets a picture too
    shell.display_formatter.ipython_display_formatter.for_type(ipywidgets.Box, _display_box)
