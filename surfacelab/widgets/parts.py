"""Plain widgets that share a layout and their styles."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets
import traitlets
from ipywidgets import widget_bool, widget_description, widget_string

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
        return ipywidgets.HTML(value, _dom_classes=[name], **self._looks(widget_string.HTMLStyle))

    def button(self, label: str, action: Callable[[], object]) -> ipywidgets.Button:
        """Make a button that calls a function."""
        widget = ipywidgets.Button(description=label, **self._looks(ipywidgets.ButtonStyle))
        widget.on_click(lambda _: action())
        return widget

    def action(self, label: str) -> ipywidgets.Button:
        """Make a button that can stand among the controls. It does nothing yet."""
        return _Action(description=label, **self._looks(ipywidgets.ButtonStyle))

    def toggle(self, label: str) -> ipywidgets.ToggleButton:
        """Make a button that stays down."""
        looks = self._looks(widget_bool.ToggleButtonStyle)
        return ipywidgets.ToggleButton(description=label, **looks)

    def switch(self, label: str) -> ipywidgets.Checkbox:
        """Make a checkbox."""
        looks = self._looks(widget_bool.CheckboxStyle)
        return ipywidgets.Checkbox(False, description=label, indent=False, **looks)

    def text(self, label: str, hint: str) -> ipywidgets.Text:
        """Make a box that sends its text on Enter."""
        looks = self._looks(widget_string.TextStyle)
        return ipywidgets.Text(
            description=label, placeholder=hint, continuous_update=False, **looks
        )

    def menu(self, label: str, options: Mapping[str, Any]) -> ipywidgets.Dropdown:
        """Make a drop-down menu."""
        looks = self._looks(widget_description.DescriptionStyle)
        return ipywidgets.Dropdown(description=label, options=list(options.items()), **looks)

    def _looks(self, kind_of_style: type) -> dict[str, Any]:
        if kind_of_style not in self._styles:
            self._styles[kind_of_style] = kind_of_style()
        return {"layout": self.layout, "style": self._styles[kind_of_style]}
