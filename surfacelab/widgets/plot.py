"""A Plotly figure that can follow a slider."""

import gzip
from base64 import b64encode
from collections.abc import Callable
from functools import cache
from html import escape, unescape
from importlib.resources import files
from typing import Any
from uuid import uuid4

import traitlets

from surfacelab.errors import DataError
from surfacelab.figures import still
from surfacelab.widgets.scripts import Retrying, packed, static
from surfacelab.widgets.still import Pictured
from surfacelab.widgets.transport import pack


@cache
def _plotly_js() -> bytes:
    source = files("plotly").joinpath("package_data", "plotly.min.js").read_bytes()
    return gzip.compress(source, compresslevel=6)


class Plot(Pictured, Retrying):
    """Show a Plotly figure; assign to `figure` to change it.

    Only arrays that changed are sent, as binary, and the camera stays where the user left it.
    plotly.js comes from the installed package, once for each browser page. A saved or exported
    notebook keeps a still picture.

    Parameters
    ----------
    figure : dict or plotly.graph_objects.Figure, optional
    height : int
        In pixels.
    link : str
        Plots on one page that share this name share their camera.

    Examples
    --------
    >>> import surfacelab as sl
    >>> Plot(sl.figures.curves({"x²": ([0, 1, 2], [0, 1, 4])}, title="A parabola"))
    <Plot: A parabola>
    """

    _esm = packed("plotly_loader.js", "plot.js")
    _css = static("plot.css", "colab.css")
    _scene = traitlets.Dict().tag(sync=True)
    _kernel = traitlets.Unicode(uuid4().hex).tag(sync=True)
    # The size at which the browser is to photograph a figure that the kernel cannot draw.
    _photograph_of = traitlets.List().tag(sync=True)  # type: ignore[var-annotated]
    _camera = traitlets.Dict().tag(sync=True)  # where the user has turned it to, if anywhere
    _resets = traitlets.Int().tag(sync=True)  # at each, the browser undoes every turn and zoom
    height = traitlets.Int(400).tag(sync=True)
    link = traitlets.Unicode().tag(sync=True)

    def __init__(self, figure: Any = None, *, height: int = 400, link: str = "") -> None:
        self._arrays: dict[str, dict[str, Any]] = {}
        self._photograph: bytes | None = None
        self._listeners: dict[str, list[Callable[..., None]]] = {
            kind: [] for kind in ("click", "refine", "photograph")
        }
        scene = self._next_scene(figure, False)
        super().__init__(height=height, link=link, _scene=scene, _dom_classes=["sl-figure"])
        self.on_msg(self._receive)

    def __repr__(self) -> str:
        title = title_of(self._figure)
        return f"<Plot: {title}>" if title else "<Plot>"

    @property
    def figure(self) -> dict[str, Any]:
        """The figure on show, as a dictionary."""
        return self._figure

    @figure.setter
    def figure(self, figure: Any) -> None:
        self._show(figure)

    def on_click(self, callback: Callable[[float, float], None]) -> None:
        """Call ``callback(x, y)`` when a point of the data is clicked."""
        self._listeners["click"].append(callback)

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        """Give a page that asks for everything, as after a reload, every array."""
        state = super().get_state(key, drop_defaults)
        if key is None and "_scene" in state:
            state["_scene"] = {**state["_scene"], "arrays": self._arrays}
        return state

    def _show(self, figure: Any, *, draft: bool = False) -> None:
        scene = self._next_scene(figure, draft)
        if (scene["figure"], draft) != (self._scene["figure"], self._scene["draft"]):
            self._scene, self._photograph = scene, None

    def _reset_view(self) -> None:
        with self.hold_sync():
            self._camera = {}
            self._resets += 1

    @traitlets.observe("_camera")
    def _drop_photograph(self, _: Any) -> None:
        self._photograph = None

    def _as_turned(self) -> dict[str, Any]:
        """Return the figure, seen from where the user has put the camera."""
        if not self._camera:
            return self._figure
        layout = self._figure.get("layout", {})
        direction = {part: self._camera[part] for part in ("eye", "center")}
        scene = layout.get("scene", {}) | {"camera": direction}
        return self._figure | {"layout": layout | {"scene": scene}}

    def _still_html(self, width: int, height: int | None = None) -> str:
        height, name = height or self.height, title_of(self._figure) or "A figure"
        if self._photograph:
            address = f"data:image/jpeg;base64,{b64encode(self._photograph).decode()}"
            return f'<img src="{address}" alt="{escape(name)}" width="{width}">'
        if self._photograph is None and not still.can_draw(self._figure):
            self._photograph = b""  # asked for
            self._photograph_of = [width, height, uuid4().hex]
        return still.as_image(still.draw(self._as_turned(), width, height), name)

    def _next_scene(self, figure: Any, draft: bool) -> dict[str, Any]:
        figure = as_figure(figure)
        arrays: dict[str, dict[str, Any]] = {}
        skeleton = pack(figure, arrays)
        new = {key: array for key, array in arrays.items() if key not in self._arrays}
        self._figure, self._arrays = figure, arrays
        return {"figure": skeleton, "arrays": new, "draft": draft}

    def _receive(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        kind = message.get("kind")
        if kind == "plotly.js":
            self.send(message, [_plotly_js()])
        elif kind == "resend":
            self._scene = {**self._scene, "arrays": self._arrays, "for": message.get("id")}
        elif kind == "photograph":
            self._photograph = bytes(buffers[0])
            self._rest(self)
        elif kind == "rest":
            self._rest(self)
        for callback in self._listeners.get(str(kind), ()):
            callback(*message.get("arguments", ()))


def as_figure(figure: Any) -> dict[str, Any]:
    """Return a Plotly figure as a dictionary, or refuse what is none."""
    figure = figure.to_plotly_json() if hasattr(figure, "to_plotly_json") else figure or {}
    if not isinstance(figure, dict):
        raise DataError(
            f"A {type(figure).__name__} is not a figure",
            remedy="pass a Plotly figure, such as surface.plot(), or the result of a function in "
            "surfacelab.figures",
        )
    return figure


def title_of(figure: Any) -> str:
    """Return a figure's title as plain text."""
    title = as_figure(figure).get("layout", {}).get("title", "")
    return unescape((title.get("text") if isinstance(title, dict) else title) or "")
