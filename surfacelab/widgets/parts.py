"""Plain widgets that share a layout and their styles."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets
import traitlets

from surfacelab.widgets.scripts import LeanLayout


class _Action(ipywidgets.Button):
    """A button that can stand among a lab's controls, which all need a value."""

    value = traitlets.Any(None)


class Parts:
    """Makes the plain widgets of one lab.

    They share one layout, and one style for each kind: each would otherwise open two more channels
    to the browser, which on a page of labs is a megabyte.
    """

    def __init__(self) -> None:
        self.layout = LeanLayout()
        self._styles: dict[type, Any] = {}

    def box(self, classes: str, children: Sequence[Any], **layout: str) -> ipywidgets.Box:
        """Make a box with these CSS classes."""
        own = LeanLayout(**layout) if layout else self.layout
        return ipywidgets.Box(children, layout=own, _dom_classes=classes.split())

    def html(self, name: str, value: str = "") -> ipywidgets.HTML:
        """Make a piece of HTML with a CSS class of this name."""
        return ipywidgets.HTML(value, _dom_classes=[name], **self._looks(ipywidgets.HTML))

    def button(self, label: str, action: Callable[[], object]) -> ipywidgets.Button:
        """Make a button that calls a function."""
        widget = ipywidgets.Button(description=label, **self._looks(ipywidgets.Button))
        widget.on_click(lambda _: action())
        return widget

    def action(self, label: str) -> ipywidgets.Button:
        """Make a button that can stand among the controls. It does nothing yet."""
        return _Action(description=label, **self._looks(ipywidgets.Button))

    def toggle(self, label: str) -> ipywidgets.ToggleButton:
        """Make a button that stays down."""
        looks = self._looks(ipywidgets.ToggleButton)
        return ipywidgets.ToggleButton(description=label, **looks)

    def switch(self, label: str) -> ipywidgets.Checkbox:
        """Make a checkbox."""
        looks = self._looks(ipywidgets.Checkbox)
        return ipywidgets.Checkbox(False, description=label, indent=False, **looks)

    def text(self, label: str, hint: str) -> ipywidgets.Text:
        """Make a box that sends its text on Enter."""
        looks = self._looks(ipywidgets.Text)
        return ipywidgets.Text(
            description=label, placeholder=hint, continuous_update=False, **looks
        )

    def menu(self, label: str, options: Mapping[str, Any]) -> ipywidgets.Dropdown:
        """Make a drop-down menu."""
        looks = self._looks(ipywidgets.Dropdown)
        return ipywidgets.Dropdown(description=label, options=list(options.items()), **looks)

    def _looks(self, kind: type[ipywidgets.Widget]) -> dict[str, Any]:
        kind_of_style = kind.style.klass  # asked for, as ipywidgets 7 has fewer kinds than 8
        if kind_of_style not in self._styles:
            self._styles[kind_of_style] = kind_of_style()
        return {"layout": self.layout, "style": self._styles[kind_of_style]}
