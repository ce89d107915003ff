"""Controls that share a layout and their styles, each of which is a channel to the browser."""

from collections.abc import Mapping
from typing import Any

import ipywidgets
import traitlets

from surfacelab.labs.own_data.labels import LABELS
from surfacelab.widgets.scripts import LeanLayout


class _Action(ipywidgets.Button):
    """A button that can stand among a lab's controls, which all need a value."""

    value = traitlets.Any(None)


class Boxes:
    """Makes a control by its name, under its label."""

    def __init__(self) -> None:
        self._layout = LeanLayout()
        self._text_style = ipywidgets.widget_string.TextStyle()
        self._menu_style = ipywidgets.widget_description.DescriptionStyle()
        self._switch_style = ipywidgets.widget_bool.CheckboxStyle()

    def text(self, name: str, hint: str) -> ipywidgets.Text:
        """Make a box that sends its text on Enter."""
        looks = self._looks(name, self._text_style)
        return ipywidgets.Text(placeholder=hint, continuous_update=False, **looks)

    def menu(self, name: str, options: Mapping[str, Any]) -> ipywidgets.Dropdown:
        """Make a drop-down menu."""
        looks = self._looks(name, self._menu_style)
        return ipywidgets.Dropdown(options=list(options.items()), **looks)

    def switch(self, name: str) -> ipywidgets.Checkbox:
        """Make a checkbox."""
        return ipywidgets.Checkbox(False, indent=False, **self._looks(name, self._switch_style))

    def button(self, name: str) -> ipywidgets.Button:
        """Make a button."""
        return _Action(**self._looks(name, ipywidgets.ButtonStyle()))

    def _looks(self, name: str, style: Any) -> dict[str, Any]:
        return {"description": LABELS.get(name, name), "layout": self._layout, "style": style}
