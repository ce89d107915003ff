"""A diagram, and how a function that draws becomes one."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape
from inspect import getdoc
from typing import Any

from surfacelab.diagrams import lettering
from surfacelab.diagrams.page import Free, Page, Span

# Tell the image which theme the notebook has, which need not be the system's.
_THEME = (
    "<style>.sl-diagram{color-scheme:light}"
    "[data-jp-theme-light=false] .sl-diagram{color-scheme:dark}</style>"
)


class Diagram:
    """A labelled drawing. In a live notebook, its ringed points can be dragged.

    The functions of `surfacelab.diagrams` return these.

    Examples
    --------
    >>> import surfacelab as sl
    >>> sl.diagrams.three_areas().svg[:4]
    '<svg'
    """

    def __init__(self, page: Page) -> None:
        self._page = page
        self._layers = page.layers({})

    def __repr__(self) -> str:
        return f"<Diagram: {lettering.plain(self._page.caption)}>"

    @property
    def svg(self) -> str:
        """The drawing as it now is, as the text of an SVG file."""
        return self._page.svg(self._layers)

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        """Give an image too: a notebook that is not yet trusted shows no SVG output."""
        address = f"data:image/svg+xml;base64,{b64encode(self.svg.encode()).decode()}"
        return (
            f'<div style="text-align:center">{_THEME}<img class="sl-diagram" src="{address}" '
            f'alt="{escape(self._page.description)}" style="max-width:100%;height:auto"></div>'
        )

    def _ipython_display_(self) -> None:
        from IPython import get_ipython
        from IPython.display import display

        if self._page.free and hasattr(get_ipython(), "kernel"):
            from surfacelab.diagrams.live import LiveDiagram

            display(LiveDiagram(self))
        else:
            display(self._pictures() | {"text/plain": repr(self)}, raw=True)

    def _pictures(self) -> dict[str, Any]:
        return {"image/svg+xml": self.svg, "text/html": self._repr_html_()}


def diagram(
    caption: str,
    x: Span,
    y: Span,
    *,
    free: Mapping[str, Free] | None = None,
    height: int = 290,
    stretch_to: int | None = None,
) -> Callable[[Callable[..., None]], Callable[[], Diagram]]:
    """Turn ``draw(d, **free_points)`` into a function that returns a `Diagram`.

    The docstring of ``draw`` says what is in the picture, and is its alternative text.

    Parameters
    ----------
    caption : str
        One line on what the picture shows.
    x, y : (low, high)
        The part of the plane that is shown.
    free : dict, optional
        The points that can be dragged, by the names of the parameters.
    height : int
        That of the picture, in pixels.
    stretch_to : int, optional
        Its width, for a graph whose axes need not have one scale.
    """

    def decorate(draw: Callable[..., None]) -> Callable[[], Diagram]:
        description = " ".join((getdoc(draw) or "").split())
        page = Page(draw, caption, description, (x, y), free or {}, height, stretch_to)

        def show() -> Diagram:
            return Diagram(page)

        for name in ("__name__", "__qualname__", "__module__", "__doc__"):
            setattr(show, name, getattr(draw, name))
        return show

    return decorate
