"""Controls tied to a pure function of their values."""

import inspect
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import ipywidgets
from traitlets import TraitError

from surfacelab.errors import DataError, collected_warnings
from surfacelab.widgets.plot import STATIC, Plot
from surfacelab.widgets.sketch import Sketch
from surfacelab.widgets.view import View, messages_html, readout_html, tables_html

_STYLE = f"<style>{(STATIC / 'lab.css').read_text('utf-8')}</style>"


class Lab(ipywidgets.VBox):
    """An interactive lab, with a read-out, Reset and "Show code".

    Moves never queue: a control sends its next value only when the kernel has finished with the
    last, and a `Plot` draws only the newest figure it has.

    Parameters
    ----------
    function : callable
        Takes each control's value by name, and returns a `View`. If it also has a parameter
        ``draft``, that is true while a slider or point is moving: draw coarsely then.
    controls : dict
        ipywidgets that have a ``value``, and at most one `Sketch`, by name.
    title, prompt : str
        The heading, and a sentence on what to try.
    presets : dict, optional
        Buttons: each label with the control values that it sets.
    on_click : callable, optional
        ``on_click(figure_index, x, y)`` returns the control values that a click sets.
    linked : bool
        Whether the 3-D figures share one camera.
    height : int
        That of each figure, in pixels.

    Attributes
    ----------
    controls, presets : dict
    view : View
        What is on show.
    error : Exception or None
        Why the present values could not be shown. The lab says so in a sentence.

    Examples
    --------
    >>> def square(side):
    ...     return View(readout={"area": side**2})
    >>> lab = Lab(square, {"side": ipywidgets.IntSlider(3)}, title="Squares")
    >>> lab.set(side=5).view.readout
    {'area': 25}
    """

    def __init__(
        self,
        function: Callable[..., View],
        controls: Mapping[str, Any],
        *,
        title: str = "",
        prompt: str = "",
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        on_click: Callable[[int, float, float], Mapping[str, Any]] | None = None,
        linked: bool = False,
        height: int = 380,
    ) -> None:
        self._title = title
        super().__init__()
        self.controls, self.presets = dict(controls), dict(presets or {})
        self.view = View()
        self.error: Exception | None = None
        self._function, self._on_click = function, on_click
        self._drafts = "draft" in inspect.signature(function).parameters
        self._plot_options: dict[str, Any] = {"height": height, "link": self.model_id * linked}
        self._plots: list[Plot] = []
        self._sketches = [c for c in self.controls.values() if isinstance(c, Sketch)]
        self._initial, self._setting = self.values, False
        self._lay_out(prompt)
        for control in self.controls.values():
            control.observe(self._changed, "value")
        self._update()

    def __repr__(self) -> str:
        return f"<Lab: {self._title}>"

    @property
    def values(self) -> dict[str, Any]:
        """The present value of each control."""
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **values: Any) -> "Lab":
        """Move several controls, draw once, and return the lab."""
        if unknown := values.keys() - self.controls.keys():
            raise DataError(
                f"This lab has no control {min(unknown)!r}; choose from {', '.join(self.controls)}."
            )
        self._setting = True
        try:
            for name, value in values.items():
                _move(name, self.controls[name], value)
        finally:
            self._setting = False
            self._update()
        return self

    def reset(self) -> None:
        """Return every control to where it began."""
        self.set(**self._initial)

    def _lay_out(self, prompt: str) -> None:
        heading = f"{_STYLE}<b>{escape(self._title)}</b> {escape(prompt)}"
        self._show_code = ipywidgets.ToggleButton(description="Show code", icon="code")
        self._show_code.observe(lambda _: self._write_code(), "value")
        self._status, self._tables, self._code = (ipywidgets.HTML() for _ in range(3))
        self._panels = _box([], "sl-panels")
        top = [
            ipywidgets.HTML(heading).add_class("sl-heading"),
            button("Reset", self.reset, icon="undo"),
            self._show_code,
        ]
        presets = [button(name, self.set, values) for name, values in self.presets.items()]
        inputs = [control for control in self.controls.values() if control not in self._sketches]
        rows = [(top, "sl-row"), (presets, "sl-row"), (inputs, "sl-controls")]
        self.children = [
            *(_box(children, name) for children, name in rows if children),
            self._panels,
            self._status,
            self._tables,
            self._code,
        ]
        self.add_class("sl-lab")

    def _changed(self, change: Any) -> None:
        if not self._setting:
            is_dragged = isinstance(change.owner, Sketch) or hasattr(change.owner, "readout")
            self._update(draft=self._drafts and is_dragged)

    def _update(self, draft: bool = False) -> None:
        arguments = self.values | ({"draft": draft} if self._drafts else {})
        with collected_warnings() as cautions:
            try:
                view = self._function(**arguments)
                self._draw(view, draft)
            except Exception as error:  # Jupyter would hide it in the log console
                self._fail(error)
                return
        self.view, self.error = view, None
        self._status.value = (
            readout_html(view.readout)
            + messages_html("note", [view.note])
            + messages_html("warning", cautions)
        )
        self._tables.value = tables_html(view.tables)
        self._write_code()

    def _draw(self, view: View, draft: bool) -> None:
        for sketch in self._sketches:
            sketch.shapes = list(view.shapes)
        for index, figure in enumerate(view.figures):
            if index == len(self._plots):
                self._plots.append(self._new_plot(index, figure))
            self._plots[index]._show(figure, draft=draft)
        panels = (*self._sketches, *self._plots[: len(view.figures)])
        self._panels.children = panels
        self._panels._dom_classes = ("sl-panels", *["sl-thirds"] * (len(panels) % 3 == 0))
        self._grey_out(view.unused)

    def _new_plot(self, index: int, figure: Any) -> Plot:
        plot = Plot(figure, **self._plot_options)
        plot._listeners["refine"].append(lambda: self._update() if plot._scene["draft"] else None)
        if on_click := self._on_click:
            plot.on_click(lambda x, y: self._clicked(on_click(index, x, y)))
        return plot

    def _clicked(self, values: Mapping[str, Any]) -> None:
        if values:
            self.set(**values)

    def _fail(self, error: Exception) -> None:
        self.error = error
        sentence = (
            str(error) if isinstance(error, DataError) else f"{type(error).__name__}: {error}"
        )
        self._status.value = messages_html("error", [sentence])
        self._tables.value = ""
        for sketch in self._sketches:
            sketch.shapes = []
        self._panels.children = self._panels.children or self._sketches
        self._panels.add_class("sl-outdated")
        self._grey_out(())

    def _grey_out(self, unused: Any) -> None:
        for name, control in self.controls.items():
            if control.has_trait("disabled"):
                control.disabled = name in unused

    def _write_code(self) -> None:
        shown = self._show_code.value
        self._code.value = f'<pre class="sl-code">{escape(self.view.code)}</pre>' if shown else ""


def button(
    label: str,
    action: Callable[..., object],
    values: Mapping[str, Any] | None = None,
    icon: str = "",
) -> ipywidgets.Button:
    """Make a button that calls ``action(**values)``."""
    widget = ipywidgets.Button(description=label, icon=icon)
    widget.on_click(lambda _: action(**(values or {})))
    return widget


def _move(name: str, control: Any, value: Any) -> None:
    """Set a control. A menu also takes the label of an option."""
    labels = getattr(control, "_options_labels", ())
    try:
        control.value = value
    except TraitError:
        if value not in labels:
            remedy = (
                f"choose from {', '.join(labels)}" if labels else f"give one like {control.value!r}"
            )
            raise DataError(f"{name}={value!r} cannot be set; {remedy}.") from None
        control.label = value


def _box(children: list[Any], name: str) -> ipywidgets.Box:
    return ipywidgets.Box(children).add_class(name)
